"""Matrices that have a format of their own."""
