"""Cells that hold both scores, such as 4-1."""

import re
from decimal import Decimal

from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.numbers import number

_SIDE = r"(\d{1,3}(?:[.,]\d{1,2})?½?|½|1/2)"
_PAIR = rf"{_SIDE}\s*[-‐‑‒–—−:x]\s*{_SIDE}"
_EXTRA_TIME = r"[(\[]?(?:a\.?e\.?t\.?|\d?ot|so|n\.?v\.?|ft|\*)[)\]]?"
_SCORE = re.compile(rf"(?:'|=\")?{_PAIR}\"?(?:\s*{_EXTRA_TIME})?(?:\s*\({_PAIR}\))?", re.IGNORECASE)
_MONTH = r"(?:jan|feb|fév|m[aä]r|mrz|apr|avr|ma[iy]|jun|jul|jui|aug|sep|o[ck]t|nov|d[eé][cz])[a-z]{0,6}\.?"
_DATE = re.compile(
    rf"\d+[-/.]\d+[-/.]\d+.*|\d+/\d+|\d+[-/. ]+{_MONTH}([- ]\d+)?|{_MONTH}[- ]\d+|[34]\d{{4}}|\d+:\d\d:\d\d",
    re.IGNORECASE,
)


def looks_like_score(cell: str) -> bool:
    return bool(_SCORE.fullmatch(cell))


def score_pair(cell: str) -> tuple[Decimal, Decimal] | None:
    if not (match := _SCORE.fullmatch(cell)):
        return None
    first, second, *earlier = (number(part.replace(",", ".")) or Decimal(0) for part in match.groups() if part)
    if earlier and (earlier[0] > first or earlier[1] > second):  # not the score at half time, so perhaps a shoot-out
        return None
    return first, second


def compare_cell(cell: str) -> int | None:
    """1, 0 or −1 as the first score is above, level with or below the second. None if the cell is not a score."""
    score = score_pair(cell)
    return None if score is None else (score[0] > score[1]) - (score[0] < score[1])


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def why_not_a_score(cell: str) -> str:
    if is_date(cell):
        return (
            f"{shown(cell)} is a date, not a score. A spreadsheet turns 4-1 into a date: "
            "import the column as text and save the file again"
        )
    hint = ". Give the sets won or a shoot-out a column of their own, or name a column of winners with --result"
    return f"{shown(cell)} is not a score such as 4-1" + hint * (len(re.findall(r"\d+", cell[:100])) > 3)
