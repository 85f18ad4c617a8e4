"""Whatever comes as rows of cells: grid, guess, layout, apply."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from itertools import islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.any_layout import apply
from tourpack_ilp.formats.apply.edges import read_own
from tourpack_ilp.formats.arcs import by_majority
from tourpack_ilp.formats.graphs import pace
from tourpack_ilp.formats.grid import workbook
from tourpack_ilp.formats.grid.printed import is_printed, printed_grid
from tourpack_ilp.formats.grid.rows import Grid, text_grid
from tourpack_ilp.formats.guess.adjacency import refuse_metis
from tourpack_ilp.formats.guess.kind import guess, is_pace, kind_of
from tourpack_ilp.formats.guess.tables import Guess, perhaps_no_instance
from tourpack_ilp.formats.layouts import layout_of
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.questions import Offer, question, quoted
from tourpack_ilp.formats.records import NotAnInstanceError, ReadOptions, shown
from tourpack_ilp.formats.text.cells import why_unsure
from tourpack_ilp.formats.text.escapes import is_marked
from tourpack_ilp.formats.text.source import Source


def read(source: Source, options: ReadOptions) -> Parsed:
    if workbook.is_workbook(source):
        return _read_workbook(source, options)
    if is_printed(source.head):
        return read_grid(source, *printed_grid(source, options))
    if reader := _reader_of_arcs(source, options):
        are_games = options.format == "results" or options.count == "games"
        return by_majority(partial(reader, source), options) if are_games else reader(source, options)
    return read_grid(source, text_grid(source), options)


def _reader_of_arcs(source: Source, options: ReadOptions) -> Callable[[Source, ReadOptions], Parsed] | None:
    """For the texts in which comments or blank lines count, so that they are no grid."""
    wanted, is_own = options.format, is_marked(source.head, "edges")
    if wanted == "pace":
        return pace.read
    if is_own and wanted in (None, "edges", "pairs", "nm") and not (options.where or options.skip):
        return read_own
    is_table = options.names_columns or options.where or options.weight or options.header or options.skip
    if (
        is_table
        or wanted not in (None, "results")
        or source.suffix == ".adjlist"
        or not (grid := text_grid(source)).head
    ):
        return None
    if not wanted:
        refuse_metis(source, grid)
    return read_own if is_own else pace.read if is_pace(grid) else None


def read_grid(source: Source, grid: Grid, options: ReadOptions) -> Parsed:
    """Cells from anywhere, such as JSON records or a data frame. Options that give a whole layout skip all guessing."""
    layout = layout_of(grid, options)
    layout, doubts, may_be_nothing = Guess(layout) if layout else guess(source, grid, options)
    with perhaps_no_instance() if may_be_nothing else nullcontext():
        parsed = apply(source, grid, layout, options)
    return parsed._replace(doubts=[*doubts, *parsed.doubts])


def read_named(source: Source, grid: Grid, options: ReadOptions) -> Parsed:
    """Games in a grid that was made of a file's records, and whose columns mean nothing outside it."""
    return read_grid(source, grid, replace(options, format="results"))._replace(options=(), left_out=())


def _read_workbook(source: Source, options: ReadOptions) -> Parsed:
    """If no reading is found, a cell without a value may be the cause."""
    title, grid = _sheet(source, options)
    try:
        parsed = read_grid(source, grid, options)
    except InputError as error:
        causes = ((line, cause) for line, cells in grid.head for cell in cells if (cause := why_unsure(cell)))
        for line, cause in islice(causes, 3):
            if cause not in "".join([error.cause, *source.report()]):
                source.note(line, cause)
        raise
    return parsed._replace(options=[*parsed.options, "--sheet", title])


def _sheet(source: Source, options: ReadOptions) -> tuple[str, Grid]:
    grids = workbook.sheets(source, options.sheet)
    if not grids:
        raise InputError("the sheet is empty" if options.sheet else "the workbook is empty")
    plausible = [title for title, grid in grids.items() if len(grids) == 1 or _may_be_instance(source, grid, options)]
    if len(plausible) != 1:
        offers = (Offer(f"To read {shown(title)}", f"--sheet {quoted(title)}") for title in grids)
        raise question(f"the workbook has the sheets {', '.join(map(shown, grids))}", *offers)
    if others := [shown(title) for title in grids if title not in plausible]:
        source.note(None, f"passed over the sheets that hold no results: {', '.join(others)}")
    return plausible[0], grids[plausible[0]]


def _may_be_instance(source: Source, grid: Grid, options: ReadOptions) -> bool:
    try:
        kind_of(source.again(), grid, options, may_be_lists=False)  # nearly any sheet of numbers may be
    except InputError as error:
        return getattr(error, "refusal", type(error)) is not NotAnInstanceError
    return True
