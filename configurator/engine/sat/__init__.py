"""The SAT backend, for rules that link too many options for a join tree. Explanations use its solver too."""
