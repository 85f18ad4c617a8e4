"""Rows and columns of a table of lists that are no items and no lists: totals, means and keys."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from operator import itemgetter
from typing import Any

from tourpack_ilp.formats.grid.rows import Grid, Row, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.lists.cells import is_summary
from tourpack_ilp.formats.guess.lists.draft import USUAL, Draft, is_total, rows_of, values
from tourpack_ilp.formats.guess.tables import skipped
from tourpack_ilp.formats.layouts import COLUMNS, ROWS
from tourpack_ilp.formats.questions import Offer, QuestionError, question
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.entries import TWO_PARTS, plain_number, quantities
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.numbers import numbers

_FEW_ROWS = 3  # so few scores are often sorted by chance, unless the largest is this many times the least:
_WIDE_SPAN = 4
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
        return ours[0][1][layout.names[0]] != name or _is_statistic(name, lists)
    lists = [(cells[c], [row[c] for _, row in others]) for _, cells in ours for c in layout.numbers[:_ENOUGH]]
    return (layout.lists == ROWS and ours[:1] > others[-1:]) or _is_statistic(name, lists)


def _is_statistic(name: str, lists: Sequence[tuple[str, Sequence[str]]]) -> bool:
    """Whether most first cells are the rounded sum, mean or the like of the cells beside them."""
    value = quantities((plain_number(cell) for own, rest in lists for cell in (own, *rest)), None, "point")
    found = ([value.get(plain_number(cell)) for cell in (own, *rest)] for own, rest in lists)
    known = [(own, [x for x in rest if x is not None]) for own, *rest in found if own is not None]
    known = [(own, rest) for own, rest in known if len(rest) > 1]
    unit = min((Decimal(1).scaleb(int(own.as_tuple().exponent)) for own, _ in known), default=0)
    slack = unit if unit < 1 else 0.5  # the cells beside it may be rounded too
    ways: list[Callable[[list[Decimal]], Any]] = [sum, statistics.mean, statistics.median]
    ways = [statistics.stdev, statistics.pstdev] if headers.names_spread(name) else ways
    return any(sum(abs(of(rest) - own) <= slack for own, rest in known) >= USUAL * len(known) for of in ways)


def column_doubts(layout: Draft) -> list[QuestionError]:
    """Where the columns are the items, one may only be named like a summary, and another may be a key."""
    table, items = layout.table, layout.numbers
    doubts: list[QuestionError] = []
    if layout.format != "scores" or (layout.names and layout.lists != COLUMNS):
        return []
    doubts += _two_part_doubts(layout)
    if layout.lists == COLUMNS:
        return doubts
    for column in (c for c in layout.left_out if table.is_numeric(c) and is_summary(table.names[c])):
        lists = [(own, rest) for own, *rest in rows_of(table, [column, *items])[:_ENOUGH]]
        is_unlike = headers.names_rank(table.names[column]) or headers.is_total(table.names[column])
        if not _is_statistic(table.names[column], lists) and not (is_unlike and _is_apart(table, column, items)):
            cause = f"{shown(table.names[column])} may sum up the other columns, but its numbers do not show it"
            other = Offer("If it is an item", replace(layout, numbers=sorted([*items, column])).offer())
            doubts.append(question(cause, Offer("If it does", layout.offer()), other, line=table.line))
    for column in items[:_ENOUGH] if any(table.names) and len(items) > 2 else ():
        if _may_be_key(table, column, rest := [other for other in items if other != column]):
            other = Offer("If it is not", replace(layout, numbers=rest).offer())
            cause = f"{shown(table.title(column))} may describe the rows, and be no item"
            doubts.append(question(cause, Offer("If it is an item", layout.offer()), other, line=table.line))
    return doubts


def _two_part_doubts(layout: Draft) -> list[QuestionError]:
    """A cell such as 88/85 may be two scores, a share, or no score."""
    table = layout.table
    cells = {c: [cell for cell in values(table, c) if cell != "1/2"] for c in (*layout.numbers, *layout.others())}
    parted = [c for c in layout.numbers if any(map(TWO_PARTS.fullmatch, cells[c]))]
    parted += [
        c for c in layout.others() if 2 * sum(bool(TWO_PARTS.fullmatch(cell)) for cell in cells[c]) > len(cells[c])
    ]
    if not parted:
        return []
    first = Offer("If the first one counts", replace(layout, numbers=sorted({*layout.numbers, *parted})).offer())
    rest = Offer(
        "To leave out such columns", replace(layout, numbers=[c for c in layout.numbers if c not in parted]).offer()
    )
    asked = question(f"the cells of {table.title(parted[0])} have two numbers", rest, first, line=table.line or None)
    if parted[0] in layout.numbers:
        raise asked
    return [asked]


def _numbers(table: Table, columns: Sequence[int]) -> list[Decimal]:
    cells = [plain_number(cell) for column in columns[:_ENOUGH] for cell in table.values(column)[:_ENOUGH]]
    value = quantities(cells, None, "point")
    return [value[cell] for cell in cells if cell in value]


def _is_apart(table: Table, column: int, others: Sequence[int]) -> bool:
    """Whether most numbers of a column lie outside the range of the others."""
    own, rest = _numbers(table, [column]), _numbers(table, others) or [Decimal(0)]
    low, high = min(rest), max(rest)
    return 2 * sum(not low <= number <= high for number in own) > len(own)


def _may_be_key(table: Table, column: int, others: Sequence[int]) -> bool:
    """By two of three signs: it is first and sorted, it is whole among fractions, it has a scale of its own."""
    own, is_first = _numbers(table, [column]), column < min(others)
    if len(set(own)) < 2 or len(own) < (_FEW_ROWS if is_first else 2 * _FEW_ROWS):
        return False
    is_telling = len(own) > _FEW_ROWS or max(own) >= _WIDE_SPAN * min(own)
    is_sorted = is_first and is_telling and own in (sorted(own), sorted(own, reverse=True))
    if not (is_whole := all(map(_is_whole, own))) and not is_sorted:
        return False
    rest = _numbers(table, others)
    is_whole = is_whole and 2 * sum(map(_is_whole, rest)) < len(rest)
    return is_sorted + is_whole + _is_apart(table, column, others) > 1


def _is_whole(number: Decimal) -> bool:
    return number == number.to_integral_value()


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
