"""The empty workbook, built with XlsxWriter."""
