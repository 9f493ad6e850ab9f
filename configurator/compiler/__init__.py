"""Compiles the syntax tree to the model, checking names, types and units. `roots.Root` is the entry point."""
