"""What the user states: the line, its people and rules, the settings and the question."""
