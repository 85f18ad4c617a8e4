"""Files that hold a graph as such."""
