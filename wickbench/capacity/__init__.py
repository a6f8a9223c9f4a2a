"""What Wickbench says of a device: its limits, Q_max with its budget, and its reduced runs."""
