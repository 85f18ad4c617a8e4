"""The search for ν: packings from below, and proofs from above."""
