"""The layout of a matrix or a cross table."""
