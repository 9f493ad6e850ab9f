"""Answers questions about a whole range: counting, listing, exporting, and what can still be chosen."""
