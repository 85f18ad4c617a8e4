r"""Labels in the files that we write. A character that could do harm there is spelled as its code, `\u{1b}`."""

import re

from tourpack_ilp.errors import InputError

_CODE = re.compile(r"\\u\{(10[0-9a-f]{4}|[0-9a-f]{0,5})\}")
_LATEST = {"edges": 2}  # the versions beyond 1
_ALWAYS = r"\\(?=u\{)|^ | $"


def escape(label: str, unsafe: str = "") -> str:
    """Spell out what is not printable, spaces at the ends, and each character that matches the pattern `unsafe`."""
    marked = {match.start() for match in re.finditer(f"{_ALWAYS}|{unsafe}" if unsafe else _ALWAYS, label)}
    spelled = (c if c.isprintable() and at not in marked else f"\\u{{{ord(c):x}}}" for at, c in enumerate(label))
    return "".join(spelled) or "\\u{}"


def unescape(text: str) -> str:
    return _CODE.sub(lambda match: chr(int(match[1], 16)) if match[1] else "", text)


def mark(format: str, version: int = 1) -> str:
    return f"tourpack-{format}-{version}"


def is_marked(text: str, format: str) -> bool:
    """Whether this start of a file carries our mark. A later version is refused."""
    match = re.search(rf"tourpack-{format}-\d+", text[:100])
    known = [mark(format, version) for version in range(1, _LATEST.get(format, 1) + 1)]
    if match and match[0] not in known:
        raise InputError(f"written as {match[0]} by a later tourpack, and this one reads {known[-1]}")
    return bool(match)
