"""From the rows of a results table to its games. No row is left out that could be one."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.roles import Pair
from tourpack_ilp.formats.grid.rows import Grid, Row, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import Games
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import MAX_VERTICES, check_vertices
from tourpack_ilp.formats.text.cells import Repeated, error_cell, is_unplayed, why_unsure
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import folded, tidy

_SAMPLE = 1000  # rows, of which every column is kept
_BATCH = 200  # rows: so few die young, and the garbage collector never walks the long lists of cells


class Played(NamedTuple):
    """The rows that were picked, column by column."""

    lines: Sequence[int]
    cells: dict[int, list[str]]
    mentions: dict[str, int]  # the line on which each name first stands
    odd: list[Row]  # the rows that lack a side
    findings: Findings


Watched = Callable[[Played], set[int]]


def played_in(grid: Grid, table: Table, layout: Games, where: Sequence[str], watched: Watched | None = None) -> Played:
    """Of a long table only the layout's columns are kept, and those that `watched` asks for by its first rows."""
    key = table.line, len(table.names), layout.sides, tuple(where), () if grid.separator else tuple(layout.columns)
    if key not in grid.kept or not layout.columns <= grid.kept[key].cells.keys():
        grid.kept[key] = _loaded(grid, table, layout, where, watched)
    played: Played = grid.kept[key]
    return played


def _loaded(grid: Grid, table: Table, layout: Games, where: Sequence[str], watched: Watched | None) -> Played:
    (left, right), used, lines = sorted(layout.sides), layout.columns, array("q")
    played = Played(lines, {column: [] for column in range(len(table.names))}, {}, [], Findings())
    _, kept, mentions, odd, findings = played
    rows = _picked(findings, grid, table, layout.sides, where, odd)
    if not grid.separator:
        rows = (row for row in rows if not all(isinstance(row[1][column], Repeated) for column in used))
    shared: dict[str, str] = {}  # one copy of each text, however many games repeat it
    hashed: list[int] = []
    while batch := list(islice(rows, _BATCH if lines else _SAMPLE)):
        if len(lines) == _SAMPLE:
            for column in kept.keys() - used - (watched(played) if watched else set()):
                del kept[column]
        lines.extend(map(itemgetter(0), batch))
        rows_of_cells = list(map(itemgetter(1), batch))
        for column, cells in kept.items():
            values = list(map(itemgetter(column), rows_of_cells))
            cells += map(shared.setdefault, values, values)
        hashed += [line for line, row in batch if row[0][:1] == "#"]
        if not mentions.keys() >= {*kept[left][-len(batch) :], *kept[right][-len(batch) :]}:
            for line, row in batch:
                mentions.setdefault(row[left], line)
                mentions.setdefault(row[right], line)
            if len(mentions) > 30 * MAX_VERTICES:  # more than merging could bring within the limit
                check_vertices(len(mentions), lines[-1])
    if 0 < len(hashed) < len(lines):
        findings.note(hashed[0], "this row starts with # and was read as data: a comment needs a space after the #")
    return played


def _picked(
    source: Findings, grid: Grid, table: Table, sides: Pair, where: Sequence[str], odd: list[Row]
) -> Iterator[Row]:
    """The rows below the header that meet --where, at full width. Those that lack a side go to `odd`."""
    first, second = sides
    conditions = table.conditions(where)
    width, header, start = len(table.names), [name.casefold() for name in table.names], table.line
    for row in grid.rows():
        line, cells = row
        if line <= start:
            continue
        if len(cells) != width:
            if any(cells[width:]):
                source.fault(line, f"{len(cells)} cells in a table of {width} columns: is a separator inside a name?")
                continue
            if len(cells) < len(filled(table.names)) and len(filled(cells)) > 1:
                source.note(line, f"only {len(cells)} cells in a table of {width} columns")
            row = line, (cells := cells[:width] + [""] * (width - len(cells)))
        if cells[first].casefold() == header[first] and [cell.casefold() for cell in cells] == header:
            continue
        if conditions and not all(tidy(cells[column]) == value for column, value in conditions):
            for column, _ in conditions:
                if cause := why_unsure(cells[column]):
                    source.fault(line, cause)
        elif cells[first] and cells[second]:
            yield row
        else:
            odd.append(row)


def _why_no_games(table: Table, where: Sequence[str]) -> str:
    if not where:
        return "the table has a header but no games"
    column = table.column(where[-1].partition("=")[0])
    examples = ", ".join(map(shown, list(dict.fromkeys(table.values(column)))[:5]))
    return f"no row has {' and '.join(where)}: {table.title(column)} has values such as {examples}"


def check(source: Findings, table: Table, layout: Games, played: Played, where: Sequence[str]) -> None:
    """A heading or a footnote is left out. A game that lacks a side, or a cell of unknown value, is a fault."""
    source.take(played.findings)
    names = set(map(folded, played.mentions))
    for line, cells in (row for row in played.odd if row[0] not in layout.skip):
        left, right = (cells[side] for side in sorted(layout.sides))
        side, text, is_last = left or right, shown(" ".join(filled(cells))), line > max(played.lines[-1:], default=0)
        if side and (len(filled(cells)) > 1 or right or folded(side) in names):
            source.fault(line, f"{shown(side)} has no opponent")
        elif not is_last and layout.scores and not any(is_unplayed(cells[c]) for c in layout.scores):
            source.fault(line, f"{text} has a score but no sides: fill them in, or remove the row")
        else:
            source.note(line, f"left out, as it names no two sides: {text}")
    if not played.lines:
        source.stop_at_faults()
        raise InputError(_why_no_games(table, where))
    used = map(played.cells.__getitem__, layout.columns)
    unsure = {(cells.index(cell), cell) for cells in used for cell in set(cells) if why_unsure(cell)}
    outcomes = (played.cells[column] for column in (*layout.scores, layout.result) if column is not None)
    unsure |= {(cells.index("#N/A"), error_cell("#N/A")) for cells in outcomes if "#N/A" in cells}  # saved as text
    for row, cell in sorted(unsure):
        source.fault(played.lines[row], why_unsure(cell))
    if unsure:
        source.stop_at_faults()
