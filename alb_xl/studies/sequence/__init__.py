"""The launch order of a paced line: which unit goes next, so that helpers are needed least."""
