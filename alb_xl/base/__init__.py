"""What knows nothing of lines: numbers, colours, files, the clock, the compiler and PuLP."""
