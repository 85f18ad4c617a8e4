"""Finding a whole order in one cell or on one line, such as `Ash > Birch = Cedar` or `Ash;Birch;Cedar`."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.lists.draft import Draft, have_no_repeats
from tourpack_ilp.formats.guess.tables import plain_table
from tourpack_ilp.formats.guess.words import CHOICE, SAYS_ORDER
from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.records import ReadOptions, one_of
from tourpack_ilp.formats.text.entries import BETTER_THAN, SEPARATORS, names_in
from tourpack_ilp.formats.text.escapes import unescape

_MOST_COLUMNS = 100  # that are searched


def find(grid: Grid, options: ReadOptions, *, is_wanted: bool) -> Draft | None:
    """In the column `given`, or in any."""
    table, given, mark = plain_table(grid), options.sides, unescape((options.split or "").partition("=")[2])
    separators = [one_of("the mark of --split", mark, list(SEPARATORS))] if mark else SEPARATORS
    columns = table.columns(given) if given else range(min(len(table.names), _MOST_COLUMNS))
    found = [
        layout for column in columns if (layout := _in_column(grid, table, column, separators, is_given=bool(given)))
    ]
    if not found:
        return None
    layout, title = found[0], found[0].table.names[found[0].names[0]].casefold()
    says_so = headers.names_rank(title) or CHOICE.search(title) or SAYS_ORDER.search(title)
    if len(found) == 1 and (is_wanted or says_so or layout.separator == ">"):
        return layout
    offers = (Offer(f"If {x.table.title(x.names[0])} runs from the best to the worst", x.offer()) for x in found)
    return replace(layout, question=question("a cell holds several names", *offers, line=layout.table.line))


def _in_column(grid: Grid, table: Table, column: int, separators: Iterable[str], *, is_given: bool) -> Draft | None:
    rows = [(line, cells) for line, cells in grid.head if line >= table.line and any(cells[column : column + 1])]
    if not any(re.search(f"{BETTER_THAN}|[;|,\\s]", cells[column]) for _, cells in rows):
        return None
    for separator in separators:  # the first that fits is taken
        first, *rest = (names_in(cells[column], SEPARATORS[separator]) for _, cells in rows)
        is_title = bool(rest) and set(first).isdisjoint(name for names in rest for name in names)
        is_title = is_title and not (separator == ">" and len(first) > 1)
        has_header = grid.header == "yes" or (is_title and not grid.header)
        if _are_orders(rest if has_header else [first, *rest], separator, is_given=is_given):
            line, names = rows[0] if has_header else (rows[0][0] - 1, [""] * len(table.names))
            below = [cells for at, cells in grid.head if at > line]
            return Draft(Table(line, names, below), format="choices", names=[column], separator=separator)
    return None


def _are_orders(lists: list[list[str]], separator: str, *, is_given: bool) -> bool:
    """Two names may be a game, and names with spaces between them a sentence."""
    mentions = Counter(name for names in lists for name in names)
    if max(map(len, lists), default=0) < 3 - is_given or not have_no_repeats(lists):
        return False
    if separator == " ":
        return all(len(names) == len(mentions) for names in lists) and len({*map(tuple, lists)}) > 1
    has_pool = 3 * len(mentions) <= 2 * mentions.total() or (separator == ">" and len(lists) < 3)
    return is_given or (has_pool and 2 * sum(len(names) > 1 for names in lists) > len(lists))
