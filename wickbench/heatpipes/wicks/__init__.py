"""One module for each type of wick. Every module here is imported, which declares its wick."""
