"""Reading text tables and workbooks: from cells to a table, to fields, to points."""
