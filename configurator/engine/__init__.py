"""Questions about a whole range: solved rules, the join tree, and plain search."""
