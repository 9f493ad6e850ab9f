"""Turns each rule into tables of the combinations that it allows."""
