"""The text of rule files: parsing it, explaining slips, laying it out."""
