"""Finds the rules that the variants obey, and what each column follows from."""
