"""From the rows of a results table to its games. No row is left out that could be one."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from operator import itemgetter

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.games.layout import Games, Layout
from tourpack_ilp.formats.grid.rows import Grid, Row, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import MAX_VERTICES, check_vertices
from tourpack_ilp.formats.text.cells import Repeated, error_cell, is_unplayed, why_unsure
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import TOTALS, folded, tidy

_SAMPLE = 1000  # rows, of which every column is kept
_BATCH = 200  # rows: so few die young, and the garbage collector never walks the long lists of cells


def games_of(
    source: Findings,
    grid: Grid,
    layout: Layout,
    where: Sequence[str],
    used: set[int],
    watched: Callable[[Games], set[int]],
) -> tuple[Games, dict[str, int]]:
    """The games, and the line on which each name first stands.

    Of a long table only the columns `used` are kept, and those that `watched` asks for on seeing its first rows.
    """
    left, right = sorted(layout.sides)
    odd: list[Row] = []
    rows = _picked(source, grid, layout, where, odd)
    if not grid.separator:
        rows = (row for row in rows if not all(isinstance(row[1][column], Repeated) for column in used))
    lines, kept = array("q"), {column: list[str]() for column in range(len(layout.table.names))}
    mentions: dict[str, int] = {}
    shared: dict[str, str] = {}  # one copy of each text, however many games repeat it
    hashed: list[int] = []
    while batch := list(islice(rows, _BATCH if lines else _SAMPLE)):
        if len(lines) == _SAMPLE:
            wanted = used | watched(Games(lines, kept))
            kept = {column: cells for column, cells in kept.items() if column in wanted}
        lines.extend(map(itemgetter(0), batch))
        table = list(map(itemgetter(1), batch))
        for column, cells in kept.items():
            values = list(map(itemgetter(column), table))
            cells += map(shared.setdefault, values, values)
        hashed += [line for line, row in batch if row[0][:1] == "#"]
        if not mentions.keys() >= {*kept[left][-len(batch) :], *kept[right][-len(batch) :]}:
            for line, row in batch:
                mentions.setdefault(row[left], line)
                mentions.setdefault(row[right], line)
            if len(mentions) > 30 * MAX_VERTICES:  # more than merging could bring within the limit
                check_vertices(len(mentions), lines[-1])
    games = Games(lines, kept)
    if 0 < len(hashed) < len(lines):
        source.note(hashed[0], "this row starts with # and was read as data: a comment needs a space after the #")
    names = set(map(folded, mentions))
    for line, cells in odd:
        _without_sides(source, layout, (line, cells), names, is_last=not lines or line > lines[-1])
    if not lines:
        source.stop_at_faults()
        raise InputError(_why_no_games(layout.table, where))
    _check_cells(source, layout, games, used, mentions)
    return games, mentions


def _picked(source: Findings, grid: Grid, layout: Layout, where: Sequence[str], odd: list[Row]) -> Iterator[Row]:
    """The rows below the header that meet --where, at full width. Those that lack a side go to `odd`."""
    table, (first, second) = layout.table, layout.sides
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


def _without_sides(source: Findings, layout: Layout, row: Row, names: set[str], *, is_last: bool) -> None:
    """A heading, a footnote or a total is left out. A game that lacks a side is a fault."""
    line, cells = row
    left, right = (cells[side] for side in sorted(layout.sides))
    side, text = left or right, shown(" ".join(filled(cells)))
    is_total = any(folded(cell).rstrip(":") in TOTALS for cell in cells)
    if side and not is_total and (len(filled(cells)) > 1 or right or folded(side) in names):
        source.fault(line, f"{shown(side)} has no opponent")
    elif not is_total and not is_last and layout.scores and not any(is_unplayed(cells[c]) for c in layout.scores):
        source.fault(line, f"{text} has a score but no sides: fill them in, or remove the row")
    else:
        source.note(line, f"left out, as it names no two sides: {text}")


def _check_cells(source: Findings, layout: Layout, games: Games, used: set[int], mentions: dict[str, int]) -> None:
    unsure = {
        (cells.index(cell), cell)
        for cells in map(games.cells.__getitem__, used)
        for cell in set(cells)
        if why_unsure(cell)
    }
    outcomes = (games.cells[column] for column in (*layout.scores, layout.result) if column is not None)
    unsure |= {(cells.index("#N/A"), error_cell("#N/A")) for cells in outcomes if "#N/A" in cells}  # saved as text
    for row, cell in sorted(unsure):
        source.fault(games.lines[row], why_unsure(cell))
    if unsure:
        source.stop_at_faults()
    titles = {folded(layout.table.names[side]) for side in layout.sides}
    again = [line for name, line in mentions.items() if len(name) > 2 and folded(name) in titles]
    if len(again) > len(set(again)):
        source.fault(
            max(again, key=again.count), "a second header, unlike the first: put each table in a file of its own"
        )


def _why_no_games(table: Table, where: Sequence[str]) -> str:
    if not where:
        return "the table has a header but no games"
    column = table.column(where[-1].partition("=")[0])
    examples = ", ".join(map(shown, list(dict.fromkeys(table.values(column)))[:5]))
    return f"no row has {' and '.join(where)}: {table.title(column)} has values such as {examples}"
