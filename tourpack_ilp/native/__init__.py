"""Calling native solvers within a deadline. Nothing here searches."""
