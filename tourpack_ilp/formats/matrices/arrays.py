"""What Matrix Market and .npy files share, once they are a square array. The row beats the column."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.majority import rows_of
from tourpack_ilp.formats.records import Parsed, ReadOptions
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.weights import Weights
from tourpack_ilp.words import counted

HALF_GIVEN = "only one triangle of the matrix is filled, with what may be shares, of which a small one would be a loss"


def order_of(shape: Sequence[int], line: int | None = None) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"a matrix of wins is square, and this has the shape {tuple(shape)}", line=line)
    return check_vertices(shape[0], line)


def is_half_given(wins: NDArray[Any]) -> bool:
    """Whether one triangle is empty, and the other could be fractions or percentages that do not all mean a win."""
    given = wins != 0
    if not given.any() or (np.triu(given).any() and np.tril(given).any()):
        return False
    least, most = wins[given].min(), wins.max()
    return bool((0 < least <= 0.5 and most <= 1) or (0 < least <= 50 < most <= 100))


def parsed(source: Source, wins: NDArray[Any], first: int, title: str, options: ReadOptions) -> Parsed:
    """`first` is the number of the first row. `--format matrix` or `results` takes the entries as they stand."""

    def refuse(cells: NDArray[Any], fault: str) -> None:
        if cells.any():
            u, v = divmod(int(cells.argmax()), len(wins))
            raise InputError(f"the entry in row {u + first}, column {v + first} is {wins[u, v]}, {fault}")

    if odd := [v for v, entry in enumerate(wins.diagonal()) if entry and entry == entry]:
        source.note(None, f"the diagonal is not empty, as in row {odd[0] + first}: left out")
    np.fill_diagonal(wins, 0)
    if wins.dtype.kind == "f":
        refuse(~np.isfinite(wins), "which is not finite")
    is_binary = bool(((wins == 0) | (wins == 1)).all())
    are_margins = bool((wins < 0).any())
    if are_margins:
        refuse((wins < 0) & (wins != -wins.T), "which is negative, and its opposite is no such margin")
        wins = wins.clip(0)
    elif options.format not in ("matrix", "results"):
        if is_half_given(wins):
            raise InputError(f"{HALF_GIVEN}. Fill in the other, or use --format matrix if each entry is a win.")
        if is_binary and not options.weighted:
            hint = "If these are games, --format results gives each pair to the majority."
            refuse((wins != 0) & (wins.T != 0), f"and so is its opposite: both directions are given. {hint}")
    beats = wins > wins.T
    are_counts = not are_margins and (wins.dtype.kind != "f" or bool((wins == wins.round()).all()))
    content = counted(int(wins.sum(dtype=float)), "game") if are_counts else "shares or margins"
    weights = None if is_binary and beats.sum() == np.count_nonzero(wins) else Weights("matrix entries", wins)
    labels = [str(v + first) for v in range(len(wins))]
    return Parsed(rows_of(beats), labels, f"{title} (the row beats the column): {content}", weights)
