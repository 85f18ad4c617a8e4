"""The ways in which a matrix lies in a grid: under titles, with or without labels, or after its size."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice, pairwise

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.headers import LOSERS, WINNERS, is_league_table, key
from tourpack_ilp.formats.grid.rows import Grid, Row, filled, usual_width
from tourpack_ilp.formats.questions import BY_COLUMNS, BY_ROWS, question
from tourpack_ilp.formats.sizes import check_vertices, is_whole
from tourpack_ilp.formats.text.cells import is_entry, is_zero
from tourpack_ilp.formats.text.escapes import unescape
from tourpack_ilp.formats.text.names import TOTALS, folded, tidy

FULL_DIAGONAL = "the diagonal is not empty, so this may not be a matrix of wins"


@dataclass(frozen=True)
class Shape:
    """The rows of a matrix without their labels, and those labels with their lines where it has them."""

    n: int
    rows: Iterable[Row]
    columns: list[tuple[int, str]]
    row_labels: list[tuple[int, str]]
    is_sized: bool = False
    corner: str = ""  # what the header calls the rows
    margins: tuple[str, ...] = ()  # the columns and lines around the matrix


def _is_numeric(cells: list[str]) -> bool:
    return len(cells) > 1 and all(map(is_entry, set(cells[1:])))


def _cropped(grid: Grid) -> Grid:
    """Without the titles above the matrix and the empty columns on either side."""
    wide = [cells for _, cells in grid.head if len(filled(cells)) > 1] or [cells for _, cells in grid.head]
    left = min(next(at for at, cell in enumerate(cells) if cell) for cells in wide)
    right = max(next(at for at in range(len(cells), 0, -1) if cells[at - 1]) for cells in wide)

    def crop(rows: Iterable[Row]) -> Iterator[Row]:
        for line, cells in rows:
            yield line, cells if any(cells[:left]) else cells[left:] if any(cells[right:]) else cells[left:right]

    skip = _title_rows(list(crop(grid.head)), spaced=grid.separator == " ")
    return Grid(lambda: crop(islice(grid.rows(), skip, None)), grid.separator)


def _title_rows(head: list[Row], *, spaced: bool) -> int:
    width, rows = usual_width(head), [cells for _, cells in head[:30]]
    for at, (cells, below) in enumerate(pairwise(rows)):
        texts = filled(cells)
        if len(texts) == 1 and not is_entry(texts[0]) and width > 2:
            continue
        fits = len(cells) in (width - 1, width) and (_is_numeric(below) or not spaced)
        if fits or _is_numeric(cells) or all(map(is_whole, texts)):
            return at
    return 0


def _leading_size(grid: Grid) -> int | None:
    (_, first), *rest = grid.head
    if not rest or any(first[1:]) or not is_whole(first[0]):
        return None
    is_row_of_bits = 1 < len(first[0]) == len(rest[0][1][0]) and len(rest[0][1]) == 1
    return None if is_row_of_bits else int(first[0])


def looks_like_matrix(grid: Grid) -> bool:
    """Two or three columns of numbers are an edge list, unless they form a square with an empty diagonal."""
    grid = _cropped(grid)
    rows, width = [cells for _, cells in grid.head], usual_width(grid.head)
    if (n := _leading_size(grid)) is not None:
        return len(filled(rows[1])) != 2 or (n == 2 and len(rows) == 3)
    if width > 3:
        return 2 * sum(map(_is_numeric, rows[:20])) >= len(rows[:20]) or len(rows[0]) > 500
    if width == 2 and all(is_whole(cell) for cells in rows for cell in cells):
        return len(rows) == 2 and ["0", "0"] in rows and rows[0][0] == rows[1][-1] == "0"
    return any(_is_small_square(rows, n) for n in (3, 2, 1) if len(rows) - n in (0, 1) and width - n in (0, 1))


def _is_small_square(rows: list[list[str]], n: int) -> bool:
    block = [cells[-n:] for cells in rows[-n:]]
    if not all(len(cells) == n and all(map(is_entry, cells)) for cells in block):
        return False
    is_labelled = len(rows) > n and rows[0][-n:] == [cells[0] for cells in rows[1:]] and len(rows[1]) > n
    is_binary = len(rows) == n == 3 and {*chain(*block)} <= {"0", "1"}
    could_be_arcs = len(rows[-1]) > n and is_entry(rows[-1][0])
    return is_labelled or is_binary or (n > 1 and not could_be_arcs and all(is_zero(block[v][v]) for v in range(n)))


def _spread(cells: list[str]) -> list[str]:
    """A row of bits without separators, as cells."""
    return list(cells[0]) if len(cells) == 1 and len(cells[0]) > 1 and not cells[0].strip("01") else cells


def _after_size(grid: Grid, n: int) -> Shape:
    """LOLIB: n, and then n² entries however they are broken into lines."""
    start = grid.head[0][0]
    check_vertices(n, start)

    def rows() -> Iterator[Row]:
        waiting: list[str] = []
        found = 0
        for line, cells in islice(grid.rows(), 1, None):
            entries = _spread(cells) if len(cells[0]) == n else cells
            waiting += entries
            found += len(entries)
            while len(waiting) >= n > 0 and found <= n * n:
                yield line, waiting[:n]
                del waiting[:n]
        if found != n * n:
            raise InputError(f"the header gives {n} vertices, so {n * n} entries, but the file has {found}", line=start)

    return Shape(n, rows(), [], [], is_sized=True)


def is_short_crosstab(grid: Grid) -> bool:
    """Whether the corner names the winners or the losers, and the labels beside it are not quite those below it."""
    if key(grid.head[0][1][0]) not in WINNERS + LOSERS:
        return False
    (_, *top), *rows = (cells for _, cells in _cropped(grid).head)
    side = {cells[0] for cells in rows}
    if len(side) < len(rows) or side == {*top} or side.isdisjoint(top):
        return False
    return len({*top}) == len(top) and all(len(cells) == len(top) + 1 and _is_numeric(cells) for cells in rows)


def squared(grid: Grid) -> Grid:
    """A count of winners by losers lacks the row of whoever never won, and the column of whoever never lost."""
    (start, (corner, *top)), *body = _cropped(grid).rows()
    rows = {cells[0]: (line, dict(zip(top, cells[1:], strict=False))) for line, cells in body}
    if len(rows) < len(body) or any(len(cells) != len(top) + 1 for _, cells in body):
        return grid
    everyone = sorted(dict.fromkeys([*rows, *top]), key=lambda label: folded(label) in TOTALS)
    check_vertices(len(everyone), start)
    nothing = "0" if all(all(cells) for _, cells in body) else ""
    full = ((name, *rows.get(name, (body[-1][0], {}))) for name in everyone)
    filled_in = [(line, [name, *(cells.get(other, nothing) for other in everyone)]) for name, line, cells in full]
    return replace(grid, rows=lambda: iter([(start, [corner, *everyone]), *filled_in]))


def own_shape(grid: Grid) -> Shape:
    def label(cell: str) -> str:
        return unescape(re.sub(r"^'(?=[=+@'-])", "", cell))

    grid = _cropped(grid)
    line, header = grid.head[0]
    n = check_vertices(len(header) - 1, line)
    names = [(at, label(cells[0])) for at, cells in islice(grid.rows(), 1, None)]
    if len(names) != n:
        raise InputError(f"the header names {n} vertices, but the file has {len(names)} rows", line=line)
    body = ((at, cells[1:]) for at, cells in islice(grid.rows(), 1, None))
    return Shape(n, body, [(line, label(cell)) for cell in header[1:]], names)


def shape_of(grid: Grid) -> Shape:
    grid = _cropped(grid)
    if (size := _leading_size(grid)) is not None:
        return _after_size(grid, size)
    line, top = grid.head[0][0], _spread(grid.head[0][1])
    check_vertices(len(top) - (not top[0] or not all(map(is_entry, set(top)))), line)
    below = [(at, _spread(cells)) for at, cells in grid.head[1:]]
    width = usual_width(below) or len(top)
    firsts = [(at, tidy(_spread(cells)[0])) for at, cells in islice(grid.rows(), width + 2)]
    side = [name for _, name in firsts]
    if len(side) == width and top[0] and not top[-1] and top[:-1] == side[1:]:  # a short header that was padded
        top = top[:-1]
    blank_diagonal = bool(below) and below[0][1][1:2] == [""]
    header, labelled = _labelling(top, side, width, line, blank_diagonal=blank_diagonal)
    n = check_vertices(width - labelled, line)
    columns = [(line, tidy(name)) for name in top[len(top) - n :]] if header else []
    body = ((at, _spread(cells)[labelled:]) for at, cells in islice(grid.rows(), header, None))
    corner = top[0] if header and len(top) > n else ""
    return Shape(n, body, columns, firsts[header:] if labelled else [], corner=corner)


def _labelling(top: list[str], side: list[str], width: int, line: int, *, blank_diagonal: bool) -> tuple[bool, bool]:
    """Whether the first row holds labels, and whether the first column does."""
    height = len(side)
    text_above, text_beside = (not all(map(is_entry, set(cells[1:]))) for cells in (top, side))
    if height == width and len(top) in (width - 1, width):
        is_corner = not is_entry(top[0]) or (not top[0] and (not blank_diagonal or top[1:] == side[1:]))
        is_corner = is_corner or (width > 3 and top[1:] == side[1:] and are_numbered(top[1:]))
        same_names = is_corner and set(top[1:]) == set(side[1:]) and len(set(top[1:])) == width - 1
        if len(top) < width or text_beside or same_names or (text_above and are_numbered(side[1:])):
            return True, True
        if not text_above:
            return False, False
    if height == width + 1 and len(set(top)) == len(top) == width and not text_beside:
        return True, False
    if height == width - 1 and not text_above and top[0] and (text_beside or are_numbered(side)):
        return False, True
    if is_league_table(list(map(key, top))):
        raise InputError("not a square matrix, but a league table, which holds no games", line=line)
    raise question(
        f"not a square matrix: {'over ' * (height > width + 1)}{min(height, width + 1)} rows of {width} cells, "
        "labels included. If it is a table of games, name its columns with --sides and --scores.",
        *(BY_COLUMNS, BY_ROWS) * (not {*top[1:]} & {*side[1:]} or not text_above),
        line=line,
    )


def are_numbered(names: list[str]) -> bool:
    return any(names == [str(v + base) for v in range(len(names))] for base in (0, 1))
