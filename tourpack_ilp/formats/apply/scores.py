"""From the numbers of a table to lists: which items each has, and what its cells are worth."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import cycle
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.ballots import Ballot
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import COLUMNS, Lists
from tourpack_ilp.formats.questions import Offer
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.cells import why_unsure
from tourpack_ilp.formats.text.entries import TWO_PARTS, candidates, is_blank, plain_number, quantities, rank_in_cell
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import Names, declared, tidy
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.formats.votes import Votes

_NO_NUMBER = (
    Offer("If an item is then not compared", "--unranked ignore"),
    Offer("If it then comes last, as one with a blank cell does too", "--unranked last"),
)


class Scored(NamedTuple):
    """`title` names the voter or task. `cells` has the line and the cell of each vertex."""

    title: str
    cells: dict[int, tuple[int, str]]
    voters: int | Fraction = 1


def scored_lists(
    source: Source, table: Table, layout: Lists, rows: Iterator[Ballot], case: str
) -> tuple[list[Scored], list[str]]:
    """The lists, and the labels."""
    if layout.lists == COLUMNS:
        return _down(source, table, layout, rows)
    if not layout.names:
        return _across(source, table, layout, rows)
    if len(layout.names) != len(layout.numbers):
        raise InputError("--scores takes one column for each of --sides", line=table.line)
    return _grouped(source, table, layout, rows, case)


def arrangement(table: Table, layout: Lists) -> str:
    if layout.lists == COLUMNS or not layout.names:
        return f"each {'column' if layout.lists == COLUMNS else 'row'} is a list"
    items, scores = (", ".join(map(table.title, columns)) for columns in (layout.names, layout.numbers))
    return f"each {' and '.join(map(table.title, layout.keys)) or 'row'} orders {items} by {scores}"


def _across(source: Source, table: Table, layout: Lists, rows: Iterator[Ballot]) -> tuple[list[Scored], list[str]]:
    alike: dict[tuple[object, tuple[str, ...]], tuple[int, int | Fraction]] = {}
    for line, cells, voters in rows:
        key = line if len(layout.better) > 1 else None, tuple(map(cells.__getitem__, layout.numbers))
        first, before = alike.get(key, (line, 0))
        alike[key] = first, before + voters
    lists = [Scored("", {v: (line, cell) for v, cell in enumerate(key[1])}, n) for key, (line, n) in alike.items()]
    titles = [table.names[column] for column in layout.numbers]
    names = candidates(titles) if any(table.names) else range(len(titles))
    return lists, declared(source, ((table.line, str(name)) for name in names))


def votes_of(lists: list[Scored], value: Mapping[str, Decimal], ways: Sequence[str]) -> Votes:
    if len(ways) not in (1, len(lists)):
        raise InputError(f"--better has {len(ways)} values, and the table {len(lists)} lists")
    votes, rank = Votes(), {number: at for at, number in enumerate(sorted(set(value.values())))}
    place = {cell: rank[number] for cell, number in value.items()}
    for one, way in zip(lists, cycle(ways)):
        sign = -1 if way == "high" else 1
        if places := {v: sign * place[cell] for v, (_, cell) in one.cells.items() if cell in place}:
            votes.add(places, one.voters, one.cells[min(places, key=places.__getitem__)][0])
    return votes


def _down(source: Source, table: Table, layout: Lists, rows: Iterator[Ballot]) -> tuple[list[Scored], list[str]]:
    items = []
    for at, (line, cells, _) in enumerate(rows):
        name = cells[layout.names[0]] if layout.names else str(at)
        if not any(cells[column] for column in layout.numbers):
            source.note(line, f"left out, as it has no number: {shown(' '.join(filled(cells)))}")
        elif name:
            items.append((line, name, cells))
        else:
            source.fault(line, "this row has numbers but no name")
    labels = declared(source, ((line, tidy(name)) for line, name, _ in items))
    columns = ((c, {v: (line, cells[c]) for v, (line, _, cells) in enumerate(items)}) for c in layout.numbers)
    return [Scored(table.names[column], cells) for column, cells in columns], labels


def _grouped(
    source: Source, table: Table, layout: Lists, rows: Iterator[Ballot], case: str
) -> tuple[list[Scored], list[str]]:
    """Each number stands beside the name of its item."""
    names, keys = Names(source, case), layout.keys
    lists: dict[object, Scored] = {}
    for line, cells, voters in rows:
        key = tuple(tidy(cells[column]) for column in keys)
        if len(filled(cells)) == 1:
            source.note(line, f"left out, as it is in no list: {shown(' '.join(filled(cells)))}")
            continue
        if not all(key):
            source.fault(line, f"this row has no {table.title(keys[key.index('')])}")
        if (one := lists.get(key or line)) is None:
            one = lists[key or line] = Scored(" ".join(key), {}, voters)
        if voters != one.voters:
            source.fault(line, "this row has another weight than the first row of its list")
        for name, cell in ((cells[a], cells[b]) for a, b in zip(layout.names, layout.numbers, strict=True)):
            if not name and not is_blank(cell):
                source.fault(line, f"{shown(cell)} has no name beside it")
            elif name and (v := names.vertex(name, line)) in one.cells:
                source.fault(line, f"{shown(name)} is in this list twice, first on line {one.cells[v][0]}")
            elif name:
                one.cells[v] = line, cell
    return list(lists.values()), names.labels


def values_in(
    source: Findings, grid: Grid, lists: list[Scored], decimal: str | None, unranked: str | None
) -> dict[str, Decimal]:
    """The number in each cell that has one."""
    first_line = {cell: line for one in reversed(lists) for line, cell in one.cells.values()}
    plain = {cell: plain_number(cell) for cell in first_line if not is_blank(cell)}
    parted = {cell: match[1] for cell in plain if (match := TWO_PARTS.fullmatch(cell))}
    for cell in list(parted)[-1:]:
        source.note(first_line[cell], f"of a cell such as {shown(cell)} only the first number counts")
    plain |= parted
    stated, value = quantities(plain.values(), decimal, grid.usual_decimal), {}
    for cell, text in plain.items():
        if text in stated:
            value[cell] = stated[text]
        elif why_unsure(cell):
            source.fault(first_line[cell], why_unsure(cell))
        elif (rank := rank_in_cell(cell)) is not None:
            value[cell] = Decimal(rank)
        elif any(map(str.isdigit, cell)) or not unranked:
            offers = () if any(map(str.isdigit, cell)) else _NO_NUMBER
            source.fault(first_line[cell], f"expected a rank or a score, and found {shown(cell)}", *offers)
    source.stop_at_faults()
    return value
