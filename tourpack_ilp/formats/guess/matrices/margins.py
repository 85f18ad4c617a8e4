"""A matrix inside a wider table: among totals, ranks and ratings, with its labels last, or with games in its cells."""

import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import takewhile

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.cross import is_game, points_in
from tourpack_ilp.formats.grid.roles import Role, role_of
from tourpack_ilp.formats.grid.rows import Grid, Row, filled
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.matrices.shapes import Shape, are_numbered
from tourpack_ilp.formats.guess.words import MARGIN_TITLE
from tourpack_ilp.formats.layouts import Matrix, Ranges
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.cells import BLANK, is_entry, is_zero
from tourpack_ilp.formats.text.names import folded, key
from tourpack_ilp.formats.text.numbers import number

_WIDEST = 1200  # columns: a frame is held in memory whole
_MARGIN = 12  # rows or columns around the matrix


def framed(grid: Grid) -> Shape | None:
    """None for what is no matrix, and for a plain one."""
    width = max(len(cells) for _, cells in grid.head)
    if not 3 <= width <= _WIDEST or len(grid.head) > width + _MARGIN:
        return None
    if (
        role_of(cell for _, cells in grid.head for cell in (*cells[:3], *cells[-3:]) if not is_entry(cell))
        is Role.EMPTY
    ):
        return None
    rows = [row for _, row in zip(range(width + _MARGIN + 1), grid.rows(), strict=False)]
    if len(rows) > width + _MARGIN:
        return None
    starts = [at for at, (_, cells) in enumerate(rows[:6]) if len(filled(cells)) > 1]
    starts = [at for at in starts if all(2 * len(filled(cells)) <= width + 1 for _, cells in rows[:at])]
    for at in starts:
        body = [(line, cells + [""] * (width - len(cells))) for line, cells in rows[at + 1 :]]
        line, top = rows[at]
        for header in [top + [""] * (width - len(top)), *[["", *top]] * (len(top) == width - 1)]:
            if frame := _by_names((line, header), body):
                may_be_short = frame.has_games and frame.outside  # some short forms are the whole name
                return ((may_be_short and _by_diagonal((line, header), body)) or frame).shape()
    for at in starts[:3]:
        padded = [(line, cells + [""] * (width - len(cells))) for line, cells in rows]
        if frame := _by_diagonal(padded[at], padded[at + 1 :]):
            return frame.shape()
        if at == starts[0] and (frame := _by_diagonal((rows[at][0], [""] * width), padded[at:])):
            return frame.shape(line for line, _ in rows[:at])
    return None


class _Frame:
    """The rows `inside` have their labels in one column and their entries in `block`, in the order of the rows."""

    def __init__(self, header: Row, inside: list[Row], outside: list[Row], label: int, block: list[int]) -> None:
        self.line, self.header = header
        self.inside, self.outside, self.block = inside, outside, block
        self.entries = [[cells[column] for column in block] for _, cells in inside]
        self.cells = {cell for u, row in enumerate(self.entries) for cell in row[:u] + row[u + 1 :]}
        self.points = points_in(self.cells)
        self.has_games = any(map(is_game, self.cells))
        self.extras = [c for c in sorted(set(range(len(self.header))) - {*block, label}) if any(self.column(c))]
        self.is_numbered = all(self.header[column].rstrip(".").isdigit() for column in block)
        names = (
            c for c in self.extras if role_of(self.column(c)) is Role.TEXT and len(set(self.column(c))) == len(block)
        )
        self.label = next(names, label) if self.is_numbered and role_of(self.column(label)) is not Role.TEXT else label
        self.is_labelled_last = label > max(block)

    def column(self, column: int) -> list[str]:
        return [cells[column] for _, cells in self.inside]

    def holds_entries(self) -> bool:
        names = self.column(self.label)
        texts = (cells for cells in map(self.column, self.extras) if role_of(cells) is Role.TEXT)
        if any(cells != names and set(cells) & set(names) for cells in texts):  # opponents
            return False
        return 2 * sum(is_entry(cell) or is_game(cell) or cell in self.points for cell in self.cells) > len(self.cells)

    def _value(self, cell: str) -> Decimal:
        return self.points.get(cell) or number(cell) or number(cell, "comma") or Decimal(0)

    def _is_whole(self, cell: str) -> bool:
        return (value := self._value(cell)) == value.to_integral_value()

    def _are_totals(self, stated: list[str], lines: list[list[str]]) -> bool:
        """Whether these are the sums of the rows or columns, and too varied to be so by chance."""
        value = {cell: self._value(cell) for cell in self.cells}
        sums = [sum((value[cell] for cell in line[:u] + line[u + 1 :]), Decimal(0)) for u, line in enumerate(lines)]
        totals = [number(cell) or number(cell, "comma") or Decimal(0) for cell in stated]
        is_close = all(abs(total - found) <= Decimal("0.02") for total, found in zip(totals, sums, strict=True))
        return is_close and len(set(sums)) > 1 < max(sums) and len(sums) > 2

    def has_row_totals(self) -> bool:
        return any(self._are_totals(self.column(column), self.entries) for column in self.extras)

    def _is_margin(self, column: int) -> bool:
        """Whether this column cannot be that of a side whose row is missing."""
        name, cells = self.header[column], self.column(column)
        is_beyond = (column < self.label < min(self.block)) or (column > self.label > max(self.block))
        if is_beyond or _is_summary(name) or (self.is_numbered and not name.isdigit()):
            return True
        if self.has_games:
            return not any(map(is_game, cells))
        are_whole = all(map(self._is_whole, self.cells))
        return role_of(cells) is Role.TEXT or (are_whole and not all(map(self._is_whole, cells)))

    def _is_footer(self, cells: list[str]) -> bool:
        entries = [cells[column] for column in self.block]
        if not any(entries):
            return True
        if _is_summary(cells[self.label]) or (self.has_games and not any(map(is_game, entries))):
            return True
        return self._are_totals(entries, [list(column) for column in zip(*self.entries, strict=True)])

    def shape(self, titles: Iterable[int] = ()) -> Shape | None:
        if not (self.extras or self.outside or self.is_labelled_last or self.has_games or self.points):
            return None
        strays = [row for row in self.outside if not self._is_footer(row[1])]
        if strays and (
            self.has_games or self.is_labelled_last or any(_is_summary(self.header[c]) for c in self.extras)
        ):
            line, cells = strays[0]
            raise InputError(f"the row {shown(cells[self.label])} has no column of its own", line=line)
        if strays or not (all(map(self._is_margin, self.extras)) or self.has_row_totals()):
            return None
        skip = Ranges.of(sorted([*titles, *(line for line, _ in self.outside)]))
        layout = Matrix(header=self.line if any(self.header) else None, skip=skip, label=self.label, block=self.block)
        return Shape(layout, self.header[self.label], self.column(self.label))


