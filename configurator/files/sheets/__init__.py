"""Reads text files and workbooks as rows of cells, as their user sees them. `opening.read_sheets` is the way in."""
