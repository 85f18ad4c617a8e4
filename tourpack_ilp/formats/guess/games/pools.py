"""Readings of a table as games by its cells alone: the sides are the columns that draw on one pool of names."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise, permutations, product

from tourpack_ilp.formats.grid.roles import Pair, Role, role_of
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.games.columns import are_alike
from tourpack_ilp.formats.guess.tables import holds_numbers
from tourpack_ilp.formats.layouts import NONE
from tourpack_ilp.formats.questions import Offer, typed
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.sizes import is_whole

_MOST_COLUMNS = 40  # that are compared with each other
_MOST_SCORES = 3  # groups of columns that are offered as the scores
_SIGNS = ({"-1"}, {"1", "-1"}, {"1", "0", "-1"})  # which mark a venue, or no value
_MOST_COUNTS = 2  # columns that are offered as numbers of games
_LEAST_NUMBERED = 4  # sides: fewer numbers are flags or codes


def offers_of_pools(table: Table, options: ReadOptions) -> list[Offer]:
    columns = range(len(table.names) if len(table.names) <= _MOST_COLUMNS and len(table.sample) > 1 else 0)
    numeric = [column for column in columns if holds_numbers(table, column)]
    pools = _pools(table, [c for c in columns if c not in numeric and role_of(table.values(c)) is Role.TEXT])
    offers = []
    for sides in pools or _pools(table, [c for c in numeric if _may_number_sides(table, c)]):
        free, titles = [c for c in numeric if c not in sides], _listed(table, sides)
        groups = _scores_for(table, sides, free) if len(sides) > 2 or not pools else []
        for scores, way in product(groups, [options.better] if options.better else ["high", "low"]):
            meaning = f"If {titles} are the sides, and the {way}er of {_listed(table, scores)} wins"
            places = f"--sides {table.references(sides)} --scores {table.references(scores)}"
            offers.append(Offer(meaning, f"{places} --better {way}"))
        if pools and len(sides) == 2 and any(table.names) and not _are_even(table, (sides[0], sides[1]), free):
            offers += _as_winner_and_loser(table, sides, free)
    return offers


def _listed(table: Table, columns: Sequence[int]) -> str:
    return f"{', '.join(map(table.title, columns[:-1]))} and {table.title(columns[-1])}"


def _may_number_sides(table: Table, column: int) -> bool:
    return all(map(is_whole, table.values(column))) and len(table.present(column)) < len(table.sample)


def _pools(table: Table, columns: list[int]) -> list[list[int]]:
    """The groups of columns that are linked by shared names, and never hold the same one in a row."""
    groups: list[list[int]] = []
    for column in columns:
        own = table.present(column)
        apart = (group for group in groups if not any(_meet(table, column, other) for other in group))
        linked = [group for group in apart if _is_shared(own, set().union(*map(table.present, group)))]
        groups = [*(group for group in groups if group not in linked), sorted(chain([column], *linked))]
    return sorted(group for group in groups if len(group) > 1)


def _is_shared(ours: set[str], theirs: set[str]) -> bool:
    """Numbers are the same by chance more often than names."""
    if not all(map(is_whole, ours)):
        return bool(ours & theirs)
    return 2 * len(ours & theirs) >= max(len(ours), len(theirs)) and len(ours | theirs) >= _LEAST_NUMBERED


def _scores_for(table: Table, sides: list[int], free: list[int]) -> list[tuple[int, ...]]:
    """Columns of numbers that lie as the sides do, or side by side."""
    shifted = (tuple(side + column - sides[0] for side in sides) for column in free)
    in_a_row = (tuple(range(column, column + len(sides))) for column in free if column > sides[0])
    groups = (group for group in dict.fromkeys(chain(shifted, in_a_row)) if {*group} <= {*free})
    varied = (group for group in groups if not any(table.present(column) in _SIGNS for column in group))
    found = [group for group in varied if all(are_alike(table, pair) for pair in pairwise(group))]
    found.sort(key=lambda group: not headers.shared_text([table.keys[column] for column in group]).strip())
    return found[:_MOST_SCORES]


def _are_even(table: Table, sides: Pair, free: list[int]) -> bool:
    """Whether neither is the winner: the headers only number them, as `team1` and `team2`, or each has a score."""
    first, second = (re.sub(r"\d", "", table.keys[side]) for side in sides)
    are_marked = first == second or headers.marks_of(table.keys, sides) or sides in headers.side_columns(table.keys)
    are_letters = len(first) == len(second) == 1 and first != second
    return bool((are_marked and not are_letters) or headers.twins(table.keys, sides, free))


def _as_winner_and_loser(table: Table, sides: list[int], free: list[int]) -> Iterator[Offer]:
    counts = [c for c in free if all(map(is_whole, table.present(c))) and not headers.is_no_count(table.names[c])]
    for (winner, loser), column in product(permutations(sides), [*counts[-_MOST_COUNTS:], None]):
        times = "once" if column is None else f"as often as {table.title(column)} says"
        options = {"winner": table.reference(winner), "loser": table.reference(loser)}
        weight = NONE * bool(counts) if column is None else table.reference(column)
        meaning = f"If {table.title(winner)} beats {table.title(loser)}, {times}"
        yield Offer(meaning, typed(options | {"weight": weight}))


def _meet(table: Table, first: int, second: int) -> bool:
    """Whether some row has one name in both columns."""
    names = table.present(first)
    return any(a == b and a in names for a, b in zip(table.values(first), table.values(second), strict=True))
