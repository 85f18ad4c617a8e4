"""The columns of a wide table that may be taken for scores wrongly, or left out wrongly."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.lists.cells import is_summary
from tourpack_ilp.formats.guess.lists.draft import Draft, rows_of, values
from tourpack_ilp.formats.guess.lists.summaries import is_statistic
from tourpack_ilp.formats.guess.words import DESCRIBES
from tourpack_ilp.formats.layouts import COLUMNS, ROWS
from tourpack_ilp.formats.questions import Offer, QuestionError, question
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.entries import TWO_PARTS, plain_number, quantities

_ENOUGH = 50  # rows and columns that are looked at
_FEW_ROWS = 3  # so few scores are often sorted by chance, unless the largest is this many times the least:
_WIDE_SPAN = 4


def column_doubts(layout: Draft) -> list[QuestionError]:
    table, numbers, doubts = layout.table, layout.numbers, []
    if layout.format != "scores" or (layout.names and layout.lists != COLUMNS):
        return []
    for column in (c for c in layout.left_out if layout.lists == ROWS and _may_be_item(table, c, numbers)):
        cause = f"{shown(table.names[column])} is named as if it were no item, but its numbers do not show that"
        other = Offer("If it is an item", replace(layout, numbers=sorted([*numbers, column])).offer())
        doubts.append(question(cause, Offer("To leave it out", layout.offer()), other, line=table.line))
    for column in numbers[:_ENOUGH] if any(table.names) and len(numbers) > 2 else ():
        rest = [other for other in numbers if other != column]
        if _signs_of_key(table, column, rest) > (1 if layout.lists == ROWS else 2):  # tasks differ in scale anyway
            cause = f"{shown(table.title(column))} may describe the rows, and hold no scores"
            other = Offer("To leave it out", replace(layout, numbers=rest).offer())
            doubts.append(question(cause, Offer("If it holds scores", layout.offer()), other, line=table.line))
    return [*_two_part_doubts(layout), *doubts]


def _may_be_item(table: Table, column: int, items: Sequence[int]) -> bool:
    name = table.names[column]
    if not is_summary(name):
        is_like_items = not _is_apart(table, column, items) and not _signs_of_key(table, column, items)
        return bool(DESCRIBES.fullmatch(name)) and is_like_items
    if (headers.names_rank(name) or headers.is_total(name)) and _is_apart(table, column, items):
        return False
    return not is_statistic(name, [(own, rest) for own, *rest in rows_of(table, [column, *items])[:_ENOUGH]])


def _signs_of_key(table: Table, column: int, others: Sequence[int]) -> int:
    """Of three: it is sorted and stands at one end, it is whole among fractions, it has a scale of its own."""
    own, is_at_end = _numbers(table, [column]), not min(others) < column < max(others)
    is_whole = all(map(_is_whole, own))
    is_wide = max(own, default=0) >= _WIDE_SPAN * min(own, default=0)
    is_telling = is_wide or (len(own) > _FEW_ROWS and column < min(others))
    is_sorted = is_at_end and is_telling and own in (sorted(own), sorted(own, reverse=True))
    needed = _FEW_ROWS if column < min(others) or is_sorted else 2 * _FEW_ROWS
    if len(set(own)) < 2 or len(own) < needed or not (is_whole or is_sorted):
        return 0
    rest = _numbers(table, others) or own
    is_wider = len(own) > _FEW_ROWS + 1 and 2 * (max(own) - min(own)) > 3 * (max(rest) - min(rest))
    is_whole = is_whole and 2 * sum(map(_is_whole, rest)) < len(rest)
    return is_sorted + is_whole + (is_wider or _is_apart(table, column, others))


def _is_whole(number: Decimal) -> bool:
    return number == number.to_integral_value()


def _numbers(table: Table, columns: Sequence[int]) -> list[Decimal]:
    cells = [plain_number(cell) for column in columns[:_ENOUGH] for cell in table.values(column)[:_ENOUGH]]
    value = quantities(cells, None, "point")
    return [value[cell] for cell in cells if cell in value]


def _is_apart(table: Table, column: int, others: Sequence[int]) -> bool:
    """Whether most numbers of a column lie outside the range of the others."""
    own, rest = _numbers(table, [column]), _numbers(table, others) or [Decimal(0)]
    low, high = min(rest), max(rest)
    return 2 * sum(not low <= number <= high for number in own) > len(own)


def _two_part_doubts(layout: Draft) -> list[QuestionError]:
    """A cell such as 88/85 may be two scores, a share, or no score."""
    table = layout.table
    have_two = {c: [*map(bool, map(TWO_PARTS.fullmatch, values(table, c)))] for c in range(len(table.names))}
    parted = [column for column in layout.numbers if any(have_two[column])]
    parted += [column for column in layout.others() if 2 * sum(have_two[column]) > len(have_two[column])]
    if not parted:
        return []
    first = Offer("If the first one counts", replace(layout, numbers=sorted({*layout.numbers, *parted})).offer())
    plain = [column for column in layout.numbers if column not in parted]
    rest = Offer("To leave out such columns", replace(layout, numbers=plain).offer())
    asked = question(f"the cells of {table.title(parted[0])} have two numbers", rest, first, line=table.line or None)
    if parted[0] in layout.numbers:
        raise asked
    return [asked]
