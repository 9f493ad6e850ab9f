"""Reads text files and workbooks as rows of cells, as their user sees them. The entry point is `reader.read_sheets`."""
