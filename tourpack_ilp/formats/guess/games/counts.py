"""How many games a row stands for."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from tourpack_ilp.formats.apply.played import Played
from tourpack_ilp.formats.grid.roles import Role, role_of
from tourpack_ilp.formats.grid.rows import filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.games.draft import Draft
from tourpack_ilp.formats.guess.headers import twins
from tourpack_ilp.formats.guess.words import COUNTS, GROUP_SIZES, POSSIBLE_COUNTS, WEIGHTS
from tourpack_ilp.formats.layouts import NONE
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.names import named
from tourpack_ilp.formats.text.numbers import numbers
from tourpack_ilp.formats.text.outcomes import Outcome


def count_column(layout: Draft, options: ReadOptions) -> int | None:
    """The column that is given, or that its header and its place beside a winner and a loser leave in no doubt."""
    table = layout.table
    if options.weight:
        return None if options.weight == NONE and NONE not in table.names else table.column(options.weight)
    is_alone = len(filled(table.names)) == 3 or layout.is_edge_list
    found = named(table.keys, COUNTS + POSSIBLE_COUNTS * is_alone) if layout.is_plain else []
    found += _group_sizes(table) if layout.is_plain else []
    return next((column for column in found if column not in layout.columns and table.is_numeric(column)), None)


def _group_sizes(table: Table) -> list[int]:
    """pandas and polars group the rows that are alike, and count each group in a last column `size` or `len`."""
    last = max((column for column, name in enumerate(table.names) if name), default=0)
    are_groups = len({tuple(cells[:last]) for cells in table.sample}) == len(table.sample)
    return [last] * (table.keys[last] in GROUP_SIZES and are_groups and all(map(is_whole, table.values(last))))


def possible_counts(layout: Draft, games: Played, found: Sequence[Outcome]) -> Iterator[int]:
    """The unused columns that could be numbers of games, by their header or by their values."""
    table = layout.table
    roles = {column: role_of(cells) for column, cells in games.cells.items() if column not in layout.columns}
    free = [column for column, role in roles.items() if role is Role.NUMBER]
    paired = {*chain(*twins(table.keys, layout.sides, free))}
    for column in free:
        if table.keys[column] in COUNTS + WEIGHTS:
            yield column
        elif column not in paired and not layout.scores and not headers.is_no_count(table.names[column]):
            values = numbers(games.cells[column], None, "point")
            is_named, is_narrow = table.keys[column] in POSSIBLE_COUNTS, len(free) <= 3
            if len(values) < 2 or min(values.values()) < 0:
                continue
            if any(x != int(x) for x in values.values()):
                yield from [column] * (is_narrow and not layout.is_edge_list)
            else:
                counts = [int(values.get(cell, 1)) for cell in games.cells[column]]
                if _could_count(layout, games, found, counts, is_named=is_named, is_narrow=is_narrow):
                    yield column


def _could_count(
    layout: Draft, games: Played, found: Sequence[Outcome], counts: list[int], *, is_named: bool, is_narrow: bool
) -> bool:
    firsts, seconds = (games.cells[side] for side in layout.sides)
    rows, low, high = len(counts), min(counts), max(counts)
    is_summary = len(set(zip(firsts, seconds, found, strict=True))) == rows  # no two rows would have been one
    is_rising = sum(a > b for a, b in pairwise(counts)) <= rows // 20 and rows > 4
    is_numbering = len(set(counts)) == rows == high - low + 1 and (is_rising or rows > 5)
    is_round = is_rising and len({*zip(counts * 2, firsts + seconds, strict=True)}) == 2 * rows > 2 * len(set(counts))
    meet_again = len({frozenset(pair) for pair in zip(firsts, seconds, strict=True)}) < rows
    is_calendar = 1800 <= low <= high <= 2100 or low >= 10**7
    if is_numbering or is_round or is_calendar or (not is_summary and not is_named and (is_rising or low == 0)):
        return False
    if not is_named and not meet_again and (low == 0 or not layout.is_plain):
        return False
    if layout.is_plain:
        return (
            is_named
            or (low <= 1 and len(layout.table.names) <= 12)
            or (is_narrow and (is_summary or low <= 20 or len(layout.table.names) == 3))
        )
    return is_named or (is_narrow and (is_summary or low <= 1))
