"""Tables of games: one game a row, and each pair by majority."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.edges import offers_for
from tourpack_ilp.formats.apply.outcomes import outcomes, settled
from tourpack_ilp.formats.apply.played import Played, check, played_in
from tourpack_ilp.formats.arcs import Arcs, as_games
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import Games
from tourpack_ilp.formats.majority import Count, Tally
from tourpack_ilp.formats.parsed import Game, Parsed, ShortCycle, example
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import Names
from tourpack_ilp.formats.text.numbers import MISSING, exact, is_infinite, numbers, written
from tourpack_ilp.formats.text.outcomes import Outcome
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.words import counted

# The fields of each Game, column by column.
_Columns = tuple[Sequence[int], Sequence[int], Sequence[int], Sequence[Outcome], Sequence[Count]]


def read(source: Source, grid: Grid, table: Table, layout: Games, options: ReadOptions) -> Parsed:
    decimal, usual = options.decimal, grid.usual_decimal
    played = played_in(grid, table, layout, options.where)
    check(source, table, layout, played, options.where)
    sides = [played.cells[side] for side in layout.sides]
    names = Names(source, options.case, played.mentions, zip(*sides, strict=True))
    vertex = {name: names.vertex(name, line) for name, line in played.mentions.items()}
    firsts, seconds = ([vertex[name] for name in side] for side in sides)
    found = outcomes(source, layout, played, decimal, usual)
    source.stop_at_faults()
    found = settled(source, layout, played, found, {})
    is_weighted = layout.weight is not None and layout.count != "arcs"
    counts = counts_in(source, played, layout.weight or 0, decimal, usual) if is_weighted else [1] * len(found)
    columns: _Columns = played.lines, firsts, seconds, found, counts
    if layout.count == "arcs":
        parsed = _arcs(source, grid, table, layout, played, columns, names.labels, options)
    else:
        are_wins = layout.count.startswith("wins")
        games = _each_way(source, layout, played, columns, decimal, usual) if are_wins else columns
        source.stop_at_faults()
        parsed = _majority(source, games, names.labels, _how(grid, table, layout, options), layout.count.endswith("/2"))
    return parsed._replace(compares_numbers=bool(layout.scores or layout.then), games=lambda: map(Game, *columns))


def counts_in(
    source: Findings,
    games: Played,
    column: int,
    decimal: str | None,
    usual: str | None,
    found: Sequence[Outcome] = (),
    least: int = 0,
) -> list[Count]:
    """The numbers of games in a column. A row that `found` shows to be unplayed needs none."""
    cells = games.cells[column]
    stated = numbers(cells, decimal, usual)
    value = {cell: exact(x) for cell, x in stated.items() if least <= x < 10**18}
    for row, cell in enumerate(cells):
        if cell not in value and not (found and found[row] is None):
            cause = "not finite" if is_infinite(cell) else "negative" if stated.get(cell, 0) < 0 else ""
            source.fault(games.lines[row], f"the weight {shown(cell)} is {cause or 'not a number of games'}")
    return [value.get(cell, 1) for cell in cells]


def _arcs(
    source: Source,
    grid: Grid,
    table: Table,
    layout: Games,
    played: Played,
    columns: _Columns,
    labels: list[str],
    options: ReadOptions,
) -> Parsed:
    if not layout.is_plain or layout.draws:
        raise InputError("--count arcs takes --winner and --loser, for the two ends of each arc")
    lines, tails, heads, _, counts = columns
    offers, weights = [as_games()], list[Count | None](counts)
    if layout.weight is not None:
        given = [1 if options.weighted or cell.lower() not in MISSING else None for cell in played.cells[layout.weight]]
        counts = counts_in(source, played, layout.weight, options.decimal, grid.usual_decimal, given, -(10**18))
        weights = [is_given and count for is_given, count in zip(given, counts, strict=True)]
        offers = offers_for(set(counts), *(table.reference(column) for column in (*layout.sides, layout.weight)))
    arcs = Arcs(source, labels, *offers, weighted=options.weighted)
    for line, u, v, weight in zip(lines, tails, heads, weights, strict=True):
        arcs.add(u, v, line, weight)
    first, second = map(table.title, layout.sides)
    return arcs.parsed(f"an edge list{grid.where} (from {first}, to {second})", "edges")


def _each_way(
    source: Source, layout: Games, played: Played, columns: _Columns, decimal: str | None, usual: str | None
) -> _Columns:
    """Rows that give the wins of both sides, as the games that they stand for."""
    if len(layout.scores) != 2 or layout.then or layout.lower_wins:
        raise InputError("--count wins takes two columns of --scores, with the wins of each side")
    *sides, found, counts = columns
    wins, losses = (counts_in(source, played, column, decimal, usual, found) for column in layout.scores)
    rows = [(row, won) for row, outcome in enumerate(found) for won in ((None,) if outcome is None else (1, -1))]
    lines, firsts, seconds = ([values[row] for row, _ in rows] for values in sides)
    return (
        lines,
        firsts,
        seconds,
        [won for _, won in rows],
        [counts[row] * (wins if won == 1 else losses)[row] for row, won in rows],
    )


def _how(grid: Grid, table: Table, layout: Games, options: ReadOptions) -> str:
    (first, second), parts = map(table.title, layout.sides), []
    if layout.is_plain:
        parts.append(f"{'columns ' * any(table.names)}{first} and {second}, the winner first")
    else:
        what = "the loser in" if layout.names_loser else ("result", "score", "scores")[len(layout.scores)]
        what += f" {', '.join(map(table.title, layout.first_step.columns))}"
        what += "".join(f", where {wins} is a win for {first}" for wins in layout.words[:1] if not _is_in(wins, first))
        what += ", of which the lower wins" * bool(layout.scores and layout.lower_wins)
        what += "".join(f", then {step.spelled(table)}" for step in layout.then)
        parts += f"sides {first}, {second}", what + ", as numbers of wins" * layout.count.startswith("wins")
    parts += [f"draws {table.title(layout.draws.columns[0])}"] if layout.draws else []
    parts += [] if layout.weight is None else [f"weight {table.title(layout.weight)}"]
    parts += ["each game from both sides"] * layout.count.endswith("/2")
    parts += (f"where {condition}" for condition in options.where)
    return f"a results table{grid.where} ({'; '.join(parts)})"


def _majority(source: Source, columns: _Columns, labels: list[str], how: str, is_twice: bool) -> Parsed:
    tally, first, loops = Tally(), "", []
    games: Counter[tuple[Outcome, Count]] = Counter(zip(*columns[3:], strict=True))
    for line, u, v, won, count in zip(*columns, strict=True):
        if u == v:
            loops.append(ShortCycle(u, u, line))
            games[won, count] -= 1
        if won:
            tally.add(u, v, count) if won > 0 else tally.add(v, u, count)
            if not first and count and u != v:
                first = example(line, *(labels[side] for side in (u, v)[::won]))
    if is_twice:
        tally.halve()
    unplayed = sum(rows for (won, _), rows in games.items() if won is None) // (1 + is_twice)
    if unplayed:
        line = next(line for line, u, v, won, _ in zip(*columns, strict=True) if won is None and u != v)
        source.note(line, f"{counted(unplayed, 'unplayed fixture')} left out, the first on this line")
    played = Fraction(sum(count * rows for (won, count), rows in games.items() if won is not None), 1 + is_twice)
    drawn = Fraction(sum(count * rows for (won, count), rows in games.items() if won == 0), 1 + is_twice)
    asides = [f"{written(drawn)} drawn"] * bool(drawn) + [f"{unplayed} more unplayed"] * bool(unplayed)
    how += f": {written(played)} game{'s' * (played != 1)}" + f" ({', '.join(asides)})" * bool(asides)
    parsed = Parsed(tally.rows(len(labels)), labels, how, tally.weights("games won"), "results", first)
    return parsed._replace(short_cycles=list(dict.fromkeys(loops)))


def _is_in(part: str, name: str) -> bool:
    return name.casefold().startswith(part.casefold()) or name.casefold().endswith(part.casefold())
