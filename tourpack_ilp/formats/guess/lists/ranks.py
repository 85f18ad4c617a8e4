"""Finding ballots with a column for each candidate, whose rows are so like rankings that nothing need be asked."""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations

from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.lists.cells import is_ranking
from tourpack_ilp.formats.guess.lists.draft import USUAL, Draft, rows_of, set_apart, values
from tourpack_ilp.formats.guess.words import (
    ASKS_HOW_MUCH,
    CHOICE,
    COUNT,
    IDENTIFIER,
    OF_GAMES,
    OF_VOTERS,
    ONE_IS_BEST,
    SAYS_HIGH,
    SAYS_LOW,
    SAYS_ORDER,
    SAYS_SCORES,
)
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.text.entries import rank_in_cell
from tourpack_ilp.formats.text.names import folded
from tourpack_ilp.formats.text.numbers import is_number


def by_values(grid: Grid, table: Table, options: ReadOptions) -> Draft | None:
    names, is_wanted = table.names, options.format == "ranks"
    if not is_wanted and (len(table.sample) < 2 or any(is_number(name) or OF_GAMES.match(name) for name in names)):
        return None
    apart = set_apart(table, options)
    named = [
        c for c, name in enumerate(names) if not (COUNT.fullmatch(name) or IDENTIFIER.fullmatch(name) or c in apart)
    ]
    ranks = {column: [rank_in_cell(cell) for cell in values(table, column)] for column in named}
    columns = [c for c in named if 2 * sum(r is not None and r <= len(names) for r in ranks[c]) > len(ranks[c])]
    trials = [
        chosen for chosen in (columns, columns[1:], columns[:-1]) if len(chosen) >= 3 - is_wanted
    ]  # ids at an end
    best = max(trials, key=lambda chosen: strictness(rows_of(table, chosen)), default=[])
    if not best or not strictness(rows_of(table, best)):
        return None
    if not is_wanted and any(
        _is_other_table(Draft(table, format="ranks", numbers=chosen)) for chosen in (best, columns)
    ):
        return None
    titles = [grid.remarks(table.line), *{cell for cells in rows_of(table, best) for cell in cells if "(" in cell}]
    titles += (names[0],) * (0 not in best and " " in names[0] and not table.is_numeric(0))  # the corner
    are_ordinals = not any(is_number(cell.partition(" ")[0]) for cell in table.present(best[0]))
    are_ratings = not (is_wanted or are_ordinals) and _speak_of_ratings([names[c] for c in best], titles)
    return Draft(table, format="scores" if are_ratings else "ranks", numbers=best)


def strictness(lists: Iterable[Sequence[str]]) -> int:
    """The number of lists that rank without a tie, or 0 if they are not as rankings usually are."""
    ballots = [ranks for cells in lists if (ranks := [rank for cell in cells if (rank := rank_in_cell(cell))])]
    good = list(filter(is_ranking, ballots))
    strict = sum(1 < len(ranks) == len(set(ranks)) for ranks in good)
    return strict if len(good) >= USUAL * len(ballots) and 3 * strict >= len(ballots) else 0


def _speak_of_ratings(names: list[str], titles: list[str]) -> bool:
    """Whether the question that the headers share, or a title above them, leaves open that 1 is the worst."""
    asked = headers.shared_text(names).replace("_", " ")
    if ONE_IS_BEST.search(text := " ".join([asked, *titles])) or SAYS_LOW.search(text):
        return False
    if SAYS_SCORES.search(text) or SAYS_HIGH.search(text):
        return True
    says_ranks = headers.names_rank(asked) or CHOICE.search(asked.casefold()) or SAYS_ORDER.search(asked.casefold())
    return not says_ranks and (len(re.findall(r"\w+", asked)) > 2 or bool(ASKS_HOW_MUCH.search(asked)))


def _is_other_table(layout: Draft) -> bool:
    """A matrix of small counts, a table of games, or ranks with a column for each voter."""
    table, others = layout.table, layout.others()
    titles = {folded(table.names[c]) for c in layout.numbers}
    pools = [{folded(x) for x in values(table, c) if not is_number(x)} for c in others]
    diagonal = [table.values(column)[row] for row, column in enumerate(layout.numbers[: len(table.sample)])]
    has_items = any(headers.names_item(table.names[column]) for column in others)
    return (
        any(2 * len(pool & titles) > len(titles) for pool in pools)
        or (len(table.sample) == len(layout.numbers) and not any(map(rank_in_cell, diagonal)))
        or any(2 * len(a & b) >= min(len(a), len(b)) > 1 for a, b in combinations(pools[:50], 2))
        or all(map(OF_VOTERS.fullmatch, titles))
        or ((has_items or all(map(headers.names_list, titles))) and strictness(map(table.values, layout.numbers)) > 0)
    )
