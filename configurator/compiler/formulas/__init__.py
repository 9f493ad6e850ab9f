"""Type-checks formulas: their names, types and units."""
