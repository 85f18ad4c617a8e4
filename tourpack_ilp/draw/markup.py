"""Text on its way into HTML or SVG."""

import html


def escaped(text: object) -> str:
    """Safe as content and in a quoted attribute. Control characters, which XML cannot hold, are spelled out."""
    plain = str(text)
    if not plain.isprintable():
        plain = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in plain)
    return html.escape(plain)


def round_trip(cycle: tuple[str, ...]) -> str:
    return " → ".join((*cycle, cycle[0]))
