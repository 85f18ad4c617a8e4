"""A ranking as a table: its rows, and how they look in a terminal and in a notebook."""

import unicodedata
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

_LONG_FROM = 1_000  # rows: a table for people then has only the first ones
_FIRST_ROWS = 20
_WIDEST_CELL = 32  # a longer label pushes its own row out, and not every row


class Standing(NamedTuple):
    """One side's row. `best`, `worst` and `exact` are None unless places were asked for."""

    place: int
    label: str
    won: float
    lost: float
    won_in_upsets: float
    lost_in_upsets: float
    best: int | None = None
    worst: int | None = None
    exact: bool | None = None


def is_long(n: int) -> bool:
    return n >= _LONG_FROM


def plain(number: float) -> str:
    """With no exponent.

    >>> plain(1e-07), plain(3)
    ('0.0000001', '3')
    """
    return f"{Decimal(str(number)):f}"


def text_table(rows: Sequence[Standing], *, ranges: bool, upsets_over: Mapping[str, str] | None = None) -> list[str]:
    """The heading and a line for each row. `upsets_over` fills a last column."""
    cells = _cells(rows, ranges)
    widths = [min(_WIDEST_CELL, max(map(_width, column))) for column in zip(*cells, strict=True)]
    lasts = ["upsets over" if upsets_over else "", *((upsets_over or {}).get(row.label, "") for row in rows)]
    lines = []
    for line, last in zip(cells, lasts, strict=False):
        gaps = [" " * (width - _width(cell)) for cell, width in zip(line, widths, strict=True)]
        place, _, *numbers = map(str.__add__, gaps, line)
        lines.append("  ".join([f"{place} {line[1]}{gaps[1]}", *numbers, last]).rstrip())
    return lines


def html_table(rows: Sequence[Standing], caption: str, notes: Sequence[str], *, ranges: bool) -> str:
    from tourpack_ilp.draw.markup import escaped  # loads numpy

    def html_row(line: Sequence[str], tag: str) -> str:
        sides = ["left" if column == 1 else "right" for column in range(len(line))]
        cells = zip(sides, map(escaped, line), strict=True)
        return "<tr>" + "".join(f'<{tag} style="text-align:{side}">{cell}</{tag}>' for side, cell in cells) + "</tr>\n"

    heading, *lines = _cells(rows, ranges)
    return (
        # Without these classes, a notebook reads the text between two dollar signs as a formula.
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{escaped(caption)}</p>\n'
        f"<table><thead>{html_row(heading, 'th')}</thead>\n"
        f"<tbody>{''.join(html_row(line, 'td') for line in lines)}</tbody></table>\n"
        f"{''.join(f'<p>{escaped(note)}</p>' for note in notes)}</div>"
    )


def _cells(rows: Sequence[Standing], ranges: bool) -> list[list[str]]:
    has_places = ranges and any(row.best for row in rows)
    cells = [["", "", *["places"] * has_places, "won", "lost", "won in upsets", "lost in upsets"]]
    for row in rows[:_FIRST_ROWS] if is_long(len(rows)) else rows:
        label = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in row.label)
        places = f"{row.best}" + f"..{row.worst}" * (row.best != row.worst) + "?" * (not row.exact)
        numbers = map(plain, (row.won, row.lost, row.won_in_upsets, row.lost_in_upsets))
        cells.append([f"{row.place}.", label, *[places] * has_places, *numbers])
    return cells


def _width(text: str) -> int:
    """In the columns of a terminal."""
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
