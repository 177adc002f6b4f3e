"""An .xlsx file as a zip of parts, and how its cells are addressed."""
