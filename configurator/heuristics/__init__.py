"""These heuristics came from the shipped catalogue's trade, and apply to every family. Each has its own module."""
