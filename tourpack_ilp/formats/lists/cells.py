"""Ranks, scores and orders as people write them in the headers and cells of a table."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from tourpack_ilp.formats.grid.headers import RANK, common_start, key
from tourpack_ilp.formats.text.names import TOTALS
from tourpack_ilp.formats.text.numbers import MISSING, number

_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_WORDS = {word: rank for rank, word in enumerate(_ORDINALS.split(), 1)}
_ORDINAL = re.compile(rf"(\d{{1,5}})(?:st|nd|rd|th)?|(?<![a-z])({'|'.join(_WORDS)})")
CHOICE = re.compile(r"choice|pref|pick|priorit|wahl|choix|keuze|scelta|\bvote\b")
SAYS_ORDER = re.compile(r"order|ordre|orden|ordin|reihenfolge|volgorde|ballot|classe[mz]")
_CELL = re.compile(
    r"(?:rank|choice|preference)?[\s#]*(\w+?)(?:\.0*)?[\s_]*(?:choice|preference|place|rank)?(?:\s*\(.*\))?"
)
_NO_CHOICE = re.compile(
    r"[-–—.]*|n/?a|nan|null|blank|skip(ped)?( ?rank)?|(under|over) ?votes?|unranked|no (choice|preference)"
)
_BLANK = MISSING - {"none"}  # which may be on the ballot
_LISTED = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|([^,]+))""")
BETTER_THAN = "->|=>|>+|[≻→]"
DESCRIBES = re.compile(
    r"(?i)\W*(year|season|date|timestamp|age|size|n|(num\W*|n_?)?(param\w*|samples|instances|features|classes))"
    r"(\W*\(.*\))?"
)
_SUMMARY = re.compile(
    r"(overall|macro|micro|weighted|geo(metric)?|final)?(average|avg|mean|median|overall|total|sum|mittel(wert)?|"
    r"durchschnitt|moyenne|promedio|gemiddelde?)(score|rank|acc|accuracy|points)?|std|stdev|stddev|sd|rank|pos"
)
_DECORATED = re.compile(
    r"(?:\\\w+\{|[*_$=])*(.*?\d%?)[*_$}†‡]*(?:\s*(?:±|\+/?-|\\pm|[(\[]).*|\s?(?:s|stars?|points?|pts))?"
)
_CLOCK = re.compile(r"(?:(\d{1,3}):)?(\d{1,3}):([0-5]\d)([.,]\d+)?")


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANK or bool(_NO_CHOICE.fullmatch(cell.lower()))


def is_summary(name: str) -> bool:
    """Whether a row or column of this name sums up the others."""
    return name.lower().rstrip(":") in TOTALS or bool(_SUMMARY.fullmatch(key(name)))


def plain_number(cell: str) -> str:
    """A score without the marks that a paper puts around it, and a time in seconds.

    >>> [plain_number(cell) for cell in ("**85.2**", "0.91 ± 0.02", "71 (3)", "1:02.5", "Ash")]
    ['85.2', '0.91', '71', '62.5', 'Ash']
    """
    if clock := _CLOCK.fullmatch(cell):
        hours, minutes, seconds, rest = clock.groups("")
        return f"{(int(hours or 0) * 60 + int(minutes)) * 60 + int(seconds)}{rest}"
    match = len(cell) < 100 and _DECORATED.fullmatch(cell)
    return match[1] if match else cell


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


def rank_in_header(name: str, *, with_codes: bool = True) -> tuple[str, int] | None:
    """The rest of the header, and the rank that it has. Unless `with_codes`, numbers after the rank are dropped.

    >>> rank_in_header("Mayor 2021 [2nd choice]"), rank_in_header("Rank_3")
    (('mayor 2021 choice', 2), ('rank', 3))
    """
    text = re.sub(r"\(.*(best|worst|most|least|top|high|low).*\)", "", name.casefold().replace("_", " "))
    if not with_codes and (word := CHOICE.search(text) or RANK.search(text)):
        rank = _ORDINAL.search(text, word.start()) if not re.search(r"\d(st|nd|rd|th)", text[: word.start()]) else word
        text = text[: rank.end()] if rank else text
    found = list(_ORDINAL.finditer(text))
    if not found:
        return None
    plain = [match for match in found if match[0] != match[1]]
    match = plain[-1] if plain else found[0] if re.search(r"\d of \d", text) else found[-1]
    rest = re.findall(r"\w+", f"{text[: match.start()]} {text[match.end() :]}")
    return " ".join(rest), int(match[1]) if match[1] else _WORDS[match[2]]


@lru_cache(maxsize=4096)
def rank_in_cell(cell: str) -> float | None:
    """
    >>> [rank_in_cell(cell) for cell in ("2", "2.0", "2nd", "Second choice", "2.5", "Ash")]
    [2, 2, 2, 2, 2.5, None]
    """
    if cell[:1].isdigit() and (value := number(cell.replace(",", "."))) is not None:
        return None if value >= 10**5 or 2 * value % 1 else float(value) if value % 1 else int(value)
    match = _CELL.fullmatch(cell.casefold())
    match = match and _ORDINAL.fullmatch(match[1])
    return None if not match else int(match[1]) if match[1] else _WORDS[match[2]]


def is_ranking(ranks: Sequence[float]) -> bool:
    """Whether these run from 1 with no gap, but for those of a tie, as in 1, 2, 2, 4 and 1, 2.5, 2.5, 4."""
    before, above = 0.0, 0
    for rank, tied in sorted(Counter(ranks).items()):
        if rank not in (before + 1, above + 1, above + (tied + 1) / 2):
            return False
        before, above = rank, above + tied
    return True


def candidates(headers: Sequence[str]) -> list[str]:
    """The names without the question that a form puts before each, as in `Rank them [Ash]` and `rank_Ash`."""
    shared = common_start(headers)
    if "[" in shared and all(header.endswith("]") for header in headers):
        return [header[shared.rindex("[") + 1 : -1].strip() for header in headers]
    question = re.match(r"(?i).*(rank|rate|rating|score|points).*[\s_:.-]", shared)
    return [header[question.end() :] if question else header for header in headers]
