"""The data that a new database starts with."""
