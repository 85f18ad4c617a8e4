"""Whether a grid holds lists, and in which layout."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.scores import arrangement
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.split import by_lines
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.lists import choices, long, orders, ranks, wide
from tourpack_ilp.formats.guess.lists.complete import completed
from tourpack_ilp.formats.guess.lists.draft import Draft, headed, values
from tourpack_ilp.formats.guess.tables import Guess, holds_numbers, perhaps_no_instance, plain_table
from tourpack_ilp.formats.kinds import LISTS
from tourpack_ilp.formats.layouts import COLUMNS, ROWS
from tourpack_ilp.formats.questions import AS_MATRIX, BY_COLUMNS, BY_ROWS, Offer, question
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.cells import is_zero
from tourpack_ilp.formats.text.names import folded
from tourpack_ilp.formats.text.source import Source

_Found = tuple[Grid, Draft | None]

_MOST_TEXT_COLUMNS = 50  # that are compared with each other
_AS_ARCS = Offer("If each row is an arc with its weight", "--format edges")


def are_wanted(options: ReadOptions) -> bool:
    has_more_sides = (options.sides or "").count(",") > 1 and not options.format and not options.result
    return bool(options.lists) or options.format in LISTS or has_more_sides


def wanted(source: Source, grid: Grid, options: ReadOptions) -> Callable[[], Guess]:
    """How to complete what the options say to be lists."""
    if options.winner or options.loser or options.result or options.format not in (None, *LISTS):
        raise InputError("lists are read with --sides for the columns of names, and --scores for those of numbers")
    table = plain_table(grid)
    has_numbers = bool(options.scores or options.better) or options.format in ("ranks", "scores")
    layout = None
    if options.lists not in (None, ROWS, COLUMNS):
        layout = long.find(grid, table, options)
    elif options.scores and len(names := table.columns(options.sides) if options.sides else ()) > 1:
        if len(numbers := table.columns(options.scores)) != len(names):
            raise InputError("--scores takes one column for each of --sides", line=table.line)
        layout = Draft(table, format="scores", names=names, numbers=numbers)
    elif options.format != "choices" and (has_numbers or _is_mostly_numbers(table)):
        layout = _ballots(grid, replace(options, format="ranks")) if options.format == "ranks" else None
        layout = layout or _of_numbers(grid, table, options)
    else:
        grid, layout = _of_names(grid, options)
    if not layout or not (layout.names or layout.numbers):
        raise InputError(f"found no lists: {table.listing()}.\nName their columns with --lists, --sides and --scores.")
    return partial(completed, source, grid, layout, options)


def evident(source: Source, grid: Grid, options: ReadOptions) -> Callable[[], Guess] | None:
    """How to complete a sheet of ballots, which is known before any other kind of table."""
    if options.format or options.names_columns:
        return None
    layout = _ballots(grid, options) or choices.by_position(grid, is_wanted=False)
    if layout and layout.names:
        layout = choices.with_direction(layout, is_wanted=False)
    return partial(completed, source, grid, layout, options) if layout else None


def possible(source: Source, grid: Grid, options: ReadOptions) -> Callable[[], Guess] | None:
    """How to complete a table that has no two sides and is no matrix, if it may hold lists."""
    if options.format or options.winner or options.loser or options.result or "," in (options.sides or ""):
        return None
    lines = None if options.scores else by_lines(grid)
    if lines and (layout := orders.find(lines, options, is_wanted=False)):
        return partial(completed, source, lines, layout, options)
    table = plain_table(grid)
    if not table.sample or _has_labels_twice(table, options):
        return None
    layout = None if options.names_columns else choices.in_columns(grid, is_wanted=False)
    if not layout and not _has_two_sides(table):
        layout = None if options.scores or lines else orders.find(grid, options, is_wanted=False)
        layout = layout or _unasked_numbers(grid, table, options)
    if not layout:
        return None
    complete = partial(completed, source, grid, layout, options)
    return complete if options.better or options.names_columns else partial(_or_no_instance, complete)


def _or_no_instance(complete: Callable[[], Guess]) -> Guess:
    with perhaps_no_instance():
        return complete()._replace(may_be_nothing=True)


def _ballots(grid: Grid, options: ReadOptions) -> Draft | None:
    if options.lists == COLUMNS or options.names_columns:
        return None
    for table in headed(grid):
        found = None if options.format == "ranks" else choices.by_header(table, is_wanted=bool(options.format))
        if found and options.better and all(map(table.is_numeric, found.names)):
            return None
        if found := found or (None if options.format == "choices" else ranks.by_values(grid, table, options)):
            return found
    return None


def _of_names(grid: Grid, options: ReadOptions) -> _Found:
    if options.lists != COLUMNS and "," not in (options.sides or ""):
        layout = _ballots(grid, replace(options, format="choices"))
        lines = by_lines(grid) or grid
        if not layout and (found := orders.find(lines, options, is_wanted=True)):
            return lines, found
    else:
        layout = choices.in_columns(grid, is_wanted=True) if options.lists == COLUMNS else None
    layout = layout or choices.by_position(grid, is_wanted=True)
    if layout and options.sides:
        layout = replace(layout, names=layout.table.columns(options.sides), is_by_position=False)
    return grid, layout if options.lists or not layout else choices.with_direction(layout, is_wanted=True)


def _of_numbers(grid: Grid, table: Table, options: ReadOptions) -> Draft | None:
    """A long table has its items again and again. Only its headers tell it from a wide one with a column of ids."""
    layout = wide.find(table, options)
    says_long = any(map(headers.names_list, table.names)) and any(map(headers.names_item, table.names))
    has_texts = any(table.present(c) and not holds_numbers(table, c) for c in range(len(table.names)))
    is_labelled = layout and (layout.names or layout.left_out) and not options.where
    if options.lists or not (says_long or has_texts):
        return layout
    if says_long or not is_labelled or not layout:
        return long.find(grid, table, options) or layout
    has_names = any(not table.is_numeric(column) for column in (*layout.names, *layout.left_out))
    if has_names or not (other := long.find(grid, table, options)):
        return layout
    offers = other.question.offers if other.question else [Offer(f"If {arrangement(table, other)}", other.offer())]
    asked = question("this may be a table of scores or ranks", *offers, BY_COLUMNS, BY_ROWS)
    return replace(other, question=asked)


def _unasked_numbers(grid: Grid, table: Table, options: ReadOptions) -> Draft | None:
    is_headed = any(table.names) and (not table.is_guessed or _is_mostly_numbers(table))
    is_told = bool(options.better or options.names_columns)
    if wide.are_orders(table) and not is_told and not _has_empty_diagonal(table, range(len(table.names))):
        if len(table.names) == 3 >= len(table.sample):  # as likely a triangle with its weights
            return None
        other = AS_MATRIX if len(table.names) > 3 else _AS_ARCS
        asked = question("each row has the same numbers in some order", BY_ROWS, other)
        return Draft(table, format="choices", question=asked)
    if not (is_headed or is_told or _is_bare_long_table(table)) or (
        headers.is_league_table(table.keys) and not is_told
    ):
        return None
    layout = _of_numbers(grid, table, options)
    if not layout or isinstance(layout.lists, tuple):
        if layout and not (is_headed or is_told):
            offers = layout.question.offers if layout.question else (Offer("If they are lists", layout.offer()),)
            return replace(layout, question=question("no name is in both columns", *offers, _AS_ARCS))
        return layout
    columns = sorted({*layout.numbers, *(c for c in layout.left_out if len(layout.numbers) < len(table.sample))})
    is_square = len(layout.numbers) == len(table.sample)
    if any(_has_empty_diagonal(table, chosen) for chosen in (layout.numbers, columns)) and (is_square or not is_told):
        return None
    if not is_told and _may_be_arcs(grid, table):
        return None
    return replace(layout, rivals=[*layout.rivals, *[AS_MATRIX] * is_square])


def _may_be_arcs(grid: Grid, table: Table) -> bool:
    """Whether these are games or arcs between numbered sides."""
    pairs = headers.side_columns(table.keys) or [(0, 1)] * (grid.separator == " " and len(table.names) < 4)
    return any(all(map(is_whole, table.present(a) | table.present(b))) for a, b in pairs) and table.is_numeric(0)


def _is_bare_long_table(table: Table) -> bool:
    """Two columns of names with nothing in common, each of which comes again, and a number."""
    if len(table.names) != 3 or not table.is_numeric(2) or table.present(0) & table.present(1):
        return False
    if table.is_numeric(0) and table.is_numeric(1):
        return False
    return all(1 < len(table.present(column)) <= len(table.sample) / 2 for column in (0, 1))


def _is_mostly_numbers(table: Table) -> bool:
    kinds = [holds_numbers(table, column) for column in range(len(table.names)) if table.present(column)]
    return sum(kinds) > 1 and 2 * sum(kinds) >= len(kinds)


def _has_empty_diagonal(table: Table, columns: Sequence[int]) -> bool:
    diagonal = [cells[column] for cells, column in zip(table.sample, columns, strict=False) if column < len(cells)]
    return len(set(diagonal)) == 1 or 2 * sum(map(is_zero, diagonal)) > len(diagonal)


def _has_labels_twice(table: Table, options: ReadOptions) -> bool:
    """Whether the rows are named as the columns, as those of a matrix are."""
    titles = set(map(folded, table.names[1:])) - {""}
    labels = set(map(folded, values(table, 0)))
    if options.scores or (options.better and all(map(str.isdigit, labels))):
        return False
    return 2 * len(titles & labels) >= min(len(titles), len(labels)) > 1


def _has_two_sides(table: Table) -> bool:
    texts = (c for c in range(min(len(table.names), _MOST_TEXT_COLUMNS)) if not holds_numbers(table, c))
    pools = [table.present(column) for column in texts]
    return any(first & second for first, second in combinations(pools, 2))
