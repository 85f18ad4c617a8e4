"""Reading a table of lists, once its layout is known."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.lists import scores
from tourpack_ilp.formats.lists.cells import is_blank, names_in
from tourpack_ilp.formats.lists.layout import (
    COLUMNS,
    COUNT,
    IDENTIFIER,
    ROWS,
    Ballot,
    Layout,
    is_total,
    numbers_rows,
    rows_of,
    set_apart,
    values,
)
from tourpack_ilp.formats.lists.votes import Votes, first_places
from tourpack_ilp.formats.parsed import Account, Parsed
from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.names import Names, folded, tidy
from tourpack_ilp.formats.text.numbers import exact, is_number, numbers
from tourpack_ilp.formats.text.source import Source

_ABOUT_THE_VOTER = re.compile(
    r"(?i)precinct|ward|district|batch|tabulator|style|record|\b(age|year|date|time(stamp)?|zip)\b"
)
_WORST_FIRST = re.compile(r"(?i)^(?:(?!best|most|top|high).)*(?<![a-z])(?<!at )(worst|least|lowest|bottom)(?!.*last)")
_HEADER = "header"  # as the value of --weight
_VOTERS = re.compile(r"(?i)(\d{1,15}) ?(x|×|votes?|voters?|ballots?)?")
_UNWEIGHTED = Offer("If each list counts once", "--weight none")


def read(source: Source, grid: Grid, layout: Layout, options: ReadOptions) -> Parsed:
    table = layout.table
    if layout.question:
        raise question(layout.question.problem, *layout.question.offers, *layout.rivals, line=layout.question.line)
    if not (layout.numbers or options.format) and _WORST_FIRST.search(title := table.title(layout.names[0])):
        offers = Offer("If the best comes first", "--format choices"), Offer("If the worst does, reverse each list.")
        raise question(f"{shown(title)} may start with the worst", *offers, line=table.line)
    if layout.remark:
        source.note(None, layout.remark)
    weight = _count_column(layout, options)
    rows = _rows(source, grid, layout, weight, options)
    if layout.numbers:
        votes, labels, order, options = scores.read(source, grid, layout, rows, options)
    else:
        votes, labels, order = _of_names(source, layout, rows, options)
    source.stop_at_faults()
    left_out = ", ".join(table.title(column) for column in layout.left_out if table.is_numeric(column))
    parts = [order, *[f"without {left_out}"] * bool(left_out)]
    parts += [] if weight is None else [f"weight {table.title(weight)}"]
    parts += (f"where {condition}" for condition in options.where)
    is_election = layout.lists == ROWS and layout.format != "scores" and not options.better
    kind = "ballots" if is_election else "lists" if not layout.numbers else "a table of scores or ranks"
    parsed = votes.election(
        labels, f"{kind}{grid.where} ({'; '.join(parts)})", options, "voter" if is_election else "list"
    )
    sides = layout.names if layout.lists == ROWS and not layout.separator else ()
    compared = layout.numbers if layout.lists == COLUMNS else ()
    account = Account(table, layout.options(), sides, compared, set_apart(table, options), layout.is_by_position)
    return parsed._replace(format=layout.format, account=account, compares_numbers=bool(layout.numbers))


def _count_column(layout: Layout, options: ReadOptions) -> int | None:
    """The column that counts the voters of each row. Any other that could is a reason to ask."""
    table = layout.table
    if layout.lists == COLUMNS:
        if options.weight not in (None, "none", *[_HEADER] * (not layout.numbers)):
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
        is_known = name and (IDENTIFIER.fullmatch(name) or _ABOUT_THE_VOTER.search(name))
        is_idle = (
            is_known or numbers_rows(table, column) or set(cells) == {"1"} or bool(layout.names and layout.numbers)
        )
        if len(counts) > 1 or not (counts or is_idle):
            offers = _as_counts(table, counts or [column])
            raise question("a column may count the voters of each row", *offers, _UNWEIGHTED, line=table.line)
    return counts[0] if counts else None


def _as_counts(table: Table, columns: Iterable[int]) -> list[Offer]:
    return [Offer(f"If {table.title(column)} does", f"--weight {table.references([column])}") for column in columns]


def _voters_above(layout: Layout, options: ReadOptions) -> list[int | Fraction]:
    """A textbook's preference schedule has the number of voters above each list. Years and ids count nobody."""
    table = layout.table
    counts = [match for column in layout.names if (match := _VOTERS.fullmatch(table.names[column]))]
    voters: list[int | Fraction] = [int(match[1]) for match in counts]
    is_told = options.weight or COUNT.fullmatch(table.names[0]) or any(match[2] for match in counts)
    is_numbering = len({b - a for a, b in pairwise(voters)}) == 1 and voters[0] <= voters[1] <= voters[0] + 1
    if len(counts) < len(layout.names) or options.weight == "none" or (is_numbering and not is_told):
        return [1] * len(layout.names)
    if not is_told:
        offer = Offer("If they count its voters", f"--weight {_HEADER}")
        raise question("a number stands above each list", offer, _UNWEIGHTED, line=table.line)
    return voters


