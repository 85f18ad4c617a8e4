"""Wording that messages share."""


def counted(count: float, one: str, many: str = "") -> str:
    """
    >>> counted(1, "cycle"), counted(1200, "vertex", "vertices")
    ('1 cycle', '1200 vertices')
    """
    return f"{count} {one if count == 1 else many or one + 's'}"


def printable(text: str) -> str:
    """One line with its control and formatting characters spelled out."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
