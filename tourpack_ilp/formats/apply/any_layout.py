"""Applying a layout of any kind, with an account of what it leaves out."""

from collections.abc import Container
from functools import partial

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply import adjacency, edges, games, lists, matrix
from tourpack_ilp.formats.arcs import by_majority
from tourpack_ilp.formats.grid.rows import Grid, filled, usual_width
from tourpack_ilp.formats.layouts import Games, Layout, Lists, Matrix, Ranges, prepared
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.text.source import Source


def apply(source: Source, grid: Grid, layout: Layout, options: ReadOptions) -> Parsed:
    kept, table = prepared(grid, layout)
    used: Container[int | None] = range(len(table.names))
    if isinstance(layout, Games | Lists):
        table = table.widened(max(layout.columns) + 1)
        used = layout.columns | {column for column, _ in table.conditions(options.where)}
    if isinstance(layout, Games):
        parsed = games.read(source, kept, table, layout, options)
    elif isinstance(layout, Lists):
        parsed = lists.read(source, kept, table, layout, options)
    elif options.where:
        raise InputError(f"--format {layout.format} has no columns to name or rows to pick")
    elif isinstance(layout, Matrix):
        parsed = matrix.read(source, kept, table, layout, options)
        used = {*layout.block, layout.label} if layout.block else used
    else:
        read = partial(edges.read if layout.format in ("pairs", "nm") else adjacency.read, source, kept, table, layout)
        parsed = by_majority(read, options) if layout.count == "games" else read(options)
    above = [(line, cells) for line, cells in grid.head if line < table.line + (table.header is None)]
    lines = {line for line, _ in above}
    lines.update(line for line, _ in (grid.rows() if layout.skip else ()) if line in layout.skip)
    unused = (column for column in range(len(table.names)) if column not in used)
    columns = [table.title(column) for column in unused if table.names[column] or any(table.values(column))]
    left_out = [*columns, *[f"line{'s' * (len(lines) > 1)} {Ranges.of(sorted(lines))}"] * bool(lines)]
    width = usual_width((line, filled(cells)) for line, cells in kept.head)
    lost = sum(len(filled(cells)) >= width > 1 for line, cells in above if line not in Ranges.parsed(options.skip))
    return parsed._replace(options=layout.options(table), left_out=left_out, lost=lost)
