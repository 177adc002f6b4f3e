"""Our workbook: its layout, the one read-solve-write job, and the host that is a file."""
