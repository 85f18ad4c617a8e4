"""Ranks, scores and orders as people write them in the cells of a table."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache

from tourpack_ilp.formats.text.durations import seconds
from tourpack_ilp.formats.text.names import common_start
from tourpack_ilp.formats.text.numbers import MISSING, is_number, number, numbers

_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
RANK_WORDS = {word: rank for rank, word in enumerate(_ORDINALS.split(), 1)}
ORDINAL = re.compile(rf"(\d{{1,5}})(?:st|nd|rd|th)?|(?<![a-z])({'|'.join(RANK_WORDS)})")
_CELL = re.compile(
    r"(?:rank|choice|preference)?[\s#]*(\w+?)(?:\.0*)?[\s_]*(?:choice|preference|place|rank)?(?:\s*\(.*\))?"
)
_NO_CHOICE = re.compile(
    r"[-–—.]*|n/?a|nan|null|blank|skip(ped)?( ?rank)?|(under|over) ?votes?|unranked|no (choice|preference)"
)
_BLANK = MISSING - {"none"}  # which may be on the ballot
_LISTED = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|([^,]+))""")
BETTER_THAN = "->|=>|>+|[≻→]"
_DECORATED = re.compile(
    r"(?:\\\w+\{|[*_$=])*(.*?\d(?:%| ?(?:[mnuµμ]?s|min|h))?)[*_$}†‡]*"
    r"(?:\s*(?:±|\+/?-|\\pm|[(\[]).*|\s?(?:stars?|points?|pts))?"
)
SEPARATORS = {">": BETTER_THAN, ";": ";", "|": r"\|", ",": ",", "\n": "\n", "/": " / ", "-": " [-–] ", " ": " "}
TWO_PARTS = re.compile(r"(?!1/2$)(\d+(?:[.,]\d+)?%?) ?/ ?\d+(?:[.,]\d+)?%?")  # as 88.1/85.2
VOTERS = re.compile(r"(?i)(\d{1,15}) ?(x|×|votes?|voters?|ballots?)?")


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANK or bool(_NO_CHOICE.fullmatch(cell.lower()))


@lru_cache(maxsize=2**16)
def plain_number(cell: str) -> str:
    """A score or a duration without the marks that a paper puts around it.

    >>> [plain_number(cell) for cell in ("**85.2**", "0.91 ± 0.02", "71 (3)", "41ms ± 2ms", "Ash")]
    ['85.2', '0.91', '71', '41ms', 'Ash']
    """
    match = len(cell) < 100 and _DECORATED.fullmatch(cell)
    return match[1] if match else cell


@lru_cache(maxsize=2**16)
def is_quantity(cell: str) -> bool:
    return is_number(plain := plain_number(cell)) or seconds(plain) is not None


def quantities(cells: Iterable[str], decimal: str | None, usual: str | None) -> dict[str, Decimal]:
    """The value of each cell that is a number or a duration. A bare number beside a duration is one of seconds."""
    distinct = set(cells)
    value = numbers(distinct, decimal, usual)
    return value | {cell: time for cell in distinct - value.keys() if (time := seconds(cell)) is not None}


def names_in(cell: str, separator: str, *, keep_ties: bool = False) -> list[str]:
    """The names of an order in one cell, which may be written as a list in Python or JSON.

    >>> names_in("a > b = c", BETTER_THAN), names_in("['a', 'b, c']", ",")
    (['a', 'b', 'c'], ['a', 'b, c'])
    """
    if cell.startswith(("[", "(")) and cell.endswith(("]", ")")) and separator in ", ":
        parts = ["".join(groups) for groups in _LISTED.findall(cell[1:-1])]
    else:
        parts = re.split(separator if keep_ties else f"{separator}|=| ~ ", cell)
    return [name for part in parts if (name := part.strip())]


@lru_cache(maxsize=4096)
def rank_in_cell(cell: str) -> float | None:
    """
    >>> [rank_in_cell(cell) for cell in ("2", "2.0", "2nd", "Second choice", "2.5", "Ash")]
    [2, 2, 2, 2, 2.5, None]
    """
    if cell[:1].isdigit() and (value := number(cell.replace(",", "."))) is not None:
        return None if value >= 10**5 or 2 * value % 1 else float(value) if value % 1 else int(value)
    match = _CELL.fullmatch(cell.casefold())
    match = match and ORDINAL.fullmatch(match[1])
    return None if not match else int(match[1]) if match[1] else RANK_WORDS[match[2]]


def candidates(headers: Sequence[str]) -> list[str]:
    """The names without the question that a form puts before each, as in `Rank them [Ash]` and `rank_Ash`."""
    shared = common_start(headers)
    if "[" in shared and all(header.endswith("]") for header in headers):
        return [header[shared.rindex("[") + 1 : -1].strip() for header in headers]
    question = re.match(r"(?i).*(?<![a-z])(rank|rate|rating|score|points).*[\s_:.-]", shared)
    return [header[question.end() :] if question else header for header in headers]
