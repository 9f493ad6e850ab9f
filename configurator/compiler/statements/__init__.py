"""Compiles each kind of statement into its part of the model."""
