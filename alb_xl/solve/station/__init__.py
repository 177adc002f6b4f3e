"""The line in ticks as the engines see it, and a solution of it."""
