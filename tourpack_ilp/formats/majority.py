"""The majority graph: an arc goes to the side that won the pair more often."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Tally:
    """The margin of each pair that has met."""

    def __init__(self) -> None:
        self._margins: defaultdict[int, defaultdict[int, int | Fraction]] = defaultdict(lambda: defaultdict(int))

    def add(self, winner: int, loser: int, games: int | Fraction = 1) -> None:
        if winner < loser:
            self._margins[winner][loser] += games
        else:
            self._margins[loser][winner] -= games

    def rows(self, n: int) -> list[int]:
        out = [0] * n
        for u, margins in self._margins.items():
            for v, margin in margins.items():
                if margin > 0:
                    out[u] |= 1 << v
                elif margin < 0:
                    out[v] |= 1 << u
        return out


def rows_of(beats: NDArray[Any]) -> list[int]:
    """The rows of a boolean matrix as bit sets."""
    import numpy as np

    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(beats, axis=1, bitorder="little")]
