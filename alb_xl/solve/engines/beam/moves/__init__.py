"""The beam search for the fewest moves. It finds solutions, and proves nothing."""
