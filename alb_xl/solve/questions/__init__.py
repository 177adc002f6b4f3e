"""Types I, II and III."""
