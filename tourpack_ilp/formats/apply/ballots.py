"""The rows of a table of lists."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import Lists
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import tidy
from tourpack_ilp.formats.text.numbers import exact, numbers

Ballot = tuple[int, list[str], int | Fraction]  # the line of a row, its cells and its number of voters


def ballots_in(source: Findings, grid: Grid, table: Table, layout: Lists, options: ReadOptions) -> Iterator[Ballot]:
    width, weight = len(table.names), layout.weight
    conditions = table.conditions(options.where)
    counted = []
    for line, cells in islice(grid.rows(), source.most_lists):
        if line <= table.line or (cells == table.names and any(table.names)) or cells[0].startswith("```"):
            continue
        if any(cells[width:]) and any(table.names):
            source.fault(line, f"this row has {len(cells)} cells, and the header {width}")
        elif any(cells[width:]):
            source.fault(line, f"this row has {len(cells)} cells, and the first rows at most {width}: add a header")
        elif layout.numbers and len(cells) < width and grid.separator == " " and len(filled(cells)) > 1:
            source.fault(line, f"only {len(cells)} of {width} cells, so it is open which is missing: write NA there")
        cells = cells + [""] * (width - len(cells))
        if not conditions or all(tidy(cells[column]) == value for column, value in conditions):
            if isinstance(weight, str):
                yield line, cells, 1
            else:
                counted.append((line, cells))
    if isinstance(weight, int):
        counts = numbers((cells[weight] for _, cells in counted), options.decimal, grid.usual_decimal)
        for line, cells in counted:
            if counts.get(cells[weight], -1) < 0:
                source.fault(line, f"expected a number of voters, and found {shown(cells[weight])}")
            else:
                yield line, cells, exact(counts[cells[weight]])
