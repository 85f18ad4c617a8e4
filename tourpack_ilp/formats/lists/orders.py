"""Finding a whole order in one cell or on one line, such as `Ash > Birch = Cedar` or `Ash;Birch;Cedar`."""

import re
from collections import Counter
from dataclasses import replace

from tourpack_ilp.formats.grid import headers
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.grid.table import Table, plain_table
from tourpack_ilp.formats.lists.cells import BETTER_THAN, CHOICE, SAYS_ORDER, names_in
from tourpack_ilp.formats.lists.layout import Layout, have_no_repeats
from tourpack_ilp.formats.questions import Offer, question

_SEPARATORS = (BETTER_THAN, ";", r"\|", ",", "\n", " / ", " [-–] ", " ")  # the first that fits is taken
_BEFORE_ORDER = re.compile(  # a count, or the name or number of the voter
    r"(?i)(\d+)(?: ?[x×*]| (?:vote|ballot)\w*:?)?\s+([^>=→≻-].*)|([^>:,]+):\s+(.*)|(\d+)[.)]\s+(.*)"
)
_BEFORE_COMMAS = re.compile(r"^(\d+(?=[.)])|[^:,]+(?=:)).\s+")
_COUNT_AFTER = re.compile(r"(.*\S) ?[*×(] ?(\d+)\)?")
_MOST_COLUMNS = 100  # that are searched


def by_lines(grid: Grid) -> Grid | None:
    """Where most lines are orders, which a space does not split, the grid with each in one cell."""
    if grid.separator == "," and all(_BEFORE_COMMAS.match(cells[0]) and len(cells) > 2 for _, cells in grid.head):
        rows = ((line, ", ".join(cells)) for line, cells in grid.rows())
        kept = [(line, _BEFORE_COMMAS.split(text, 1)[-2:]) for line, text in rows]
        return replace(grid, rows=lambda: iter(kept))
    texts = [" ".join(cells) for _, cells in grid.head]
    marks = [len(re.findall(f"{BETTER_THAN}|=", text)) for text in texts if re.search(BETTER_THAN, text)]
    if grid.separator != " " or 2 * len(marks) <= len(texts) or max(marks) < 2:
        return None
    has_prefix = 2 * sum(bool(_BEFORE_ORDER.fullmatch(text)) for text in texts) > len(texts)

    has_counts = any(_COUNT_AFTER.fullmatch(text) and text.count("(") < 2 for text in texts)

    def split(text: str) -> list[str]:
        if has_counts:
            return [after[2], after[1]] if (after := _COUNT_AFTER.fullmatch(text)) else ["1", text]
        match = _BEFORE_ORDER.fullmatch(text) if has_prefix else None
        return filled(list(match.groups(""))) if match else [""] * has_prefix + [text]

    return replace(grid, rows=lambda: ((line, split(" ".join(cells))) for line, cells in grid.rows()), separator=",")


def find(grid: Grid, given: str | None, *, is_wanted: bool) -> Layout | None:
    """In the column `given`, or in any."""
    table = plain_table(grid)
    columns = table.columns(given) if given else range(min(len(table.names), _MOST_COLUMNS))
    found = [layout for column in columns if (layout := _in_column(grid, table, column, is_given=bool(given)))]
    if not found:
        return None
    layout, title = found[0], found[0].table.names[found[0].names[0]].casefold()
    says_so = headers.names_rank(title) or CHOICE.search(title) or SAYS_ORDER.search(title)
    if len(found) == 1 and (is_wanted or says_so or layout.separator == BETTER_THAN):
        return layout
    offers = (Offer(f"If {x.table.title(x.names[0])} runs from the best to the worst", x.options()) for x in found)
    return replace(layout, question=question("a cell holds several names", *offers, line=layout.table.line))


def _in_column(grid: Grid, table: Table, column: int, *, is_given: bool) -> Layout | None:
    rows = [(line, cells) for line, cells in grid.head if line >= table.line and any(cells[column : column + 1])]
    if not any(re.search(f"{BETTER_THAN}|[;|,\\s]", cells[column]) for _, cells in rows):
        return None
    for separator in _SEPARATORS:
        first, *rest = (names_in(cells[column], separator) for _, cells in rows)
        is_title = bool(rest) and set(first).isdisjoint(name for names in rest for name in names)
        is_title = is_title and not (separator == BETTER_THAN and len(first) > 1)
        has_header = grid.header == "yes" or (is_title and not grid.header)
        if _are_orders(rest if has_header else [first, *rest], separator, is_given=is_given):
            line, names = rows[0] if has_header else (rows[0][0] - 1, [""] * len(table.names))
            below = [cells for at, cells in grid.head if at > line]
            return Layout(Table(line, names, below), "choices", [column], separator=separator)
    return None


def _are_orders(lists: list[list[str]], separator: str, *, is_given: bool) -> bool:
    """Two names may be a game, and names with spaces between them a sentence."""
    mentions = Counter(name for names in lists for name in names)
    if max(map(len, lists), default=0) < 3 - is_given or not have_no_repeats(lists):
        return False
    if separator == " ":
        return all(len(names) == len(mentions) for names in lists) and len({*map(tuple, lists)}) > 1
    has_pool = 3 * len(mentions) <= 2 * mentions.total() or (separator == BETTER_THAN and len(lists) < 3)
    return is_given or (has_pool and 2 * sum(len(names) > 1 for names in lists) > len(lists))
