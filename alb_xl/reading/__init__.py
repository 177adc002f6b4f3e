"""Any grid of cells, DataFrame or benchmark file becomes a Line, or faults with addresses."""
