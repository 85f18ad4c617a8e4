"""Telling apart what comes as rows of cells: results tables, matrices, edge lists and adjacency lists."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.games import columns, results
from tourpack_ilp.formats.games.offers import offers_for_table
from tourpack_ilp.formats.games.one_cell import with_sides_apart
from tourpack_ilp.formats.graphs import edge_list, pace
from tourpack_ilp.formats.grid import headers, workbook
from tourpack_ilp.formats.grid.rows import Grid, filled, text_grid
from tourpack_ilp.formats.grid.table import Table, plain_table
from tourpack_ilp.formats.grid.workbook import is_workbook
from tourpack_ilp.formats.kinds import FORMATS
from tourpack_ilp.formats.lists import choices
from tourpack_ilp.formats.lists import find as lists
from tourpack_ilp.formats.matrices import matrix
from tourpack_ilp.formats.matrices.margins import framed
from tourpack_ilp.formats.matrices.shapes import is_short_crosstab, looks_like_matrix, own_shape, squared
from tourpack_ilp.formats.parsed import Kind, Parsed
from tourpack_ilp.formats.questions import Offer, question, quoted
from tourpack_ilp.formats.records import NotAnInstanceError, ReadOptions, shown
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.cells import is_entry, is_zero, why_unsure
from tourpack_ilp.formats.text.escapes import is_marked
from tourpack_ilp.formats.text.source import Source

_EDGE_LISTS = ("edges", "pairs", "nm")


def read(source: Source, options: ReadOptions) -> Parsed:
    if is_workbook(source):
        return _read_sheet(source, _sheet(source, options), options)
    if options.format == "pace":
        return _pace(source, options)
    if options.format in (None, *_EDGE_LISTS) and not options.where and is_marked(source.head, "edges"):
        return edge_list.read_own(source, options)
    grid = text_grid(source)
    is_table = options.names_columns or options.where or options.weight or options.header or not grid.head
    may_be_arcs = options.format == "results" and not is_table
    if may_be_arcs and (is_marked(source.head, "edges") or _is_pace(grid) or _has_size_line(grid)):
        return _as_games(partial(read, source), options)
    return read_grid(source, grid, options)


def read_grid(source: Source, grid: Grid, options: ReadOptions) -> Parsed:
    """Cells from anywhere, such as JSON records or a data frame. `source` only takes the notes and the faults."""
    return _reader(source, grid, options)()


def _read_sheet(source: Source, grid: Grid, options: ReadOptions) -> Parsed:
    """If no reading is found, a cell without a value may be the cause."""
    try:
        reader = _reader(source, grid, options)
    except InputError:
        causes = ((line, cause) for line, cells in grid.head for cell in cells if (cause := why_unsure(cell)))
        for line, cause in islice(causes, 3):
            source.note(line, cause)
        raise
    return reader()


def _sheet(source: Source, options: ReadOptions) -> Grid:
    grids = workbook.sheets(source, options.sheet)
    if not grids:
        raise InputError("the sheet is empty" if options.sheet else "the workbook is empty")
    plausible = [title for title, grid in grids.items() if len(grids) == 1 or _may_be_instance(source, grid, options)]
    if len(plausible) != 1:
        offers = (Offer(f"To read {shown(title)}", f"--sheet {quoted(title)}") for title in grids)
        raise question(f"the workbook has the sheets {', '.join(map(shown, grids))}", *offers)
    if others := [shown(title) for title in grids if title not in plausible]:
        source.note(None, f"passed over the sheets that hold no results: {', '.join(others)}")
    return grids[plausible[0]]


def _may_be_instance(source: Source, grid: Grid, options: ReadOptions) -> bool:
    try:
        _reader(source, grid, options, may_be_lists=False)  # nearly any sheet of numbers may be
    except InputError as error:
        return getattr(error, "refusal", type(error)) is not NotAnInstanceError
    return True


def _reader(source: Source, grid: Grid, options: ReadOptions, *, may_be_lists: bool = True) -> Callable[[], Parsed]:
    grid = replace(grid, header=options.header) if options.header else grid
    if not grid.head:
        raise InputError("the file has nothing but comments and empty rows")
    if lists.are_wanted(options):
        return lists.wanted(source, grid, options)
    if options.format in (None, "matrix") and not options.names_columns and is_short_crosstab(grid):
        source.note(grid.head[0][0], "a side without a row or a column of its own is taken to have no games there")
        return partial(matrix.read, source, squared(grid), options)
    if not _is_square_of_counts(grid) and (votes := lists.evident(source, grid, options)):
        return votes
    wanted = options.format
    is_table = (
        wanted == "results" or options.names_columns or bool(options.where or options.weight not in (None, "none"))
    )
    if is_table and wanted in ("matrix", "pairs", "nm"):
        raise InputError(f"--format {wanted} has no columns to name or rows to pick")
    if wanted in (None, "matrix") and not is_table and is_marked(grid.head[0][1][0], "matrix"):
        return partial(matrix.read, source, grid, options, own_shape(grid), own=True)
    if wanted in (None, "matrix") and not is_table and (shape := framed(grid)):
        return partial(matrix.read, source, grid, options, shape)
    in_one_cell = options.sides if options.sides and "," not in options.sides else None
    if wanted in (None, "results", "edges") and not in_one_cell and (layout := columns.by_header(grid, options)):
        return partial(results.read, source, grid, layout, options)
    if wanted == "results" and not (options.names_columns or options.where) and _is_loose_list(grid, options):
        return partial(_as_games, partial(edge_list.read, source, grid), options)
    if wanted in (None, "results") and not _has_arrows(grid) and (apart := with_sides_apart(grid, in_one_cell)):
        return _fixtures(source, apart, options)
    if not is_table and not wanted and _is_pace(grid):
        return partial(_pace, source, options)
    if may_be_lists and (votes := lists.possible(source, grid, options)):
        return votes
    if not is_table:
        if wanted == "matrix" or (not wanted and looks_like_matrix(grid)):
            return partial(matrix.read, source, grid, options)
        if wanted or _is_edge_list(grid):
            return partial(edge_list.read, source, grid, options)
    if layout := columns.in_table(plain_table(grid), options):
        return partial(results.read, source, grid, layout, options)
    raise _unrecognised(source, grid, options)


def _fixtures(source: Source, grid: Grid, options: ReadOptions) -> Callable[[], Parsed]:
    options = options if options.sides and "," in options.sides else replace(options, sides=None)
    table = Table(*grid.head[0], [cells for _, cells in grid.head[1:]])
    if layout := columns.in_table(table, options):
        return partial(results.read, source, grid, layout, options)
    cause = (
        f"one cell names both sides, but no column says who won: {table.listing()}.\nName it with --scores or --result."
    )
    raise question(cause, *offers_for_table(table, options), line=table.line)


def _is_square_of_counts(grid: Grid) -> bool:
    """A header over a square with an empty diagonal, most of whose rows repeat a number, as no ranking does."""
    rows = [cells for _, cells in grid.head[1:]]
    if not all(len(cells) == len(rows) and is_zero(cells[u]) for u, cells in enumerate(rows)):
        return False
    wins = [[cell for cell in cells if not is_zero(cell)] for cells in rows]
    return 2 * sum(len(set(cells)) < len(cells) for cells in wins) > len(rows) and all(map(is_entry, chain(*wins)))


def _has_arrows(grid: Grid) -> bool:
    return any(len(cells) == 3 and cells[1] in edge_list.ARROWS for _, cells in grid.head) and _is_edge_list(grid)


def _is_loose_list(grid: Grid, options: ReadOptions) -> bool:
    """An edge list that is no table, for its arrows, attributes, titles or missing weights."""
    rows = [filled(cells) for _, cells in grid.head]
    is_even = len(set(map(len, rows))) == 1 and all(edge_list.arc_cells(cells) in (cells, None) for cells in rows)
    is_spaced = grid.separator == " " or all(map(edge_list.arc_cells, rows))
    return options.weight in (None, "3") and is_spaced and not is_even and _is_edge_list(grid)


def _has_size_line(grid: Grid) -> bool:
    """Whether the first line is `n m`, and cannot well be a game: m lines follow, and none has n."""
    first = grid.head[0][1]
    if len(first) != 2 or not all(map(is_whole, first)):
        return False
    lacks_n = [first[0] not in cells[:2] for _, cells in islice(grid.rows(), 1, None)]
    names = {cell for _, cells in grid.head[1:] for cell in cells[:2]}
    return len(lacks_n) == int(first[1]) and all(lacks_n) and all(int(x) < int(first[0]) for x in names if is_whole(x))


def _as_games(read_arcs: Callable[[ReadOptions], Parsed], options: ReadOptions) -> Parsed:
    arcs = read_arcs(replace(options, format=None, weighted=True))
    return arcs._replace(kind=Kind.GAMES, short_cycles=[cycle for cycle in arcs.short_cycles if cycle.u == cycle.v])


def _pace(source: Source, options: ReadOptions) -> Parsed:
    return pace.read(source, weighted=options.weighted)._replace(format="pace")


def _is_pace(grid: Grid) -> bool:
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
    arcs = [arc for cells in rows if (arc := edge_list.arc_cells(cells))]
    if (
        len(rows) > 1
        and len(rows[0]) == len(rows[1]) == 3
        and not edge_list.arc_cells(rows[0])
        and grid.separator != " "
    ):
        return False
    return 2 * len(arcs) > len(rows) or (bool(arcs) and all(map(is_whole, rows[0])))


def _unrecognised(source: Source, grid: Grid, options: ReadOptions) -> InputError:
    table = plain_table(grid)
    for given in filter(None, (options.sides, options.scores, options.winner, options.loser)):
        table.columns(given)
    as_lists = [] if options.format or options.names_columns else choices.offers(grid)
    if (grid.separator == " " or len(table.names) < 2) and not as_lists:
        has_numbers = any(all(map(is_whole, cells)) for _, cells in grid.head)
        is_prose = not has_numbers and not any(edge_list.arc_cells(cells) for _, cells in grid.head[:1])
        refusal = NotAnInstanceError if is_prose and source.suffix not in (".csv", ".tsv") else InputError
        cause = f"not in a format that tourpack reads.\nIf it is one of {', '.join(FORMATS)}, say so with --format."
        return refusal(cause, line=grid.head[0][0])
    has_sides = columns.side_candidates(table, guess=True) or headers.named(table.keys, headers.RESULTS)
    cause = f"found no columns that say who beat whom: {table.listing()}.\n{columns.HINT}"
    asked = question(cause, *offers_for_table(table, options), *as_lists, line=table.line or 1)
    asked.refusal = InputError if has_sides or not any(table.names) else NotAnInstanceError
    return asked
