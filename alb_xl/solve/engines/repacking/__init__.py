"""Fewer stations for a long plain line, by exchanges between any two. It proves nothing."""
