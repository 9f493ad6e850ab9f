"""Order codes, printed and read from one declaration."""
