"""From a grid and one whole layout to a graph. Only this makes the arcs of a table, and it guesses nothing.

It knows how cells write values, such as 4-1, `NA` or `draw`. No header, label or corner changes what it does.
"""
