"""The product manager's work: creating, checking, testing, comparing and formatting rule files."""
