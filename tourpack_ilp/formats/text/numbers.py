"""Numbers as people write them, compared exactly."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.records import shown

MISSING = frozenset(["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n", "-", "--", "–", "—", "−", "?", "."])


def _pattern(point: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} '’\xa0\u202f]\d{{3}}){{1,9}}"
    return re.compile(rf"([+-]?)({grouped}|\d{{0,30}})(?:[{point}](\d{{0,60}}))?(e[+-]?\d{{1,3}})?%?", re.IGNORECASE)


_TRUTH = {"true": "1", "false": "0"}
_STYLES = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def number(text: str, decimal: str = "point") -> Decimal | None:
    if text.isascii() and text.isdigit() and len(text) <= 30:
        return Decimal(text)
    text = _TRUTH.get(text.lower(), text).replace("−", "-")
    if text.endswith("½") or text == "1/2":
        text = text.removesuffix("½").removesuffix("1/2") + (".5" if decimal == "point" else ",5")
    match = _STYLES[decimal].fullmatch(text)
    if not match or not (match[2] or match[3]):
        return None
    sign, digits, fraction, exponent = match.groups("")
    return Decimal(f"{sign}{''.join(filter(str.isdecimal, digits))}.{fraction}{exponent}")


def is_number(text: str) -> bool:
    return any(number(text, decimal) is not None for decimal in _STYLES)


def exact(value: Decimal) -> int | Fraction:
    return int(value) if value == int(value) else Fraction(value)


def written(value: int | Fraction) -> str:
    return str(int(value)) if value == int(value) else f"{float(value):.15g}"


def is_infinite(text: str) -> bool:
    """Whether this is a float that is not finite, as programs print it."""
    return text.lower().lstrip("+-") in ("inf", "infinity", "nan", "∞")


def amount(text: str, line: int | None) -> int | Fraction:
    """A weight in a format that always has a decimal point."""
    if (value := number(text.strip())) is None:
        cause = "not finite" if is_infinite(text.strip()) else "not a number"
        raise InputError(f"the weight {shown(text)} is {cause}", line=line)
    return exact(value)


def numbers(cells: Iterable[str], decimal: str | None, usual: str | None) -> dict[str, Decimal]:
    """The value of each cell that is a number, with one decimal mark for them all.

    `decimal` is the mark that the user gave, and `usual` the one to take, if any, where both fit.
    """
    distinct = set(cells)
    styles = [decimal] if decimal else list(_STYLES)
    readings = {style: {c: x for c in distinct if (x := number(c, style)) is not None} for style in styles}
    if decimal:
        return readings[decimal]
    point, comma = readings["point"], readings["comma"]
    if point.keys() != comma.keys():
        return max(point, comma, key=len)
    if not usual and point != comma:
        for low, high in pairwise(sorted(point, key=lambda cell: (point[cell], cell))):
            if point[low].compare(point[high]) != comma[low].compare(comma[high]):
                raise question(
                    f"which of {shown(low)} and {shown(high)} is larger depends on the decimal mark",
                    Offer("If 1.5 is one and a half", "--decimal point"),
                    Offer("If 1,5 is", "--decimal comma"),
                )
    return readings[usual or "point"]
