"""The beam searches, for two sides and for a team."""
