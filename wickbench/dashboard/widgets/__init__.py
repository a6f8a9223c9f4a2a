"""The forms, tables and selectors that the pages share."""
