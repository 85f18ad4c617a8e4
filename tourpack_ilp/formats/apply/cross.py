"""Cross tables: a matrix whose cells hold games, as the row's side saw them."""

import re
from collections.abc import Collection
from decimal import Decimal
from functools import lru_cache

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.rows import Row
from tourpack_ilp.formats.grid.scores import score_pair, why_not_a_score
from tourpack_ilp.formats.majority import Tally
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.cells import BLANK, is_unplayed, why_unsure
from tourpack_ilp.formats.text.findings import Findings

Score = tuple[Decimal | int, Decimal | int]

_LETTERS: dict[str, Score] = {
    **dict.fromkeys(("w", "win", "won"), (1, 0)),
    **dict.fromkeys(("l", "loss", "lose", "lost"), (0, 1)),
    **dict.fromkeys(("d", "t", "draw", "tie"), (0, 0)),
}
_BETWEEN_GAMES = re.compile(r"\s*[,;/\n]\s*|(?<=[\dWLD])\s+(?=[\dWLD])")
_POINTS = {"1": Decimal(1), "+": Decimal(1), "½": Decimal("0.5"), "=": Decimal("0.5"), "0": Decimal(0), "-": Decimal(0)}


@lru_cache(maxsize=4096)
def _games_in(cell: str) -> tuple[Score, ...]:
    if score := score_pair(cell):
        return (score,)
    if noted := re.fullmatch(r"([WLDT]) ?\d+[-–:]\d+", cell):
        return (_LETTERS[noted[1].lower()],)
    found = [score_pair(part) or _LETTERS.get(part.lower()) for part in _BETWEEN_GAMES.split(cell[:1000])]
    return tuple(score for score in found if score) if all(found) and len(cell) <= 1000 else ()


def is_game(cell: str) -> bool:
    return not cell.isdigit() and bool(_games_in(cell))


def points_in(cells: Collection[str]) -> dict[str, Decimal]:
    """The value of each cell of a chess table that has a sign for each game, as `1 ½`, `01` or `=`. Else nothing."""
    marks = [cell for cell in cells if cell.lower() not in BLANK]
    if not all(re.fullmatch(r"[01½=+]([ ,]*[01½=+-]){0,15}", cell) for cell in marks):
        return {}
    if not any(re.search(r"[ =+]|^[0½][01½]", cell) for cell in marks):
        return {}
    marks += ["-"] * ("+" in marks)
    return {cell: sum((_POINTS[sign] for sign in cell if sign in _POINTS), Decimal(0)) for cell in marks}


def tally_of(source: Findings, rows: list[Row]) -> tuple[Tally, int, bool]:
    """The wins, the number of games, and whether each game stands twice, once in each side's row."""
    games: dict[tuple[int, int], tuple[Score, ...]] = {}
    for u, (line, cells) in enumerate(rows):
        for v, cell in enumerate(cells):
            if u == v or cell.lower() in BLANK or is_unplayed(cell):
                continue
            games[u, v] = _games_in(cell)
            if not games[u, v]:
                source.fault(line, f"entry {v + 1} of this row: {why_unsure(cell) or why_not_a_score(cell)}")
    source.stop_at_faults()
    both = [(u, v) for u, v in games if u < v and (v, u) in games]
    mirrored = {(u, v) for u, v in both if sorted(games[u, v]) == sorted(score[::-1] for score in games[v, u])}
    copied = [pair for pair in both if games[pair] == games[pair[::-1]]]
    if len(copied) == len(both) > len(mirrored) and len(both) > 2:
        u, v = next(pair for pair in both if pair not in mirrored)
        cause = f"{shown(rows[u][1][v])} stands on both sides of the diagonal, as every score does"
        raise InputError(f"{cause}, so it is open who won: write the row's score first", line=rows[u][0])
    is_twice = len(mirrored) == len(both) > 0
    if len(both) > len(mirrored) >= max(5, 0.8 * len(both)):
        u, v = next(pair for pair in both if pair not in mirrored)
        cause = f"entry {v + 1} of this row is {shown(rows[u][1][v])}, but its opposite is {shown(rows[v][1][u])}"
        raise InputError(f"{cause}, while most games stand twice alike: correct one of them", line=rows[u][0])
    tally, count = Tally(), 0
    for (u, v), scores in games.items():
        for ours, theirs in scores if not (is_twice and (v, u) in mirrored) else ():
            count += 1
            if ours != theirs:
                tally.add(*((u, v) if ours > theirs else (v, u)))
    return tally, count, is_twice
