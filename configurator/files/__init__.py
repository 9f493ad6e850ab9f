"""Reads the files that people save, in any encoding or spreadsheet format, and writes files without loss."""
