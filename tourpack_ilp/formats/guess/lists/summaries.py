"""Rows and columns of a table of lists that are no items and no lists: totals and means."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from operator import itemgetter
from typing import Any

from tourpack_ilp.formats.grid.rows import Grid, Row, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.lists.cells import is_summary
from tourpack_ilp.formats.guess.lists.draft import USUAL, Draft, is_total, rows_of
from tourpack_ilp.formats.guess.tables import skipped
from tourpack_ilp.formats.layouts import ROWS
from tourpack_ilp.formats.questions import Offer, QuestionError, question
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.entries import plain_number, quantities
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.numbers import numbers

_SMALL = 20  # whole numbers below this are counts or marks, and not rounded
_ENOUGH = 50  # lists that a mean is checked on


def summary_rows(source: Findings, grid: Grid, layout: Draft) -> tuple[list[int], list[QuestionError]]:
    """The lines that sum up others. One that is only named so may be an item or a list."""
    table, label = layout.table, layout.label if layout.numbers else None
    naming = [*layout.keys, *layout.names] if layout.keys else [] if label is None else [label]
    found: dict[str, list[Row]] = defaultdict(list)
    for line, cells in (row for row in grid.rows() if row[0] > table.line):
        cells = cells + [""] * (len(table.names) - len(cells))
        titles = (cells[column] for column in naming if len(cells[column]) > 2 or not layout.keys)
        found[next(filter(is_summary, titles), "") or filled(cells)[0] * is_total(cells)].append((line, cells))
    others, doubts = found.pop("", []), []
    lines = sorted(line for rows in found.values() for line, _ in rows)
    for name, rows in found.items():
        if not layout.numbers or _is_surely_summary(layout, name, rows, others):
            what = "a row of totals" if headers.is_total(name) else f"{shown(name)} sums up the other rows"
            source.note(rows[0][0], f"{what}: left out")
            continue
        as_summary = Offer("If it does", f"--skip {skipped(grid, table, lines)}")
        as_others = Offer("If it is one of them", f"--skip {skipped(grid, table, {*lines} - dict(rows).keys())}")
        cause = f"{shown(name)} may sum up the other rows, but its numbers do not show it"
        doubts.append(question(cause, as_summary, as_others, line=rows[0][0]))
    return lines, doubts


def _is_surely_summary(layout: Draft, name: str, ours: list[Row], others: list[Row]) -> bool:
    """By its numbers. A list is also taken for one if it comes after all the others, or in a long table."""
    if layout.keys:
        groups, key, number = defaultdict(list), itemgetter(*layout.keys), layout.numbers[0]
        for _, cells in others:
            groups[key(cells)].append(cells[number])
        lists = [(cells[number], groups[key(cells)]) for _, cells in ours[:_ENOUGH]]
        return ours[0][1][layout.names[0]] != name or is_statistic(name, lists)
    lists = [(cells[c], [row[c] for _, row in others]) for _, cells in ours for c in layout.numbers[:_ENOUGH]]
    return (layout.lists == ROWS and ours[:1] > others[-1:]) or is_statistic(name, lists)


def is_statistic(name: str, lists: Sequence[tuple[str, Sequence[str]]]) -> bool:
    """Whether most first cells are the rounded sum, mean or the like of the cells beside them."""
    value = quantities((plain_number(cell) for own, rest in lists for cell in (own, *rest)), None, "point")
    found = ([value.get(plain_number(cell)) for cell in (own, *rest)] for own, rest in lists)
    known = [(own, [x for x in rest if x is not None]) for own, *rest in found if own is not None]
    known = [(own, rest) for own, rest in known if len(rest) > 1]
    unit = min((Decimal(1).scaleb(int(own.as_tuple().exponent)) for own, _ in known), default=0)
    are_counts = unit == 1 and all(abs(own) < _SMALL for own, _ in known)
    slack = 0.5 if are_counts else unit  # the cells beside it may be rounded too
    ways: list[Callable[[list[Decimal]], Any]] = [sum, statistics.mean, statistics.median]
    ways = [statistics.stdev, statistics.pstdev] if headers.names_spread(name) else ways
    return any(sum(abs(of(rest) - own) <= slack for own, rest in known) >= USUAL * len(known) for of in ways)


def sums_up(table: Table, column: int, others: list[int]) -> bool:
    """Whether a column is the sum or the mean of the others, as far as it is rounded, and not by chance."""
    rows = [list(map(plain_number, cells)) for cells in rows_of(table, [column, *others])[:_ENOUGH]]
    value = numbers((cell for cells in rows for cell in cells), None, "point")
    known = [
        (value[own], rest) for own, *cells in rows if own in value and (rest := [value[c] for c in cells if c in value])
    ]
    if (
        len(others) < 2
        or len({own for own, _ in known}) < 3
        or any(all(own == x[at] for own, x in known if at < len(x)) for at in (0, -1))
    ):
        return False
    digits = max(-int(own.as_tuple().exponent) for own, _ in known)
    are_means = all(2 * abs(sum(rest) - own * len(rest)) * 10**digits <= len(rest) for own, rest in known)
    is_rounded_away = all(max(rest) - min(rest) <= 4 / 10**digits for _, rest in known)
    return all(sum(rest) == own for own, rest in known) or (are_means and digits > 0 and not is_rounded_away)
