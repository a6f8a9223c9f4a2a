"""The rules that flag points, and the weights of points."""
