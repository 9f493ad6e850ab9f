"""The model of a checked family (options, units, formulas and tables), and the evaluation of its formulas."""
