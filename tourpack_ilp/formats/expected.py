"""An owner's table of names with values or intervals, in any form that a table of results may have."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.rows import Grid, Row, text_grid
from tourpack_ilp.formats.grid.workbook import is_workbook, sheets
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.cells import why_unsure
from tourpack_ilp.formats.text.names import key
from tourpack_ilp.formats.text.numbers import MISSING, number
from tourpack_ilp.formats.text.source import opened

_NAMES = ("name", "instance", "file", "filename", "instancename")
_VALUES = {"nu": "nu", "nu3": "nu3", "tau": "tau", "weightedtau": "weighted_tau", "taubyweight": "weighted_tau"}
_ENDS = {
    **dict.fromkeys(("lower", "lowerbound", "lb", "min"), "lower"),
    **dict.fromkeys(("upper", "upperbound", "ub", "max"), "upper"),
}
_COLUMNS = {
    **{word: (value, "") for word, value in _VALUES.items()},
    **{word + end: (value, side) for word, value in _VALUES.items() for end, side in _ENDS.items()},
    **{end + word: (value, side) for word, value in _VALUES.items() for end, side in _ENDS.items()},
}
_INTERVALS = (
    r"(?P<lower>.*?)(?:\.{2,3}|…)(?P<upper>.*)",
    r"\[(?P<lower>[^,;]+)[,;](?P<upper>[^,;]+)\]",
    r"(?P<lower>[\d.,]+)\s*[-–](?P<upper>[\s\d.,]+)",
    r"(?:≥|>=)(?P<lower>.+)(?P<upper>)",
    r"(?:≤|<=)(?P<lower>)(?P<upper>.+)",
)
_MOST_TITLE_ROWS = 30
_FORM = (
    "Its header needs a column name, file or instance, and any of nu, nu3 and tau, or pairs like tau_lower, tau_upper."
)


class Claim(NamedTuple):
    """That a value lies from `lower` to `upper`. `value` is nu, nu3, tau or weighted_tau."""

    value: str
    lower: float
    upper: float
    line: int

    def __str__(self) -> str:
        lower, upper = f"{self.lower:.15g}", f"{self.upper:.15g}"
        return f"≥ {lower}" if self.upper == math.inf else f"= {lower}" if lower == upper else f"= {lower}..{upper}"


class Entry(NamedTuple):
    line: int
    name: str
    claims: list[Claim]


class Expected(NamedTuple):
    """`unread` has the headings of the columns that say nothing to an audit."""

    source: str
    entries: list[Entry]
    unread: list[str]

    def speaks_of(self, value: str) -> bool:
        return any(claim.value == value for entry in self.entries for claim in entry.claims)


def read_expected(path: str, *, weighted: bool = False, decimal: str | None = None) -> Expected:
    """Each sheet that has such a table. With `weighted`, its τ is by weight, unless it has a column for each."""
    with opened(path, None) as source:
        grids = list(sheets(source, None).values()) if is_workbook(source) else [text_grid(source)]
        tables = [_Table(grid, header, weighted) for grid in grids if (header := _header(grid))]
        if not tables:
            raise InputError(f"this is no table of expected values.\n{_FORM}")
        entries = [entry for table in tables for entry in table.entries(decimal)]
        if not any(entry.claims for entry in entries):
            raise InputError("this table expects nothing: it has no value below its header")
        return Expected(source.name, entries, list(dict.fromkeys(name for table in tables for name in table.unread)))


def _key(heading: str) -> str:
    return key(heading).replace("ν", "nu").replace("τ", "tau")


def _header(grid: Grid) -> Row | None:
    for line, cells in [*islice(grid.rows(), _MOST_TITLE_ROWS), *filter(None, [grid.remark])]:
        keys = set(map(_key, cells))
        if not keys.isdisjoint(_NAMES) and not keys.isdisjoint(_COLUMNS):
            return line, cells
    return None


class _Table:
    def __init__(self, grid: Grid, header: Row, weighted: bool) -> None:
        line, headings = header
        self._rows = [row for row in grid.rows() if row[0] > line and row[1] not in (headings, ["```"])]
        if all(len(cells) == len(headings) + 1 and cells[0] == str(at) for at, (_, cells) in enumerate(self._rows, 1)):
            headings = ["", *headings]  # R numbers the rows in a column that has no heading
        self._headings, self._usual_decimal = headings, grid.usual_decimal
        keys = list(map(_key, headings))
        self._name = next(keys.index(name) for name in _NAMES if name in keys)
        self._columns = {at: _COLUMNS[word] for at, word in enumerate(keys) if word in _COLUMNS}
        self.unread = [text for at, text in enumerate(headings) if text and at not in (self._name, *self._columns)]
        has_both = any(value == "weighted_tau" for value, _ in self._columns.values())
        if has_both and not weighted:
            raise InputError("this table has τ by weight: add --weighted", line=line)
        if weighted and not has_both:
            by_weight = {at: ("weighted_tau", end) for at, (value, end) in self._columns.items() if value == "tau"}
            self._columns |= by_weight
        if len(set(self._columns.values())) < len(self._columns) or keys.count(keys[self._name]) > 1:
            raise InputError("two columns of the header say the same thing: remove or rename one", line=line)

    def entries(self, decimal: str | None) -> list[Entry]:
        """With the one decimal mark that fits every cell. Where both do and they differ, the separator decides."""
        readings: dict[str, list[Entry]] = {}
        faults: list[InputError] = []
        for mark in [decimal] if decimal else ["point", "comma"]:
            try:
                readings[mark] = list(self._read(mark))
            except InputError as fault:
                faults.append(fault)
        if not readings:
            raise max(faults, key=lambda fault: fault.line or 0)
        first, *others = readings.values()
        if others and not self._usual_decimal:
            for one, other in zip(first, others[0], strict=True):
                if one != other:
                    advice = "Add --decimal point if 1.5 is one and a half, or --decimal comma if 1,5 is."
                    raise InputError(f"the values depend on the decimal mark.\n{advice}", line=one.line)
        return first

    def _read(self, decimal: str) -> Iterator[Entry]:
        for line, cells in self._rows:
            if any(cells[len(self._headings) :]):
                raise InputError(
                    "this row has more cells than the header: put a cell with a separator in quotes", line=line
                )
            cells = cells + [""] * len(self._headings)
            try:
                claims = [Claim(*claim, line) for claim in self._claims(cells, decimal)]
            except InputError as error:
                raise InputError(error.cause, line=line) from None
            if cells[self._name]:
                yield Entry(line, cells[self._name], claims)
            elif claims:
                raise InputError("this row has a value, but no name", line=line)

    def _claims(self, cells: list[str], decimal: str) -> Iterator[tuple[str, float, float]]:
        """The columns of one value make one claim between them."""
        bounds: dict[str, tuple[float, float]] = {}
        for at, (value, end) in self._columns.items():
            if cells[at].lower() in MISSING:
                continue
            texts = _ends(cells[at]) if not end else (cells[at], "") if end == "lower" else ("", cells[at])
            is_count = value != "weighted_tau"
            lower, upper = (_number(text, decimal, self._headings[at], is_count) for text in texts)
            least, most = bounds.get(value, (0, math.inf))
            bounds[value] = max(least, lower or 0), min(most, math.inf if upper is None else upper)
        for value, (least, most) in bounds.items():
            if least > most:
                raise InputError(f"{value} cannot be at least {least:.15g} and at most {most:.15g}")
            yield value, least, most


def _ends(cell: str) -> tuple[str, str]:
    """A star, with which tables mark a value, changes nothing."""
    cell = cell.removesuffix("*").removesuffix("\\") or cell
    for pattern in _INTERVALS:
        if (match := re.fullmatch(pattern, cell)) and (match["lower"] or match["upper"]):
            return match["lower"].strip(), match["upper"].strip()
    return cell, cell


def _number(text: str, decimal: str, heading: str, is_count: bool) -> float | None:
    if not text:
        return None
    if text.lower() in ("inf", "∞"):
        return math.inf
    value: Decimal | None = None if text.endswith("%") or text.isalpha() else number(text, decimal)
    if value is None or value < 0:
        cause = (
            f"{shown(text)} in the column {shown(heading)} is neither a number from 0 nor an interval such as 12..14"
        )
        raise InputError(why_unsure(text) or cause)
    if is_count and value != value.to_integral_value():
        advice = "If the table's τ is by weight, add --weighted."
        raise InputError(f"{shown(text)} in the column {shown(heading)} is not a whole number.\n{advice}")
    return float(value)
