"""Cutting up cells of several names: "Ajax vs PSV" into two sides, and a line into a count and an order."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from tourpack_ilp.formats.grid.roles import Role, role_of
from tourpack_ilp.formats.grid.rows import Grid, Row, filled
from tourpack_ilp.formats.grid.scores import looks_like_score
from tourpack_ilp.formats.text.entries import BETTER_THAN
from tourpack_ilp.formats.text.numbers import is_number

_SCORE = r"(?:\d{1,3}½?|½|1/2) ?[-–—:] ?(?:\d{1,3}½?|½|1/2)"
_AROUND_SCORE = re.compile(rf"(.+?)\s+({_SCORE})\s+(.+)")
_SCORE_LAST = re.compile(rf"(.+?):?\s+({_SCORE})")
_VERSUS = r"(?i:\s+(?:vs?\.?|versus)\s+)"
_VISITS = r"\s*@\s*|\s+at\s+"
_BEATS = r"(?i:\s+(?:beats?|def\.?|d\.|defeats|defeated|bt\.?|>|->|→)\s+)"
_DASHES = (r"\s+[-–—]\s+", r"[–—]", r"-", r"\s*:\s*", r"\s*/\s*")
_SAMPLE = 200
_MOST_COLUMNS = 60  # that are searched
_LONGEST = 300  # characters in a cell that names two sides
_BEFORE_ORDER = re.compile(  # a count, or the name or number of the voter
    r"(?i)(\d+)(?: ?[x×*]| (?:vote|ballot)\w*:?)?\s+([^>=→≻-].*)|([^>:,]+):\s+(.*)|(\d+)[.)]\s+(.*)"
)
_BEFORE_COMMAS = re.compile(r"^(\d+(?=[.)])|[^:,]+(?=:)).\s+")
_COUNT_AFTER = re.compile(r"(.*\S) ?[*×(] ?(\d+)\)?")


class Split(NamedTuple):
    """`between` matches what stands between the sides, and is empty where the score does."""

    column: int
    between: str
    has_score: bool
    has_pool: bool = True  # the same names stand on both sides

    @property
    def is_usual(self) -> bool:
        return self.between in ("", _VERSUS, _VISITS, _BEATS, *_DASHES)

    def parts(self, cell: str) -> tuple[str, ...] | None:
        """The two sides, and the score if the cell has it."""
        if len(cell) > _LONGEST:
            return None
        if not self.between:
            match = _AROUND_SCORE.fullmatch(cell)
            return match and (match[1], match[3], match[2])
        match = _SCORE_LAST.fullmatch(cell) if self.has_score else None
        sides = re.split(self.between, match[1] if match else cell)
        score = [match[2] if match else ""] * self.has_score
        return (*map(str.strip, sides), *score) if len(sides) == 2 and all(sides) else None

    def names(self, title: str) -> list[str]:
        marks = {_VISITS: ("away", "home"), _BEATS: ("winner", "loser")}.get(self.between, ("1", "2"))
        sides = list(marks) if self.between == _BEATS else [f"{title or 'side'} {mark}" for mark in marks]
        return [*sides, *["score"] * self.has_score]


def splits_in(grid: Grid, *, by_line: bool) -> list[Split]:
    """How each column can be cut in two, or else each whole line."""
    if by_line and grid.separator != " ":
        return []
    tried = _joined(grid) if by_line else grid
    columns = range(min(max(len(cells) for _, cells in tried.head), _MOST_COLUMNS))
    return [split for column in columns if (split := _split_of(tried, column, by_line))]


def _joined(grid: Grid) -> Grid:
    return Grid(lambda: ((line, [" ".join(cells)]) for line, cells in grid.rows()), ",")


def sides_apart(grid: Grid, column: int) -> Grid | None:
    """The grid with the parts of this column's cells as further columns, under a header in its first row."""
    key = "apart", column
    for by_line in (False, True):
        for split in () if key in grid.kept else splits_in(grid, by_line=by_line):
            if split.column == column:
                grid.kept[key] = replace(_apart(_joined(grid) if by_line else grid, split), where=grid.where)
    return grid.kept.get(key)


