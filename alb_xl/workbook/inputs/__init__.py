"""The cells that the user fills in, and the tasks that come from their own table."""
