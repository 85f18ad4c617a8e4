"""Square matrices in memory: nested lists, numpy arrays and scipy's sparse ones. The row beats the column."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.matrices.arrays import HALF_GIVEN, is_half_given
from tourpack_ilp.formats.objects.networks import is_number
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.graph import Graph
from tourpack_ilp.weights import Weights


def _array(matrix: Any) -> NDArray[Any]:
    """A square copy."""
    shape: tuple[int, ...] = getattr(matrix, "shape", ())
    if len(set(shape)) < 2:
        check_vertices(max(shape, default=0))
        if np.ma.is_masked(matrix):
            matrix = matrix.astype(float).filled(np.nan)
        try:
            wins: NDArray[Any] = matrix.toarray() if hasattr(matrix, "toarray") else np.array(matrix)
        except ValueError:
            raise InputError("the rows of the matrix differ in length") from None
        shape = wins.shape
    if len(shape) != 2 or shape[0] != shape[1]:
        hint = ": if its rows are pairs, pass its .tolist()" if shape[1:] in ((2,), (3,)) else ""
        raise InputError(f"expected a square matrix of numbers, not one of shape {shape}{hint}")
    if wins.dtype.kind not in "biuf" and not (wins.dtype.kind == "O" and all(map(is_number, wins.flat))):
        raise InputError(f"expected a square matrix of numbers, not of {wins.dtype}")
    return wins


def graph_of(matrix: Any, weighted: bool, warn: Callable[[str], None], labels: Sequence[str] = ()) -> Graph:
    """Zeros and ones are arcs. Any other matrix holds win counts or margins, and each pair goes by majority."""
    wins = _array(matrix)
    labels = labels or [str(v) for v in range(len(wins))]

    def refuse(cells: NDArray[Any], fault: str, hint: str = "") -> None:
        if cells.any():
            u, v = divmod(int(cells.argmax()), len(wins))
            raise InputError(f"the weight of {labels[u]!r} over {labels[v]!r} is {fault}: {wins[u, v]}{hint}")

    np.fill_diagonal(wins, [0 if weighted or entry != entry else entry for entry in wins.diagonal()])
    is_adjacency = not weighted and bool(((wins == 0) | (wins == 1)).all())
    if is_adjacency:
        return Graph.from_matrix(wins, labels)
    diagonal_is_zero = not wins.diagonal().any()
    np.fill_diagonal(wins, 0)
    if wins.dtype.kind in "fO":
        refuse((wins != wins) | (abs(wins) == np.inf), "missing or not finite")
    if (wins < 0).any():
        are_margins = diagonal_is_zero and bool((wins == -wins.T).all())
        if weighted or not are_margins:
            refuse(wins < 0, "negative", ". For margins, pass matrix.clip(0)" if are_margins else "")
    elif is_half_given(wins):
        warn(f"{HALF_GIVEN}: each is read as a win")
    return Graph.from_matrix(wins > wins.T, labels).described(Weights("matrix entries", wins))
