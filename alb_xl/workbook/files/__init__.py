"""The host that is a file. It edits the XML in place, so all that it does not touch survives.

openpyxl would be the natural tool, but saving with it drops text boxes, sparklines and the stored
result of every formula.
"""
