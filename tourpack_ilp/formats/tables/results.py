"""Results tables: one game a row, and each pair by majority."""

from array import array
from collections.abc import Iterator, Sequence
from fractions import Fraction

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import Arcs
from tourpack_ilp.formats.majority import Tally
from tourpack_ilp.formats.records import Parsed, ReadOptions, shown
from tourpack_ilp.formats.tables import headers
from tourpack_ilp.formats.tables.columns import Layout
from tourpack_ilp.formats.tables.outcomes import Games, Outcome, outcomes
from tourpack_ilp.formats.tables.table import Table
from tourpack_ilp.formats.text.grid import Grid, Row, filled
from tourpack_ilp.formats.text.names import TOTALS, Names, folded, tidy
from tourpack_ilp.formats.text.numbers import exact, numbers
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.words import counted

Count = int | Fraction
Game = tuple[int, int, int, Outcome, Count]  # the line, the two sides, who won, and how many times


def read(source: Source, grid: Grid, layout: Layout, options: ReadOptions) -> Parsed:
    table = layout.table
    weight = _weight_column(source, layout, options)
    names = Names(source, options.case)
    games = _games(source, grid, layout, weight, names, options)
    weights = _weights(source, games, weight, grid, options)
    first, second = map(table.title, layout.sides)
    sides = ([names.vertex(name, 0) for name in games.cells[side]] for side in layout.sides)
    if layout.is_edge_list and not options.weight:
        hint = "--format results" if weight is None else f'--weight "{table.title(weight)}"'
        arcs = Arcs(source, names.labels, hint, weighted=options.weighted)
        for line, u, v, amount in zip(games.lines, *sides, weights, strict=True):
            arcs.add(u, v, line, amount)
        return arcs.parsed(f"an edge list{grid.where} (from {first}, to {second})", "edges")
    found, settled_by = outcomes(source, layout, games, options.decimal, grid.usual_decimal)
    rows: Iterator[Game] = zip(games.lines, *sides, found, weights, strict=True)
    if headers.are_win_counts(table.keys, layout.scores):
        wins = (_weights(source, games, column, grid, options, found) for column in layout.scores)
        rows, settled_by = _each_way(rows, *wins), f"{settled_by}, as numbers of wins"
    tally, size = _tally(source, names, rows)
    parts = [
        f"sides {first}, {second}"
        if layout.scores or layout.result is not None
        else f"columns {first} and {second}, the winner first"
    ]
    parts += [settled_by, "" if weight is None else f"weight {table.title(weight)}"]
    parts += (f"where {condition}" for condition in options.where)
    how = f"a results table{grid.where} ({'; '.join(filter(None, parts))}): {size}"
    return Parsed(tally.rows(len(names.labels)), names.labels, how, tally.weights("games won"), "results")


def _weight_column(source: Source, layout: Layout, options: ReadOptions) -> int | None:
    table = layout.table
    if options.weight:
        return table.column(options.weight)
    used = {*layout.sides, *layout.scores, layout.result}
    sure, possible = (
        [column for column in headers.named(table.keys, names) if column not in used and table.is_numeric(column)]
        for names in (headers.COUNTS, headers.POSSIBLE_COUNTS)
    )
    is_plain = not layout.scores and layout.result is None
    if is_plain and (found := sure or (possible if len(filled(table.names)) == 3 or layout.is_edge_list else [])):
        return found[0]
    for column in sure + possible:
        title = table.title(column)
        source.note(table.line, f'each row counts as one game: use --weight "{title}" if {title} is a number of games')
    return None


def _picked(source: Source, grid: Grid, table: Table, where: Sequence[str]) -> Iterator[Row]:
    """The rows below the header that meet --where, at full width."""
    conditions = [(table.column(name), tidy(value)) for name, _, value in (c.partition("=") for c in where)]
    width, header = len(table.names), [name.casefold() for name in table.names]
    for line, cells in grid.rows():
        if line <= table.line:
            continue
        if len(cells) > width and any(cells[width:]):
            source.fault(line, f"{len(cells)} cells in a table of {width} columns: is a separator inside a name?")
            continue
        if len(cells) < width:
            if len(cells) < len(filled(table.names)) and len(filled(cells)) > 1:
                source.note(line, f"only {len(cells)} cells in a table of {width} columns")
            cells = cells + [""] * (width - len(cells))
        if cells[0].casefold() == header[0] and [cell.casefold() for cell in cells] == header:
            continue
        if not conditions or all(tidy(cells[column]) == value for column, value in conditions):
            yield line, cells


