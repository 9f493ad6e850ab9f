"""Writes a learnt family as rule text and tables."""
