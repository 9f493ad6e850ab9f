"""Prints and reads order codes, both from the family's one `code` declaration."""
