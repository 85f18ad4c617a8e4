"""Text on its way into HTML or SVG."""

import html

from tourpack_ilp.words import printable


def escaped(text: object) -> str:
    """Safe as content and in a quoted attribute. Control characters, which XML cannot hold, are spelled out."""
    return html.escape(printable(str(text)))


def round_trip(cycle: tuple[str, ...]) -> str:
    return " → ".join((*cycle, cycle[0]))
