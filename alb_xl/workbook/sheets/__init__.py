"""One module for each sheet: how it is built, and what is written to it."""
