"""Manning a line where bundles wait: who spends what share of the hour on which task."""
