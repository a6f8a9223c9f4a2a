"""Reading and storing devices and their runs."""
