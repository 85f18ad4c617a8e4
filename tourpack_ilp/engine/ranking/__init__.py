"""The search for τ: rankings from above, and proofs from below."""
