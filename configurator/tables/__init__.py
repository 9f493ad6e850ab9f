"""Reads table files into grids of text, and builds checked tables from the grids."""
