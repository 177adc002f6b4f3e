"""Questions that take many solves, or none: options, plans, manning and simulation."""
