"""Every guess: from a file to its format, and from a grid to a layout and its rivals. Nothing here makes arcs."""
