"""Explains why choices conflict, by minimal unsatisfiable subsets of the choices and the rules."""
