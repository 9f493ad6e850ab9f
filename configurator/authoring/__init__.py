"""The product manager's work: starting, checking, testing, comparing and laying out rule files."""
