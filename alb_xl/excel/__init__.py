"""Live Excel through xlwings: the buttons, the worksheet functions, and the add-in itself."""
