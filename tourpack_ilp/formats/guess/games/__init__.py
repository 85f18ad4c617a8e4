"""The layout of a table of games: two sides and an outcome in each row."""
