"""Text as rows of cells, whatever its separator, quoting and comments."""

import csv
import os
import re
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from typing import Any, cast

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.sizes import MAX_LINE, MAX_VERTICES
from tourpack_ilp.formats.text.source import Source

Row = tuple[int, list[str]]  # the line and its cells

_SEPARATORS = ("\t", ";", "|", ",", " ")  # where two fit equally well, the earlier is taken
_DECLARED = re.compile(r'\s*"?sep=(.)"?[\s,;]*', re.IGNORECASE)
_COMMENT = re.compile(r"[ \t]*(#+|%+|//)(\s?)")
_WORD = re.compile(r'"([^"]*)"(?!\S)|(?<!\S)#\s.*|(\{[^{]*\}(?=\s*$)|\S+)')
_MOST_CELLS = 2 * MAX_VERTICES
_MOST_KEPT = 2**20  # bytes: the rows of a larger file are not held in memory


@dataclass(frozen=True)
class Grid:
    """`rows()` gives the rows that are not blank, with their cells stripped, and may be called again."""

    rows: Callable[[], Iterator[Row]]
    separator: str = ""  # a space stands for any white space, and nothing for a sheet
    where: str = ""  # which sheet, for the line that says how the file was read
    remark: Row | None = None  # the comment just above the first row, which may be a header
    header: str | None = None  # yes or no, where the user has said so
    comments: str = ""  # all those in the head of the file

    @cached_property
    def head(self) -> list[Row]:
        """The first rows, to judge the layout by."""
        rows, cells = [], 0
        for row in islice(self.rows(), 1000):
            rows.append(row)
            if (cells := cells + len(row[1])) > 50_000:
                break
        return rows

    @cached_property
    def kept(self) -> dict[object, Any]:
        """What was slow to take from the rows, for the next reading of them."""
        return {}

    def without(self, lines: Container[int]) -> "Grid":
        return replace(self, rows=lambda: (row for row in self.rows() if row[0] not in lines)) if lines else self

    def remarks(self, line: int) -> str:
        """The comments, and the titles above this line."""
        return "\n".join([self.comments, *(" ".join(cells) for at, cells in self.head if at < line)])

    @property
    def usual_decimal(self) -> str | None:
        return "point" if self.separator in (",", "") else None


def grid_of(rows: Iterable[Row], where: str = "") -> Grid:
    """Rows in memory, the header first if there is one. Numbers have a decimal point, and a missing value is ""."""
    kept = [(line, cells) for line, row in rows if any(cells := [cell.strip() for cell in row])]
    width = max((len(cells) for _, cells in kept), default=0)
    return Grid(lambda: ((line, cells + [""] * (width - len(cells))) for line, cells in kept), where=where)


def usual_width(rows: Iterable[Row]) -> int:
    widths = Counter(len(cells) for _, cells in rows)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def words(text: str) -> list[str]:
    if '"' in text or "#" in text or "{" in text:
        return [match[match.lastindex] for match in _WORD.finditer(text) if match.lastindex]
    return text.split(None, _MOST_CELLS)


def _cells(text: str, separator: str, rest: Iterable[str] = ()) -> list[str]:
    """One record, which takes more lines from `rest` while a quote is open."""
    if separator == " ":
        return words(text)
    if '"' not in text:
        return list(map(str.strip, text.split(separator, _MOST_CELLS)))
    lines, is_open = chain([text], rest), text.count('"') % 2 == 1
    usual = csv.field_size_limit(MAX_LINE)  # which holds for the whole process
    try:
        return list(map(str.strip, next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=is_open))))
    finally:
        csv.field_size_limit(usual)


def _is_comment(text: str, separator: str) -> bool:
    """`#1,Ajax` is data, and so is a header whose first column is `#`."""
    match = _COMMENT.match(text)
    return match is not None and (separator == " " or match[2] not in ("", separator) or separator not in text)


def _rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    numbered = enumerate(lines, 1)
    rest = (text for _, text in numbered)
    is_delimited = separator not in " |"
    for line, text in numbered:
        if is_delimited and line > 1 and text[:1].isalnum() and '"' not in text and len(text) < _MOST_CELLS:
            yield line, [*map(str.strip, text.split(separator))]  # nearly every line, and spared what follows
            continue
        if text[:1] in "#%/ \t" and _is_comment(text, separator):
            continue
        if line == 1 and _DECLARED.fullmatch(text):
            continue
        try:
            cells = _cells(text.lstrip("\x1a"), separator, rest)
        except csv.Error:
            raise InputError("a quotation mark is not closed", line=line) from None
        if len(cells) > _MOST_CELLS:
            raise InputError(
                f"a row of over {_MOST_CELLS:,} cells, and the limit is {MAX_VERTICES:,} vertices", line=line
            )
        if any(cells) and (separator != "|" or text.strip("|-: \n")):  # not the rule of a Markdown table
            yield line, cells


def _fit(lines: list[str], separator: str) -> float:
    """The share of the rows that have the usual width, where that is two or more."""
    rows: list[Row] = []
    with suppress(InputError):
        rows.extend(row for row in _rows(lines, separator))
    width = usual_width(row for row in rows if len(row[1]) > 1)
    near = sum(1 if len(cells) == width else 0.9 * (len(cells) > 1) for _, cells in rows)
    return near / len(rows) if rows else 0


def _separator(head: str) -> str:
    if declared := _DECLARED.fullmatch(head.partition("\n")[0]):
        return declared[1] if declared[1] != '"' else ","
    head = re.sub(r"(?m)^[#%]+ .*| \{[^{\n]*\}$", "", head)  # comments, and the attributes in a networkx edge list
    head = re.sub(r'(?<![^\s,;|])"(?:[^"]|"")*+"', "quoted", head)
    lines = [f"{line}\n" for line in head.split("\n")[:200]]
    fits = {separator: _fit(lines, separator) for separator in _SEPARATORS if separator in head}
    spaced = fits.pop(" ", 0)
    best = max(fits, key=lambda separator: fits[separator], default=" ")
    if best == "\t" and spaced > fits[best] and spaced == 1:  # tabs and spaces in one file
        return " "
    return best if fits.get(best, 0) > 0.3 else " "


def text_grid(source: Source) -> Grid:
    if "grid" not in source.kept:
        source.kept["grid"] = _text_grid(source)
    return cast(Grid, source.kept["grid"])


def _text_grid(source: Source) -> Grid:
    separator = _separator(source.head)
    remark = None
    for line, text in enumerate(source.head.split("\n"), 1):
        if _is_comment(text, separator):
            with suppress(csv.Error):
                remark = line, _cells(_COMMENT.sub("", text, count=1) + "\n", separator)
        elif text.strip():
            break
    comments = "\n".join(text for text in source.head.split("\n") if _is_comment(text, separator))
    if source.file().seek(0, os.SEEK_END) > _MOST_KEPT:
        return Grid(lambda: _rows(source.lines(), separator), separator, remark=remark, comments=comments)
    return Grid(list(_rows(source.lines(), separator)).__iter__, separator, remark=remark, comments=comments)
