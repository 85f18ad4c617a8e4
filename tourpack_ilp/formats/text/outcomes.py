"""How a cell says who won, whatever its column is called."""

import re
from collections.abc import Collection, Mapping, Sequence

from tourpack_ilp.formats.text.escapes import escape, unescape
from tourpack_ilp.formats.text.names import folded, key, untagged
from tourpack_ilp.formats.text.numbers import number

Outcome = int | None  # 1 the first side won, 0 a draw, −1 the second won, None not played
UNKNOWN = 2  # in place of an outcome
PLAIN_DRAWS = {
    *("draw", "drawn", "tie", "tied", "remis", "unentschieden", "nul", "matchnul", "empate", "tablas", "pareggio"),
    *("patta", "gelijk", "gelijkspel", "remise", "oavgjort", "uavgjort", "tasapeli", "ничья", "undecided"),
}
DRAWS = {
    *("d", "x", "t", "=", "level", "equal", "both", "neither", "same", "0.5", "tiebothbad", "bothbad", "bothgood"),
    *PLAIN_DRAWS,
}
VIEWS = [("w", "l"), ("win", "loss"), ("win", "lose"), ("won", "lost")]


def word(cell: str) -> str:
    value = number(cell.replace(",", "."))
    return f"{value.normalize():f}" if value is not None else key(cell) or cell


def _bare(name: str) -> str:
    return folded(untagged(name))


def side_named(cell: str, first: str, second: str) -> int:
    """1 if the cell is the first side's name, −1 if the second's, and else 0."""
    for tidy in (str, folded, _bare) if cell else ():
        if (name := tidy(cell)) in (ours := tidy(first), theirs := tidy(second)):
            return 0 if tidy is _bare and ours == theirs else 1 if name == ours else -1
    return 0


def given_words(words: Sequence[str], cells: Collection[str]) -> dict[str, int]:
    """The outcome of each cell that --result names. `a|b` names two. A number may be written in any way.

    So may the case of a word, if the column has it in only one.

    >>> given_words(["A>B|A>>B", "b>a", "0"], ["A>>B", "B>A", "A=B", "0.0"])
    {'A>>B': 1, 'B>A': -1, '0.0': 0}
    """
    pairs = zip(map(str.strip, words), (1, -1, 0), strict=False)
    given = {
        unescape(part): won for text, won in pairs for part in ([text] if text in cells else text.split("|")) if part
    }
    found: dict[str, int] = {}
    for text, won in given.items():
        value = number(text)
        same = [
            cell for cell in cells if cell == text or (value is not None and number(cell.replace(",", ".")) == value)
        ]
        alike = [cell for cell in cells if cell.casefold() == text.casefold() and cell not in given]
        found |= dict.fromkeys(same or alike * (len(alike) == 1), won)
    return found


def of_both_sides(cell: str, words: Mapping[str, int]) -> int:
    """The outcome in a cell that speaks of both sides, as `A>B`, `A=B` and `W/L` do, or else UNKNOWN."""
    if match := re.fullmatch(r"(\w+) ?(>+|<+|=+|~) ?(\w+)", cell):
        left, right = (words.get(word(side), 0) for side in match.group(1, 3))
        return {">": left, "<": right}.get(match[2][0], 0) if left == -right != 0 else UNKNOWN
    first, stroke, second = (part.strip() for part in cell.lower().partition("/"))
    if stroke and first == second != "":  # a draw, or no contest
        return 0
    return 1 if (first, second) in VIEWS else -1 if (second, first) in VIEWS else UNKNOWN


def words_for(meaning: Mapping[str, Outcome]) -> tuple[str, ...]:
    """The words of --result under which each cell has this meaning.

    >>> words_for({"A>B": 1, "A>>B": 1, "B>A": -1})
    ('A>B|A>>B', 'B>A')
    """
    firsts, seconds, draws = (
        "|".join(escape(c, "[,|]| then ") for c in meaning if meaning[c] == won) for won in (1, -1, 0)
    )
    return (firsts, seconds, draws) if draws else (firsts, seconds)
