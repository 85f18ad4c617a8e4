"""The words in which a cell says who won."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

from tourpack_ilp.formats.games.layout import Layout
from tourpack_ilp.formats.grid import headers
from tourpack_ilp.formats.grid.headers import key
from tourpack_ilp.formats.text.names import folded, untagged
from tourpack_ilp.formats.text.numbers import number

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


def spellings(first: str, second: str) -> dict[str, int]:
    return {f"{text}{end}": won for text, won in ((first, 1), (second, -1)) for end in ("", "win", "wins", "won")}


def own_marks(layout: Layout) -> list[tuple[str, str]]:
    """The words that the headers of the sides give to each, such as home and away, or h and a."""
    table = layout.table
    first, second = (key(table.title(side)) for side in layout.sides)
    own = [*headers.marks_of(table.keys, layout.sides), (first, second)]
    return own + [(a[0], b[0]) for a, b in own if a[:1].isalpha() and b[:1].isalpha() and a[0] != b[0]]


def own_words(layout: Layout) -> dict[str, int]:
    """The words that mean the same under any header. Numbers do not, nor does a letter that may be a draw."""
    marks = (mark for mark in [*VIEWS, *own_marks(layout)] if not mark[0].isdigit())
    return {text: won for mark in marks for text, won in spellings(*mark).items() if text not in DRAWS}


@lru_cache(maxsize=2**15)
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
    given = {part: won for text, won in pairs for part in ([text] if text in cells else text.split("|")) if part}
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
    if stroke and first == second in DRAWS:
        return 0
    return 1 if (first, second) in VIEWS else -1 if (second, first) in VIEWS else UNKNOWN
