"""Speed and memory, measured. Each module has a `run` that yields (work, target, measured)."""
