"""Ground truth that shares no code with tourpack."""
