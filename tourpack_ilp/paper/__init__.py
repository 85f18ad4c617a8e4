"""The paper, one module for each result. Imports no solver and nothing from engine/ or opinions/."""