def _split_of(grid: Grid, column: int, is_line: bool) -> Split | None:
    """Any word parts the sides if it stands once in nearly every cell, with one pool of names on both sides of it."""
    cells = filled([row[column] for _, row in grid.head[:_SAMPLE] if column < len(row)])
    if role_of(cells) is not Role.TEXT or 2 * sum(bool(re.search(r"[^\W\d_eE]", cell)) for cell in cells) < len(cells):
        return None
    inner = Counter(word for cell in cells for word in set(cell[:_LONGEST].split()[1:-1]))
    usual = [rf"\s+{re.escape(word)}\s+" for word, _ in inner.most_common(3) if not is_number(word)]
    has_score = 2 * sum(bool(_SCORE_LAST.fullmatch(cell[:_LONGEST])) for cell in cells) > len(cells)
    for between in ("", _VERSUS, _VISITS, _BEATS, _DASHES[0], *([] if is_line else [*usual, *_DASHES[1:]])):
        split = Split(column, between, has_score or not between)
        found = [parts for cell in cells if (parts := split.parts(cell))]
        firsts, seconds = ({parts[side] for parts in found} for side in (0, 1))
        has_pool = bool(firsts & seconds) and 10 * sum(parts[0] == parts[1] for parts in found) <= len(found)
        fits = bool(found) and len(cells) - len(found) <= min(len(found), 2 + len(cells) // 5)
        if fits and (has_pool or between in (_VERSUS, _BEATS)):
            return split._replace(has_pool=has_pool)
    return None


def _apart(grid: Grid, split: Split) -> Grid:
    column = split.column
    start = next(at for at, (_, cells) in enumerate(grid.head) if column < len(cells) and split.parts(cells[column]))
    width = max(len(cells) for _, cells in grid.head)
    line, first = grid.head[start]
    above = [
        row for row in grid.head[:start] if len(row[1]) > column and len(filled(row[1])) >= min(2, len(filled(first)))
    ]
    games = [
        row for row in above if any(map(looks_like_score, row[1]))
    ]  # their cell is damaged, and they are no header
    line = games[0][0] if games else line
    line, header = next((row for row in reversed(above) if row[0] < line), (line - 1, []))
    title = header[column] if header else ""
    names = split.names(title)
    if not header and width == 2 and not split.has_score and split.between != _BEATS:
        header = ["result" * (at != column) for at in range(2)]
    if split.has_score:  # the score of the cell is the one that counts, and any other is held against it
        header = [f"{name}'" if name.casefold() == "score" else name for name in header]
    rows = partial(_rows, grid, split, (line, [*header, *[""] * (width - len(header)), *names]), width)
    return Grid(rows, grid.separator)


def _rows(grid: Grid, split: Split, header: Row, width: int) -> Iterator[Row]:
    yield header
    parts_of, added = lru_cache(2**16)(split.parts), 2 + split.has_score
    for line, cells in grid.rows():
        if line > header[0]:
            own = cells[:width] + [""] * (width - len(cells))
            if own[split.column] and own[split.column] == header[1][split.column]:
                continue
            cell, own[split.column] = own[split.column], ""
            is_heading = not any(own) and not (split.has_score and re.search(r"\d ?[-–—:] ?\d", cell)) and width > 1
            parts = parts_of(cell) or ((cell, "", "") if is_heading else ("", cell, ""))[:added]
            yield line, [*own, *parts, *cells[width:]]


def by_lines(grid: Grid) -> Grid | None:
    """Where most lines are orders, which a space does not split, the grid with each in one cell."""
    if grid.separator == "," and all(_BEFORE_COMMAS.match(cells[0]) and len(cells) > 2 for _, cells in grid.head):
        rows = ((line, ", ".join(cells)) for line, cells in grid.rows())
        kept = [(line, _BEFORE_COMMAS.split(text, 1)[-2:]) for line, text in rows]
        return replace(grid, rows=lambda: iter(kept))
    texts = [" ".join(cells) for _, cells in grid.head]
    marks = [len(re.findall(f"{BETTER_THAN}|=", text)) for text in texts if re.search(BETTER_THAN, text)]
    if grid.separator != " " or 2 * len(marks) <= len(texts) or max(marks) < 2:
        return None
    has_prefix = 2 * sum(bool(_BEFORE_ORDER.fullmatch(text)) for text in texts) > len(texts)

    has_counts = any(_COUNT_AFTER.fullmatch(text) and text.count("(") < 2 for text in texts)

    def split(text: str) -> list[str]:
        if has_counts:
            return [after[2], after[1]] if (after := _COUNT_AFTER.fullmatch(text)) else ["1", text]
        match = _BEFORE_ORDER.fullmatch(text) if has_prefix else None
        return filled(list(match.groups(""))) if match else [""] * has_prefix + [text]

    return replace(grid, rows=lambda: ((line, split(" ".join(cells))) for line, cells in grid.rows()), separator=",")
