"""`cp-sat` and `mip`: two methods that answer on their own word, and so are a check on the engine."""
