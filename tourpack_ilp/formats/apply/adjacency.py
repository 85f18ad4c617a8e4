"""Adjacency lists: a vertex and those that it beats, on one line or on one line each."""

import re
from collections.abc import Iterable, Iterator

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.edges import Entry, arc_cells, of_entries
from tourpack_ilp.formats.grid.rows import Grid, Row, filled, words
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import Layout
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.sizes import whole
from tourpack_ilp.formats.text.entries import names_in
from tourpack_ilp.formats.text.numbers import amount
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.words import counted

_KEYED = re.compile(r"([^:>]+?)\s*(:|-?->|→)\s*[\[{(]?([^:>=]*?)[\]})]?[\s;,]*")


def read(source: Source, grid: Grid, table: Table, layout: Layout, options: ReadOptions) -> Parsed:
    rows = (row for row in grid.rows() if row[0] > table.line)
    if layout.format == "adjlist":
        entries = entries_of((line, keyed(cells, grid.separator) or filled(cells)) for line, cells in rows)
    else:
        entries = blocks_in(rows)
    return of_entries(
        source, entries, options, f"adjacency lists{grid.where} (a vertex, then those that it beats)", layout.format
    )


def keyed(cells: list[str], separator: str) -> list[str]:
    """The names of a line such as `1: 2 3` or `a -> [b, c]`. Else nothing."""
    match = _KEYED.fullmatch((separator or " ").join(cells))
    if not match:
        return []
    heads = names_in(f"[{match[3]}]", ",") if "," in match[3] else words(match[3].replace(";", " "))
    return [name.strip("'\"") for name in (match[1], *heads)]


def entries_of(lists: Iterable[Row]) -> Iterator[Entry]:
    for line, (tail, *heads) in lists:
        yield from ((line, tail, head, 1) for head in heads or [""])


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
