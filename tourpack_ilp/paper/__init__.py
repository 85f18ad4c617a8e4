"""The paper, one module for each result. Imports no solver and nothing from exact/."""
