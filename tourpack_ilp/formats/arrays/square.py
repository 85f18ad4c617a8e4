"""A square array of numbers, dense or sparse. Where it is sparse, time and memory follow its entries."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.formats.majority import rows_of
from tourpack_ilp.weights import Number

HALF_GIVEN = (
    "only half of the matrix (one triangle) is filled, with what may be shares, of which a small one would be a loss"
)

Array = NDArray[Any]


class Square:
    """`values` are the entries off the diagonal, and `opposites` those across it, in arrays of one shape.

    Each method takes an array of that shape. The array that is given is never written to.
    """

    def __init__(self, matrix: Array) -> None:
        self.n, self.diagonal = len(matrix), matrix.diagonal().copy()
        self.values = matrix.copy()
        np.fill_diagonal(self.values, 0)
        self.opposites = self.values.T
        self._tails, self._heads = np.arange(self.n)[:, None], np.arange(self.n)

    def first(self, marked: Array) -> tuple[int, int, Any] | None:
        """The row, the column and the value of the first entry that is marked."""
        if not marked.any():
            return None
        at = np.unravel_index(marked.argmax(), marked.shape)
        u, v = (int(np.broadcast_to(ends, marked.shape)[at]) for ends in (self._tails, self._heads))
        return u, v, self.values[at]

    def rows(self, marked: Array) -> list[int]:
        return rows_of(marked)

    def loops(self) -> list[int]:
        return [v for v, entry in enumerate(self.diagonal.tolist()) if entry and entry == entry]

    def table(self) -> Array | Mapping[int, Mapping[int, Number]]:
        """The positive entries, with the diagonal."""
        table = np.where(self.values > 0, self.values, self.values.dtype.type(0))
        loops = [v for v in self.loops() if self.diagonal[v] > 0]
        table[loops, loops] = self.diagonal[loops]
        return table

    def is_binary(self) -> bool:
        return bool(((self.values == 0) | (self.values == 1)).all())

    def has_loop_arcs(self) -> bool:
        """Whether this is an adjacency matrix with loops. A diagonal that is 1 throughout is only a convention."""
        loops = self.loops()
        return 0 < len(loops) < self.n and bool((self.diagonal[loops] == 1).all()) and self.is_binary()

    def has_varied_diagonal(self) -> bool:
        """Whether the diagonal is as full as the rest would be in a table of scores."""
        return 2 * len(self.loops()) > self.n and len(set(self.diagonal.tolist())) > 1

    def first_two_cycle(self) -> tuple[int, int] | None:
        entry = self.first((self.values != 0) & (self.opposites != 0))
        return entry and entry[:2]

    def is_half_given(self) -> bool:
        """Whether one half is empty, and the other could be fractions or percentages that do not all mean a win."""
        given = self.values != 0
        if (given & (self._tails < self._heads)).any() == (given & (self._tails > self._heads)).any():
            return False
        least, most = self.values[given].min(), self.values.max()
        return bool((0 < least <= 0.5 and most <= 1) or (0 < least <= 50 < most <= 100))


class SparseSquare(Square):
    """From the row, the column and the value of each entry, of which no two have one place."""

    def __init__(self, n: int, tails: Array, heads: Array, values: Array) -> None:
        self.n, self.diagonal = n, np.zeros(n, values.dtype)
        is_loop = tails == heads
        self.diagonal[tails[is_loop]] = values[is_loop]
        places = tails[~is_loop].astype(np.int64) * n + heads[~is_loop]
        order = places.argsort()
        places, self.values = places[order], values[~is_loop][order]
        self._tails, self._heads = np.divmod(places, max(n, 1))
        across = self._heads * n + self._tails
        found = places.searchsorted(across).clip(max=len(places) - 1)
        self.opposites = np.where(places[found] == across, self.values[found], values.dtype.type(0))

    def rows(self, marked: Array) -> list[int]:
        out = [0] * self.n
        for u, v in zip(self._tails[marked].tolist(), self._heads[marked].tolist(), strict=True):
            out[u] |= 1 << v
        return out

    def table(self) -> Mapping[int, Mapping[int, Number]]:
        loops = np.array(self.loops(), int)
        tails, heads = (np.concatenate([ends, loops]).tolist() for ends in (self._tails, self._heads))
        values = np.concatenate([self.values, self.diagonal[loops]])
        # A narrow float prints shorter than the double that holds it.
        weights = [float(str(value)) for value in values] if values.dtype.char in "ef" else values.tolist()
        table: defaultdict[int, dict[int, Number]] = defaultdict(dict)
        for u, v, weight in zip(tails, heads, weights, strict=True):
            if weight > 0:
                table[u][v] = int(weight) if isinstance(weight, bool) else weight
        return dict(table)
