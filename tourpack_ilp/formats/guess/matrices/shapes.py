"""The ways in which a matrix lies in a grid: under titles, with or without labels, or after its size."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.squares import spread
from tourpack_ilp.formats.grid.rows import Grid, Row, filled, usual_width
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.edges import are_counted_arcs
from tourpack_ilp.formats.guess.headers import is_league_table
from tourpack_ilp.formats.guess.words import LOSERS, WINNERS
from tourpack_ilp.formats.layouts import Matrix, Ranges
from tourpack_ilp.formats.questions import BY_COLUMNS, BY_ROWS, question
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import check_vertices, is_whole
from tourpack_ilp.formats.text.cells import is_entry, is_zero
from tourpack_ilp.formats.text.names import folded, key, tidy


class Shape(NamedTuple):
    """Where a matrix lies, and what its header says."""

    layout: Matrix
    corner: str = ""
    titles: Sequence[str] = ()  # those of its columns
    by_position: bool = False  # the columns are not named as the rows


def _is_numeric(cells: list[str]) -> bool:
    return len(cells) > 1 and all(map(is_entry, set(cells[1:])))


def _cropped(grid: Grid) -> tuple[Grid, int]:
    """Without the titles above the matrix and the empty columns on either side, and the number of those on the left."""
    wide = [cells for _, cells in grid.head if len(filled(cells)) > 1] or [cells for _, cells in grid.head]
    left = min(next(at for at, cell in enumerate(cells) if cell) for cells in wide)
    right = max(next(at for at in range(len(cells), 0, -1) if cells[at - 1]) for cells in wide)

    def crop(rows: Iterable[Row]) -> Iterator[Row]:
        for line, cells in rows:
            yield line, cells if any(cells[:left]) else cells[left:] if any(cells[right:]) else cells[left:right]

    skip = _title_rows(list(crop(grid.head)), spaced=grid.separator == " ")
    return Grid(lambda: crop(islice(grid.rows(), skip, None)), grid.separator), left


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
    grid, _ = _cropped(grid)
    rows, width = [cells for _, cells in grid.head], usual_width(grid.head)
    if (n := _leading_size(grid)) is not None:
        is_square = sum(len(spread(filled(cells))) for cells in rows[1:]) == n * n
        return (len(filled(rows[1])) != 2 or (n == 2 and len(rows) == 3)) and (is_square or not are_counted_arcs(grid))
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


def is_pivot(grid: Grid) -> bool:
    """Whether the corner names the winners or the losers, and the labels beside it are not quite those below it."""
    if key(grid.head[0][1][0]) not in WINNERS + LOSERS:
        return False
    (_, *top), *rows = (cells for _, cells in _cropped(grid)[0].head)
    side = {cells[0] for cells in rows}
    if len(side) < len(rows) or side == {*top} or side.isdisjoint(top):
        return False
    return len({*top}) == len(top) and all(len(cells) == len(top) + 1 and _is_numeric(cells) for cells in rows)


def pivot_shape(grid: Grid) -> Shape:
    cropped, left = _cropped(grid)
    (line, (corner, *top)), *body = cropped.rows()
    for at, cells in body:
        _check_width(at, len(cells) - 1, len(top))
    totals = Ranges.of(at for at, cells in body[-1:] if headers.is_total(cells[0]))
    block = [left + column for column, name in enumerate(top, 1) if column < len(top) or not headers.is_total(name)]
    return Shape(Matrix(format="pivot", header=line, skip=totals, label=left, block=block), corner, top)


def _check_width(line: int, found: int, n: int) -> None:
    if found != n:
        raise InputError(f"this row has {found} entries, and the matrix has {n} columns", line=line)


def shape_of(grid: Grid, *, is_sized: bool = False, is_own: bool = False) -> Shape:
    """`is_own` if it has our mark, and so labels on both sides."""
    cropped, left = _cropped(grid)
    line, top = cropped.head[0][0], spread(cropped.head[0][1])
    titles = Ranges.of(at for at, _ in grid.head if at < line)
    if is_sized or _leading_size(cropped) is not None:
        return Shape(Matrix(format="lolib", skip=titles))
    check_vertices(len(top) - (not top[0] or not all(map(is_entry, set(top)))), line)
    below = [(at, spread(cells)) for at, cells in cropped.head[1:]]
    width = len(top) if is_own else usual_width(below) or len(top)
    rows = [(at, tidy((entries := spread(cells))[0]), len(entries)) for at, cells in islice(cropped.rows(), width + 2)]
    side = [name for _, name, _ in rows]
    if is_own and len(side) != width:
        height = sum(1 for _ in cropped.rows()) - 1
        raise InputError(f"the header names {width - 1} vertices, but the file has {height} rows", line=line)
    if len(side) == width and top[0] and not top[-1] and top[:-1] == side[1:]:  # a short header that was padded
        top = top[:-1]
    blank_diagonal = bool(below) and below[0][1][1:2] == [""]
    header, labelled = (True, True) if is_own else _labelling(top, side, width, line, blank_diagonal=blank_diagonal)
    n = check_vertices(width - labelled, line)
    names = [tidy(name) for name in top[len(top) - n :]] if header else []
    order = _column_order([row[:2] for row in rows[1:]], names) if header and labelled else range(n)
    for at, _, found in rows[header:]:
        _check_width(at, found - labelled, n)
    label = left if labelled and not (order is None and are_numbered(side[1:])) else None
    block = [left + labelled + column for column in order or range(n)]
    layout = Matrix(header=line if header else None, skip=Ranges() if header else titles, label=label, block=block)
    return Shape(layout, top[0] if header and len(top) > n else "", names, by_position=order is None)


def _column_order(rows: list[tuple[int, str]], titles: list[str]) -> Sequence[int] | None:
    """Where the column of each row is, unless only their positions say so."""
    if [name for _, name in rows] == titles:
        return range(len(titles))
    for simplified in (str, folded, lambda name: re.sub(r"^x(?=\d)|\W|_", "", name.casefold())):  # R makes X1, A.B
        place = {simplified(name): at for at, name in enumerate(titles)}
        order = [place.get(simplified(name), -1) for _, name in rows]
        if sorted(order) == list(range(len(titles))):
            return order
    if any(at not in (-1, v) for v, at in enumerate(order)) or 0 < order.count(-1) < len(titles):
        line, name = rows[order.index(-1) if -1 in order else 0]
        raise InputError(f"the row {shown(name)} has no column of its own", line=line)
    return None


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
