"""Finding a long table, which has a row for each list and item, such as `judge,item,rank`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice

from tourpack_ilp.formats.apply.scores import arrangement
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.lists.draft import Draft, numbers_rows, rows_of, set_apart
from tourpack_ilp.formats.guess.lists.ranks import strictness
from tourpack_ilp.formats.guess.tables import holds_numbers
from tourpack_ilp.formats.guess.words import DESCRIBES, IDENTIFIER
from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.text.names import tidy

_MOST_COLUMNS = 30  # more make a wide table
_SAMPLE = 20_000  # rows: a table that is sorted by one column has only a few of its values in the first thousand
_MOST_KEYS = 3  # columns that name a list together, as data set, metric and seed do
_MOST_TRIED = 6  # columns that are tried for those
_MOST_REPEATS = 0.02  # the share of rows that may be typed twice, and are then reported as faults


def find(grid: Grid, table: Table, options: ReadOptions) -> Draft | None:
    if len(table.names) > _MOST_COLUMNS and not options.lists:
        return None
    if options.lists and options.sides and options.scores and "," not in options.scores:
        names, numbers, keys = map(table.columns, (options.sides, options.scores, options.lists))
        return Draft(table, format="scores", names=names[:1], numbers=numbers, lists=keys)
    conditions = table.conditions(options.where)
    rows = (cells for line, cells in grid.rows() if line > table.line and len(cells) == len(table.names))
    picked = (cells for cells in rows if all(tidy(cells[column]) == value for column, value in conditions))
    layouts = list(_layouts(replace(table, sample=list(islice(picked, _SAMPLE))), options))
    layouts = [
        layout
        for layout in layouts
        if _holds_rankings(layout) or not any(layout.numbers == x.numbers and _holds_rankings(x) for x in layouts)
    ]
    if len(layouts) < 2:
        return layouts[0] if layouts else None
    offers = (Offer(f"If {arrangement(table, layout)}", layout.offer()) for layout in layouts)
    return replace(layouts[0], question=question("this may be a long table of scores or ranks", *offers))


def _layouts(table: Table, options: ReadOptions) -> Iterator[Draft]:
    names, apart = table.names, set_apart(table, options)
    given = table.columns(options.lists) if options.lists else ()
    free = [c for c in range(len(names)) if c not in apart and c not in given and len(table.present(c)) > 1]
    free = [c for c in free if names[c] or c or not numbers_rows(table, c)]  # an index that pandas or R wrote
    numeric = [c for c in free if holds_numbers(table, c) and not _names_a_group(names[c])]
    numeric = numeric or [c for c in free[-1:] if holds_numbers(table, c) and DESCRIBES.fullmatch(names[c])]
    groups = _distinct(table, [c for c in free if c not in numeric and len(table.present(c)) < len(table.sample)])
    items = [column for column in groups if headers.names_item(names[column])]
    items = items or [column for column in groups if not headers.names_list(names[column])]
    for item in table.columns(options.sides)[:1] if options.sides else items:
        scores = table.columns(options.scores) if options.scores else numeric
        others = sorted({*groups} - {item, *scores}, key=lambda column: (not headers.names_list(names[column]), column))
        counters = [c for c in numeric if all(map(str.isdigit, table.present(c))) and not headers.better(names[c])]
        found = [given] if given else _keys_for(table, item, others)
        for keys in found or _keys_for(table, item, (others + counters) * (len(numeric) > 1)):
            for column in sorted(set(scores) - set(keys), key=lambda c: (not headers.better(names[c]), c)):
                yield Draft(table, format="scores", names=[item], numbers=[column], lists=keys)


def _names_a_group(name: str) -> bool:
    is_group = (
        headers.names_list(name) or headers.names_item(name) or IDENTIFIER.fullmatch(name) or DESCRIBES.fullmatch(name)
    )
    return bool(name and is_group) and not headers.better(name) and not headers.names_score(name)


def _distinct(table: Table, columns: list[int]) -> list[int]:
    """Without those that say the same as another, as an id does beside a name."""
    patterns: dict[tuple[int, ...], int] = {}
    for column in sorted(columns, key=table.is_numeric):
        code: dict[str, int] = {}
        patterns.setdefault(tuple(code.setdefault(cell, len(code)) for cell in table.values(column)), column)
    return sorted(patterns.values())


def _keys_for(table: Table, item: int, columns: Sequence[int]) -> list[tuple[int, ...]]:
    """The smallest sets of these columns within whose groups no item comes twice, by the best headers."""
    rows = len(table.sample)
    for size in range(1, _MOST_KEYS + 1):
        found = [
            keys
            for keys in combinations(columns[:_MOST_TRIED], size)
            if len(set(rows_of(table, [item, *keys]))) >= min(rows * (1 - _MOST_REPEATS), rows - (rows > 5))
            and 3 * len(set(rows_of(table, keys))) <= 2 * rows
        ]
        if found:
            return [keys for keys in found if all(headers.names_list(table.names[c]) for c in keys)] or found
    return []


def _holds_rankings(layout: Draft) -> bool:
    lists = defaultdict(list)
    for key, cell in zip(rows_of(layout.table, layout.keys), layout.table.values(layout.numbers[0]), strict=True):
        lists[key].append(cell)
    return strictness(lists.values()) > 0
