"""What the workbook knows between clicks: the floor, the proof, what is current, and undo."""
