"""Calling native solvers within a deadline, and compiling our own loops. Nothing here searches."""
