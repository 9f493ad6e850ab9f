"""From table files to checked tables: first grids of text, then headings, cells and rows."""
