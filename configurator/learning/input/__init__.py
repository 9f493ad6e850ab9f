"""Reads an article list as articles and typed columns."""
