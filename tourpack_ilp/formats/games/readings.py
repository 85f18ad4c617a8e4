"""What each rival makes of the games. Readings that give the same graph are one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.games.layout import Games, Layout, Outcome, Step
from tourpack_ilp.formats.games.outcomes import outcomes
from tourpack_ilp.formats.games.rivals import Rival
from tourpack_ilp.formats.games.steps import verdicts
from tourpack_ilp.formats.games.words import UNKNOWN
from tourpack_ilp.formats.grid.roles import Role, is_vacant, role_of
from tourpack_ilp.formats.majority import Count, Tally
from tourpack_ilp.formats.parsed import Doubt
from tourpack_ilp.formats.questions import Offer, QuestionError, question, quoted
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.findings import Findings


class Reading(NamedTuple):
    """`options` select it, and are empty if none do. `remark` says what it makes of a row, where a winner does not."""

    options: str
    found: Sequence[Outcome]
    counts: Sequence[Count]
    column: str = ""
    remark: str = ""


class Meetings(NamedTuple):
    """Who met on each line."""

    lines: Sequence[int]
    firsts: list[int]
    seconds: list[int]
    labels: list[str]

    def tally(self, reading: Reading) -> Tally:
        tally = Tally()
        add = tally.add
        for u, v, won, count in zip(self.firsts, self.seconds, reading.found, reading.counts, strict=True):
            if won:
                add(u, v, count) if won > 0 else add(v, u, count)
        return tally


def readings_of(
    rivals: list[Rival], layout: Layout, games: Games, ours: Reading, options: ReadOptions, usual: str | None
) -> list[Reading]:
    """What each rival makes of the games. It is read as its options would read it, so those work when pasted."""
    layouts = [(rival.layout, rival.columns) for rival in rivals if rival.layout]
    base = replace(layout, result=None) if layout.scores else layout
    layouts += [(replace(base, then=chain), ()) for chain in _chains(rivals, layout, games, ours.found)]
    found = []
    for other, columns in layouts:
        titles = ", ".join(map(layout.table.title, columns or (c for step in other.then for c in step.columns)))
        try:
            theirs, _ = outcomes(trial := Findings(), other, games, options.decimal, usual)
            trial.stop_at_faults()
            found.append(Reading(other.options(), theirs, ours.counts, titles))
        except InputError as error:
            row = games.lines.index(error.line) if error.line in games.lines else 0
            found.append(_doubt(ours, [row], titles, f"{titles} may decide games, but {_first_sentence(error.cause)}"))
    for rival in rivals:
        if rival.doubted:
            title, cells = layout.table.title(rival.columns[0]), games.cells[rival.columns[0]]
            text = shown(cells[rival.doubted[0]])
            if rival.voids:
                found.append(_without(layout, rival, cells, ours))
            else:
                found.append(
                    _doubt(ours, rival.doubted, title, f"{title} may name a winner, with values such as {text}")
                )
    return found


def _chains(rivals: list[Rival], layout: Layout, games: Games, found: Sequence[Outcome]) -> list[tuple[Step, ...]]:
    """The steps that settle level games, without those that add nothing.

    A flag that is not set may mean a draw as well as a defeat. It is read both ways if nothing else tells.
    """
    steps = sorted(
        {rival.tie_break for rival in rivals if rival.tie_break}, key=lambda s: (-len(s.columns), s.words, s)
    )
    chain, level = [], {row for row, won in enumerate(found) if not won}
    for step in steps:
        sure = step._replace(words=tuple("" if is_vacant(text) else text for text in step.words))
        said = verdicts(layout, games, sure)
        if decided := {row for row in level if said[row]}:
            chain.append(sure)
            level -= {row for row in decided if said[row] != UNKNOWN}
    flags = [rival for rival in rivals if role_of(games.cells[rival.columns[0]]) is Role.FLAG]
    both_ways = steps if len(steps) == 1 >= len(flags) and chain and chain != steps else []
    return [tuple(found) for found in (chain, both_ways) if found]


def _doubt(ours: Reading, rows: Sequence[int], column: str, remark: str) -> Reading:
    theirs = list(ours.found)
    for row in rows:
        theirs[row] = -(theirs[row] or 1)
    return Reading("", theirs, ours.counts, column, remark)


def _without(layout: Layout, rival: Rival, cells: list[str], ours: Reading) -> Reading:
    void, column = set(rival.doubted), rival.columns[0]
    theirs = [None if row in void else won for row, won in enumerate(ours.found)]
    others = Counter(cell for cell, won in zip(cells, theirs, strict=True) if won)
    where = f"--where {quoted(f'{layout.table.reference(column)}={next(iter(others))}')}" if len(others) == 1 else ""
    title = layout.table.title(column)
    remark = f"nobody wins, as {title} is {shown(cells[min(void)])}" + " (remove such rows)" * (not where)
    return Reading(where, theirs, ours.counts, title, remark)


def hold_to_one(meetings: Meetings, ours: Reading, tally: Tally, others: list[Reading]) -> list[Doubt]:
    """Ask if another reading gives another graph. One that only gives other weights is a doubt."""
    n = len(meetings.labels)
    others = [other for other in others if (other.found, other.counts) != (ours.found, ours.counts)]
    out = tally.rows(n) if others else []
    doubts = []
    tallies = [meetings.tally(other) for other in others]
    graphs = [theirs.rows(n) for theirs in tallies]
    for other, theirs, rows in zip(others, tallies, graphs, strict=True):
        differ = [
            row
            for row, (a, b) in enumerate(
                zip(*(zip(r.found, r.counts, strict=True) for r in (ours, other)), strict=True)
            )
            if a != b
        ]
        if rows != out or (other.remark and not other.options):
            changed = (row for row in differ if _arc(meetings, row, out) != _arc(meetings, row, rows))
            row = next(changed, differ[0])
            apart = [r for r, graph in zip(others, graphs, strict=True) if graph != out or r is other]
            raise _question(meetings, row, ours, apart, "graphs")
        if theirs != tally:
            doubts.append(Doubt(_question(meetings, differ[0], ours, [other], "weights"), only_weights=True))
    return doubts


def _arc(meetings: Meetings, row: int, out: list[int]) -> tuple[int, int]:
    u, v = meetings.firsts[row], meetings.seconds[row]
    return out[u] >> v & 1, out[v] >> u & 1


def _question(meetings: Meetings, row: int, ours: Reading, others: list[Reading], what: str) -> QuestionError:
    first, second = (shown(meetings.labels[side[row]]) for side in (meetings.firsts, meetings.seconds))
    says = {1: f"{first} beats {second}", -1: f"{second} beats {first}", 0: f"{first} and {second} draw"}
    counts_differ = any(other.counts != ours.counts for other in others)

    def told(reading: Reading) -> Offer:
        won, count = reading.found[row], reading.counts[row]
        text = f"{first} and {second} did not play" if won is None else says[won]
        text += (" once" if count == 1 else f" {float(count):.15g} times") * counts_differ
        return Offer(reading.remark or text, reading.options)

    columns = " or ".join(dict.fromkeys(other.column for other in others))
    head = f"games may be decided by {columns} too, and the readings give different {what}. Choose by this line:"
    return question(head, *map(told, [ours, *others]), line=meetings.lines[row])


def _first_sentence(message: str) -> str:
    return message.partition("\n")[0].partition(". ")[0]
