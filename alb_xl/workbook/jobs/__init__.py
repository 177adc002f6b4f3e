"""What the buttons and the commands do."""
