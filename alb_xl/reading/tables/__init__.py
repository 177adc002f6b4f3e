"""Finding the task table in a grid: its place, its columns and its rows."""
