"""Counting ballots: how many voters put each candidate above each other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import permutations
from typing import TYPE_CHECKING, Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.majority import Tally, rows_of
from tourpack_ilp.formats.parsed import Kind, Parsed, example
from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.weights import Weights

if TYPE_CHECKING:
    from numpy.typing import NDArray

_SPARSE = 100  # a pair that is counted on its own takes the memory of about this many cells of a matrix
_MANY = 100  # items of one list
_UNRANKED = (
    Offer("If those are not compared", "--unranked ignore"),
    Offer("If they come below all that the list ranks", "--unranked last"),
)


def first_places(source: Findings, ranked: Iterable[tuple[int, int]], line: int) -> dict[int, int]:
    """The place of each vertex on a ballot. Voters do rank a candidate twice, and the better rank then counts."""
    places: dict[int, int] = {}
    for v, place in ranked:
        if v in places:
            source.note(line, "this ballot ranks a candidate twice: the better rank counts")
        places[v] = min(place, places.get(v, place))
    return places


class Votes:
    def __init__(self) -> None:
        self.total: int | Fraction = 0
        self._ballots: defaultdict[tuple[tuple[int, ...], tuple[int, ...]], int | Fraction] = defaultdict(int)
        self._example: tuple[int, int, int] | None = None  # a line, the best vertex on it and the next

    def add(self, places: Mapping[int, int], voters: int | Fraction, line: int) -> None:
        """`places` has the place of each vertex that the ballot ranks. The lower place is the better."""
        self.total += voters
        self._ballots[tuple(places), tuple(places.values())] += voters
        if not self._example and voters and len(set(places.values())) > 1:
            best = min(places, key=places.__getitem__)
            self._example = line, best, min((v for v in places if places[v] > places[best]), key=places.__getitem__)

    def _tally(self) -> Tally:
        tally = Tally()
        for (vertices, places), voters in self._ballots.items():
            for (u, above), (v, below) in permutations(zip(vertices, places, strict=True), 2):
                if above < below:
                    tally.add(u, v, voters)
        return tally

    def _wins(self, n: int, *, unranked_last: bool) -> NDArray[Any]:
        import numpy as np

        kind = np.min_scalar_type(self.total) if isinstance(self.total, int) else np.dtype(object)
        above, mentions = np.zeros((n, n), kind), np.zeros((n, 1), kind)
        for (vertices, places), voters in self._ballots.items():
            ranked, place = np.array([vertices, places], int)
            compare = np.greater_equal if unranked_last else np.less
            if _MANY < len(ranked) > n // 2:  # whole rows are then faster than picked cells
                spread = np.full(n, np.nan, np.float32)
                spread[ranked] = np.unique(place, return_inverse=True)[1]
                higher = compare(spread[:, None], spread)
                above += higher if voters == 1 else higher.astype(kind) * voters
            else:
                above[ranked[:, None], ranked] += compare(place[:, None], place).astype(kind) * voters
            mentions[ranked] += voters
        # With the unranked last, u is above v on each ballot that has u, but for those that have v no lower.
        return mentions - above if unranked_last else above

    def parsed(self, labels: Sequence[str], title: str, size: str, unranked: str | None) -> Parsed:
        n = len(labels)
        if unranked != "last" and _SPARSE * sum(len(vertices) ** 2 for vertices, _ in self._ballots) < n * n:
            tally = self._tally()
            out, weights = tally.rows(n), tally.weights("votes", always=True)
        else:
            wins = self._wins(n, unranked_last=unranked == "last")
            out, weights = rows_of(wins > wins.T), Weights("votes", wins)
        how = f"{title}, by majority{' with the unranked last' * (unranked == 'last')}: {size}"
        first = example(self._example[0], labels[self._example[1]], labels[self._example[2]]) if self._example else ""
        return Parsed(out, labels, how, weights, example=first, kind=Kind.LISTS)

    def election(self, labels: Sequence[str], title: str, unranked: str | None, voter: str = "voter") -> Parsed:
        """For a format that does not say what it means to leave a candidate out. Where that matters, the user must."""
        if not self.total:
            raise InputError("the file has no ballots")
        size = f"{self.total if isinstance(self.total, int) else float(self.total)} {voter}{'s' * (self.total != 1)}"
        parsed = self.parsed(labels, title, size, unranked)
        if unranked or all(len(vertices) in (0, len(labels)) for vertices, _ in self._ballots):
            return parsed
        return parsed._replace(doubts=[question("some lists leave items out", *_UNRANKED)])