def _picks_a_choice(layout: Layout, column: int) -> bool:
    rows = [(cell, choices) for cell, *choices in rows_of(layout.table, [column, *layout.names]) if cell]
    return 2 * sum(cell in row for cell, row in rows) > len(rows) and any(cell in row[1:] for cell, row in rows)


def _rows(source: Source, grid: Grid, layout: Layout, weight: int | None, options: ReadOptions) -> Iterator[Ballot]:
    table, width = layout.table, len(layout.table.names)
    conditions = table.conditions(options.where)
    counted = []
    for line, cells in grid.rows():
        if line <= table.line or (cells == table.names and any(table.names)) or cells[0].startswith("```"):
            continue
        if is_total(cells):
            source.note(line, "a row of totals: left out")
            continue
        if any(cells[width:]) and any(table.names):
            source.fault(line, f"this row has {len(cells)} cells, and the header {width}")
        elif any(cells[width:]):
            source.fault(line, f"this row has {len(cells)} cells, and the first rows at most {width}: add a header")
        elif layout.numbers and len(cells) < width and grid.separator == " " and len(filled(cells)) > 1:
            source.fault(line, f"only {len(cells)} of {width} cells, so it is open which is missing: write NA there")
        cells = cells + [""] * (width - len(cells))
        if all(tidy(cells[column]) == value for column, value in conditions):
            if weight is None:
                yield line, cells, 1
            else:
                counted.append((line, cells))
    if weight is not None:
        counts = numbers((cells[weight] for _, cells in counted), options.decimal, grid.usual_decimal)
        for line, cells in counted:
            if counts.get(cells[weight], -1) < 0:
                source.fault(line, f"expected a number of voters, and found {shown(cells[weight])}")
            else:
                yield line, cells, exact(counts[cells[weight]])


def _of_names(
    source: Source, layout: Layout, rows: Iterator[Ballot], options: ReadOptions
) -> tuple[Votes, list[str], str]:
    """The votes, the labels, and how the lists run."""
    names, votes, title = Names(source, options.case), Votes(), layout.table.title(layout.names[0])
    meanings: dict[str, list[int]] = {}

    def tied_in(cell: str, line: int) -> list[int]:
        if cell not in meanings:
            if folded(cell).replace(" ", "") == "overvote":
                source.note(line, "an overvote does not say whom it ranks: this and any other is passed over")
            tied = [] if is_blank(cell) else filled(list(map(str.strip, re.split("[=|]| ~ ", cell))))
            meanings[cell] = [names.vertex(name, line) for name in tied]
        return meanings[cell]

    if layout.lists == COLUMNS:
        body = list(rows)
        for column, voters in zip(layout.names, _voters_above(layout, options), strict=True):
            ranked = [(v, line) for line, cells, _ in body for v in tied_in(cells[column], line)]
            votes.add(first_places(source, ranked, body[0][0]), voters, body[0][0])
        return votes, names.labels, "each column is a list, from the best down"
    for line, cells, voters in rows:
        if layout.separator:
            order = names_in(cells[layout.names[0]], layout.separator, keep_ties=True)
        else:
            order = [cells[column] for column in layout.names]
        ranked = [(v, place) for place, cell in enumerate(order) for v in tied_in(cell, line)]
        votes.add(first_places(source, ranked, line), voters, line)
    return (
        votes,
        names.labels,
        f"{title} has the order, the best first" if layout.separator else f"{title} is the first choice",
    )
