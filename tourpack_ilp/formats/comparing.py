"""Two readings of one file, side by side."""

from collections.abc import Iterator, Mapping, Sequence

from tourpack_ilp.formats.kinds import LISTS
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.numbers import is_number, written
from tourpack_ilp.graph import members
from tourpack_ilp.weights import Number


def same_arcs(ours: Parsed, theirs: Parsed | None) -> bool:
    """Whether the graphs are known to be the same."""
    if not theirs or ours.is_sample:
        return False
    if list(ours.labels) == list(theirs.labels):
        return list(ours.out) == list(theirs.out)
    return set(ours.labels) == set(theirs.labels) and _arcs(ours) == _arcs(theirs)


def _arcs(parsed: Parsed) -> set[tuple[str, str]]:
    return {(parsed.labels[u], parsed.labels[v]) for u, row in enumerate(parsed.out) for v in members(row)}


def same_weights(ours: Parsed, theirs: Parsed | None) -> bool:
    return theirs is not None and _weights(ours) == _weights(theirs)


def _weights(parsed: Parsed) -> Mapping[tuple[str, str], Number]:
    if not parsed.weights or not len(parsed.weights.table):
        return dict.fromkeys(_arcs(parsed), 1)
    return {(parsed.labels[u], parsed.labels[v]): weight for u, v, weight in parsed.weights.entries()}


def deciding_pair(ours: Parsed, theirs: Parsed) -> str:
    """Two sides between which the graphs differ, if they have the same sides."""
    for u, (row, other) in enumerate(zip(ours.out, theirs.out, strict=True) if ours.labels == theirs.labels else ()):
        if row != other:
            return f"{shown(ours.labels[u])} and {shown(ours.labels[(row ^ other).bit_length() - 1])}"
    return ""


def deciding_line(ours: Parsed, theirs: Parsed) -> int | None:
    """A game that is read in two ways: if there is one, between sides whose arc differs."""
    alike = set(theirs.games())
    games = [game for game in ours.games() if game not in alike]
    changed = _arcs(ours) ^ _arcs(theirs)
    pairs = ((game, (ours.labels[game.u], ours.labels[game.v])) for game in games)
    games = [game for game, pair in pairs if pair in changed or pair[::-1] in changed] or games
    return games[0].line if games else None


def told_at(line: int | None, readings: Sequence[Parsed | None]) -> Iterator[str]:
    """What each reading makes of the game on this line."""
    games = [parsed and next((game for game in parsed.games() if game.line == line), None) for parsed in readings]
    counts_differ = len({game.times for game in games if game}) > 1
    for parsed, game in zip(readings, games, strict=True):
        if not parsed or not game:
            yield "If it does"
            continue
        u, v = (shown(parsed.labels[side]) for side in (game.u, game.v))
        says = {1: f"{u} beats {v}", -1: f"{v} beats {u}", 0: f"{u} and {v} draw", None: f"{u} and {v} did not play"}
        yield says[game.won] + (" once" if game.times == 1 else f" {written(game.times)} times") * counts_differ


def has_flags_for_vertices(parsed: Parsed) -> bool:
    """Whether a column of 0 and 1 was taken for names."""
    numbered = {label for label in parsed.labels if is_number(label)}
    return numbered - {"-1"} == {"0", "1"} and parsed.format in ("results", *LISTS)
