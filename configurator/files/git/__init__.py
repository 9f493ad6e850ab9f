"""Reads and writes a root's versions in a git repository."""
