"""Rows of cells, from text, a workbook or records, and what their headers and columns hold."""
