"""Matrices of arcs, wins or games. Each pair goes to its larger entry."""

from __future__ import annotations

from collections.abc import Container
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from tourpack_ilp.formats.apply import cross
from tourpack_ilp.formats.apply.entries import Entries
from tourpack_ilp.formats.apply.squares import coded
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import NONE, Matrix
from tourpack_ilp.formats.majority import rows_of
from tourpack_ilp.formats.parsed import Parsed, ShortCycle, first_win
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.cells import is_zero
from tourpack_ilp.formats.text.names import declared
from tourpack_ilp.formats.text.numbers import is_number, numbers
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.weights import Weights
from tourpack_ilp.words import counted

if TYPE_CHECKING:
    from numpy.typing import NDArray


def read(source: Source, grid: Grid, table: Table, layout: Matrix, options: ReadOptions) -> Parsed:
    named, codes, cells, lines = coded(grid, table, layout)
    labels = declared(source, named) or [str(v) for v in range(len(lines))]
    value = numbers(cells, options.decimal, grid.usual_decimal)
    if layout.label is not None and holds_games(codes, cells, value):
        codes = codes.T if layout.column_wins else codes
        rows = [(line, [cells[code] for code in row]) for line, row in zip(lines, codes.tolist(), strict=True)]
        tally, games, is_twice = cross.tally_of(source, rows)
        whose = f"the {'column' if layout.column_wins else 'row'}'s score first"
        whose += "; each game from both sides" * is_twice
        out, how = tally.rows(len(labels)), f"a cross table{grid.where} ({whose}): {counted(games, 'game')}"
        first = first_win(out, labels, lines, by_loser=layout.column_wins)
        return Parsed(out, labels, how, tally.weights("games won"), "matrix", first)
    diagonal = [cells[code] for code in codes.diagonal()]
    loops = [ShortCycle(v, v, lines[v]) for v, cell in enumerate(diagonal) if is_number(cell) and not is_zero(cell)]
    if len(loops) > 1 and len(set(diagonal)) == 1 and not options.digraph:
        source.note(lines[0], f"the diagonal is {shown(diagonal[0])} throughout: left out")
        loops = []
    entries = Entries(codes, cells, value | cross.points_in(cells), lines)
    entries.check_numbers()
    filled_in = "" if layout.out_of == NONE else entries.complete(Decimal(layout.out_of))
    beats, total, direction = entries.beats(), entries.games(), "the row beats the column"
    if layout.column_wins:
        beats, entries.codes, direction = beats.T, entries.codes.T, "the column beats the row"
    kind = "a labelled matrix" if named else "a matrix after its size" if layout.format == "lolib" else "a matrix"
    content = "shares or margins" if total is None or (filled_in and layout.out_of == "100") else counted(total, "game")
    how = f"{kind}{grid.where} ({'; '.join(filter(None, [direction, filled_in]))}): {content}"
    weights = None if total == beats.sum() and not loops else Weights("matrix entries", entries.table())
    out = rows_of(beats)
    return Parsed(
        out,
        labels,
        how,
        weights,
        "matrix",
        first_win(out, labels, lines, by_loser=layout.column_wins),
        short_cycles=loops,
    )


def holds_games(codes: NDArray[Any], cells: list[str], numeric: Container[str]) -> bool:
    games = (code for code, cell in enumerate(cells) if cell not in numeric and cross.is_game(cell))
    return any((codes == code).sum() > (codes.diagonal() == code).sum() for code in games)
