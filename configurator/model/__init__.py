"""The checked model: families whose names, types and units are known to be right."""
