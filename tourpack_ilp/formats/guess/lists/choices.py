"""Finding lists of names: with a column for each choice, or for each list."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import permutations

from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.lists.cells import rank_in_header
from tourpack_ilp.formats.guess.lists.draft import Draft, have_no_repeats, numbers_rows, rows_of, values
from tourpack_ilp.formats.guess.words import CHOICE, COUNT, IDENTIFIER, OF_GAMES, OUTCOME_MARK
from tourpack_ilp.formats.layouts import COLUMNS
from tourpack_ilp.formats.questions import AS_CHOICES, Offer, question
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.entries import plain_number, rank_in_cell
from tourpack_ilp.formats.text.numbers import is_number

_MOST_COLUMNS = 100  # lists, one in each
_DOWN = Offer("If each column runs from the best to the worst", "--format choices --lists columns")


def by_header(table: Table, *, is_wanted: bool) -> Draft | None:
    """Under headers such as `rank1` or `2nd choice`."""
    contests = _contests(table, is_wanted, with_codes=True) or _contests(table, is_wanted, with_codes=False)
    if not contests:
        return None
    stem = max(contests, key=lambda stem: len(contests[stem]))
    layout = Draft(table, format="choices", names=contests[stem])
    cells = {cell for column in layout.names for cell in values(table, column)}
    are_numbers = all(map(is_number, cells))
    if stem and cells & {table.names[column] for column in layout.names}:  # a first list of names such as Item1
        return None
    if is_wanted:
        return layout if stem or not all(map(is_number, filled(table.names))) or not are_numbers else None
    if not stem and (len(layout.names) < 3 or all(map(OUTCOME_MARK.fullmatch, cells)) or not _runs_across(layout)):
        return None
    are_plain = (COUNT.fullmatch(table.names[c]) or IDENTIFIER.fullmatch(table.names[c]) for c in layout.others())
    if len(layout.names) == 2 and not all(are_plain):
        return None  # two sides and a verdict, or their places in a league
    if len(contests) > 1:
        offers = (Offer(f"To read {shown(name)}", replace(layout, names=c).offer()) for name, c in contests.items())
        return replace(layout, question=question("the sheet has several contests", *offers, line=table.line))
    if not CHOICE.search(stem) and are_numbers:
        as_ranks = Offer("If they are ranks", "--format ranks")
        as_names = Offer("If they are candidates, and each row runs from the best", "--format choices")
        return replace(layout, question=question("the numbers have two readings", as_names, as_ranks, line=table.line))
    return layout


def _contests(table: Table, is_wanted: bool, *, with_codes: bool) -> dict[str, list[int]]:
    """The columns of each question, from the first choice."""
    stems: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
    for column, name in enumerate(table.names):
        if found := rank_in_header(name, with_codes=with_codes):
            stems[found[0]].append((found[1], column))
    return {
        stem: [column for _, column in sorted(ranks)]
        for stem, ranks in stems.items()
        if (headers.names_rank(stem) or CHOICE.search(stem) or not stem or is_wanted)
        and len(ranks) > 1
        and sorted(rank for rank, _ in ranks) in (list(range(1, len(ranks) + 1)), list(range(len(ranks))))
    }


def _runs_across(layout: Draft) -> bool:
    return have_no_repeats(rows_of(layout.table, layout.names))


def _may_run_down(layout: Draft) -> bool:
    lists = [values(layout.table, column) for column in layout.names]
    return len(layout.table.sample) > 2 and all(len({*names}) == len(names) for names in lists)


def with_direction(layout: Draft, *, is_wanted: bool) -> Draft:
    """Choices were found in the rows, but the lists may run down the columns."""
    if not _may_run_down(layout):
        return layout
    title = layout.table.names[layout.names[0]].casefold()
    says_lists = ("ranking" in title or headers.names_list(title)) and not CHOICE.search(title)
    if _runs_across(layout) and (is_wanted or not says_lists):
        return replace(layout, rivals=[_DOWN])
    if not is_wanted and says_lists and _are_complete(layout) and not _runs_across(layout):
        return replace(layout, lists=COLUMNS, question=None)
    across = Offer(AS_CHOICES.meaning, "--format choices --lists rows")
    asked = question(
        "no column has a name twice, so the lists may run down", _DOWN, across, line=layout.table.line or None
    )
    return replace(layout, question=asked)


def _are_complete(layout: Draft) -> bool:
    return len({frozenset(layout.table.values(column)) for column in layout.names}) == 1


def by_position(grid: Grid, *, is_wanted: bool) -> Draft | None:
    """Choices from left to right, under no header or one that is not understood."""
    table = _table_of_names(grid, is_wanted=is_wanted)
    columns = list(range(len(table.names)))
    while len(columns) > 2 and _is_apart(table, columns[0], columns[1:]):
        del columns[0]
    while len(columns) > 2 and _is_apart(table, columns[-1], columns[:-1]):
        del columns[-1]
    layout = Draft(table, format="choices", names=columns, is_by_position=True)
    if is_wanted:
        return layout
    everyone, *ballots = map(set, rows_of(table, columns)) if table.sample else [set()]
    if len(columns) < 3 or len(everyone) < len(columns) or not ballots or any(b != everyone for b in ballots):
        return None
    if (
        any(is_number(plain_number(cell)) for cell in everyone)
        or "" in everyone
        or all(map(OUTCOME_MARK.fullmatch, everyone))
    ):
        return None
    if len(columns) == 3 and grid.separator == " " and len(table.present(columns[1])) == 1:  # a beats b
        return None
    if any(map(OF_GAMES.match, table.names)):
        return None
    if not any(table.names) and not layout.others():
        return layout
    backwards = Offer("If it runs from the worst", f"--format choices --sides {table.references(columns[::-1])}")
    asked = question("each row has the same names", AS_CHOICES, backwards, line=table.line or None)
    return replace(layout, question=asked)


def _table_of_names(grid: Grid, *, is_wanted: bool) -> Table:
    start = next((at for at, (_, cells) in enumerate(grid.head) if len(filled(cells)) > 1), 0)
    (line, first), rows = grid.head[start], [cells for _, cells in grid.head[start + 1 :]]
    pool = {cell for cells in rows for cell in cells}
    width = max(map(len, [first, *rows]))
    if grid.header == "yes" or (not grid.header and rows and not pool & set(filled(first)[-2:])):
        return Table(line, first + [""] * (width - len(first)), rows)
    are_ballots_above = is_wanted and all(cells[0] in pool for _, cells in grid.head[:start])
    return Table(0 if are_ballots_above else line - 1, [""] * width, [first, *rows])


def _is_apart(table: Table, column: int, others: list[int]) -> bool:
    """Whether a column has nothing in common with the others, as one of ids or counts."""
    name, own = table.names[column], set(values(table, column))
    if name and (COUNT.fullmatch(name) or IDENTIFIER.fullmatch(name)):
        return True
    if any(not own.isdisjoint(values(table, other)) for other in others):
        return False
    return len(own) > len(others) or (all(map(is_number, own)) and not all(map(is_number, values(table, others[0]))))


def in_columns(grid: Grid, *, is_wanted: bool) -> Draft | None:
    """Each column is a list, beside one that numbers the places."""
    table = _table_of_names(grid, is_wanted=False)
    used = [column for column in range(len(table.names)) if table.present(column)]
    counts_places = bool(used) and list(map(rank_in_cell, table.values(used[0]))) == [*range(1, len(table.sample) + 1)]
    has_places = bool(used) and (counts_places or numbers_rows(table, used[0])) and not table.is_numeric(used[-1])
    places = used[:1] * (has_places and not headers.names_score(table.names[used[0]]))
    layout = Draft(table, format="choices", names=used[len(places) :], lists=COLUMNS, left_out=places)
    if is_wanted:
        return layout
    if not 2 < len(layout.names) <= _MOST_COLUMNS or any(map(table.is_numeric, layout.names)):
        return None
    if _runs_across(layout) or not _may_run_down(layout):
        return None
    mentions = Counter(cell for column in layout.names for cell in values(table, column))
    if 3 * len(mentions) > 2 * mentions.total() or _may_be_games(layout):
        return None
    return layout if _are_complete(layout) else replace(layout, question=question("no column has a name twice", _DOWN))


def _may_be_games(layout: Draft) -> bool:
    """Whether two columns could be the sides, and the third their winner."""
    orders = permutations(layout.names) if len(layout.names) == 3 else ()
    return any(all(a != b and won in (a, b) for a, b, won in rows_of(layout.table, order)) for order in orders)


def offers(grid: Grid) -> list[Offer]:
    """For a table that nothing else reads: three or more columns may share their names, across or down."""
    across, down = by_position(grid, is_wanted=True), in_columns(grid, is_wanted=True)
    if not across or not down or len(across.names) < 3 or any(map(across.table.is_numeric, across.names)):
        return []
    mentions = Counter(cell for column in across.names for cell in values(across.table, column))
    if 3 * len(mentions) > 2 * mentions.total() or _may_be_games(across):
        return []
    return [AS_CHOICES] * _runs_across(across) + [_DOWN] * _may_run_down(down)
