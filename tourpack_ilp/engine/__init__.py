"""The certified search. It only searches: what it finds counts once the checker has accepted it."""
