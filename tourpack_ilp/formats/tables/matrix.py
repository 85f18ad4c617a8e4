"""Adjacency and win-count matrices. The row beats the column, and each pair goes to its larger entry."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING, Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.majority import rows_of
from tourpack_ilp.formats.records import Parsed, ReadOptions, shown
from tourpack_ilp.formats.tables.headers import LOSERS, key
from tourpack_ilp.formats.tables.matrix_shapes import BLANK, Shape, are_numbered, is_zero, own_shape, shape_of
from tourpack_ilp.formats.text.grid import Grid
from tourpack_ilp.formats.text.names import declared, folded
from tourpack_ilp.formats.text.numbers import exact, numbers
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.weights import Weights
from tourpack_ilp.words import counted

if TYPE_CHECKING:
    from numpy.typing import NDArray


def read(source: Source, grid: Grid, options: ReadOptions, *, own: bool = False) -> Parsed:
    shape = own_shape(grid) if own else shape_of(grid)
    order, by_position = _column_order(shape)
    only_numbered = by_position and are_numbered([name for _, name in shape.row_labels])
    entries = shape.columns if only_numbered else shape.row_labels or shape.columns
    labels = declared(source, entries) or [str(v) for v in range(shape.n)]
    codes, cells, lines = _coded(shape)
    codes = codes if order is None else codes[:, order]
    diagonal = [cells[code] for code in codes.diagonal()]
    in_doubt = by_position or not (shape.row_labels or shape.is_sized or options.format)
    in_doubt = in_doubt and ("" in cells or len(set(diagonal)) > 1)
    _check_diagonal(source, diagonal, lines, labels, in_doubt=in_doubt)
    if by_position:
        source.note(shape.columns[0][0], "the columns are not named as the rows, and are taken to be in their order")
    beats, content, amounts = _majority(codes, cells, lines, options.decimal, grid.usual_decimal)
    direction = "the row beats the column"
    if key(re.split(r"[\\/]|\bvs?\b", shape.corner)[0]) in LOSERS:
        source.note(shape.columns[0][0], f"the corner is {shown(shape.corner)}, so the rows are taken as the losers")
        beats, codes, direction = beats.T, codes.T, "the column beats the row"
    kind = "a labelled matrix" if entries else "a matrix after its size" if shape.is_sized else "a matrix"
    weights = Weights("matrix entries", _Entries(codes, [max(exact(amount), 0) for amount in amounts]))
    once = content == counted(int(beats.sum()), "game")
    how = f"{kind}{grid.where} ({direction}): {content}"
    return Parsed(rows_of(beats), labels, how, None if once else weights, "matrix")


class _Entries(Mapping[int, dict[int, int | Fraction]]):
    """The exact entries of a coded matrix, a row at a time."""

    def __init__(self, codes: NDArray[Any], amounts: list[int | Fraction]) -> None:
        self._codes, self._amounts = codes, amounts

    def __getitem__(self, u: int) -> dict[int, int | Fraction]:
        if u not in range(len(self)):
            raise KeyError(u)
        return {v: w for v, code in enumerate(self._codes[u].tolist()) if (w := self._amounts[code]) and u != v}

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return len(self._codes)


def _column_order(shape: Shape) -> tuple[list[int] | None, bool]:
    """Where the column of each row is, and whether only their positions say so."""
    rows, columns = ([name for _, name in entries] for entries in (shape.row_labels, shape.columns))
    if not rows or not columns or rows == columns:
        return None, False
    for simplified in (str, folded, lambda name: re.sub(r"^x(?=\d)|\W|_", "", name.casefold())):  # R makes X1, A.B
        place = {simplified(name): at for at, name in enumerate(columns)}
        order = [place.get(simplified(name), -1) for name in rows]
        if sorted(order) == list(range(shape.n)):
            return order, False
    if any(at not in (-1, v) for v, at in enumerate(order)) or 0 < order.count(-1) < shape.n:
        line, name = shape.row_labels[order.index(-1) if -1 in order else 0]
        raise InputError(f"the row {shown(name)} has no column of its own", line=line)
    return None, True


def _coded(shape: Shape) -> tuple[NDArray[Any], list[str], list[int]]:
    """The matrix as indexes into a list of its distinct cells, and the line of each row."""
    import numpy as np

    code: defaultdict[str, int] = defaultdict(count().__next__)
    rows, lines = [], []
    for line, cells in shape.rows:
        if len(cells) != shape.n:
            raise InputError(f"this row has {len(cells)} entries, and the matrix has {shape.n} columns", line=line)
        row = np.fromiter(map(code.__getitem__, cells), np.uint32, shape.n)
        rows.append(row.astype(np.min_scalar_type(len(code))))
        lines.append(line)
    return np.array(rows, np.min_scalar_type(len(code))).reshape(shape.n, shape.n), list(code), lines


def _check_diagonal(
    source: Source, diagonal: list[str], lines: list[int], labels: list[str], *, in_doubt: bool
) -> None:
    odd = [v for v, cell in enumerate(diagonal) if not is_zero(cell)]
    if in_doubt and 2 * len(odd) > len(diagonal):
        raise InputError(
            "the diagonal is not empty, so this may not be a matrix of wins. If it is, give the rows and the columns "
            "the same labels or use --format matrix. If it is a table of games, use --sides and --scores.",
            line=lines[odd[0]],
        )
    if len(odd) > 1 and len(set(diagonal)) == 1:
        source.note(lines[0], f"the diagonal is {shown(diagonal[0])} throughout: left out")
    elif len(odd) > 3:
        source.note(lines[odd[0]], f"{len(odd)} entries on the diagonal are not 0: left out")
    else:
        for v in odd:
            source.note(lines[v], f"{shown(labels[v])} plays itself ({shown(diagonal[v])} on the diagonal): left out")


def _majority(
    codes: NDArray[Any], cells: list[str], lines: list[int], decimal: str | None, usual: str | None
) -> tuple[NDArray[Any], str, list[Decimal]]:
    import numpy as np

    def first(marked: NDArray[Any]) -> tuple[int, int, str] | None:
        np.fill_diagonal(marked, False)
        if not marked.any():
            return None
        u, v = divmod(int(marked.argmax()), len(lines))
        return lines[u], v + 1, cells[codes[u, v]]

    def where(flags: Iterable[bool]) -> NDArray[Any]:
        return np.array(list(flags), bool)[codes]  # type: ignore[no-any-return]

    value = numbers(cells, decimal, usual)
    if found := first(where(cell not in value and cell.lower() not in BLANK for cell in cells)):
        raise InputError(f"entry {found[1]} of this row, {shown(found[2])}, is not a number", line=found[0])
    blank = where(cell not in value for cell in cells)
    if found := first(blank.T & where(cell in value and 0 <= value[cell] < 1 for cell in cells)):
        cause = f"entry {found[1]} of this row is {found[2]} and its opposite is blank, so it may be a loss or no game"
        raise InputError(f"{cause}: fill in both", line=found[0])
    amounts = [value.get(cell, Decimal(0)) for cell in cells]
    rank = {amount: at for at, amount in enumerate(sorted({Decimal(0), *amounts, *(-amount for amount in amounts)}))}
    ranks = np.array([rank[amount] for amount in amounts], np.min_scalar_type(len(rank)))[codes]
    negative = where(amount < 0 for amount in amounts)
    if found := first(negative & (ranks != len(rank) - 1 - ranks.T)):
        raise InputError(
            f"entry {found[1]} of this row is {found[2]}, but its opposite is no such margin", line=found[0]
        )
    uses = sum(
        (np.bincount(np.delete(row, u), minlength=len(cells)) for u, row in enumerate(codes)), np.zeros(len(cells), int)
    )
    are_counts = all(amount >= 0 and amount == int(amount) for amount, used in zip(amounts, uses, strict=True) if used)
    games = sum(int(amount) * int(used) for amount, used in zip(amounts, uses, strict=True))
    return ranks > ranks.T, counted(games, "game") if are_counts else "shares or margins", amounts
