"""Solves the rules that read long ranges, by interval branch and prune over boxes of their values."""
