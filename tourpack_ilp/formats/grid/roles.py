"""The role of a column, from its values: flags, numbers, scores, and which of them come in pairs."""

import re
from collections.abc import Collection, Iterable, Sequence
from enum import Enum, auto
from itertools import islice, pairwise

from tourpack_ilp.formats.grid import headers
from tourpack_ilp.formats.grid.headers import Pair
from tourpack_ilp.formats.grid.scores import looks_like_score
from tourpack_ilp.formats.text.numbers import MISSING, is_number

YES = ("1", "1.0", "true", "yes", "y", "t", "wahr", "ja", "vrai", "oui", "verdadero", "sí", "si")
NO = ("0", "0.0", "false", "no", "n", "f", "falsch", "nein", "faux", "non", "falso")
_VACANT = {*MISSING, *NO, "0-0", "0–0", "0:0", "not applicable"}
_CALENDAR = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b.*|\d\d?:\d\d(:\d\d)?|\d{4}[-/–]\d{2,4}")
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


def twins(keys: Sequence[str], sides: Pair, columns: Collection[int]) -> list[Pair]:
    """The pairs of columns whose headers differ as those of the sides do, in any language, each in the sides' order."""
    found: list[Pair] = []
    free = [column for column in sorted(columns) if keys[column]]
    place = {keys[column]: column for column in free}
    for ours, theirs in headers.differences(keys, sides):
        for column in list(free):
            name = keys[column]
            starts = (match.start() for match in re.finditer(re.escape(ours), name))
            others = (place.get(name[:at] + theirs + name[at + len(ours) :]) for at in starts)
            other = next((c for c in others if c != column and c in free), None)
            if other is not None and column in free:
                found.append((column, other))
                free = [c for c in free if c not in (column, other)]
    for column in free:  # Visitor, PTS, Home, PTS
        if column < (other := place[keys[column]]):
            found.append((column, other) if sides[0] < sides[1] else (other, column))
    return found


def neighbours(sides: Pair, columns: Collection[int]) -> list[Pair]:
    """The columns that stand side by side, in pairs, each in the order of the sides."""
    found: list[Pair] = []
    for a, b in pairwise(sorted(columns)):
        if b == a + 1 and not (found and a in found[-1]):
            found.append((a, b) if sides[0] < sides[1] else (b, a))
    return found
