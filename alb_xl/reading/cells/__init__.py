"""What one cell says: a time, or a list of tasks."""
