"""Both sides in one cell, as in "Ajax vs PSV" or "Ajax 2-1 PSV": the grid with a column for each."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from tourpack_ilp.formats.games.columns import sharing_names
from tourpack_ilp.formats.grid.roles import Role, role_of
from tourpack_ilp.formats.grid.rows import Grid, Row, filled
from tourpack_ilp.formats.grid.scores import compare_cell, looks_like_score
from tourpack_ilp.formats.grid.table import plain_table
from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.text.numbers import is_number

_SCORE = r"(?:\d{1,3}½?|½|1/2) ?[-–—:] ?(?:\d{1,3}½?|½|1/2)"
_AROUND_SCORE = re.compile(rf"(.+?)\s+({_SCORE})\s+(.+)")
_SCORE_LAST = re.compile(rf"(.+?):?\s+({_SCORE})")
_VERSUS = r"(?i:\s+(?:vs?\.?|versus)\s+)"
_VISITS = r"\s*@\s*|\s+at\s+"
_BEATS = r"(?i:\s+(?:beats?|def\.?|d\.|defeats|defeated|bt\.?|>|->|→)\s+)"
_DASHES = (r"\s+[-–—]\s+", r"[–—]", r"-", r"\s*:\s*", r"\s*/\s*")
_ORDER = re.compile(r"[^>=~]+ [>=~] \D[^>=~]* [>=~] [^\W\d]")  # of three or more names: a list, and no game
_SAMPLE = 200
_LONGEST = 300  # characters in a cell that names two sides


class _Split(NamedTuple):
    """`between` matches what stands between the sides, and is empty where the score does."""

    column: int
    between: str
    has_score: bool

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


def with_sides_apart(grid: Grid, given: str | None = None) -> Grid | None:
    """The grid with the parts of such a cell as further columns. `given` names the column."""
    if not given and any(_ORDER.match(" ".join(cells)) for _, cells in grid.head[:_SAMPLE]):
        return None
    whole = Grid(lambda: ((line, [" ".join(cells)]) for line, cells in grid.rows()), ",")
    for tried in [grid, whole] if grid.separator == " " else [grid]:
        if not given and (sharing_names(plain_table(grid)) if tried is grid else all(len(r) < 3 for _, r in grid.head)):
            continue  # the sides have columns of their own, and their names may have a dash or a stroke
        splits = [
            split
            for column in range(min(max(len(cells) for _, cells in tried.head), 60))
            if (split := _split_of(tried, column, tried is whole))
        ]
        for split in splits:
            apart, title = _apart(tried, split)
            if given.casefold() in (title.casefold(), str(split.column + 1)) if given else len(splits) == 1:
                if not given and split.between not in ("", _VERSUS, _VISITS, _BEATS, *_DASHES):
                    _doubt_verb(apart, split)
                return replace(apart, where=grid.where)
    return None


def _doubt_verb(apart: Grid, split: _Split) -> None:
    """An unknown word may mean "lost to", and then the score is the winner's first."""
    (line, header), *rows = apart.head
    for column in range(len(header)):
        if len(rows) > 2 and {compare_cell(cells[column]) for _, cells in rows} - {0} == {1}:
            cause = "the first score is never the lower, so the word between the sides may say who won"
            offer = Offer("If the scores are in the order of the sides", f"--sides {split.column + 1}")
            raise question(cause, offer, Offer("If the second side won", f"{offer.options} --better low"), line=line)


def _split_of(grid: Grid, column: int, is_line: bool) -> _Split | None:
    """Any word parts the sides if it stands once in nearly every cell, with one pool of names on both sides of it."""
    cells = filled([row[column] for _, row in grid.head[:_SAMPLE] if column < len(row)])
    if role_of(cells) is not Role.TEXT or 2 * sum(bool(re.search(r"[^\W\d_eE]", cell)) for cell in cells) < len(cells):
        return None
    inner = Counter(word for cell in cells for word in set(cell[:_LONGEST].split()[1:-1]))
    usual = [rf"\s+{re.escape(word)}\s+" for word, _ in inner.most_common(3) if not is_number(word)]
    has_score = 2 * sum(bool(_SCORE_LAST.fullmatch(cell[:_LONGEST])) for cell in cells) > len(cells)
    for between in ("", _VERSUS, _VISITS, _BEATS, _DASHES[0], *([] if is_line else [*usual, *_DASHES[1:]])):
        split = _Split(column, between, has_score or not between)
        found = [parts for cell in cells if (parts := split.parts(cell))]
        firsts, seconds = ({parts[side] for parts in found} for side in (0, 1))
        has_pool = bool(firsts & seconds) and 10 * sum(parts[0] == parts[1] for parts in found) <= len(found)
        fits = bool(found) and len(cells) - len(found) <= min(len(found), 2 + len(cells) // 5)
        if fits and (has_pool or between in (_VERSUS, _BEATS)):
            return split
    return None


def _apart(grid: Grid, split: _Split) -> tuple[Grid, str]:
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
    return Grid(rows, grid.separator), title


def _rows(grid: Grid, split: _Split, header: Row, width: int) -> Iterator[Row]:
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
