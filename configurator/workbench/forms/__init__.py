"""The forms for everyday changes. Each edits rule text and tables at the positions that the syntax tree gives."""
