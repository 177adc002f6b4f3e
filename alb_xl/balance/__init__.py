"""A balance in the user's own terms: its figures, its independent check, and the result."""
