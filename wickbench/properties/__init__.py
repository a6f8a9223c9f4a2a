"""What Wickbench says of a fluid: its properties, their intervals and its merit numbers."""
