"""Finding a wide table of scores or ranks, such as methods by tasks, and which way its lists run."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from tourpack_ilp.formats.grid.roles import Role, role_of
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.lists.cells import is_summary
from tourpack_ilp.formats.guess.lists.draft import Draft, numbers_rows, rows_of, set_apart, values
from tourpack_ilp.formats.guess.lists.ranks import strictness
from tourpack_ilp.formats.guess.lists.summaries import sums_up
from tourpack_ilp.formats.guess.tables import holds_numbers
from tourpack_ilp.formats.guess.words import COUNT, DESCRIBES, IDENTIFIER, NUMBERED_LIST, REPETITION
from tourpack_ilp.formats.layouts import COLUMNS, ROWS
from tourpack_ilp.formats.questions import BY_COLUMNS, BY_ROWS, Offer, question
from tourpack_ilp.formats.records import ReadOptions

_ENOUGH_TO_TELL = 50  # names of rows or columns
_AS_ORDERS = Offer("If the numbers are the items, from the best to the worst", "--format choices")


def find(table: Table, options: ReadOptions) -> Draft | None:
    apart = set_apart(table, options)
    free = [column for column in range(len(table.names)) if column not in apart and table.present(column)]
    numeric = [column for column in free if holds_numbers(table, column)]
    label = list(table.columns(options.sides)) if options.sides else _label_column(table, free, numeric, options)
    numeric = [column for column in numeric if column not in label]
    if options.scores:
        scores, left_out = list(table.columns(options.scores)), numeric
    else:
        left_out = _no_scores(table, numeric)
        scores = [column for column in numeric if column not in left_out]
    if len(scores) < (1 if options.lists or (options.scores and options.better) else 2) or len(label) > 1:
        return None
    left_out = [column for column in left_out if column not in scores]
    down = Draft(table, format="scores", names=label, numbers=scores, lists=COLUMNS, left_out=left_out)
    items = [column for column in scores if options.scores or not COUNT.fullmatch(table.names[column])]
    across = Draft(table, format="scores", numbers=items, left_out=left_out + label)
    if options.lists or options.sides:
        may_be_orders = are_orders(table) and not (options.better or options.format)
        return replace(across, rivals=[_AS_ORDERS] * may_be_orders) if options.lists == ROWS else down
    if way := _way_by_ranks(down):
        return across if way == ROWS else down
    only_columns_are_named = any(table.names) and all(not table.names[c] and numbers_rows(table, c) for c in label)
    way = _way_by_words(down) or (ROWS if options.format == "ranks" or only_columns_are_named else None)
    if way:
        return replace(across, rivals=[BY_COLUMNS]) if way == ROWS else replace(down, rivals=[BY_ROWS])
    if options.better and label:
        return replace(
            down, rivals=[BY_ROWS], remark="each row is taken for an item: if it is a voter or task, use --lists rows"
        )
    return replace(down, question=question("this may be a table of scores or ranks", BY_COLUMNS, BY_ROWS))


def are_orders(table: Table) -> bool:
    """Whether each row has the same whole numbers, once each, under no header."""
    first = set(table.sample[0])
    are_alike = all(len(cells) == len(first) and set(cells) == first for cells in table.sample)
    return are_alike and not any(table.names) and len(first) > 2 and all(map(str.isdigit, first))


def _label_column(table: Table, free: list[int], numeric: list[int], options: ReadOptions) -> list[int]:
    """The column that names the rows, if there is one. Where --where picks rows, the sample may repeat a name."""
    texts = [column for column in free if column not in numeric]
    ids = [c for c in numeric[:1] if any(table.names) and c == free[0] and _holds_ids(table, c, numeric[1:])]
    distinct = [c for c in texts + ids if len(table.present(c)) == len(values(table, c)) > len(table.sample) / 2]
    found = distinct or (texts if options.where or options.lists else [])
    return sorted(found, key=lambda c: (not all(table.values(c)), not headers.names_item(table.names[c])))[:1]


def _holds_ids(table: Table, column: int, others: list[int]) -> bool:
    """Whether the numbers of a column name the rows, as under "fold", and are no scores, as under "Model A"."""
    name = table.names[column]
    if IDENTIFIER.fullmatch(name):
        return True
    if not _way_by_corner(name) or headers.names_one_of(name, (table.names[c] for c in others)):
        return False
    return all(re.fullmatch(r"\d+(\.0)?", cell) for cell in values(table, column))


def _no_scores(table: Table, numeric: list[int]) -> list[int]:
    """The columns that number or describe the rows, or sum up the others."""
    names = table.names
    found = [c for c in numeric if is_summary(names[c]) or DESCRIBES.fullmatch(names[c])]
    found += [c for c in numeric if headers.names_spread(names[c]) and not all(map(headers.names_spread, names[1:]))]
    found += [
        c for c in numeric if any(names) and IDENTIFIER.fullmatch(names[c]) and (names[c] or numbers_rows(table, c))
    ]
    rest = [column for column in numeric if column not in found]
    return sorted({*found, *[c for c in rest[:1] + rest[-1:] if sums_up(table, c, [o for o in rest if o != c])]})


def _way_by_ranks(down: Draft) -> str | None:
    table = down.table
    in_rows, in_columns = strictness(rows_of(table, down.numbers)), strictness(map(table.values, down.numbers))
    return None if bool(in_rows) == bool(in_columns) or are_orders(table) else ROWS if in_rows else COLUMNS


def _way_by_words(down: Draft) -> str | None:
    table = down.table
    if down.names and (way := _way_by_corner(table.names[down.names[0]])):
        return way
    titles, labels = [table.names[c] for c in down.numbers], values(table, down.names[0]) if down.names else []
    is_down = _most(titles, _names_list) or _most(labels, headers.names_item)
    is_across = _most(titles, headers.names_item) or _most(labels, _names_list) or role_of(labels) is Role.DATE
    return None if is_down == is_across else COLUMNS if is_down else ROWS


def _way_by_corner(corner: str) -> str | None:
    rows = re.split(r"[\\/]", corner)[0]
    is_item, is_list = headers.names_item(rows), headers.names_list(rows) or bool(REPETITION.fullmatch(rows))
    return None if is_item == is_list else COLUMNS if is_item else ROWS


def _names_list(name: str) -> bool:
    return headers.names_list(name) or bool(NUMBERED_LIST.fullmatch(name))


def _most(names: Sequence[str], is_so: Callable[[str], bool]) -> bool:
    return 2 * sum(map(is_so, names[:_ENOUGH_TO_TELL])) >= max(len(names[:_ENOUGH_TO_TELL]), 1)
