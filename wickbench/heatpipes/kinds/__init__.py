"""One module for each kind of pipe. Every module here is imported, which declares its kind."""
