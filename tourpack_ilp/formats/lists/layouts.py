"""Whether a grid is a sheet of ballots: `choices` has a column for each rank, and `ranks` one for each candidate."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.lists.ordinals import CHOICE, RANK, is_no_choice, is_ranking, rank_in_cell, rank_in_header
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.text.names import TOTALS, folded
from tourpack_ilp.formats.text.numbers import is_number

COUNT = re.compile(r"(?i)((n|num|no|number)[\W_]*(of[\W_]*)?|#\s*)?(counts?|weight|votes|voters|ballots|freq(uency)?)")
IDENTIFIER = re.compile(
    r"(?i)|#|(.*[\W_])?(id|index|no\.?|nr\.?|number)|(voter|ballot|respondent|record|row|judge)(id)?|unnamed.*"
)
_OF_GAMES = re.compile(
    r"(?i)(winner|loser|source|target|from|to|home|away|score|goals|sets|result|wins|losses|points|round)(\b|[_\d])"
)
_OF_VOTERS = re.compile(r"(?i)(voter|judge|juror|rater|ballot|reviewer)[\W_]*\w{1,3}")
_OUTCOME = re.compile(r"(?i)[wldtx]|win|won|loss|lost|draw|tie|true|false|[\W\d_]*")
_MOST_TITLE_ROWS = 5
_USUAL = 0.8  # of the ballots of a real election, at least this share are well formed


class Layout(NamedTuple):
    """`columns` are the ranks in order, or the candidates. `doubt` is a question that --format would settle."""

    format: str
    line: int
    names: list[str]
    sample: list[list[str]]
    columns: list[int]
    doubt: str = ""

    def values(self, column: int) -> list[str]:
        return [cells[column] for cells in self.sample if not is_no_choice(cells[column])]

    def others(self) -> list[int]:
        taken = set(self.columns)
        return [column for column in range(len(self.names)) if column not in taken]

    def numbers_rows(self, column: int) -> bool:
        values = [cells[column] for cells in self.sample]
        first = int(values[0]) if values[0].isdecimal() and len(values[0]) < 19 else 0
        return len(values) > 1 and values == [str(first + at) for at in range(len(values))]


def is_total(cells: list[str]) -> bool:
    first = next(filter(None, cells), "")
    return first.lower().rstrip(":") in TOTALS and all(map(is_number, filled(cells)[1:])) and len(filled(cells)) > 1


def layout_of(grid: Grid, options: ReadOptions) -> Layout | None:
    wanted = options.format
    apart = {folded(text.partition("=")[0]) for text in (options.weight, *options.where) if text}
    for table in _headed(grid):
        found = (wanted != "ranks" and _choices(table, wanted)) or (
            wanted != "choices" and _ranks(table, wanted, apart)
        )
        if found:
            return found
    return _by_position(grid, wanted) if wanted != "ranks" else None


def _headed(grid: Grid) -> Iterator[Layout]:
    """The grid under each row that may be its header: a title is narrower."""
    widest = 1
    for at, (line, names) in enumerate(grid.head[:_MOST_TITLE_ROWS]):
        if len(filled(names)) > widest and (
            below := [cells for _, cells in grid.head[at + 1 :] if not is_total(cells)]
        ):
            widest = len(filled(names))
            if all(len(cells) == len(names) + 1 for cells in below):  # R's row names
                names = ["", *names]
            yield Layout("", line, names, [cells + [""] * (len(names) - len(cells)) for cells in below], [])


def _choices(table: Layout, wanted: str | None) -> Layout | None:
    stems: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
    for column, name in enumerate(table.names):
        if found := rank_in_header(name):
            stems[found[0]].append((found[1], column))
    contests = {
        stem: [column for _, column in sorted(ranks)]
        for stem, ranks in stems.items()
        if (RANK.search(stem) or CHOICE.search(stem) or not stem or wanted)
        and len(ranks) > 1
        and sorted(rank for rank, _ in ranks) in (list(range(1, len(ranks) + 1)), list(range(len(ranks))))
    }
    if not contests:
        return None
    stem = max(contests, key=lambda stem: len(contests[stem]))
    layout = table._replace(format="choices", columns=contests[stem])
    cells = {cell for column in layout.columns for cell in layout.values(column)}
    if wanted:
        return (
            layout if stem or not all(map(is_number, filled(table.names))) or not all(map(is_number, cells)) else None
        )
    if not stem and (len(layout.columns) < 3 or all(map(_OUTCOME.fullmatch, cells)) or not _no_repeats(layout)):
        return None
    are_plain = (COUNT.fullmatch(table.names[c]) or IDENTIFIER.fullmatch(table.names[c]) for c in layout.others())
    if len(layout.columns) == 2 and not all(are_plain):
        return None  # two sides and a verdict, or their places in a league
    if len(contests) > 1:
        cause = f"the sheet has several contests ({', '.join(map(repr, list(contests)[:5]))}): keep the columns of one"
        return layout._replace(doubt=cause)
    if not CHOICE.search(stem) and all(map(is_number, cells)):
        return layout._replace(
            doubt="the numbers may be candidates, with a column for each rank, or ranks, with a column for each "
            "candidate: use --format choices or --format ranks"
        )
    return layout


def _no_repeats(layout: Layout) -> bool:
    ballots = [[cells[c] for c in layout.columns if not is_no_choice(cells[c])] for cells in layout.sample]
    return sum(len(set(ballot)) == len(ballot) for ballot in ballots) >= _USUAL * len(ballots)


def _ranks(table: Layout, wanted: str | None, apart: set[str]) -> Layout | None:
    names, width = table.names, len(table.names)
    if not wanted and (len(table.sample) < 2 or any(is_number(name) or _OF_GAMES.match(name) for name in names)):
        return None

    def holding_ranks(most: float) -> list[int]:
        ranks = {column: [rank_in_cell(cell) for cell in table.values(column)] for column in named}
        return [c for c in named if 2 * sum(r is not None and r <= most for r in ranks[c]) > len(ranks[c])]

    named = [c for c, name in enumerate(names) if not COUNT.fullmatch(name) and not IDENTIFIER.fullmatch(name)]
    named = [c for c in named if folded(names[c]) not in apart and str(c + 1) not in apart]
    columns, least = holding_ranks(width), 2 if wanted else 3
    # Ids or counts at either end may be small numbers too.
    trials = [table._replace(format="ranks", columns=chosen) for chosen in (columns, columns[1:], columns[:-1])]
    best = max(trials, key=lambda layout: _strictness(layout) * (len(layout.columns) >= least))
    if len(best.columns) >= least and _strictness(best):
        return best if wanted or not (_is_other_table(best) or _is_other_table(trials[0])) else None
    if not wanted:
        return None
    columns = [c for c in holding_ranks(math.inf) if c or len(table.sample) < 3 or not table.numbers_rows(c)]
    return table._replace(format="ranks", columns=columns) if len(columns) >= least else None


def _strictness(layout: Layout) -> int:
    """The number of rows that rank without a tie, or 0 if the rows are not as ballots usually are."""
    rows = ([rank for c in layout.columns if (rank := rank_in_cell(cells[c]))] for cells in layout.sample)
    ballots = [ranks for ranks in rows if ranks]
    good = list(filter(is_ranking, ballots))
    strict = sum(1 < len(ranks) == len(set(ranks)) for ranks in good)
    return strict if len(good) >= _USUAL * len(ballots) and 3 * strict >= len(ballots) else 0


def _is_other_table(layout: Layout) -> bool:
    """A matrix of small counts, a table of games, or ranks with a column for each voter."""
    headers = {folded(layout.names[c]) for c in layout.columns}
    pools = [{folded(x) for x in layout.values(c) if not is_number(x)} for c in layout.others()]
    diagonal = [cells[c] for cells, c in zip(layout.sample, layout.columns, strict=False)]
    return (
        any(2 * len(pool & headers) > len(headers) for pool in pools)
        or (len(layout.sample) == len(layout.columns) and not any(map(rank_in_cell, diagonal)))
        or any(2 * len(a & b) >= min(len(a), len(b)) > 1 for a, b in combinations(pools[:50], 2))
        or all(map(_OF_VOTERS.fullmatch, headers))
    )


def _by_position(grid: Grid, wanted: str | None) -> Layout | None:
    """Choices from left to right, under no header or one that is not understood."""
    start = next((at for at, (_, cells) in enumerate(grid.head) if len(filled(cells)) > 1), 0)
    (line, first), rows = grid.head[start], [cells for _, cells in grid.head[start + 1 :]]
    pool = {cell for cells in rows for cell in cells}
    has_header = bool(rows) and not pool & set(filled(first)[-2:])
    if not has_header:
        line, rows = (
            (0 if wanted and all(cells[0] in pool for _, cells in grid.head[:start]) else line - 1),
            [first, *rows],
        )
    width = max(len(first), *map(len, rows))
    names = (first if has_header else []) + [""] * (width - len(first) * has_header)
    table = Layout("choices", line, names, [cells + [""] * (width - len(cells)) for cells in rows], [])
    columns = list(range(width))
    while len(columns) > 2 and _is_apart(table, columns[0], columns[1:]):
        del columns[0]
    while len(columns) > 2 and _is_apart(table, columns[-1], columns[:-1]):
        del columns[-1]
    layout = table._replace(columns=columns)
    if wanted:
        return layout
    ballots = [{cells[c] for c in columns} for cells in layout.sample]
    everyone = ballots[0]
    if len(columns) < 3 or len(everyone) < len(columns) or len(ballots) < 2 or any(b != everyone for b in ballots):
        return None
    if any(map(is_number, everyone)) or "" in everyone or all(map(_OUTCOME.fullmatch, everyone)):
        return None
    if len(columns) == 3 and grid.separator == " " and len(set(layout.values(columns[1]))) == 1:  # a beats b
        return None
    if has_header and any(map(_OF_GAMES.match, names)):
        return None
    cause = "each row has the same names in some order: use --format choices if they run from the best to the worst"
    return layout._replace(doubt=cause if has_header or len(columns) < width else "")


def _is_apart(table: Layout, column: int, others: list[int]) -> bool:
    """Whether a column has nothing in common with the others, as one of ids or counts."""
    name, own = table.names[column], set(table.values(column))
    if name and (COUNT.fullmatch(name) or IDENTIFIER.fullmatch(name)):
        return True
    if any(not own.isdisjoint(table.values(other)) for other in others):
        return False
    return len(own) > len(others) or (all(map(is_number, own)) and not all(map(is_number, table.values(others[0]))))
