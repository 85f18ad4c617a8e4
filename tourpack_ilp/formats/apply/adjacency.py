"""Adjacency lists: a vertex and those that it beats, on one line or on one line each."""

import re
from collections.abc import Iterator
from itertools import islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.edges import Entry, arc_cells, of_entries
from tourpack_ilp.formats.grid.rows import Grid, Row, filled, words
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import Layout
from tourpack_ilp.formats.parsed import Parsed, example
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.sizes import whole
from tourpack_ilp.formats.text.entries import names_in
from tourpack_ilp.formats.text.numbers import amount
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.words import counted

WHO_BEATS = "a vertex, then those that it beats"
_KEYED = re.compile(r"([^:>]+?)\s*(?::|-?->|→)\s*[\[{(]?([^:>=]*?)[\]})]?[\s;,]*")


def read(source: Source, grid: Grid, table: Table, layout: Layout, options: ReadOptions) -> Parsed:
    how, grid = f"adjacency lists{grid.where} ({WHO_BEATS})", grid.without(range(table.line + 1))
    if layout.format != "adjlist":
        return of_entries(source, blocks_in(grid.rows()), options, how, layout.format)
    entries = ((line, tail, head, 1) for line, (tail, *heads) in lists_in(grid) for head in heads or [""])
    parsed = of_entries(source, entries, options, how, layout.format)
    seconds = (example(line, names[0], names[2]) for line, names in islice(lists_in(grid), 100) if names[2:])
    return parsed._replace(example=next(seconds, parsed.example))  # in an edge list this would be a weight


def keyed(cells: list[str], grid: Grid) -> re.Match[str] | None:
    """A line such as `1: 2 3` or `a -> [b, c]`, with its vertex and its list."""
    return _KEYED.fullmatch((grid.separator or " ").join(cells))


def lists_in(grid: Grid) -> Iterator[Row]:
    """A vertex and its successors. Where commas part those after a colon, names may have spaces."""
    has_commas = any("," in match[2] for _, cells in grid.head if (match := keyed(cells, grid)))
    for line, cells in grid.rows():
        if match := keyed(cells, grid):
            heads = names_in(f"[{match[2]}]", ",") if has_commas else words(match[2].replace(";", " "))
            cells = [name.strip("'\"") for name in (match[1], *heads)]
        yield line, filled(cells) or [""]


def blocks_in(rows: Iterator[Row]) -> Iterator[Entry]:
    """networkx's other form: a vertex and its degree, then a line for each successor and its attributes."""
    for start, cells in rows:
        tail, *rest = filled(cells)
        degree = whole(" ".join(rest), "a vertex and then its number of successors", start)
        yield start, tail, "", 1
        for _ in range(degree):
            line, cells = next(rows, (start, []))
            if not (arc := arc_cells([tail, *cells])):
                raise InputError(f"expected {counted(degree, 'successor')} of {shown(tail)}, one a line", line=line)
            yield line, tail, arc[1], amount(arc[2], line) if arc[2:] else 1
