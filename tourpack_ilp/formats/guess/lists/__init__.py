"""The layout of a table of lists: voters or tasks that each order the items."""
