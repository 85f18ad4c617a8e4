"""From the place of the lists to a whole layout, and the doubts about it."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, pairwise

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.roles import Role, role_of
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess.lists.cells import rank_in_header
from tourpack_ilp.formats.guess.lists.direction import with_better
from tourpack_ilp.formats.guess.lists.draft import Draft, numbers_rows, rows_of, set_apart, values
from tourpack_ilp.formats.guess.lists.items import column_doubts
from tourpack_ilp.formats.guess.lists.summaries import summary_rows
from tourpack_ilp.formats.guess.tables import Guess, skipped
from tourpack_ilp.formats.guess.unaccounted import Account, questions_on
from tourpack_ilp.formats.guess.words import ABOUT_THE_VOTER, COUNT, IDENTIFIER, WORST_FIRST
from tourpack_ilp.formats.layouts import COLUMNS, HEADER, NONE, ROWS
from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.entries import VOTERS
from tourpack_ilp.formats.text.numbers import is_number
from tourpack_ilp.formats.text.source import Source

_UNWEIGHTED = Offer("If each list counts once", "--weight none")


def completed(source: Source, grid: Grid, draft: Draft, options: ReadOptions) -> Guess:
    table = draft.table
    if draft.question:
        raise question(draft.question.problem, *draft.question.offers, *draft.rivals, line=draft.question.line)
    if not (draft.numbers or options.format) and WORST_FIRST.search(title := table.title(draft.names[0])):
        offers = Offer("If the best comes first", "--format choices"), Offer("If the worst does, reverse each list.")
        raise question(f"{shown(title)} may start with the worst", *offers, line=table.line)
    cells = {*chain(*(values(table, column) for column in draft.names))}
    if len(draft.names) > 2 and 0 < len(cells) <= 2 and role_of(cells - {"x", "X"}) in (Role.FLAG, Role.EMPTY):
        cause = "the cells are marks, such as 0 or 1, and no candidates: write a column of names for each rank"
        raise InputError(cause, line=table.line)
    if draft.remark:
        source.note(None, draft.remark)
    column = _count_column(draft, options)
    weight = HEADER if draft.lists == COLUMNS and not draft.numbers and _has_voters_above(draft, options) else NONE
    lines, doubts = ([], []) if options.skip else summary_rows(source, grid, draft)
    layout = replace(draft, header=table.header, skip=skipped(grid, table, lines), unranked=options.unranked)
    layout = replace(layout, weight=weight if column is None else column)
    if layout.numbers:
        doubts += [] if options.scores else column_doubts(layout)
        layout = with_better(source, grid.without(layout.skip), layout, options)
    if not (draft.numbers or options.header) and _are_numbered_alike(table.names, cells):
        offers = Offer("If it is a header", "--header yes"), Offer("If it is a list", "--header no")
        doubts.append(question("the first row has names like those below it", *offers, line=table.line))
    sides = draft.names if draft.lists == ROWS and not draft.separator else ()
    compared = draft.numbers if draft.lists == COLUMNS else ()
    account = Account(table, draft.offer(), sides, compared, set_apart(table, options), draft.is_by_position)
    return Guess(layout, [*doubts, *questions_on(account, options)])


def _are_numbered_alike(titles: list[str], cells: set[str]) -> bool:
    """As `g1` and `g4` are."""
    ours, theirs = ({found[0] for name in names if (found := rank_in_header(name))} for names in (titles, cells))
    return bool(ours & theirs - {""})


def _count_column(layout: Draft, options: ReadOptions) -> int | None:
    """The column that counts the voters of each row. Any other that could is a reason to ask."""
    table = layout.table
    if layout.lists == COLUMNS:
        if options.weight not in (None, "none", *[HEADER] * (not layout.numbers)):
            raise InputError("--weight counts the voters of a row, and here a row is no list")
        return None
    if options.weight:
        return None if options.weight == "none" else table.column(options.weight)
    others = [c for c in layout.others() if c not in set_apart(table, options) and values(table, c)]
    counts = [column for column in others if COUNT.fullmatch(table.names[column])]
    if isinstance(keys := layout.lists, tuple):  # a long table, in which each row would repeat the weight of its list
        steady = (c for c in counts if len({*rows_of(table, [c, *keys])}) == len({*rows_of(table, keys)}))
        if offers := _as_counts(table, steady):
            raise question("a column may count the voters of each list", *offers, _UNWEIGHTED, line=table.line)
        return None
    for column in others:
        name, cells = table.names[column], values(table, column)
        if not all(map(is_number, cells)):
            if not (options.format or options.lists) and _picks_a_choice(layout, column):
                cause = f"{shown(table.title(column))} picks one of the choices, so they may be no ranking"
                raise question(cause, Offer("If they are one", "--format choices"), line=table.line)
            continue
        is_known = name and (IDENTIFIER.fullmatch(name) or ABOUT_THE_VOTER.search(name))
        is_idle = (
            is_known or numbers_rows(table, column) or set(cells) == {"1"} or bool(layout.names and layout.numbers)
        )
        if len(counts) > 1 or not (counts or is_idle):
            offers = _as_counts(table, counts or [column])
            raise question("a column may count the voters of each row", *offers, _UNWEIGHTED, line=table.line)
    return counts[0] if counts else None


def _as_counts(table: Table, columns: Iterable[int]) -> list[Offer]:
    return [Offer(f"If {table.title(column)} does", f"--weight {table.references([column])}") for column in columns]


def _has_voters_above(layout: Draft, options: ReadOptions) -> bool:
    """A textbook's preference schedule has the number of voters above each list. Years and ids count nobody."""
    table = layout.table
    counts = [match for column in layout.names if (match := VOTERS.fullmatch(table.names[column]))]
    voters = [int(match[1]) for match in counts]
    is_told = options.weight or COUNT.fullmatch(table.names[0]) or any(match[2] for match in counts)
    is_numbering = len({b - a for a, b in pairwise(voters)}) == 1 and voters[0] <= voters[1] <= voters[0] + 1
    if len(counts) < len(layout.names) or options.weight == "none" or (is_numbering and not is_told):
        return False
    if not is_told:
        offer = Offer("If they count its voters", f"--weight {HEADER}")
        raise question("a number stands above each list", offer, _UNWEIGHTED, line=table.line)
    return True


def _picks_a_choice(layout: Draft, column: int) -> bool:
    rows = [(cell, choices) for cell, *choices in rows_of(layout.table, [column, *layout.names]) if cell]
    return 2 * sum(cell in row for cell, row in rows) > len(rows) and any(cell in row[1:] for cell, row in rows)
