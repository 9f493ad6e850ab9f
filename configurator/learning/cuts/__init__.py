"""Sorts codes into families, and cuts them into fields."""
