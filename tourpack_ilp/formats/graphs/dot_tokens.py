"""The tokens of Graphviz's DOT language."""

import re
from collections.abc import Iterator

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.records import shown

Token = tuple[str, str, int]  # the kind, the text and the line; a keyword or a mark is its own kind

NAME, END = "name", "end"
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_QUOTED = r'"((?:[^"\\]++|\\.)*+)"'
_GAP = r"(?:\s++|//[^\n]*+|#[^\n]*+|/\*.*?\*/)*+"
_TOKEN = re.compile(
    rf"({_GAP})(?:(?P<mark>->|--|[][{{}};,:=])|(?P<quoted>{_QUOTED}(?:{_GAP}\+{_GAP}{_QUOTED})*+)"
    r"|(?P<bare>(?:[\w.]|[^\x00-\x7f\s])++|(?<![\w.])-[\d.]++)|(?P<html><)|(?P<end>\Z)|(?P<other>.))",
    re.DOTALL,
)
_PART = re.compile(rf"{_QUOTED}{_GAP}\+?{_GAP}", re.DOTALL)
_ESCAPE = re.compile(r'\\["\\\n]')
_UNESCAPED = {'\\"': '"', "\\\\": "\\\\", "\\\n": ""}
_ANGLE = re.compile("[<>]")


def _unquoted(text: str) -> str:
    if "\\" not in text and text.count('"') == 2:
        return text[1:-1]
    return "".join(_ESCAPE.sub(lambda match: _UNESCAPED[match[0]], part) for part in _PART.findall(text))


def _end_of_html(text: str, start: int, line: int) -> int:
    depth = 1
    for angle in _ANGLE.finditer(text, start):
        if not (depth := depth + (1 if angle[0] == "<" else -1)):
            return angle.end()
    raise InputError("an HTML string is not closed", line=line)


def tokens(text: str) -> Iterator[Token]:
    at, line = 0, 1
    while match := _TOKEN.match(text, at):
        kind, at = match.lastgroup, match.end()
        line += match[1].count("\n")
        found = match[kind or 0]
        if kind == "mark":
            yield found, found, line
        elif kind == "bare":
            yield found.lower() if found.lower() in _KEYWORDS else NAME, found, line
        elif kind == "quoted":
            yield NAME, _unquoted(found), line
        elif kind == "html":
            at = _end_of_html(text, at, line)
            yield NAME, (found := text[match.end() : at - 1]), line
        elif kind == END:
            yield END, "", line
            return
        elif found == '"':
            raise InputError("a quotation mark is not closed", line=line)
        else:
            raise InputError(f"DOT has no {shown(found)} here: put a name that has one in double quotes", line=line)
        line += found.count("\n")
