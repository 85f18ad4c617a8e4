"""The role of a column, from its values: flags, numbers, scores, dates or text."""

import re
from collections.abc import Iterable
from enum import Enum, auto
from itertools import islice

from tourpack_ilp.formats.grid.scores import looks_like_score
from tourpack_ilp.formats.text.numbers import MISSING, is_number

YES = ("1", "1.0", "true", "yes", "y", "t", "wahr", "ja", "vrai", "oui", "verdadero", "sí", "si")
NO = ("0", "0.0", "false", "no", "n", "f", "falsch", "nein", "faux", "non", "falso")
_VACANT = {*MISSING, *NO, "0-0", "0–0", "0:0", "not applicable"}
_CALENDAR = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b.*|\d\d?:\d\d(:\d\d)?|\d{4}[-/–]\d{2,4}")
Pair = tuple[int, int]
_MOST_VALUES = 300  # enough to tell a column by


class Role(Enum):
    EMPTY = auto()
    FLAG = auto()
    NUMBER = auto()
    SCORE = auto()  # both scores in one cell
    DATE = auto()
    TEXT = auto()


def is_vacant(cell: str) -> bool:
    """Whether the cell says that nothing happened."""
    return cell.lower() in _VACANT


def role_of(cells: Iterable[str]) -> Role:
    values = list(islice((cell for cell in dict.fromkeys(cells) if cell.lower() not in MISSING), _MOST_VALUES))
    if not values:
        return Role.EMPTY
    if all(value.lower() in YES + NO for value in values):
        return Role.FLAG
    if 2 * sum(map(is_number, values)) > len(values):
        return Role.NUMBER
    if 2 * sum(bool(_CALENDAR.fullmatch(value)) for value in values) > len(values):
        return Role.DATE
    return Role.SCORE if 2 * sum(map(looks_like_score, values)) > len(values) else Role.TEXT
