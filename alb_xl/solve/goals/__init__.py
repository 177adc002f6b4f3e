"""Choosing among equally good balances."""
