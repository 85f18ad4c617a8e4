"""What the pictures share: the frame with its caption and legend, and labels cut to fit."""

import unicodedata
from dataclasses import dataclass

from tourpack_ilp.draw.markup import escaped

INK = "#1f2933"
MUTED = "#616e7c"
PALE = "#e4e8ed"
LINE = 11  # room for one label

_LONGEST_LABEL = 36
_MARGIN = 20
_LEGEND_ROW = 20
_TALL = 1_300


@dataclass(frozen=True)
class Figure:
    """SVG elements within a box. Each legend entry is a sample, within 24 × 12 units, and its meaning.

    The middle of the first vertex's row lies at the height `first_row`, and each next one `pitch` lower.
    """

    body: str
    width: float
    height: float
    legend: list[tuple[str, str]]
    first_row: float
    pitch: float


def round_step(pitch: float, room: float) -> int:
    """The least round number of places that takes this much room, when one place takes `pitch`."""
    steps = (digit * 10**power for power in range(7) for digit in (1, 2, 5))
    return next(int(step) for step in steps if step * pitch >= room)


def clipped(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"


def text_width(text: str, size: float) -> float:
    """A generous guess, since the font is the reader's."""

    def ems(character: str) -> float:
        if not character.isprintable():
            return 0.6 * len(escaped(character))
        if character in "MWmw@%…" or unicodedata.east_asian_width(character) in "WF":
            return 1.0
        return 0.75 if character.isupper() else 0.33 if character in " .,:'()ijlt" else 0.62

    return size * sum(map(ems, text))


def framed(figure: Figure, caption: str) -> str:
    widths = [figure.width, text_width(caption, 15), *(34 + text_width(words, 12) for _, words in figure.legend)]
    width = round(max(widths)) + 2 * _MARGIN
    top, legend_height = _MARGIN + 30, _LEGEND_ROW * len(figure.legend)
    legend_top = round(top + figure.height) + 16
    height = legend_top + legend_height + _MARGIN - 6
    if figure.height > _TALL:  # the legend goes first, where it will be seen
        legend_top, top = top - 4, top + legend_height + 10
    legend = "".join(
        f'<g transform="translate({_MARGIN} {legend_top + _LEGEND_ROW * row})">{sample}'
        f'<text x="34" y="10" fill="{MUTED}">{escaped(words)}</text></g>\n'
        for row, (sample, words) in enumerate(figure.legend)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="tourpack" role="img" aria-label="{escaped(caption)}" '
        f'width="{width}" height="{height}" viewBox="0 0 {width} {height}" style="max-width:100%;height:auto" '
        f'font-family="system-ui, Helvetica, Arial, sans-serif" font-size="12" fill="{INK}">\n'
        f'<rect width="{width}" height="{height}" rx="8" fill="#fff"/>\n'
        f'<text x="{_MARGIN}" y="{_MARGIN + 12}" font-size="14" font-weight="600">{escaped(caption)}</text>\n'
        f'<g transform="translate({round((width - figure.width) / 2)} {top})">\n{figure.body}</g>\n{legend}</svg>\n'
    )
