"""Tables as grids of text that can be changed and written back."""
