"""Two-sided lines: a search of their own, and the integer model with start times."""
