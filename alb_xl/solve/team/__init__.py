"""Balancing a straight line with a team: the people and the tasks are chosen together."""
