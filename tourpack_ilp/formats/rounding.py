"""Weights with more digits than a weighted ranking can count exactly, as a win rate of 2/3 has once it is a float."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction

from tourpack_ilp.weights import MOST_TOTAL, Number, Weights

# A decimal of 12 digits lies this near a fraction of such a denominator only once in thousands of times by chance.
_MOST_DENOMINATOR = 10**4
_TOLERANCE = Fraction(1, 10**12)
_DIGITS_KEPT = 6  # of the least weight, where the limit allows it


def within_limit(weights: Weights, note: Callable[[str], None]) -> Weights:
    """The weights as they are where they fit. Else the fractions that they stand for, or else rounded, with a note."""
    if weights.refusal or _are_whole(weights):
        return weights
    entries = list(weights.entries())
    uses = Counter(weight for *_, weight in entries)
    if not all(weight == weight and 0 < weight <= MOST_TOTAL for weight in uses):
        return weights  # `Weights.whole` says which is at fault
    value = {weight: weight if isinstance(weight, Fraction) else Fraction(str(weight)) for weight in uses}
    if _fits(value, uses):
        return weights
    if not (recovered := _recovered(value)) or not _fits(recovered, uses):
        total = sum(float(weight) * count for weight, count in uses.items())
        most = math.floor(math.log10(MOST_TOTAL / max(2 * total, 1)))  # twice, for what rounding up may add
        places = min(most, max(0, _DIGITS_KEPT - 1 - math.floor(math.log10(min(value.values())))))
        recovered = {weight: round(exact, places) for weight, exact in value.items()}
        if places < 0 or not all(recovered.values()):
            return weights
        note(f"the weights have too many digits to be counted exactly: each is rounded to {places} decimal places")
    table: defaultdict[int, dict[int, Number]] = defaultdict(dict)
    for u, v, weight in entries:
        table[u][v] = recovered[weight]
    return replace(weights, table=dict(table))


def _are_whole(weights: Weights) -> bool:
    if isinstance(table := weights.table, Mapping):
        return all(isinstance(weight, int) for row in table.values() for weight in row.values())
    return table.dtype.kind in "biu" or (table.dtype.kind == "f" and bool((table == table.round()).all()))


def _fits(value: Mapping[Number, Fraction], uses: Mapping[Number, int]) -> bool:
    scale = 1
    for exact in value.values():
        if (scale := math.lcm(scale, exact.denominator)) > MOST_TOTAL:
            return False
    return scale * sum(exact * uses[weight] for weight, exact in value.items()) <= MOST_TOTAL


def _recovered(value: Mapping[Number, Fraction]) -> dict[Number, Fraction]:
    """The simple fraction that each weight stands for, or nothing if one stands for none."""
    found = {}
    for weight, exact in value.items():
        found[weight] = exact.limit_denominator(_MOST_DENOMINATOR)
        if abs(found[weight] - exact) > _TOLERANCE * min(exact, Fraction(1)):
            return {}
    return found
