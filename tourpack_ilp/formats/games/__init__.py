"""Games that come as records, not as a table. Each reader makes a grid of them for tables/ to read."""
