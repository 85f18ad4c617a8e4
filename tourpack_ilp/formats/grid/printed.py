"""Matrices and rankings as programs print them: NumPy, Sage, Mathematica, MATLAB and LaTeX."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.fields import without_size_line
from tourpack_ilp.formats.grid.rows import Grid, Row, grid_of
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.cells import is_zero
from tourpack_ilp.formats.text.entries import names_in
from tourpack_ilp.formats.text.source import Source

_NUMBER = r"(?:[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?(?:/\d++)?|True|False|true|false|nan|NaN)"
_BEFORE = r"\A(?:\s*+[#%].*+)*+\s*+(?:[\w.\[\]]++\s*+(?::?=|<-)\s*+)?(?:[\w.]++\s*+[(\[]\s*+(?:[A-Z]++,\s*+)?)*?"
_BRACKETS = re.compile(
    rf"{_BEFORE}(?P<body>[\[{{](?!,)(?:{_NUMBER}|\.\.\.|[\s,;\[\]{{}}()]++)++)(?:dtype|shape|.{{0,3}}\Z)", re.ASCII
)
_NOT_JSON = re.compile(r"[{(;TF]|\.\D|[\w.]\s+[-\w]")
_LATEX = re.compile(r"\\begin\{(\w*matrix|array)\*?\}\s*(?:\[\w\]|\{[lcr|\s]*\})?(.*?)(?:\\end\{|\Z)", re.DOTALL)
_GROUP = re.compile(r"[\[{(]([^\[\]{}()]*+)[\]})]")
_BUCKETS = re.compile(
    r"(?:\w[\w ]*+:?=\s*+|\w[\w ]*+:\s*+)?\[\s*+((?:(?:\{[^\[\]{}:]++\}|\[[^\[\]{}:]++\])[\s,]*+)++)\][\s,;]*+"
)


class Printed(NamedTuple):
    """`format` is what the brackets show the grid to hold, if they do."""

    grid: Grid
    format: str | None = None

    def with_format(self, options: ReadOptions) -> ReadOptions:
        if self.format == "choices":
            return replace(options, format="choices", header="no", lists=options.lists or "rows")
        return without_size_line(self.grid, replace(options, format=options.format or self.format))


def is_printed(head: str) -> bool:
    """JSON has a reader of its own."""
    if _are_buckets(head) or _LATEX.search(head):
        return True
    match = _BRACKETS.match(head)
    return bool(
        match
        and re.search(r"\w", match["body"])
        and (_NOT_JSON.search(match["body"]) or re.search(r"(?m)^[^#%\n]*[=(]", head[: match.start("body")]))
    )


def _are_buckets(head: str) -> bool:
    """Whether each line is a ranking as a list of tied sets, such as `[{1}, {2, 3}]`."""
    lines = [text for line in head.split("\n", 20)[:20] if (text := line.strip()) and not text.startswith(("#", "%"))]
    return bool(lines) and all(map(_BUCKETS.fullmatch, lines)) and (len(lines) > 1 or "{" in lines[0])


def printed_grid(source: Source) -> Printed | None:
    if not is_printed(source.head):
        return None
    if _are_buckets(source.head):
        return Printed(grid_of(_buckets(source)), "choices")
    text = source.text()
    if latex := _LATEX.search(text):
        if len(_LATEX.findall(text)) > 1:
            raise InputError("a second matrix: a file must hold exactly one")
        body = re.sub(r"(?m)(?<!\\)%.*|\\hline|\\(?:text|math)\w+|[${}]", "", latex[2])
        rows = [row.split("&") for row in re.split(r"\\\\(?:\[.*?\])?|\\cr\b", body)]
    else:
        match = _BRACKETS.match(text)
        if not match or "..." in match["body"]:
            raise InputError("the matrix is not printed in full, or holds more than numbers: save it as CSV or .npy")
        groups = _GROUP.findall(match["body"])
        parts = re.split(r"[;\n]", groups[0]) if len(groups) == 1 else groups
        rows = [re.findall(r"[^\s,]+", part) for part in parts]
    rows = [cells for row in rows if any(cells := [cell.strip() for cell in row])]
    if len(set(map(len, rows))) != 1:
        raise InputError("the rows of the matrix differ in length")
    is_square = all(len(row) == len(rows) and is_zero(row[v]) for v, row in enumerate(rows))
    return Printed(
        grid_of(enumerate(rows, 1), " in LaTeX" if latex else " in brackets"), "matrix" if is_square else None
    )


def _buckets(source: Source) -> Iterator[Row]:
    for line, raw in enumerate(source.lines(), 1):
        if (text := raw.strip()) and not text.startswith(("#", "%")):
            if not (match := _BUCKETS.fullmatch(text)):
                raise InputError(f"expected a ranking such as [{{1}}, {{2, 3}}] and found {shown(text)}", line=line)
            yield line, ["=".join(names_in(f"[{tied}]", ",")) for tied in _GROUP.findall(match[1])]
