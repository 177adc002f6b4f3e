"""All that finds solutions or proves that there are none."""
