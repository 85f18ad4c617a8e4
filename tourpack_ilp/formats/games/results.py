"""Results tables: one game a row, and each pair by majority."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import compress
from operator import eq

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import Arcs, as_games
from tourpack_ilp.formats.games import columns
from tourpack_ilp.formats.games.counts import NONE, count_column, counts_in, possible_counts
from tourpack_ilp.formats.games.layout import THEN, Games, Layout
from tourpack_ilp.formats.games.outcomes import outcomes
from tourpack_ilp.formats.games.readings import Meetings, Reading, hold_to_one, readings_of
from tourpack_ilp.formats.games.rivals import rivals
from tourpack_ilp.formats.games.rows import games_of
from tourpack_ilp.formats.games.steps import step_named
from tourpack_ilp.formats.graphs.edge_list import offers_for
from tourpack_ilp.formats.grid import headers
from tourpack_ilp.formats.grid.roles import Role, is_vacant, role_of
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.majority import Count
from tourpack_ilp.formats.parsed import Account, Parsed, ShortCycle, example
from tourpack_ilp.formats.questions import quoted
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import Names
from tourpack_ilp.formats.text.numbers import written
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.words import counted


def read(source: Source, grid: Grid, layout: Layout, options: ReadOptions) -> Parsed:
    table, usual = layout.table, grid.usual_decimal
    _, *later = (options.scores or options.result or options.winner or options.loser or "").split(THEN)
    layout = replace(layout, then=tuple(step_named(table, text) for text in later), lower_wins=options.better == "low")
    weight = count_column(layout, options)
    used = layout.columns if weight is None else layout.columns | {weight}
    games, mentions = games_of(source, grid, layout, options.where, used, partial(_watched, layout, options, usual))
    meetings = _meetings(source, layout, games, mentions, options.case)
    found, settled_by = outcomes(source, layout, games, options.decimal, usual)
    as_arcs = layout.is_edge_list and not options.weight
    counts: list[Count] = [1] * len(found)
    if weight is not None and not as_arcs:
        counts = counts_in(source, games, weight, options.decimal, usual)
    source.stop_at_faults()
    ours = Reading("--format edges" if as_arcs and grid.separator else layout.options(), found, counts)
    tally, doubts = meetings.tally(ours), []
    if not options.names_outcome and options.format != "edges":
        others = readings_of(rivals(layout, games, found), layout, games, ours, options, usual)
        doubts += hold_to_one(meetings, ours, tally, others)
    if weight is None and not options.weight and (options.weighted or not as_arcs):
        others = _counted_readings(layout, games, ours, options, usual)
        doubts += hold_to_one(meetings, ours._replace(options=f"--weight {NONE}"), tally, others)
    compared = layout.scores * (layout.result is None)
    account = Account(table, layout.options(), layout.sides, compared, used, remarks=grid.remarks(table.line))
    if as_arcs:
        arcs = _edge_list(source, grid, layout, games, meetings, weight, options)
        return arcs._replace(doubts=doubts, account=account)
    if headers.are_win_counts(table.keys, layout.scores) and not (layout.then or layout.lower_wins):
        meetings, ours = _each_way(source, layout, games, meetings, ours, options, usual)
        tally, settled_by = meetings.tally(ours), f"{settled_by}, as numbers of wins"
    if is_twice := _is_from_both_sides(layout, meetings, ours):
        tally.halve()
    size = _size(source, meetings, ours, 2 if is_twice else 1)
    first, second = map(table.title, layout.sides)
    parts = [
        f"{'columns ' * any(table.names)}{first} and {second}, the winner first"
        if layout.is_plain
        else f"sides {first}, {second}"
    ]
    parts += [
        settled_by,
        "" if weight is None else f"weight {table.title(weight)}",
        "each game from both sides" * is_twice,
    ]
    parts += (f"where {condition}" for condition in options.where)
    how = f"a results table{grid.where} ({'; '.join(filter(None, parts))}): {size}"
    out, weights = tally.rows(len(meetings.labels)), tally.weights("games won")
    parsed = Parsed(out, meetings.labels, how, weights, "results", _example(meetings, ours))
    loops = [ShortCycle(meetings.firsts[row], meetings.firsts[row], meetings.lines[row]) for row in _alone(meetings)]
    return parsed._replace(
        short_cycles=list(dict.fromkeys(loops)),
        doubts=doubts,
        account=account,
        compares_numbers=bool(layout.scores or layout.then),
    )


def _example(meetings: Meetings, ours: Reading) -> str:
    for line, u, v, won, count in zip(*meetings[:3], ours.found, ours.counts, strict=True):
        if won and count and u != v:
            return example(line, *(meetings.labels[side] for side in (u, v)[::won]))
    return ""


def _alone(meetings: Meetings) -> list[int]:
    """The rows in which a side plays itself."""
    return list(compress(range(len(meetings.lines)), map(eq, meetings.firsts, meetings.seconds)))


def _watched(layout: Layout, options: ReadOptions, usual: str | None, sample: Games) -> set[int]:
    """The columns that could decide a game by the first rows, and those that say too little there to tell."""
    try:
        found, _ = outcomes(Findings(), layout, sample, options.decimal, usual)
    except InputError:
        return set(sample.cells)
    quiet = (
        column
        for column, cells in sample.cells.items()
        if 5 * sum(map(is_vacant, cells)) >= 4 * len(cells)
        or (len(set(cells)) <= 3 and role_of(cells) is not Role.FLAG)
    )
    suspects = (column for rival in rivals(layout, sample, found) for column in rival.columns)
    return {*quiet, *suspects, *possible_counts(layout, sample, found)}


def _meetings(source: Source, layout: Layout, games: Games, mentions: dict[str, int], case: str) -> Meetings:
    firsts, seconds = (games.cells[side] for side in layout.sides)
    names = Names(source, case, mentions, zip(firsts, seconds, strict=True))
    vertex = {name: names.vertex(name, line) for name, line in mentions.items()}
    return Meetings(games.lines, [vertex[name] for name in firsts], [vertex[name] for name in seconds], names.labels)


def _counted_readings(
    layout: Layout, games: Games, ours: Reading, options: ReadOptions, usual: str | None
) -> list[Reading]:
    found = []
    for column in possible_counts(layout, games, ours.found):
        counts = counts_in(trial := Findings(), games, column, options.decimal, usual)
        title = layout.table.title(column)
        try:
            trial.stop_at_faults()
            found.append(Reading(f"--weight {quoted(layout.table.reference(column))}", ours.found, counts, title))
        except InputError as error:
            remark = f"{title} may be a number of games, but on line {error.line} {error.cause} (see --weight)"
            found.append(Reading("", ours.found, counts, title, remark))
    return found


def _edge_list(
    source: Source,
    grid: Grid,
    layout: Layout,
    games: Games,
    meetings: Meetings,
    weight: int | None,
    options: ReadOptions,
) -> Parsed:
    table = layout.table
    offers, amounts = [as_games()], list[Count]([1] * len(games.lines))
    if weight is not None:
        amounts = counts_in(source, games, weight, options.decimal, grid.usual_decimal, least=-(10**18))
        offers = offers_for(set(amounts), *(table.reference(column) for column in (*layout.sides, weight)))
    arcs = Arcs(source, meetings.labels, *offers, weighted=options.weighted)
    for line, u, v, amount in zip(games.lines, meetings.firsts, meetings.seconds, amounts, strict=True):
        arcs.add(u, v, line, amount)
    first, second = map(table.title, layout.sides)
    return arcs.parsed(f"an edge list{grid.where} (from {first}, to {second})", "edges")


def _each_way(
    source: Source,
    layout: Layout,
    games: Games,
    meetings: Meetings,
    ours: Reading,
    options: ReadOptions,
    usual: str | None,
) -> tuple[Meetings, Reading]:
    """Rows that give the wins of both sides, as the games that they stand for."""
    wins, losses = (counts_in(source, games, column, options.decimal, usual, ours.found) for column in layout.scores)
    rows = [(row, won) for row, found in enumerate(ours.found) for won in ((None,) if found is None else (1, -1))]
    lines, firsts, seconds = ([values[row] for row, _ in rows] for values in meetings[:3])
    counts = [ours.counts[row] * (wins if won == 1 else losses)[row] for row, won in rows]
    return Meetings(lines, firsts, seconds, meetings.labels), Reading(ours.options, [won for _, won in rows], counts)


def _is_from_both_sides(layout: Layout, meetings: Meetings, ours: Reading) -> bool:
    """Whether a table of teams and their opponents has each game twice."""
    if layout.is_plain or not headers.is_one_sided(layout.table.keys, layout.sides):
        return False
    seen = Counter(zip(meetings.firsts, meetings.seconds, ours.found, ours.counts, strict=True))
    return all(seen[v, u, won and -won, count] == rows for (u, v, won, count), rows in seen.items())


def _size(source: Source, meetings: Meetings, ours: Reading, rows_a_game: int) -> str:
    games = Counter(zip(ours.found, ours.counts, strict=True))
    alone = set(_alone(meetings))
    for row in alone:
        games[ours.found[row], ours.counts[row]] -= 1
    source.stop_at_faults()
    unplayed = sum(rows for (won, _), rows in games.items() if won is None) // rows_a_game
    if unplayed:
        line = next(meetings.lines[row] for row, won in enumerate(ours.found) if won is None and row not in alone)
        source.note(line, f"{counted(unplayed, 'unplayed fixture')} left out, the first on this line")
    played = Fraction(sum(count * rows for (won, count), rows in games.items() if won is not None), rows_a_game)
    drawn = Fraction(sum(count * rows for (won, count), rows in games.items() if won == 0), rows_a_game)
    asides = [f"{written(drawn)} drawn"] * bool(drawn) + [f"{unplayed} more unplayed"] * bool(unplayed)
    return f"{written(played)} game{'s' * (played != 1)}" + f" ({', '.join(asides)})" * bool(asides)


def read_named(source: Source, grid: Grid, options: ReadOptions) -> Parsed:
    """A grid that was made of records, whose first row is its header and whose columns the options name."""
    table = Table(*grid.head[0], [cells for _, cells in grid.head[1:]])
    if not (layout := columns.in_table(table, options)):
        raise InputError(f"found no columns that say who beat whom: {table.listing()}")
    return read(source, grid, layout, options)
