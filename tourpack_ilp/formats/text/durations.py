"""Durations, as clocks, spreadsheets, pandas and benchmarks write them."""

import re
from decimal import Decimal
from operator import mul

_AMOUNT = r"\d{1,12}(?:[.,]\d{1,12})?(?:e[+-]?\d)?"
_UNITS = {
    "d|days?": "86400",
    "h|hrs?|hours?": "3600",
    "m|mins?|minutes?": "60",
    "s|secs?|seconds?": "1",
    "ms|msecs?": "1e-3",
    "[uµμ]s|usecs?": "1e-6",
    "ns|nsecs?": "1e-9",
}
_DURATION = re.compile(
    "".join(rf"(?:({_AMOUNT}) ?(?:{unit})(?![a-z]),? ?)?" for unit in _UNITS)
    + r"(?:(?:(\d{1,6}):)?(\d{1,4}):([0-5]\d(?:[.,]\d{1,12})?))?"
)
_FACTORS = [*map(Decimal, [*_UNITS.values(), "3600", "60", "1"])]
_THOUSANDS = re.compile(r"(?<=[1-9]),(?=\d{3} ?[mnuµμ]s)|(?<=\d0),(?=\d{3} ?[mnuµμ]s)")  # as in 1,250 ms


def seconds(cell: str) -> Decimal | None:
    """
    >>> [float(seconds(cell)) for cell in ("41ms", "1h 2m", "1 days 02:00:00", "26:00:00", "1:02,5", "PT1M3S")]
    [0.041, 3720.0, 93600.0, 93600.0, 62.5, 63.0]
    """
    if re.fullmatch(r"P(\d+D)?T[\d.HMS]+", cell):  # ISO 8601
        cell = cell[1:].replace("T", "").lower()
    if cell[:1] in ("+", "-") and cell[1:2].isdigit() and (size := seconds(cell[1:])) is not None:
        return size.copy_sign(Decimal(f"{cell[0]}1"))
    cell = cell if ":" in cell else _THOUSANDS.sub("", cell)
    if not cell[:1].isdigit() or not (match := _DURATION.fullmatch(cell)):
        return None
    amounts = (Decimal(part.replace(",", ".")) for part in match.groups("0"))
    return sum(map(mul, amounts, _FACTORS), Decimal(0))
