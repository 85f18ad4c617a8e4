"""Finding ballots with a column for each candidate, whose rows are so like rankings that nothing need be asked."""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations

from tourpack_ilp.formats.grid import headers
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.lists.cells import CHOICE, SAYS_ORDER, is_ranking, rank_in_cell
from tourpack_ilp.formats.lists.layout import COUNT, IDENTIFIER, OF_GAMES, USUAL, Layout, rows_of, set_apart, values
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.text.names import folded
from tourpack_ilp.formats.text.numbers import is_number

_OF_VOTERS = re.compile(r"(?i)(voter|judge|juror|rater|ballot|reviewer)[\W_]*\w{1,3}")
_SAYS_SCORES = re.compile(
    r"(?i)(?<![a-z])(rat(e|ing)s?\b|rating|scor|points?\b|pts|stars?\b|grade|marks?\b|bewert|punkt|punt|not(e|ez|a)\b|"
    r"valor|calific|cijfer|higher)"
)
_ASKS_HOW_MUCH = re.compile(r"(?i)\b(borda|lik(e|ing|ert)\b|satisf|importan|quality|agree|utility|votes)")


def by_values(grid: Grid, table: Table, options: ReadOptions) -> Layout | None:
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
    if not is_wanted and any(_is_other_table(Layout(table, "ranks", numbers=chosen)) for chosen in (best, columns)):
        return None
    titles = [grid.remarks(table.line), *{cell for cells in rows_of(table, best) for cell in cells if "(" in cell}]
    titles += (names[0],) * (0 not in best and " " in names[0] and not table.is_numeric(0))  # the corner
    are_ordinals = not any(is_number(cell.partition(" ")[0]) for cell in table.present(best[0]))
    are_ratings = not (is_wanted or are_ordinals) and _speak_of_ratings([names[c] for c in best], titles)
    return Layout(table, "scores" if are_ratings else "ranks", numbers=best)


def strictness(lists: Iterable[Sequence[str]]) -> int:
    """The number of lists that rank without a tie, or 0 if they are not as rankings usually are."""
    ballots = [ranks for cells in lists if (ranks := [rank for cell in cells if (rank := rank_in_cell(cell))])]
    good = list(filter(is_ranking, ballots))
    strict = sum(1 < len(ranks) == len(set(ranks)) for ranks in good)
    return strict if len(good) >= USUAL * len(ballots) and 3 * strict >= len(ballots) else 0


def _speak_of_ratings(names: list[str], titles: list[str]) -> bool:
    """Whether the question that the headers share, or a title above them, leaves open that 1 is the worst."""
    asked = headers.shared_text(names).replace("_", " ")
    if headers.ONE_IS_BEST.search(text := " ".join([asked, *titles])) or headers.SAYS_LOW.search(text):
        return False
    if _SAYS_SCORES.search(text) or headers.SAYS_HIGH.search(text):
        return True
    says_ranks = headers.names_rank(asked) or CHOICE.search(asked.casefold()) or SAYS_ORDER.search(asked.casefold())
    return not says_ranks and (len(re.findall(r"\w+", asked)) > 2 or bool(_ASKS_HOW_MUCH.search(asked)))


def _is_other_table(layout: Layout) -> bool:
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
        or all(map(_OF_VOTERS.fullmatch, titles))
        or ((has_items or all(map(headers.names_list, titles))) and strictness(map(table.values, layout.numbers)) > 0)
    )
