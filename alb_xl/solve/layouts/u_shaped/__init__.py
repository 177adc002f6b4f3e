"""U-shaped lines, on the straight line's engines."""
