"""From the place of a matrix to its whole layout, and the doubts about it."""

import re
from dataclasses import replace

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.cross import points_in
from tourpack_ilp.formats.apply.entries import Entries
from tourpack_ilp.formats.apply.matrix import holds_games
from tourpack_ilp.formats.apply.squares import coded
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.matrices.amounts import ends_in_totals, out_of
from tourpack_ilp.formats.guess.matrices.shapes import Shape
from tourpack_ilp.formats.guess.tables import Guess
from tourpack_ilp.formats.guess.words import ACTS, COLUMN_WINS, IS_ACTED_ON, LOSING_ROWS, MEANS, SECOND_SIDES, TOTALS
from tourpack_ilp.formats.layouts import COLUMNS, NONE, ROWS, Matrix, Ranges, prepared
from tourpack_ilp.formats.questions import AS_DIGRAPH, AS_MATRIX, BY_COLUMNS, BY_ROWS, FULL_DIAGONAL, Offer, question
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.cells import is_zero
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import folded, key
from tourpack_ilp.formats.text.numbers import is_number, numbers
from tourpack_ilp.formats.text.source import Source

_AS_ROWS = Offer("If the row beats the column", f"--winner {ROWS}")
_AS_COLUMNS = Offer("If the column beats the row", f"--winner {COLUMNS}")


def completed(source: Source, grid: Grid, shape: Shape, options: ReadOptions, *, is_own: bool = False) -> Guess:
    layout, line = shape.layout, shape.layout.header
    named, codes, cells, lines = coded(*prepared(grid, layout), layout)
    if shape.by_position:
        source.note(line, "the columns are not named as the rows, and are taken to be in their order")
    if layout.format == "pivot" and line:
        source.note(line, "a side without a row or a column of its own is taken to have no games there")
    value, is_whole = numbers(cells, options.decimal, grid.usual_decimal), is_own or layout.format == "lolib"
    if layout.label is not None and holds_games(codes, cells, value):
        rows = key(_halves(shape.corner)[0])
        if (rows in SECOND_SIDES or headers.means_loser(rows)) and not (options.format or options.winner):
            cause = f"the corner is {shown(shape.corner)}, so it is open whose score comes first"
            raise question(cause, Offer("If the row's does", "--format matrix"), line=line)
        return Guess(replace(layout, column_wins=options.winner == COLUMNS))
    entries = Entries(codes, cells, value | points_in(cells), lines)
    if (
        not is_whole
        and layout.format != "pivot"
        and not options.skip
        and _ends_in_totals(entries, [name for _, name in named])
    ):
        layout = replace(layout, skip=Ranges.of(sorted([*layout.skip, lines[-1]])), block=layout.block[:-1])
        entries.codes = codes[:-1, :-1]
    diagonal = [cells[code] for code in entries.codes.diagonal()]
    is_told = options.format or options.digraph or layout.format == "lolib"
    if shape.by_position or not (is_told or (layout.label is not None and shape.titles)):
        _doubt_diagonal(
            diagonal,
            lines,
            has_blanks="" in cells and not named,
            are_orders=len(cells) == len(lines) > 2 and all(len({*row.tolist()}) == len(lines) for row in codes),
            by_position=shape.by_position,
            may_be_lists=not headers.is_league_table(list(map(key, shape.titles))),
        )
    entries.check_numbers()
    layout = replace(layout, out_of=options.out_of or (NONE if is_whole else out_of(entries)))
    loops = [v for v, cell in enumerate(diagonal) if is_number(cell) and not is_zero(cell)]
    if not is_told and {*entries.amounts} <= {0, 1} and (len(loops) == 1 or len(set(diagonal)) > 1):  # arcs
        for v in loops:
            label = shown(named[v][1] if named else str(v))
            source.fault(lines[v], f"{label} plays itself, which makes a loop", AS_MATRIX, AS_DIGRAPH)
    remarks = grid.remarks(line or min(lines, default=0))
    return _with_direction(source, layout, "" if is_own else shape.corner, remarks, options)


def _halves(corner: str) -> list[str]:
    """What the corner calls the rows, and perhaps the columns."""
    return re.split(r"[\\/╲|→]|->|\bvs?\b", corner, maxsplit=1)


def _with_direction(source: Findings, layout: Matrix, corner: str, remarks: str, options: ReadOptions) -> Guess:
    """A corner that gives rows and columns two roles is asked about, unless it is known which of them wins."""
    if options.winner:
        return Guess(replace(layout, column_wins=options.winner == COLUMNS))
    rows, columns = [*_halves(corner), ""][:2]
    if key(rows) in LOSING_ROWS:
        source.note(layout.header, f"the corner is {shown(corner)}, so the rows are taken as the losers")
        return Guess(replace(layout, column_wins=True))
    rows_lose, columns_lose = (headers.has(half, IS_ACTED_ON) or headers.means_loser(half) for half in (rows, columns))
    rows_win = headers.has(rows, ACTS) or columns_lose or key(rows).rstrip("1a") == key(columns).rstrip("2b")
    if headers.has(f"{corner} {remarks}", COLUMN_WINS):
        return Guess(layout, [question("a title or the corner may say that the column wins", _AS_ROWS, _AS_COLUMNS)])
    if not rows_lose and (rows_win or not key(rows) or not key(columns)):
        return Guess(layout)
    cause = f"the corner is {shown(corner)}, so it is open who wins"
    return Guess(layout, [question(cause, _AS_ROWS, _AS_COLUMNS, line=layout.header)])


def _ends_in_totals(entries: Entries, labels: list[str]) -> bool:
    is_named = bool(labels) and folded(labels[-1]) in (*TOTALS, *MEANS)
    found = ends_in_totals(entries, is_named=is_named)
    if is_named and not found:
        cause = "the last row and column seem to be totals, but do not add up: remove them"
        raise InputError(cause, line=entries.lines[-1])
    return found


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
