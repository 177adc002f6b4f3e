"""Figures drawn with matplotlib: for the Diagram sheet, and for notebooks."""
