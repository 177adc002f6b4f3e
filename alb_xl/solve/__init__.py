"""The three questions, answered in whole ticks. Nothing here knows of sheets."""