def _games(source: Source, grid: Grid, layout: Layout, weight: int | None, names: Names, options: ReadOptions) -> Games:
    used = {*layout.sides, *layout.scores, layout.result, layout.draws, weight}
    lines, kept = array("q"), {column: list[str]() for column in used if column is not None}
    left, right = sorted(layout.sides)
    shared: dict[str, str] = {}  # one copy of each text, however many games repeat it
    hashed = []
    for line, cells in _picked(source, grid, layout.table, options.where):
        if not cells[left] or not cells[right]:
            _without_sides(source, names, (line, cells), cells[left] or cells[right])
            continue
        if cells[0][:1] == "#":
            hashed.append(line)
        names.vertex(cells[left], line)
        names.vertex(cells[right], line)
        lines.append(line)
        for column, values in kept.items():
            values.append(shared.setdefault(cells[column], cells[column]))
    if 0 < len(hashed) < len(lines):
        source.note(hashed[0], "this row starts with # and was read as data: a comment needs a space after the #")
    if not lines:
        source.stop_at_faults()
        raise InputError(_why_no_games(layout.table, options.where))
    return Games(lines, kept)


def _without_sides(source: Source, names: Names, row: Row, side: str) -> None:
    """A heading or a footnote is left out. A game that lacks a side is a fault."""
    line, cells = row
    if side and folded(side) not in TOTALS and (len(filled(cells)) > 1 or side in names):
        source.fault(line, f"{shown(side)} has no opponent")
    else:
        source.note(line, f"left out, as it names no two sides: {shown(' '.join(filled(cells)))}")


def _why_no_games(table: Table, where: Sequence[str]) -> str:
    if not where:
        return "the table has a header but no games"
    column = table.column(where[-1].partition("=")[0])
    examples = ", ".join(map(shown, list(dict.fromkeys(table.values(column)))[:5]))
    return f"no row has {' and '.join(where)}: {table.title(column)} has values such as {examples}"


def _weights(
    source: Source, games: Games, column: int | None, grid: Grid, options: ReadOptions, found: Sequence[Outcome] = ()
) -> list[Count]:
    """The numbers of games in a column. A row that `found` shows to be unplayed needs none."""
    if column is None:
        return [1] * len(games.lines)
    cells = games.cells[column]
    value = {
        cell: exact(x) for cell, x in numbers(cells, options.decimal, grid.usual_decimal).items() if 0 <= x < 10**18
    }
    for row, (line, cell) in enumerate(zip(games.lines, cells, strict=True)):
        if cell not in value and not (found and found[row] is None):
            source.fault(line, f"the weight {shown(cell)} is not a number of games")
    return [value.get(cell, 1) for cell in cells]


def _each_way(rows: Iterator[Game], firsts: list[Count], seconds: list[Count]) -> Iterator[Game]:
    """Rows that give the wins of both sides, as the games that they stand for."""
    for (line, u, v, won, weight), first, second in zip(rows, firsts, seconds, strict=True):
        if won is None or u == v:
            yield line, u, v, won, weight
        else:
            yield line, u, v, 1, weight * first
            yield line, u, v, -1, weight * second


def _tally(source: Source, names: Names, games: Iterator[Game]) -> tuple[Tally, str]:
    tally = Tally()
    played: Count = 0
    drawn: Count = 0
    unplayed = []
    for line, u, v, won, weight in games:
        if u == v:
            source.note(line, f"{shown(names.labels[u])} plays itself: left out")
        elif won is None:
            unplayed.append(line)
        else:
            played += weight
            if won > 0:
                tally.add(u, v, weight)
            elif won:
                tally.add(v, u, weight)
            else:
                drawn += weight
    source.stop_at_faults()
    if unplayed:
        source.note(unplayed[0], f"{counted(len(unplayed), 'unplayed fixture')} left out, the first on this line")
    asides = [f"{float(drawn):.15g} drawn"] * bool(drawn) + [f"{len(unplayed)} more unplayed"] * bool(unplayed)
    return tally, counted(
        int(played) if played == int(played) else float(played), "game"
    ) + f" ({', '.join(asides)})" * bool(asides)
