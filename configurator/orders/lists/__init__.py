"""Reads order lists and mails: finds the codes, classifies the rows, and writes the list back with its verdicts."""
