"""Files of every kind become grids of cells."""
