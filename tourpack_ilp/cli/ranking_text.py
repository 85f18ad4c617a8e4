"""A ranking for people: a numbered table, and what is known of other rankings."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence

from tourpack_ilp.results import Ranking
from tourpack_ilp.results.standings import is_long, plain, text_table

_MOST_NAMED = 4  # in one row
_MOST_WINNERS = 20
_MOST_ARCS = 200  # under a table that is cut short


def ranking_lines(ranking: Ranking) -> list[str]:
    table = text_table(ranking.standings(), ranges=ranking.has_proved_tau, upsets_over=_upsets_over(ranking))
    rest = _beyond_the_table(ranking) if is_long(ranking.n) else _loops(ranking)
    return [ranking.headline, *(f"  {line}" for line in (*table, *rest, *ranking.place_notes(), *_others(ranking)))]


def _upsets_over(ranking: Ranking) -> dict[str, str]:
    """With weights there is none, since a side that won one game of five has an upset too."""
    beaten = defaultdict(list)
    for winner, loser in () if ranking.weighted or is_long(ranking.n) else ranking.arcs:
        beaten[winner].append("itself" if loser == winner else loser)
    return {winner: _named(losers, _MOST_NAMED) for winner, losers in beaten.items()}


def _loops(ranking: Ranking) -> Iterator[str]:
    """With weights the table leaves them out, so its upsets would not add up to τ."""
    upsets = zip(ranking.arcs, ranking.weights, strict=False)
    if loops := [f"{winner} (weight {plain(weight)})" for (winner, loser), weight in upsets if winner == loser]:
        yield f"Loops count in τ, and not in the table: {_named(loops, _MOST_NAMED)}."


def _beyond_the_table(ranking: Ranking) -> Iterator[str]:
    yield f"These are the first of {ranking.n:,} places: --csv FILE writes them all."
    count, weights = len(ranking.arcs), ranking.weights
    if count:
        yield f"Arcs to cut, so that no cycle is left ({count:,}{', heaviest first' * ranking.weighted}):"
    shown = heapq.nlargest(_MOST_ARCS, range(count), weights.__getitem__) if weights else range(count)[:_MOST_ARCS]
    for i in shown:
        yield f"  {' → '.join(ranking.arcs[i])}" + (f"  (weight {plain(weights[i])})" if weights else "")
    if count > _MOST_ARCS:
        yield f"  and {count - _MOST_ARCS:,} more: --json lists them all."


def _others(ranking: Ranking) -> Iterator[str]:
    if ranking.rival and not (ranking.places and ranking.has_proved_tau):
        place = next(i for i, side in enumerate(ranking.rival) if side != ranking.order[i])
        could_ask = ranking.winners is None and ranking.has_proved_tau
        more = " --places says how firm each place is." * could_ask
        yield f"Another ranking is as good, with {ranking.rival[place]} in place {place + 1}.{more}"
    if ranking.winners is None:
        return
    if ranking.winners:
        rest = "" if ranking.undecided or len(ranking.winners) == ranking.n else " No other can."
        yield f"Can come first: {_named(ranking.winners, _MOST_WINNERS)}.{rest}"
    if ranking.undecided:
        yield f"Undecided whether they can come first: {_named(ranking.undecided, _MOST_WINNERS)}."
    if ranking.unique:
        yield "No other ranking is as good."
    elif ranking.unique is None:
        yield "Undecided whether this is the only best ranking."


def _named(sides: Sequence[str], most: int) -> str:
    return ", ".join(sides[:most]) + (f" and {len(sides) - most:,} more" if len(sides) > most else "")
