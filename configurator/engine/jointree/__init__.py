"""The join tree: the usual backend, which answers each question by message passing."""
