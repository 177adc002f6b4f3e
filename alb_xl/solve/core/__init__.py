"""What all the engines share: the line in ticks, solutions, bounds, findings and the clock."""
