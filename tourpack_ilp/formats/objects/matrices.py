"""Square matrices in memory: nested lists, numpy arrays and scipy's sparse ones. The row beats the column."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arrays.square import HALF_GIVEN, Array, SparseSquare, Square
from tourpack_ilp.formats.objects.cautions import Wanted
from tourpack_ilp.formats.objects.networks import is_number, refusal_of_short_cycle
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.short_cycles import digraph_of
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.graph import Graph
from tourpack_ilp.weights import Weights

_AS_SCORES = 'for a table of scores, use read(pandas.DataFrame(...), better="high")'


def _square(matrix: Any) -> Square:
    shape: tuple[int, ...] = getattr(matrix, "shape", ())
    if len(set(shape)) < 2 and not hasattr(matrix, "tocoo"):
        check_vertices(max(shape, default=0))
        try:
            matrix = np.asarray(matrix.astype(float).filled(np.nan) if np.ma.is_masked(matrix) else matrix)
        except ValueError:
            raise InputError("the rows of the matrix differ in length") from None
        shape = matrix.shape
    if len(shape) != 2 or shape[0] != shape[1]:
        hint = "if its rows are pairs or ranked lists, pass its .tolist()"
        raise InputError(f"expected a square matrix of numbers, not one of shape {shape}: {hint}; {_AS_SCORES}")
    if matrix.dtype.kind not in "biuf" and not (matrix.dtype.kind == "O" and all(map(is_number, matrix.flat))):
        raise InputError(f"expected a square matrix of numbers, not of {matrix.dtype}")
    n = check_vertices(shape[0])
    if not hasattr(matrix, "tocoo"):
        return Square(matrix)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    return SparseSquare(n, entries.row, entries.col, entries.data)


def graph_of(matrix: Any, wanted: Wanted, labels: Sequence[str] = ()) -> Graph:
    """Zeros and ones are arcs. Any other matrix holds win counts or margins, and each pair goes by majority."""
    square = _square(matrix)
    labels = labels or [str(v) for v in range(square.n)]
    _check_entries(square, labels, wanted)
    if not wanted.digraph:
        _refuse_or_warn(square, labels, wanted)
    is_plain = square.is_binary() and not (wanted.weighted or wanted.digraph)
    weights = None if is_plain else Weights("matrix entries", square.table())
    out = square.rows(square.values > square.opposites)
    if wanted.digraph:
        return digraph_of(Parsed(out, labels, "", weights), "graph")
    return Graph(tuple(out), tuple(labels)).described(weights)


def _check_entries(square: Square, labels: Sequence[str], wanted: Wanted) -> None:
    def refuse(marked: Array, fault: str, hint: str = "") -> None:
        if entry := square.first(marked):
            u, v, weight = entry
            raise InputError(f"the weight of {labels[u]!r} over {labels[v]!r} is {fault}: {weight}{hint}")

    wins = square.values
    if wins.dtype.kind in "fO":
        refuse((wins != wins) | (abs(wins) == np.inf), "missing or not finite")
    if (wins < 0).any():
        are_margins = not square.loops() and not (wins != -square.opposites).any()
        if wanted.weighted or not are_margins:
            refuse(wins < 0, "negative", ". For margins, pass matrix.clip(0)" * are_margins)
    elif not wanted.digraph and square.is_half_given():
        wanted.warn(f"{HALF_GIVEN}: each is read as a win")


def _refuse_or_warn(square: Square, labels: Sequence[str], wanted: Wanted) -> None:
    """Of loops and 2-cycles, where digraph=True is not given."""
    loops = square.loops()
    if square.has_loop_arcs():
        raise refusal_of_short_cycle(labels, loops[0], loops[0])
    if square.is_binary() and not wanted.weighted and (both := square.first_two_cycle()):
        raise refusal_of_short_cycle(labels, *both)
    if square.has_varied_diagonal():
        wanted.warn(f"the diagonal is not empty, so this may be no matrix of wins. It is read as one: {_AS_SCORES}")
    elif loops and not (square.diagonal == 0.5).all():  # a side's share against itself
        wanted.warn(f"the diagonal is not empty, as at {labels[loops[0]]!r}: it is left out, unless digraph=True")
