"""The beam search of a line with set-ups, which chooses each station's tasks and their order."""
