"""A ranking for people: a numbered table, and what is known of other rankings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tourpack_ilp.results import Ranking

_WIDEST_NAME = 32  # a longer one pushes its own row out, and not every row
_MOST_NAMED = 4  # in one row
_MOST_WINNERS = 20


def ranking_lines(ranking: Ranking) -> list[str]:
    symbol = "weighted τ" if ranking.weighted else "τ"
    standing = "certified" if ranking.certified else "not certified"
    headline = f"{ranking.name}: {symbol} = {ranking.tau} ({standing}: {ranking.detail})"
    return [headline, *(f"  {line}".rstrip() for line in (*_table(ranking), *_others(ranking)))]


def _table(ranking: Ranking) -> Iterator[str]:
    won, lost = defaultdict[str, Decimal](Decimal), defaultdict[str, Decimal](Decimal)
    beaten = defaultdict(list)
    for (winner, loser), weight in zip(ranking.arcs, ranking.weights or [1] * len(ranking.arcs), strict=True):
        won[winner] += Decimal(str(weight))
        lost[loser] += Decimal(str(weight))
        beaten[winner].append(loser)
    rows = [("", "", "weight won" if ranking.weighted else "upsets won", "lost", "" if ranking.weighted else "over")]
    for place, side in enumerate(ranking.order, 1):
        over = "" if ranking.weighted else _named(beaten[side], _MOST_NAMED)
        rows.append((f"{place}.", side, _plain(won[side]), _plain(lost[side]), over))
    widths = [min(_WIDEST_NAME, max(map(len, column))) for column in zip(*rows, strict=True)]
    for number, side, wins, losses, over in rows:
        yield f"{number:>{widths[0]}} {side:<{widths[1]}}  {wins:>{widths[2]}}  {losses:>{widths[3]}}  {over}"


def _others(ranking: Ranking) -> Iterator[str]:
    if ranking.rival:
        place = next(i for i, side in enumerate(ranking.rival) if side != ranking.order[i])
        more = "" if ranking.winners is not None else " --winners says who can come first."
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


def _plain(number: Decimal) -> str:
    return f"{round(number, 12).normalize():f}"
