"""Reads the files of a root, and finds the statements that belong to each family."""
