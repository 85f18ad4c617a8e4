"""Telling apart what comes as rows of cells: games, lists, matrices, edge lists and adjacency lists."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.edges import ARROWS, arc_cells
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.grid.table import row_at, table_at
from tourpack_ilp.formats.guess import adjacency, edges
from tourpack_ilp.formats.guess.games import columns
from tourpack_ilp.formats.guess.games import complete as games
from tourpack_ilp.formats.guess.games.offers import offers_for_table
from tourpack_ilp.formats.guess.games.one_cell import column_of_sides, offers_of_columns
from tourpack_ilp.formats.guess.games.pools import offers_of_pools
from tourpack_ilp.formats.guess.lists import choices
from tourpack_ilp.formats.guess.lists import find as lists
from tourpack_ilp.formats.guess.matrices import complete as matrices
from tourpack_ilp.formats.guess.matrices.margins import framed
from tourpack_ilp.formats.guess.matrices.shapes import Shape, is_pivot, looks_like_matrix, pivot_shape, shape_of
from tourpack_ilp.formats.guess.tables import Guess, plain_table
from tourpack_ilp.formats.guess.words import RESULTS
from tourpack_ilp.formats.kinds import ARC_LISTS, FORMATS, MATRICES
from tourpack_ilp.formats.layouts import COLUMNS, NONE, ROWS, Games, Layout, Ranges, matrix_of
from tourpack_ilp.formats.questions import Offer, QuestionError, question
from tourpack_ilp.formats.records import NotAnInstanceError, ReadOptions
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.cells import is_entry, is_zero
from tourpack_ilp.formats.text.escapes import is_marked
from tourpack_ilp.formats.text.names import named
from tourpack_ilp.formats.text.source import Source

Completion = Callable[[], Guess]  # the slow part, which reads every row


def guess(source: Source, grid: Grid, options: ReadOptions) -> Guess:
    """The options fix what they name, and the cells and then the words decide the rest."""
    skip, header = Ranges.parsed(options.skip), options.header
    grid = grid.without(skip)
    if header and header.isdigit():
        first, below = row_at(grid, int(header)), grid.without(range(int(header) + 1))
        grid, options = replace(grid, rows=lambda: chain([first], below.rows())), replace(options, header="yes")
    if options.split and "," not in (options.sides or ""):
        options = replace(options, sides=options.split.partition("=")[0])
    found = kind_of(source, grid, options)()
    return found._replace(layout=replace(found.layout, skip=Ranges(skip.parts + found.layout.skip.parts)))


def kind_of(source: Source, grid: Grid, options: ReadOptions, *, may_be_lists: bool = True) -> Completion:
    """The kinds are tried from those with the plainest signs to those that fit nearly anything."""
    grid = replace(grid, header=options.header) if options.header else grid
    if not grid.head:
        raise InputError("the file has nothing but comments and empty rows")
    if told := _told(source, grid, options):
        return told
    wanted, picks = options.format, options.names_columns or options.where or options.weight not in (None, NONE)
    if picks and wanted in (*MATRICES, *ARC_LISTS):
        raise InputError(f"--format {wanted} has no columns to name or rows to pick")
    is_table = picks or wanted == "results"
    if not (is_pivot(grid) or _is_square_of_counts(grid)) and (votes := lists.evident(source, grid, options)):
        return partial(_or_games, votes, grid, options)
    is_open_text = grid.separator and not (wanted or is_table or options.better or options.header)
    if is_open_text and (found := adjacency.find(source, grid)):
        return lambda: found
    if wanted in (None, *MATRICES) and not is_table and (matrix := _labelled_matrix(source, grid, options)):
        return matrix
    if wanted in (None, "results", "edges") and (played := _headed_games(source, grid, options)):
        return played
    if may_be_lists and (votes := lists.possible(source, grid, options)):
        return partial(_or_games, votes, grid, options)
    if not is_table and (wanted in MATRICES or (not wanted and looks_like_matrix(grid))):
        return partial(_or_games, partial(_plain_matrix, source, grid, options), grid, options)
    if not is_table and (wanted or _is_edge_list(grid)):
        return partial(_edges, source, grid, options)
    if draft := columns.in_table(plain_table(grid), options):
        return partial(games.completed, source, grid, draft, options)
    raise _unrecognised(source, grid, options)


def _told(source: Source, grid: Grid, options: ReadOptions) -> Completion | None:
    """Where the options or a mark leave only one kind."""
    wanted, first = options.format, grid.head[0][0]
    if lists.are_wanted(options):
        return lists.wanted(source, grid, options)
    if wanted in ("adjlist", "multiline-adjlist") and not options.names_columns:
        layout = Layout(format=wanted, header=first if grid.header == "yes" else None, count=options.count or "")
        return partial(Guess, layout)
    if re.match(r"%\s*asym\b", grid.comments) and len(grid.head[0][1]) == 4 and not (wanted or options.names_columns):
        return partial(Guess, Games(format="edges", sides=(0, 1), weight=2, count="arcs"))  # KONECT, with times
    if wanted in MATRICES and options.scores:
        matrix = matrix_of(options, format=wanted)
        has_header = grid.header == "yes" or (not grid.header and sum(1 for _ in grid.rows()) != len(matrix.block))
        shape = Shape(replace(matrix, header=first if has_header else None))
        return partial(matrices.completed, source, grid, shape, options)
    if options.winner in (ROWS, COLUMNS) and not (options.loser or options.sides) and wanted in (None, *MATRICES):
        return _labelled_matrix(source, grid, options) or partial(_plain_matrix, source, grid, options)
    return None


def _headed_games(source: Source, grid: Grid, options: ReadOptions) -> Completion | None:
    """Games that their header, their cells of two sides, or --format results show to be so."""
    in_one_cell = options.split or (options.sides if "," not in (options.sides or "") else None)
    if not in_one_cell and (draft := columns.by_header(grid, options)):
        return partial(games.completed, source, grid, draft, options)
    if options.format == "results" and not (options.names_columns or options.where) and _are_arcs(grid, options):
        return partial(_edges, source, grid, replace(options, format=None, count="games"))
    apart = options.format != "edges" and not _has_arrows(grid) and column_of_sides(grid, in_one_cell)
    return _fixtures(source, *apart, options) if apart else None


def _or_games(complete: Completion, grid: Grid, options: ReadOptions) -> Guess:
    """Where the kind of table is asked about, columns that draw on one pool of names are offered as sides."""
    try:
        return complete()
    except QuestionError as asked:
        if options.format or options.lists or options.names_columns or asked.is_fault:
            raise
        wider = question(asked.problem, *offers_of_pools(plain_table(grid), options), *asked.offers, line=asked.line)
        wider.refusal = asked.refusal
        raise wider from None


def _labelled_matrix(source: Source, grid: Grid, options: ReadOptions) -> Completion | None:
    """One that its corner or its labels show to be a matrix."""
    if options.format == "pivot" or is_pivot(grid):
        return partial(matrices.completed, source, grid, pivot_shape(grid), options)
    if is_marked(grid.head[0][1][0], "matrix"):
        return partial(matrices.completed, source, grid, shape_of(grid, is_own=True), options, is_own=True)
    shape = framed(grid)
    return shape and partial(matrices.completed, source, grid, shape, options)


def _plain_matrix(source: Source, grid: Grid, options: ReadOptions) -> Guess:
    found = matrices.completed(source, grid, shape_of(grid, is_sized=options.format == "lolib"), options)
    is_open = found.layout.format == "lolib" and not options.format
    return found._replace(doubts=edges.sized_doubts(grid.without(found.layout.skip))) if is_open else found


def _edges(source: Source, grid: Grid, options: ReadOptions) -> Guess:
    return Guess(replace(edges.guess(source, grid, options).layout, count="games" * (options.count == "games")))


def _are_arcs(grid: Grid, options: ReadOptions) -> bool:
    return _is_loose_list(grid, options) or (not options.weight and not options.header and _has_size_line(grid))


def _fixtures(source: Source, column: int, grid: Grid, options: ReadOptions) -> Completion:
    options = options if options.sides and "," in options.sides else replace(options, sides=None)
    table = table_at(grid, grid.head[0][0])
    if draft := columns.in_table(table, options):
        return partial(games.completed, source, grid, replace(draft, split=column), options)
    cause = (
        f"one cell names both sides, but no column says who won: {table.listing()}.\nName it with --scores or --result."
    )
    offers = (Offer(meaning, f"--split {column + 1} {rest}") for meaning, rest in offers_for_table(table, options))
    raise question(cause, *offers, line=table.line)


def _is_square_of_counts(grid: Grid) -> bool:
    """A header over a square with an empty diagonal, most of whose rows repeat a number, as no ranking does."""
    rows = [cells for _, cells in grid.head[1:]]
    if not all(len(cells) == len(rows) and is_zero(cells[u]) for u, cells in enumerate(rows)):
        return False
    wins = [[cell for cell in cells if not is_zero(cell)] for cells in rows]
    return 2 * sum(len(set(cells)) < len(cells) for cells in wins) > len(rows) and all(map(is_entry, chain(*wins)))


def _has_arrows(grid: Grid) -> bool:
    return any(len(cells) == 3 and cells[1] in ARROWS for _, cells in grid.head) and _is_edge_list(grid)


def _is_loose_list(grid: Grid, options: ReadOptions) -> bool:
    """An edge list that is no table, for its arrows, attributes, titles or missing weights."""
    rows = [filled(cells) for _, cells in grid.head]
    is_even = len(set(map(len, rows))) == 1 and all(arc_cells(cells) in (cells, None) for cells in rows)
    is_spaced = grid.separator == " " or all(map(arc_cells, rows))
    return options.weight in (None, "3") and is_spaced and not is_even and _is_edge_list(grid)


def _has_size_line(grid: Grid) -> bool:
    """Whether the first line is `n m`, and cannot well be a game: m lines follow, and none has n."""
    first = grid.head[0][1]
    if len(first) != 2 or not all(map(is_whole, first)):
        return False
    lacks_n = [first[0] not in cells[:2] for _, cells in islice(grid.rows(), 1, None)]
    names = {cell for _, cells in grid.head[1:] for cell in cells[:2]}
    return len(lacks_n) == int(first[1]) and all(lacks_n) and all(int(x) < int(first[0]) for x in names if is_whole(x))


def is_pace(grid: Grid) -> bool:
    first, *rest = (cells for _, cells in grid.head)
    if grid.separator not in (" ", "\t") or not all(map(is_whole, first)):
        return False
    if len(first) == 2:  # without the 0, only the lengths of the lists tell them from arcs
        return sum(map(len, rest)) == int(first[1]) and any(len(cells) == 1 or len(cells) > 3 for cells in rest)
    could_be_matrix = (first[0] == "0" and bool(rest)) or (first[0] == "1" and len(rest) == 2)
    could_be_arcs = bool(rest) and all(len(cells) == 3 for cells in rest) and first[1:2] != [str(3 * len(rest))]
    return first[2:] == ["0"] and not could_be_matrix and not (could_be_arcs and len(grid.head) < 1000)


def _is_edge_list(grid: Grid) -> bool:
    """Rows of two names, and perhaps a weight. Under a header of three names, the third may be anything."""
    rows = [filled(cells) for _, cells in grid.head]
    arcs = [arc for cells in rows if (arc := arc_cells(cells))]
    if len(rows) > 1 and len(rows[0]) == len(rows[1]) == 3 and not arc_cells(rows[0]) and grid.separator != " ":
        return False
    return 2 * len(arcs) > len(rows) or (bool(arcs) and all(map(is_whole, rows[0])))


def _unrecognised(source: Source, grid: Grid, options: ReadOptions) -> InputError:
    table = plain_table(grid)
    for given in filter(None, (options.sides, options.scores, options.winner, options.loser)):
        table.columns(given)
    as_lists = [] if options.format or options.names_columns else choices.offers(grid)
    if (grid.separator == " " or len(table.names) < 2) and not as_lists and not offers_of_pools(table, options):
        has_numbers = any(all(map(is_whole, cells)) for _, cells in grid.head)
        is_prose = not has_numbers and not any(arc_cells(cells) for _, cells in grid.head[:1])
        refusal = NotAnInstanceError if is_prose and source.suffix not in (".csv", ".tsv") else InputError
        cause = f"not in a format that tourpack reads.\nIf it is one of {', '.join(FORMATS)}, say so with --format."
        return refusal(cause, line=grid.head[0][0])
    has_sides = columns.side_candidates(table, guess=True) or named(table.keys, RESULTS)
    cause = f"found no columns that say who beat whom: {table.listing()}.\n{columns.HINT}"
    offers = [*offers_for_table(table, options), *offers_of_pools(table, options), *offers_of_columns(grid)]
    asked = question(cause, *offers, *as_lists, line=table.line or 1)
    asked.refusal = InputError if has_sides or not any(table.names) else NotAnInstanceError
    return asked