def _is_summary(name: str) -> bool:
    return headers.is_total(name) or name in ("#", "%") or bool(MARGIN_TITLE.fullmatch(key(name)))


def _simple(name: str) -> str:
    """R writes `Man.Utd` above the column of Man Utd, and a rank may end in a full stop."""
    return re.sub(r"[\s.]", "", folded(name))


def _edges(width: int) -> list[int]:
    return list(dict.fromkeys(c for c in (*range(5), *range(width - 1, width - 4, -1)) if 0 <= c < width))


def _by_names(header: Row, body: list[Row]) -> _Frame | None:
    """The rows whose labels are in the header too."""
    for label in _edges(len(header[1])):
        place = {_simple(name): c for c, name in reversed(list(enumerate(header[1]))) if name and c != label}
        found = [place.get(_simple(cells[label])) for _, cells in body]
        block = [column for column in found if column is not None]
        if (
            len(block) > 1 + (len(block) < len(body))
            and 2 * len(block) > len(body)
            and sorted(block) == list(range(min(block), max(block) + 1))
        ):
            inside = [row for row, column in zip(body, found, strict=True) if column is not None]
            outside = [row for row, column in zip(body, found, strict=True) if column is None]
            names = [cells[label].rstrip(".") for _, cells in inside]
            if label and all(map(is_entry, names)) and not (len(names) > 2 and are_numbered(names)):
                continue
            frame = _Frame(header, inside, outside, label, block)
            diagonal = [row[u] for u, row in enumerate(frame.entries)]
            if frame.holds_entries() and (not frame.is_numbered or all(map(_is_no_game, diagonal))):
                return frame
    return None


def _is_no_game(cell: str) -> bool:
    return is_zero(cell) or not (is_entry(cell) or is_game(cell))


def _by_diagonal(header: Row, body: list[Row]) -> _Frame | None:
    """Where the header has short forms of the names or nothing, the empty diagonal shows which columns are whose."""
    width = len(header[1])
    texts = [c for c in _edges(width) if role_of(cells[c] for _, cells in body) is Role.TEXT]
    if not texts:
        return None
    label = max(texts, key=lambda c: (len({cells[c] for _, cells in body if not is_entry(cells[c])}), -c))
    inside = list(takewhile(lambda row: row[1][label] and not _is_summary(row[1][label]), body))
    while inside and len(filled(inside[-1][1])) < 2 and len(inside) >= width:
        inside.pop()
    names, n = [folded(cells[label]) for _, cells in inside], len(inside)
    if n < 3 or len(set(names)) < n:
        return None
    frames = []
    for start in range(min(width - n + 1, _MARGIN)):
        block, diagonal = list(range(start, start + n)), [cells[start + u] for u, (_, cells) in enumerate(inside)]
        titles = [folded(header[1][column]) for column in block]
        if label in block or not all(map(_is_no_game, diagonal)) or any(map(_is_summary, titles)):
            continue
        are_data = 2 * sum(is_entry(title) or is_game(title) for title in titles) > n and not are_numbered(titles)
        if are_data and any(header[1]):
            continue
        if any(title in names and names[u] != title for u, title in enumerate(titles)):
            continue
        frame = _Frame(header, inside, body[n:], label, block)
        if not frame.holds_entries():
            continue
        is_marked = all(cell.lower() in BLANK or not is_entry(cell) for cell in diagonal)
        is_full = 4 * sum(cell.lower() in BLANK for row in frame.entries for cell in row) <= n * (n + 3)
        if (is_marked and (is_full or frame.has_games)) or (n > 3 and frame.has_row_totals()):
            frames.append(frame)
    return frames[0] if len(frames) == 1 else None
