"""Matrices and cross tables, in which the row beats the column."""
