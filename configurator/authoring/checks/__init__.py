"""The checks that need a family's whole range. `root.py` runs them all."""
