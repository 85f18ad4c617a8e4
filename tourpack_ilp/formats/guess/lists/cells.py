"""Ranks in headers, and what makes a row of numbers a ranking."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.words import CHOICE, RANK, SUMMARY
from tourpack_ilp.formats.text.entries import ORDINAL, RANK_WORDS
from tourpack_ilp.formats.text.names import key


@lru_cache(maxsize=2**15)
def is_summary(name: str) -> bool:
    """Whether a row or column of this name sums up the others."""
    return headers.is_total(name) or bool(SUMMARY.fullmatch(key(name)))


def rank_in_header(name: str, *, with_codes: bool = True) -> tuple[str, int] | None:
    """The rest of the header, and the rank that it has. Unless `with_codes`, numbers after the rank are dropped.

    >>> rank_in_header("Mayor 2021 [2nd choice]"), rank_in_header("Rank_3")
    (('mayor 2021 choice', 2), ('rank', 3))
    """
    text = re.sub(r"\(.*(best|worst|most|least|top|high|low).*\)", "", name.casefold().replace("_", " "))
    if not with_codes and (word := CHOICE.search(text) or RANK.search(text)):
        rank = ORDINAL.search(text, word.start()) if not re.search(r"\d(st|nd|rd|th)", text[: word.start()]) else word
        text = text[: rank.end()] if rank else text
    found = list(ORDINAL.finditer(text))
    if not found:
        return None
    plain = [match for match in found if match[0] != match[1]]
    match = plain[-1] if plain else found[0] if re.search(r"\d of \d", text) else found[-1]
    rest = re.findall(r"\w+", f"{text[: match.start()]} {text[match.end() :]}")
    return " ".join(rest), int(match[1]) if match[1] else RANK_WORDS[match[2]]


def is_ranking(ranks: Sequence[float]) -> bool:
    """Whether these run from 1 with no gap, but for those of a tie, as in 1, 2, 2, 4 and 1, 2.5, 2.5, 4."""
    before, above = 0.0, 0
    for rank, tied in sorted(Counter(ranks).items()):
        if rank not in (before + 1, above + 1, above + (tied + 1) / 2):
            return False
        before, above = rank, above + tied
    return True
