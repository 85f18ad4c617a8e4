"""Counting ballots: how many voters put each candidate above each other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from tourpack_ilp.formats.majority import rows_of
from tourpack_ilp.formats.records import Parsed
from tourpack_ilp.weights import Weights

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Votes:
    def __init__(self) -> None:
        self.total: int | Fraction = 0
        self._ballots: defaultdict[tuple[tuple[int, ...], tuple[int, ...]], int | Fraction] = defaultdict(int)

    def add(self, places: Mapping[int, int], voters: int | Fraction = 1) -> None:
        """`places` has the place of each vertex that the ballot ranks. The lower place is the better."""
        self.total += voters
        self._ballots[tuple(places), tuple(places.values())] += voters

    def _wins(self, n: int, *, unranked_last: bool) -> NDArray[Any]:
        import numpy as np

        kind = np.min_scalar_type(self.total) if isinstance(self.total, int) else np.dtype(object)
        above, mentions = np.zeros((n, n), kind), np.zeros((n, 1), kind)
        for (vertices, places), voters in self._ballots.items():
            ranked, place = np.array([vertices, places], int)
            compare = np.greater_equal if unranked_last else np.less
            above[ranked[:, None], ranked] += compare(place[:, None], place).astype(kind) * voters
            mentions[ranked] += voters
        # With the unranked last, u is above v on each ballot that has u, but for those that have v no lower.
        return mentions - above if unranked_last else above

    def parsed(self, labels: Sequence[str], title: str, size: str, unranked: str | None) -> Parsed:
        wins = self._wins(len(labels), unranked_last=unranked == "last")
        how = f"{title}, by majority{' with the unranked last' * (unranked == 'last')}: {size}"
        return Parsed(rows_of(wins > wins.T), labels, how, Weights("votes", wins))
