"""The evaluated curves: a fluid's sources pooled into one curve for each property."""
