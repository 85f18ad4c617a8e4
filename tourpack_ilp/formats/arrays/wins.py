"""What Matrix Market and .npy files share, once they are a square array. The row beats the column."""

from collections.abc import Sequence

import numpy as np

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import as_games
from tourpack_ilp.formats.arrays.square import HALF_GIVEN, Array, Square
from tourpack_ilp.formats.layouts import COLUMNS
from tourpack_ilp.formats.parsed import Kind, Parsed, ShortCycle, first_win
from tourpack_ilp.formats.questions import AS_DIGRAPH, AS_MATRIX, FULL_DIAGONAL, Offer, question
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.weights import Weights
from tourpack_ilp.words import counted


def order_of(shape: Sequence[int], line: int | None = None) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"a matrix of wins is square, and this has the shape {tuple(shape)}", line=line)
    return check_vertices(shape[0], line)


def parsed(square: Square, first: int, title: str, options: ReadOptions) -> Parsed:
    """`first` is the number of the first row. `--format matrix` or `results` takes the entries as they stand."""

    def refuse(marked: Array, fault: str) -> None:
        if entry := square.first(marked):
            raise InputError(f"the entry in row {entry[0] + first}, column {entry[1] + first} is {entry[2]}, {fault}")

    wins, losses = square.values, square.opposites
    refuse(~np.isfinite(wins), "which is not finite")
    if are_margins := bool((wins < 0).any()):
        refuse((wins < 0) & (wins != -losses), "which is negative, and its opposite is no such margin")
    is_open = not are_margins and options.format not in ("matrix", "results")
    if is_open and not options.digraph and square.is_half_given():
        offers = (
            Offer("If each entry is a win", "--format matrix"),
            Offer("If they are shares, fill in the other half."),
        )
        raise question(HALF_GIVEN, *offers)
    are_counts = not are_margins and (wins.dtype.kind != "f" or bool((wins == wins.round()).all()))
    content = counted(int(wins.sum(dtype=float)), "game") if are_counts else "shares or margins"
    is_binary, both = square.is_binary(), square.first_two_cycle()
    loops = [ShortCycle(v, v) for v in square.loops()]
    weights = None if is_binary and not both and not loops else Weights("matrix entries", square.table())
    out, labels = square.rows(wins > losses), [str(v + first) for v in range(square.n)]
    direction = "the column beats the row" if options.winner == COLUMNS else "the row beats the column"
    how = f"{title} ({direction}): {content}"
    found = Parsed(out, labels, how, weights, example=first_win(out, labels), short_cycles=loops)
    if is_open and not (options.digraph or is_binary) and square.has_varied_diagonal():
        raise question(FULL_DIAGONAL, AS_MATRIX, Offer("If it is a table of scores, save it as CSV."), AS_DIGRAPH)
    cycles = loops * square.has_loop_arcs() + (
        [ShortCycle(*both)] if both and is_binary and not options.weighted else []
    )
    if is_open and cycles:
        return found._replace(kind=Kind.ARCS, short_cycles=cycles, as_games=[as_games()])
    return found
