"""Ranks as people write them in the headers and cells of a sheet of ballots."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile

from tourpack_ilp.formats.text.numbers import number

_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_WORDS = {word: rank for rank, word in enumerate(_ORDINALS.split(), 1)}
_ORDINAL = re.compile(rf"(\d{{1,5}})(?:st|nd|rd|th)?|(?<![a-z])({'|'.join(_WORDS)})")
RANK = re.compile(r"rank|rang|place|platz|position|\bpos\b")
CHOICE = re.compile(r"choice|pref|pick|priorit|wahl|choix|keuze|scelta|\bvote\b")
_CELL = re.compile(
    r"(?:rank|choice|preference)?[\s#]*(\w+?)(?:\.0*)?[\s_]*(?:choice|preference|place|rank)?(?:\s*\(.*\))?"
)
_NO_CHOICE = re.compile(
    r"[-–—.]*|n/?a|nan|null|blank|skip(ped)?( ?rank)?|(under|over) ?votes?|unranked|no (choice|preference)"
)


def is_no_choice(cell: str) -> bool:
    return bool(_NO_CHOICE.fullmatch(cell.lower()))


def rank_in_header(name: str) -> tuple[str, int] | None:
    """The rest of the header, and the rank that it has.

    >>> rank_in_header("Mayor 2021 [2nd choice]"), rank_in_header("Rank_3")
    (('mayor 2021 choice', 2), ('rank', 3))
    """
    text = re.sub(r"\(.*(best|worst|most|least|top|high|low).*\)", "", name.casefold().replace("_", " "))
    found = list(_ORDINAL.finditer(text))
    if not found:
        return None
    plain = [match for match in found if match[0] != match[1]]
    match = plain[-1] if plain else found[0] if re.search(r"\d of \d", text) else found[-1]
    rest = re.findall(r"\w+", f"{text[: match.start()]} {text[match.end() :]}")
    return " ".join(rest), int(match[1]) if match[1] else _WORDS[match[2]]


@lru_cache(maxsize=4096)
def rank_in_cell(cell: str) -> int | None:
    """
    >>> [rank_in_cell(cell) for cell in ("2", "2.0", "2nd", "Second choice", "Ash")]
    [2, 2, 2, 2, None]
    """
    if cell[:1].isdigit() and (value := number(cell)) is not None:
        return int(value) if value < 10**5 and value == int(value) else None
    match = _CELL.fullmatch(cell.casefold())
    match = match and _ORDINAL.fullmatch(match[1])
    return None if not match else int(match[1]) if match[1] else _WORDS[match[2]]


def is_ranking(ranks: Sequence[int]) -> bool:
    """Whether these run from 1 with no gap, but for the one that may follow a tie, as in 1, 2, 2, 4."""
    ordered = sorted(ranks)
    return all(
        rank in (before, before + 1, at)
        for at, (before, rank) in enumerate(zip([0, *ordered], ordered, strict=False), 1)
    )


def candidates(headers: Sequence[str]) -> list[str]:
    """The names without the question that a form puts before each, as in `Rank them [Ash]` and `rank_Ash`."""
    shared = "".join(
        letters[0] for letters in takewhile(lambda letters: len(set(letters)) == 1, zip(*headers, strict=False))
    )
    if "[" in shared and all(header.endswith("]") for header in headers):
        return [header[shared.rindex("[") + 1 : -1].strip() for header in headers]
    question = re.match(r"(?i).*rank.*[\s_:.-]", shared)
    return [header[question.end() :] if question else header for header in headers]
