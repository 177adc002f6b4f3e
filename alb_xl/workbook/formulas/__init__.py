"""The live formulas, which show a hand edit at once without the add-in."""
