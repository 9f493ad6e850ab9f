"""Changes a root without a terminal: a draft, its review, publishing, and the history."""
