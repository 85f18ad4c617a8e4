"""Adjacency and win-count matrices. The row beats the column, and each pair goes to its larger entry."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container
from itertools import count
from typing import TYPE_CHECKING, Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.headers import LOSERS, is_league_table, key
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.majority import rows_of
from tourpack_ilp.formats.matrices import cross
from tourpack_ilp.formats.matrices.entries import Entries
from tourpack_ilp.formats.matrices.shapes import FULL_DIAGONAL, Shape, are_numbered, shape_of
from tourpack_ilp.formats.parsed import Kind, Parsed, ShortCycle, first_win
from tourpack_ilp.formats.questions import AS_MATRIX, BY_COLUMNS, BY_ROWS, Offer, question
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.cells import is_zero
from tourpack_ilp.formats.text.names import TOTALS, declared, folded
from tourpack_ilp.formats.text.numbers import is_number, numbers
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.weights import Weights
from tourpack_ilp.words import counted

if TYPE_CHECKING:
    from numpy.typing import NDArray

_LOSING = (*LOSERS, "subordinate", "subordinates", "defeated", "beaten")


def read(source: Source, grid: Grid, options: ReadOptions, shape: Shape | None = None, *, own: bool = False) -> Parsed:
    shape = shape or shape_of(grid)
    order, by_position = _column_order(shape)
    only_numbered = by_position and are_numbered([name for _, name in shape.row_labels])
    named = shape.columns if only_numbered else shape.row_labels or shape.columns
    labels = declared(source, named) or [str(v) for v in range(shape.n)]
    codes, cells, lines = _coded(shape)
    codes = codes if order is None else codes[:, order]
    if by_position:
        source.note(shape.columns[0][0], "the columns are not named as the rows, and are taken to be in their order")
    parts = [f"without {', '.join(shape.margins)}"] * bool(shape.margins)
    corner = key(re.split(r"[\\/╲]|\bvs?\b", shape.corner)[0])
    value = numbers(cells, options.decimal, grid.usual_decimal)
    if shape.row_labels and _holds_games(codes, cells, value):
        if corner in (*_LOSING, "away", "visitor", "black") and not options.format:
            cause = f"the corner is {shown(shape.corner)}, so it is open whose score comes first"
            raise question(cause, Offer("If the row's does", "--format matrix"), line=shape.columns[0][0])
        rows = [(line, [cells[code] for code in row]) for line, row in zip(lines, codes.tolist(), strict=True)]
        tally, games, is_twice = cross.tally_of(source, rows)
        parts = ["the row's score first", *["each game from both sides"] * is_twice, *parts]
        how = f"a cross table{grid.where} ({'; '.join(parts)}): {counted(games, 'game')}"
        out = tally.rows(shape.n)
        return Parsed(out, labels, how, tally.weights("games won"), "matrix", first_win(out, labels, lines))
    entries = Entries(codes, cells, value | cross.points_in(cells), lines)
    if not own and not shape.is_sized and _ends_in_totals(entries, labels):
        entries.drop_last()
        parts.append("without the totals in the last row and column")
        labels.pop()
    diagonal = [cells[code] for code in entries.codes.diagonal()]
    if by_position or not ((shape.row_labels and shape.columns) or shape.is_sized or options.format or options.digraph):
        _doubt_diagonal(
            diagonal,
            lines,
            has_blanks="" in cells and not named,
            are_orders=len(cells) == shape.n > 2 and all(len({*row.tolist()}) == shape.n for row in codes),
            by_position=by_position,
            may_be_lists=not is_league_table([key(name) for _, name in shape.columns]),
        )
    loops = [ShortCycle(v, v, lines[v]) for v, cell in enumerate(diagonal) if is_number(cell) and not is_zero(cell)]
    if len(loops) > 1 and len(set(diagonal)) == 1 and not options.digraph:
        source.note(lines[0], f"the diagonal is {shown(diagonal[0])} throughout: left out")
        loops = []
    entries.check_numbers()
    parts.append(entries.complete(options.out_of, is_whole=own or shape.is_sized))
    beats, total, direction = entries.beats(), entries.games(), "the row beats the column"
    if corner in _LOSING:
        source.note(shape.columns[0][0], f"the corner is {shown(shape.corner)}, so the rows are taken as the losers")
        beats, entries.codes, direction = beats.T, entries.codes.T, "the column beats the row"
    kind = "a labelled matrix" if named else "a matrix after its size" if shape.is_sized else "a matrix"
    content = (
        "shares or margins"
        if total is None or (parts[-1] and options.out_of in (None, "100"))
        else counted(total, "game")
    )
    how = f"{kind}{grid.where} ({'; '.join(filter(None, [direction, *parts]))}): {content}"
    weights = None if total == beats.sum() and not loops else Weights("matrix entries", entries.table())
    out = rows_of(beats)
    first = first_win(out, labels, lines, by_loser=corner in _LOSING)
    parsed = Parsed(out, labels, how, weights, "matrix", first, short_cycles=loops)
    if loops and {*entries.amounts} <= {0, 1} and not (options.format or shape.is_sized):  # an adjacency matrix
        return parsed._replace(kind=Kind.ARCS, as_games=[AS_MATRIX])
    return parsed


def _holds_games(codes: NDArray[Any], cells: list[str], numeric: Container[str]) -> bool:
    games = (code for code, cell in enumerate(cells) if cell not in numeric and cross.is_game(cell))
    return any((codes == code).sum() > (codes.diagonal() == code).sum() for code in games)


def _ends_in_totals(entries: Entries, labels: list[str]) -> bool:
    is_named = bool(labels) and folded(labels[-1]) in (*TOTALS, "mean", "average")
    found = entries.ends_in_totals(is_named=is_named)
    if is_named and not found:
        cause = "the last row and column seem to be totals, but do not add up: remove them"
        raise InputError(cause, line=entries.lines[-1])
    return found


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


def _doubt_diagonal(
    diagonal: list[str], lines: list[int], *, has_blanks: bool, are_orders: bool, by_position: bool, may_be_lists: bool
) -> None:
    """Where no labels show that row and column are one side, a full diagonal shows that they are not."""
    odd = [v for v, cell in enumerate(diagonal) if not is_zero(cell)]
    is_full = 2 * len(odd) > len(diagonal) or (bool(odd) and (by_position or are_orders))
    if is_full and (has_blanks or len(set(diagonal)) > 1):
        raise question(
            FULL_DIAGONAL,
            Offer("If it is, give the rows and the columns the same labels.") if by_position else AS_MATRIX,
            *(BY_COLUMNS, BY_ROWS) * may_be_lists,
            Offer(
                "If it is a table of games, name its columns with --sides and --scores. A league table has no games."
            ),
            line=lines[odd[0]],
        )
