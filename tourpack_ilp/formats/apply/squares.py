"""The cells of a matrix, taken out of its grid."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, islice
from typing import TYPE_CHECKING, Any, NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.rows import Grid, Row, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import Matrix
from tourpack_ilp.formats.sizes import MAX_VERTICES, check_vertices, whole
from tourpack_ilp.formats.text.escapes import is_marked, unescape
from tourpack_ilp.formats.text.names import tidy
from tourpack_ilp.words import counted

if TYPE_CHECKING:
    from numpy.typing import NDArray

_Named = list[tuple[int, str]]


class Coded(NamedTuple):
    """A matrix as `codes` into its distinct `cells`. Each row has a line, and each label too, if it has any."""

    named: _Named
    codes: NDArray[Any]
    cells: list[str]
    lines: list[int]


def coded(grid: Grid, table: Table, layout: Matrix) -> Coded:
    import numpy as np

    key = layout.format, table.line, layout.label, tuple(layout.block)
    if key not in grid.kept:
        named: _Named = []
        body = (row for row in grid.rows() if row[0] > table.line)
        code: defaultdict[str, int] = defaultdict(count().__next__)
        rows, lines = [], []
        for line, cells in _after_size(body) if layout.format == "lolib" else _rows(body, table, layout, named):
            rows.append(np.fromiter(map(code.__getitem__, cells), np.uint32).astype(np.min_scalar_type(len(code))))
            lines.append(line)
        codes = np.array(rows, np.min_scalar_type(len(code))).reshape(len(rows), len(rows))
        grid.kept[key] = Coded(named, codes, list(code), lines)
    found: Coded = grid.kept[key]
    return found


def _rows(body: Iterator[Row], table: Table, layout: Matrix, named: _Named) -> Iterator[Row]:
    """Fills `named` as it goes."""
    block, label = list(layout.block), layout.label
    if (width := max([*block, label or 0]) + 1) > 2 * MAX_VERTICES:
        raise InputError(f"no table has a column {width}")
    titles = [""] * (width - len(table.names)) + table.names  # R leaves out the corner
    name_in = _own_label if is_marked(table.names[0], "matrix") else tidy
    rows: list[Row] = []
    height = 0
    for line, cells in islice(body, MAX_VERTICES + 1):
        cells = spread(cells)
        cells = cells + [""] * (width - len(cells))
        named += [] if label is None else [(line, name_in(cells[label]))]
        row = line, list(map(cells.__getitem__, block))
        if (height := height + 1) <= len(block) and layout.format != "pivot":
            yield row
        elif layout.format == "pivot":
            rows.append(row)
    columns = [(table.line, name_in(titles[column])) for column in block if table.header is not None]
    if layout.format == "pivot":
        yield from _squared(rows, named, columns)
    elif height != len(block):
        raise InputError(f"not a square matrix: {counted(height, 'row')} and {counted(len(block), 'column')}")
    elif label is None:
        named += columns


def _own_label(cell: str) -> str:
    return unescape(re.sub(r"^'(?=[=+@'-])", "", cell))


def _squared(rows: list[Row], named: _Named, columns: _Named) -> Iterator[Row]:
    """A count of winners by losers lacks the row of whoever never won, and the column of whoever never lost."""
    if not named or not columns:
        raise InputError("a pivot table has a header, and a column of labels that --sides gives")
    has_row, place = {name for _, name in named}, {name: at for at, (_, name) in enumerate(columns)}
    named += [entry for entry in columns if entry[1] not in has_row]
    nothing = "0" if all(all(cells) for _, cells in rows) else ""
    for line, cells in rows + [(rows[-1][0], [])] * (check_vertices(len(named)) - len(rows)):
        yield line, [cells[place[name]] if cells and name in place else nothing for _, name in named]


def spread(cells: list[str]) -> list[str]:
    """A row of bits without separators, as cells."""
    return list(cells[0]) if len(cells) == 1 and len(cells[0]) > 1 and not cells[0].strip("01") else cells


def _after_size(body: Iterator[Row]) -> Iterator[Row]:
    """LOLIB: n, and then n² entries however they are broken into lines."""
    start, first = next(body, (1, [""]))
    n = check_vertices(whole(" ".join(filled(first)), "the number of vertices", start), start)
    left = first.index(filled(first)[0])
    waiting: list[str] = []
    found = 0
    for line, cells in body:
        cells = filled(cells) if len(filled(cells)) == n else cells[left:]  # a sheet pads its rows
        entries = spread(cells) if len(cells[0]) == n else cells
        waiting += entries
        found += len(entries)
        while len(waiting) >= n > 0 and found <= n * n:
            yield line, waiting[:n]
            del waiting[:n]
    if found != n * n:
        raise InputError(f"the header gives {n} vertices, so {n * n} entries, but the file has {found}", line=start)
