"""What every package may use: errors, names, units, progress, workers and safe writing."""
