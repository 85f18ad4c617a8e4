"""The words for a win of each side that the headers of the sides suggest."""

from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.games.draft import Draft
from tourpack_ilp.formats.text.names import key
from tourpack_ilp.formats.text.outcomes import DRAWS, VIEWS


def spellings(first: str, second: str) -> dict[str, int]:
    return {f"{text}{end}": won for text, won in ((first, 1), (second, -1)) for end in ("", "win", "wins", "won")}


def own_marks(layout: Draft) -> list[tuple[str, str]]:
    """The words that the headers of the sides give to each, such as home and away, or h and a."""
    table = layout.table
    first, second = (key(table.title(side)) for side in layout.sides)
    own = [*headers.marks_of(table.keys, layout.sides), (first, second)]
    return own + [(a[0], b[0]) for a, b in own if a[:1].isalpha() and b[:1].isalpha() and a[0] != b[0]]


def own_words(layout: Draft) -> dict[str, int]:
    """The words that mean the same under any header. Numbers do not, nor does a letter that may be a draw."""
    marks = (mark for mark in [*VIEWS, *own_marks(layout)] if not mark[0].isdigit())
    return {text: won for mark in marks for text, won in spellings(*mark).items() if text not in DRAWS}
