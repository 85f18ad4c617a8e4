"""Tables of lists: each voter or task orders the items, and each pair goes to the majority."""

import re
from collections.abc import Iterator
from itertools import islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.ballots import Ballot, ballots_in
from tourpack_ilp.formats.apply.scores import arrangement, scored_lists, values_in, votes_of
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import COLUMNS, HEADER, ROWS, Lists
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.text.entries import SEPARATORS, VOTERS, is_blank, names_in
from tourpack_ilp.formats.text.names import Names, folded
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.formats.votes import Votes, first_places


def read(source: Source, grid: Grid, table: Table, layout: Lists, options: ReadOptions) -> Parsed:
    if layout.lists == COLUMNS and isinstance(layout.weight, int):
        raise InputError("--weight counts the voters of a row, and here a row is no list")
    rows = ballots_in(source, grid, table, layout, options)
    if layout.numbers:
        lists, labels = scored_lists(source, table, layout, rows, options.case)
        votes = votes_of(lists, values_in(source, grid, lists, options.decimal, layout.unranked), layout.better)
        ways = "each list has its own direction" if layout.better[1:] else f"the {layout.better[0]}er number wins"
        order = f"{arrangement(table, layout)}; {ways}"
    else:
        votes, labels, order = _of_names(source, table, layout, rows, options)
    source.stop_at_faults()
    parts = [order, *([f"weight {table.title(layout.weight)}"] if isinstance(layout.weight, int) else [])]
    parts += (f"where {condition}" for condition in options.where)
    is_election = layout.lists == ROWS and layout.format != "scores"
    kind = "ballots" if is_election else "lists" if not layout.numbers else "a table of scores or ranks"
    how = f"{kind}{grid.where} ({'; '.join(parts)})"
    parsed = votes.election(labels, how, layout.unranked, "voter" if is_election else "list")
    is_sample = source.most_lists is not None and any(islice(grid.rows(), source.most_lists, None))
    return parsed._replace(is_sample=is_sample, format=layout.format, compares_numbers=bool(layout.numbers))


def _voters_above(table: Table, layout: Lists) -> list[int]:
    """A textbook's preference schedule has the number of voters above each list."""
    counts = [VOTERS.fullmatch(table.names[column] if layout.weight == HEADER else "1") for column in layout.names]
    if not all(counts):
        raise InputError("--weight header takes a number of voters above each list", line=table.line)
    return [int(match[1]) for match in counts if match]


def _of_names(
    source: Source, table: Table, layout: Lists, rows: Iterator[Ballot], options: ReadOptions
) -> tuple[Votes, list[str], str]:
    """The votes, the labels, and how the lists run."""
    names, votes, title = Names(source, options.case), Votes(), table.title(layout.names[0])
    meanings: dict[str, list[int]] = {}
    separator = SEPARATORS.get(layout.separator) or re.escape(layout.separator)

    def tied_in(cell: str, line: int) -> list[int]:
        if cell not in meanings:
            if folded(cell).replace(" ", "") == "overvote":
                source.note(line, "an overvote does not say whom it ranks: this and any other is passed over")
            tied = [] if is_blank(cell) else filled(list(map(str.strip, re.split("[=|]| ~ ", cell))))
            meanings[cell] = [names.vertex(name, line) for name in tied]
        return meanings[cell]

    if layout.lists == COLUMNS:
        body = list(rows) or [(0, [""] * len(table.names), 0)]
        for column, above in zip(layout.names, _voters_above(table, layout), strict=True):
            ranked = [(v, line) for line, cells, _ in body for v in tied_in(cells[column], line)]
            votes.add(first_places(source, ranked, body[0][0]), above, body[0][0])
        return votes, names.labels, "each column is a list, from the best down"
    for line, cells, voters in rows:
        if layout.separator:
            order = names_in(cells[layout.names[0]], separator, keep_ties=True)
        else:
            order = [cells[column] for column in layout.names]
        ranked = [(v, place) for place, cell in enumerate(order) for v in tied_in(cell, line)]
        votes.add(first_places(source, ranked, line), voters, line)
    return (
        votes,
        names.labels,
        f"{title} has the order, the best first" if layout.separator else f"{title} is the first choice",
    )
