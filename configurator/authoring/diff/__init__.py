"""Compares two versions of a root. Every edit is either reported or proved harmless. Start at `families.py`.

Most comparisons run in both directions, so "ours" and "theirs" may each be the old version or the new one. A common
variant is one that both versions have.
"""
