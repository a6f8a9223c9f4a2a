"""The HTTP routes, and the server that joins them to the dashboard."""
