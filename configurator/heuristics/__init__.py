"""Habits that came from the shipped catalogue's trade, and that every family gets. Each lives in one module."""
