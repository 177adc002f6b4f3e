"""A beam search that chooses the people and the tasks together."""
