"""How strongly each side beat each other: what a weighted ranking minimises, and a majority graph leaves out."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from tourpack_ilp.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

Number = int | float | Fraction | Decimal

MOST_TOTAL = 10**12  # in whole units: an LP in doubles then still tells two costs apart that differ by one


class WholeWeights(NamedTuple):
    """Each (u, v, w) of `entries` says that u beat v by w / `scale`. They are sorted, and every w is positive."""

    scale: int
    entries: list[tuple[int, int, int]]


@dataclass(frozen=True, eq=False)
class Weights:
    """`table[u][v]` is the weight of u over v, as nested mappings or as a square array.

    The diagonal counts only with `loops`.

    `what` names them for the reader, as "games won". Nothing is checked until `whole`, since only a weighted ranking
    needs it. A reader that found weights which cannot be used says why in `refusal`.
    """

    what: str
    table: Mapping[int, Mapping[int, Number]] | NDArray[Any]
    refusal: str = ""
    loops: bool = False

    def entries(self) -> Iterator[tuple[int, int, Number]]:
        """The weights other than 0."""
        if isinstance(self.table, Mapping):
            rows = ((u, row.items()) for u, row in self.table.items())
            return ((u, v, w) for u, row in rows for v, w in row if w != 0 and (u != v or self.loops))
        return _cells(self.table, self.loops)

    def whole(self, labels: Sequence[str], name: str | None = None) -> WholeWeights:
        """The weights in whole numbers, scaled exactly. A float counts as the decimal that it prints as.

        >>> Weights("shares", {0: {1: 0.25}, 1: {0: 0.1}}).whole("ab")
        WholeWeights(scale=20, entries=[(0, 1, 5), (1, 0, 2)])
        """
        if self.refusal:
            raise InputError(self.refusal, name)
        if not isinstance(self.table, Mapping) and (whole := _whole_cells(self.table, self.loops)):
            return whole
        exact: list[tuple[int, int, int, int]] = []  # with the weight as a numerator and a denominator
        for u, v, weight in self.entries():
            if fault := _fault(weight):
                raise InputError(f"the weight of {labels[u]!r} over {labels[v]!r} is {fault}: {weight}", name)
            number = weight if isinstance(weight, int | Fraction) else Decimal(str(weight))
            exact.append((u, v, *number.as_integer_ratio()))
        scale = math.lcm(*{denominator for _, _, _, denominator in exact})
        entries = [(u, v, numerator * (scale // denominator)) for u, v, numerator, denominator in exact]
        if max(scale, sum(weight for _, _, weight in entries)) > MOST_TOTAL:
            units = f"in units of 1/{scale:,} " if scale > 1 else ""
            cause = f"the weights are too large: {units}they add up to more than {MOST_TOTAL:,}"
            raise InputError(f"{cause}. Round them to fewer digits.", name)
        return WholeWeights(scale, sorted(entries))


def _whole_cells(matrix: NDArray[Any], loops: bool) -> WholeWeights | None:
    """All at once, where the cells are short decimals and fit to be used. A large election has a million."""
    import numpy as np

    if matrix.dtype.kind not in "iu" and matrix.dtype.char != "d":
        return None
    tails, heads = matrix.nonzero()
    counts = (tails != heads) | loops
    tails, heads = tails[counts], heads[counts]
    values = matrix[tails, heads].astype(float)
    if not ((values >= 0) & (values <= MOST_TOTAL)).all():
        return None
    scale = 1
    # Both sides of the division are exact, and no two decimals of 13 digits are the same double.
    while not ((units := (values * scale).round()) / scale == values).all():
        scale *= 10
        if scale > MOST_TOTAL:
            return None
    if units.sum() > MOST_TOTAL:
        return None
    units = units.astype(np.int64)
    common = math.gcd(scale, int(np.gcd.reduce(units))) if scale > 1 else 1
    entries = zip(tails.tolist(), heads.tolist(), (units // common).tolist(), strict=True)
    return WholeWeights(scale // common, list(entries))


def _cells(matrix: NDArray[Any], loops: bool) -> Iterator[tuple[int, int, Number]]:
    for u, row in enumerate(matrix):
        columns = (row != 0).nonzero()[0]
        # A narrow float prints shorter than the double that holds it.
        values = [float(str(w)) for w in row[columns]] if row.dtype.char in "ef" else row[columns].tolist()
        yield from ((u, v, w) for v, w in zip(columns.tolist(), values, strict=True) if u != v or loops)


def _fault(weight: Number) -> str:
    if weight != weight or abs(weight) == math.inf:
        return "not finite"
    return "negative" if weight < 0 else "too large" if weight > MOST_TOTAL else ""
