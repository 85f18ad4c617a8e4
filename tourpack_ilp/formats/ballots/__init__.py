"""Elections, as their majority graphs."""
