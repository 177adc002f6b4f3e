"""The integer models, written in PuLP: the formulation of record."""
