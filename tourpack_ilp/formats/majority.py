"""The majority graph: an arc goes to the side that won the pair more often."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from tourpack_ilp.weights import Weights

if TYPE_CHECKING:
    from numpy.typing import NDArray

Count = int | Fraction


class Tally:
    """How often each side beat each other."""

    def __init__(self) -> None:
        self._wins: defaultdict[int, dict[int, Count]] = defaultdict(dict)

    def add(self, winner: int, loser: int, games: Count = 1) -> None:
        row = self._wins[winner]
        row[loser] = row.get(loser, 0) + games

    def halve(self) -> None:
        """For a file that has each game twice."""
        for row in self._wins.values():
            row.update({v: wins // 2 if wins % 2 == 0 else Fraction(wins, 2) for v, wins in row.items()})

    def rows(self, n: int) -> list[int]:
        out = [0] * n
        against = [self._wins.get(v, {}) for v in range(n)]
        for u, row in self._wins.items():
            for v, wins in row.items():
                if wins > (losses := against[v].get(u, 0)):
                    out[u] |= 1 << v
                elif wins < 0 and wins < losses:  # a margin, given from the loser's side
                    out[v] |= 1 << u
        return out

    def weights(self, what: str, refusal: str = "", *, always: bool = False) -> Weights | None:
        """None where the majority graph says it all, unless `always`."""
        wins = dict(self._wins)
        once = (w == 0 or (w == 1 and not wins.get(v, {}).get(u)) for u, row in wins.items() for v, w in row.items())
        return None if not (refusal or always) and all(once) else Weights(what, wins, refusal)


def rows_of(beats: NDArray[Any]) -> list[int]:
    """The rows of a boolean matrix as bit sets."""
    import numpy as np

    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(beats, axis=1, bitorder="little")]
