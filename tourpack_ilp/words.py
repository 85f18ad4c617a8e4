"""Wording that messages share."""


def counted(count: float, one: str, many: str = "") -> str:
    """
    >>> counted(1, "cycle"), counted(1200, "vertex", "vertices")
    ('1 cycle', '1200 vertices')
    """
    return f"{count} {one if count == 1 else many or one + 's'}"
