"""The ways in which a matrix lies in a grid: under titles, with or without labels, or after its size."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, pairwise

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.escapes import unescape
from tourpack_ilp.formats.grid import Grid, Row, filled, usual_width
from tourpack_ilp.formats.names import folded, tidy
from tourpack_ilp.formats.numbers import MISSING, is_number, number
from tourpack_ilp.formats.sizes import check_vertices, is_whole

BLANK = MISSING | {"x", "xx", "xxx", "×", "*", "\\", "/", "---"}
_TOTALS = ("total", "totals", "sum", "all", "grand total")


@dataclass(frozen=True)
class Shape:
    """The rows of a matrix without their labels, and those labels with their lines where it has them."""

    n: int
    rows: Iterable[Row]
    columns: list[tuple[int, str]]
    row_labels: list[tuple[int, str]]
    is_sized: bool = False


def _is_entry(cell: str) -> bool:
    return cell.lower() in BLANK or is_number(cell)


def is_zero(cell: str) -> bool:
    return cell.lower() in BLANK or number(cell.replace(",", ".")) == 0


def _is_numeric(cells: list[str]) -> bool:
    return len(cells) > 1 and all(map(_is_entry, set(cells[1:])))


def _cropped(grid: Grid) -> Grid:
    """Without the titles above the matrix and the empty columns on either side."""
    head, width = grid.head, usual_width(grid.head)
    skip = 0
    for (_, cells), (_, below) in pairwise(head[:30]):
        if len(filled(cells)) == 1 and is_whole(filled(cells)[0]) and cells[0]:
            break
        lone = len(filled(cells)) == 1 and not _is_entry(filled(cells)[0]) and width > 2
        if not lone and (_is_numeric(cells) or (_is_numeric(below) and len(cells) in (width - 1, width))):
            break
        skip += 1
    used = [at for _, cells in head[skip:] for at, cell in enumerate(cells) if cell]
    left, right = min(used), max(used) + 1
    return Grid(
        lambda: (
            (line, cells[left:] if any(cells[right:]) else cells[left:right])
            for line, cells in islice(grid.rows(), skip, None)
        ),
        grid.separator,
    )


def _leading_size(grid: Grid) -> int | None:
    cells = filled(grid.head[0][1])
    return (
        int(cells[0]) if len(cells) == 1 and is_whole(cells[0]) and len(grid.head) > 1 and grid.head[0][1][0] else None
    )


def looks_like_matrix(grid: Grid) -> bool:
    """Two or three columns of numbers are an edge list, unless they form a square with an empty diagonal."""
    grid = _cropped(grid)
    rows, width = [cells for _, cells in grid.head], usual_width(grid.head)
    if (n := _leading_size(grid)) is not None:
        return len(filled(rows[1])) != 2 or (n == 2 and len(rows) == 3)
    if width > 3:
        return 2 * sum(map(_is_numeric, rows[:20])) >= len(rows[:20]) or len(rows[0]) > 500
    for n in (3, 2):
        block = [cells[-n:] for cells in rows[-n:]]
        if len(rows) - n not in (0, 1) or width - n not in (0, 1) or any(len(cells) != n for cells in block):
            continue
        if not all(_is_entry(cell) for cells in block for cell in cells):
            continue
        if n == 2 and all(is_whole(cell) for cells in rows for cell in cells):
            return len(rows) == 2 == width and ["0", "0"] in rows and rows[0][0] == rows[1][1] == "0"
        is_binary = len(rows) == n == 3 and {*chain(*block)} <= {"0", "1"}
        is_labelled = len(rows) > n < width and rows[0][-n:] == [cells[0] for cells in rows[1:]]
        if is_binary or is_labelled or all(is_zero(block[v][v]) for v in range(n)):
            return True
    return False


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


def own_shape(grid: Grid) -> Shape:
    def label(cell: str) -> str:
        return unescape(re.sub(r"^'(?=[=+@'-])", "", cell))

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
    check_vertices(len(top) - (not top[0] or not all(map(_is_entry, set(top)))), line)
    width = usual_width((at, _spread(cells)) for at, cells in grid.head[1:]) or len(top)
    firsts = [(at, tidy(_spread(cells)[0])) for at, cells in islice(grid.rows(), width + 2)]
    side, height = [name for _, name in firsts], len(firsts)
    if height == width and top[0] and not top[-1] and top[:-1] == side[1:]:  # a short header that was padded
        top = top[:-1]
    text_above, text_beside = not all(map(_is_entry, set(top[1:]))), not all(map(_is_entry, set(side[1:])))
    same_names = set(top[1:]) == set(side[1:]) and len(set(top[1:])) == width - 1 > 1
    if height == width and (
        len(top) == width - 1 or text_beside or same_names or (text_above and are_numbered(side[1:]))
    ):
        header, labelled = True, True
    elif height == width + 1 and len(set(top)) == len(top) == width and not text_beside:
        header, labelled = True, False
    elif height == width - 1 and not text_above and top[0] and (text_beside or are_numbered(side)):
        header, labelled = False, True
    elif height == width and not text_above:
        header, labelled = False, False
    else:
        raise InputError(
            f"not a square matrix: {'over ' * (height > width + 1)}{min(height, width + 1)} rows of {width} cells, "
            "labels included. If it is a table of games, name its columns with --sides and --scores.",
            line=line,
        )
    n = check_vertices(width - labelled, line)
    columns = [(line, tidy(name)) for name in top[-n:]] if header else []
    if labelled and header and folded(side[-1]) in _TOTALS and folded(top[-1]) in _TOTALS:
        raise InputError("the last row and column seem to be totals, not a side: remove them", line=firsts[-1][0])
    body = ((at, _spread(cells)[labelled:]) for at, cells in islice(grid.rows(), header, None))
    return Shape(n, body, columns, firsts[header:] if labelled else [])


def are_numbered(names: list[str]) -> bool:
    return any(names == [str(v + base) for v in range(len(names))] for base in (0, 1))
