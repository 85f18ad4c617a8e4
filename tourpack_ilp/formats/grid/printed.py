"""Matrices and rankings as programs print them: NumPy, Sage, Mathematica, MATLAB and LaTeX."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, zip_longest

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.fields import without_size_line
from tourpack_ilp.formats.grid.rows import Grid, Row, grid_of
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.cells import is_zero
from tourpack_ilp.formats.text.entries import names_in
from tourpack_ilp.formats.text.source import Source

_NUMBER = r"(?:[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?(?:/\d++)?|True|False|true|false|nan|NaN)"
_REMARKS = r"\A(?:\s*+(?:[#%]|sage: |>>+ |In ?\[).*+)*+\s*+"  # comments, and the commands of a session
_NAME = r"(?:[\w.\[\]/]++\s*+(?::?=|<-|:(?=\s++(?:array|\[\[)))\s*+)"
_CALLS = r"(?:[A-Za-z][\w.]*+\s*+[(\[]\s*+(?:[A-Z]++,\s*+)?)*?"
_BRACKETS = re.compile(
    rf"{_REMARKS}(?P<before>{_NAME}?{_CALLS})(?P<body>[\[{{](?!,)(?:{_NUMBER}|\.\.\.|[\s,;\[\]{{}}()]++)++)"
    r"(?:\w++=.*+|.{0,4})\s*+\Z"
)
_PART = r"Columns? \d++(?: (?:through|and) \d++)?:?"  # MATLAB prints a wide matrix in parts
_BARE = re.compile(
    rf"{_REMARKS}(?:\w++ =[ \t]*+\n|(?={_NUMBER}(?:(?: ++{_NUMBER})++;[ \t]*+\n| *+&)))"
    rf"(?P<body>(?:{_NUMBER}|{_PART}|[\s;&\\]++)++).{{0,3}}\Z"
)
_NOT_JSON = re.compile(r"[{(;TF]|\.\D|[\w.]\s+[-\w]")
_LATEX = re.compile(r"(?s)\\begin\{(?:\w*matrix|array|tabular)\*?\}\s*(?:\[\w\]|\{[lcr|@{}\s]*\})?(.*?)(?:\\end\{|\Z)")
_IN_LATEX = re.compile(r'\s*+[\\$]|(?:%.*+|[^",;\t\\]|\\(?!begin))*+\\begin')  # and not in a cell of some table
_MARKUP = re.compile(r"(?<!\\)%.*|\\(?:hline|\w+rule|text\w+|math\w+)|(?<!\\)[${}]|\\(?=[_%])")
_GROUP = re.compile(r"[\[{(]([^\[\]{}()]*+)[\]})]")
_BUCKETS = re.compile(r"(?:\w[\w ]*+(?::?=|:)\s*+)?[\[{]\s*+((?:[\[{][^\[\]{}:]++[\]}][\s,]*+)++)[\]}][\s,;]*+")


def is_printed(head: str) -> bool:
    """JSON has a reader of its own."""
    if _are_buckets(head) or _BARE.match(head) or (_IN_LATEX.match(head) and _LATEX.search(head)):
        return True
    match = _BRACKETS.match(head)
    return bool(match and re.search(r"\w", match["body"]) and (match["before"] or _NOT_JSON.search(match["body"])))


def printed_grid(source: Source, options: ReadOptions) -> tuple[Grid, ReadOptions]:
    """The cells, and the options with what the brackets show them to be."""
    if _are_buckets(source.head):
        return grid_of(_buckets(source)), replace(options, format="choices", header="no", lists=options.lists or "rows")
    rows = [cells for row in _rows(source.text()) if any(cells := [cell.strip() for cell in row])]
    if len(set(map(len, rows))) != 1:
        raise InputError("the rows of the matrix differ in length")
    grid = grid_of(enumerate(rows, 1), " as printed")
    if all(len(row) == len(rows) and is_zero(row[v]) for v, row in enumerate(rows)):
        options = replace(options, format=options.format or "matrix")
    return grid, without_size_line(grid, options)


def _rows(text: str) -> Iterable[list[str]]:
    latex, match = _LATEX.findall(text), _BARE.match(text) or _BRACKETS.match(text)
    body = match["body"] if match else ""
    if len(latex) > 1 or re.search(r"[\]}]\s*+[\]}][\s,;]*+[\[{]\s*+[\[{]", body):
        raise InputError("a second matrix: a file must hold exactly one")
    if latex or "&" in body:
        return (row.split("&") for row in re.split(r"\\\\(?:\[.*?\])?|\\cr\b", _MARKUP.sub("", "".join(latex) or body)))
    if not body or "..." in body:
        raise InputError("the matrix is not printed in full, or holds more than numbers: save it as CSV or .npy")
    lines = _GROUP.findall(body)
    if len(lines) < 2:
        parts = (re.findall(r"[^;\n]*\w[^;\n]*", part) for part in re.split(_PART, "".join(lines) or body))
        lines = list(map(" ".join, zip_longest(*filter(None, parts), fillvalue="")))
    return (re.findall(r"[^\s,]+", line) for line in lines)


def _tied_sets(text: str) -> list[list[str]]:
    """Those of a ranking such as `[{1}, {2, 3}]`. Else nothing."""
    match = _BUCKETS.fullmatch(text)
    sets = [names_in(f"[{tied}]", ",") for tied in _GROUP.findall(match[1])] if match else []
    return sets if len({*chain(*sets)}) == sum(map(len, sets)) else []


def _are_buckets(head: str) -> bool:
    """A single line may as well be a matrix or a list of pairs, unless it has sets in a list."""
    lines = [text for line in head.split("\n", 20)[:20] if (text := line.strip()) and text[0] not in "#%"]
    are_sets = bool(lines) and all(map(_tied_sets, lines))
    return are_sets and (len(lines) > 1 or bool(re.search(r"\[\s*\{", lines[0])))


def _buckets(source: Source) -> Iterator[Row]:
    for line, raw in enumerate(source.lines(), 1):
        if (text := raw.strip()) and text[0] not in "#%":
            if not (sets := _tied_sets(text)):
                raise InputError(f"expected a ranking such as [{{1}}, {{2, 3}}] and found {shown(text)}", line=line)
            yield line, list(map("=".join, sets))
