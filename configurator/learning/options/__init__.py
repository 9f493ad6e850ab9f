"""Makes named options of fields and columns."""
