"""The measures by which a row of the table is extreme. Each is None where it has nothing to show."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from tourpack_ilp.harness.census.tally import Row

Measure = Callable[[Row], Fraction | int | None]


def ratio(row: Row) -> Fraction | None:
    """τ/ν, where it is above 1."""
    nu, tau = row[-2:]
    return Fraction(tau, nu) if nu < tau else None


def triangle_gap(row: Row) -> int | None:
    """ν − ν₃, where it is above 0."""
    nu3, nu, _ = row
    return nu - nu3 or None


def triangle_ratio(row: Row) -> Fraction | None:
    """τ/ν₃, where it is above 1. A graph without a triangle has no such ratio."""
    nu3, _, tau = row
    return Fraction(tau, nu3) if 0 < nu3 < tau else None


def largest(measure: Measure, rows: Iterable[Row]) -> list[Row]:
    """The rows on which the measure is largest."""
    values = {row: value for row in rows if (value := measure(row)) is not None}
    most = max(values.values(), default=None)
    return [row for row, value in values.items() if value == most]
