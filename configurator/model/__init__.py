"""What a checked family is: options, values, units, formulas and tables. Nothing is built here."""
