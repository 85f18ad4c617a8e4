"""From the numbers of a table to lists: which items each has, what its cells are worth, and which way is better."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from tourpack_ilp.formats.grid import headers
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.lists.cells import candidates, is_blank, is_summary, plain_number, rank_in_cell
from tourpack_ilp.formats.lists.layout import COLUMNS, COUNT, IDENTIFIER, ROWS, Ballot, Layout
from tourpack_ilp.formats.lists.ranks import strictness
from tourpack_ilp.formats.lists.votes import Votes
from tourpack_ilp.formats.questions import HIGHER_WINS, LOWER_WINS, Offer, question
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.cells import why_unsure
from tourpack_ilp.formats.text.names import Names, declared, tidy
from tourpack_ilp.formats.text.numbers import numbers
from tourpack_ilp.formats.text.source import Source

_NO_NUMBER = (
    Offer("If an item is then not compared", "--unranked ignore"),
    Offer("If it then comes last, as one with a blank cell does too", "--unranked last"),
)


class _List(NamedTuple):
    """`title` names the voter or task. `cells` has the line and the cell of each vertex."""

    title: str
    cells: dict[int, tuple[int, str]]
    voters: int | Fraction = 1


def read(
    source: Source, grid: Grid, layout: Layout, rows: Iterator[Ballot], options: ReadOptions
) -> tuple[Votes, list[str], str, ReadOptions]:
    """The votes, the labels, how the lists run, and the options with what a missing number means."""
    table, title = layout.table, layout.table.title
    if layout.lists == COLUMNS:
        (lists, labels), how = _down(source, layout, rows), "each column is a list"
    elif layout.names:
        lists, labels = _grouped(source, layout, rows, options)
        keys = " and ".join(map(title, layout.lists)) if isinstance(layout.lists, tuple) else "row"
        how = f"each {keys} orders {', '.join(map(title, layout.names))} by {', '.join(map(title, layout.numbers))}"
    else:
        (lists, labels), how = _across(source, layout, rows), "each row is a list"
    value = _values(source, grid, lists, options)
    are_ranks = not options.better and "ranks" in (layout.format, options.format)
    if are_ranks:
        _check_ranks(lists, value, len(labels), is_certain=bool(options.format))
    way = options.better or ("low" if are_ranks else _said_by_headers(layout, value))
    ways = [way or _said_by(one.title, (value[c] for _, c in one.cells.values() if c in value)) for one in lists]
    remarks = " ".join([grid.remarks(table.line), *(cell for cell in value if "(" in cell)])
    is_contradicted = "low" in ways and not (options.better or are_ranks) and headers.SAYS_HIGH.search(remarks)
    if is_contradicted or not all(ways):
        hints = {headers.better(table.names[column]) for column in layout.numbers}
        is_low = hints == {"low"} or strictness([cell for _, cell in one.cells.values()] for one in lists)
        offers = (LOWER_WINS, HIGHER_WINS) if is_low and layout.lists != ROWS else (HIGHER_WINS, LOWER_WINS)
        raise question(f"{how}, but nothing says whether the higher or the lower number wins", *offers, *layout.rivals)
    if options.better and layout.lists != COLUMNS:  # the gate asks about columns, which can be left out
        _note_contrary(source, lists, options.better)
    how += f"; the {ways[0]}er number wins" if len(set(ways)) == 1 else "; its name says which number wins"
    are_ranks = are_ranks or (not options.better and all(headers.names_rank(table.names[c]) for c in layout.numbers))
    options = options if are_ranks else replace(options, unranked=options.unranked or "ignore")
    return _votes(lists, value, ways), labels, how, options


def _votes(lists: list[_List], value: Mapping[str, Decimal], ways: Sequence[str | None]) -> Votes:
    votes, rank = Votes(), {number: at for at, number in enumerate(sorted(set(value.values())))}
    place = {cell: rank[number] for cell, number in value.items()}
    for one, way in zip(lists, ways, strict=True):
        sign = -1 if way == "high" else 1
        if places := {v: sign * place[cell] for v, (_, cell) in one.cells.items() if cell in place}:
            votes.add(places, one.voters, one.cells[min(places, key=places.__getitem__)][0])
    return votes


def _said_by_headers(layout: Layout, value: Mapping[str, Decimal]) -> str | None:
    """Where the headers name the items, only what they share counts, as in `rank_Ash`."""
    names = [layout.table.names[column] for column in layout.numbers]
    if not layout.names and layout.lists != COLUMNS:
        names = [headers.shared_text(names)]
    said = {_said_by(name, value.values()) for name in names}
    return said.pop() if len(said) == 1 else None


def _said_by(name: str, values: Iterable[Decimal]) -> str | None:
    values = list(values) if headers.names_rank(name) else []
    is_no_rank = any(value < 1 or 2 * value % 1 for value in values) or min(values, default=0) > len(values)
    return None if is_no_rank else headers.surely_better(name)


def _note_contrary(source: Source, lists: list[_List], way: str) -> None:
    hints = {one.title: headers.better(one.title) for one in lists}
    for title, hint in hints.items() if len(set(hints.values())) > 1 else ():
        if hint not in (None, way):
            source.note(None, f"the {way}er number wins in {shown(title)} too, though its name suggests the {hint}er")


def _across(source: Source, layout: Layout, rows: Iterator[Ballot]) -> tuple[list[_List], list[str]]:
    table = layout.table
    empty = [c for c in layout.others() if not (table.present(c) or IDENTIFIER.fullmatch(table.names[c]))]
    empty = [column for column in empty if not COUNT.fullmatch(table.names[column])]  # they may fill further down
    wanted, label = [*layout.numbers, *empty], next((c for c in layout.left_out if not table.is_numeric(c)), None)
    alike: dict[tuple[str, ...], tuple[int, int | Fraction]] = {}
    for line, cells, voters in rows:
        title = "" if label is None else cells[label]
        if is_summary(title):
            source.note(line, f"{shown(title)} sums up the other rows: left out")
        else:
            first, before = alike.get(key := (title, *map(cells.__getitem__, wanted)), (line, 0))
            alike[key] = first, before + voters
    used = [at for at, column in enumerate(wanted, 1) if column not in empty or any(not is_blank(x[at]) for x in alike)]
    for column in (column for at, column in enumerate(wanted, 1) if at not in used):
        source.note(table.line, f"no list has {shown(table.names[column])}: left out")
    lists = [_List(key[0], {v: (line, key[at]) for v, at in enumerate(used)}, n) for key, (line, n) in alike.items()]
    names = candidates([table.names[wanted[at - 1]] for at in used]) if any(table.names) else range(len(used))
    return lists, declared(source, ((table.line, str(name)) for name in names))


def _down(source: Source, layout: Layout, rows: Iterator[Ballot]) -> tuple[list[_List], list[str]]:
    items = []
    for at, (line, cells, _) in enumerate(rows):
        name = cells[layout.names[0]] if layout.names else str(at)
        if is_summary(name):
            source.note(line, f"{shown(name)} sums up the other rows: left out")
        elif not any(cells[column] for column in layout.numbers):
            source.note(line, f"left out, as it has no number: {shown(' '.join(filled(cells)))}")
        elif name:
            items.append((line, name, cells))
        else:
            source.fault(line, "this row has numbers but no name")
    labels = declared(source, ((line, tidy(name)) for line, name, _ in items))
    columns = ((c, {v: (line, cells[c]) for v, (line, _, cells) in enumerate(items)}) for c in layout.numbers)
    return [_List(layout.table.names[column], cells) for column, cells in columns], labels


def _grouped(
    source: Source, layout: Layout, rows: Iterator[Ballot], options: ReadOptions
) -> tuple[list[_List], list[str]]:
    """Each number stands beside the name of its item."""
    names, keys = Names(source, options.case), layout.lists if isinstance(layout.lists, tuple) else ()
    lists: dict[object, _List] = {}
    for line, cells, voters in rows:
        key = tuple(tidy(cells[column]) for column in keys)
        sums_up = any(map(is_summary, key)) or (len(item := cells[layout.names[0]]) > 2 and keys and is_summary(item))
        if len(filled(cells)) == 1 or sums_up:
            source.note(line, f"left out, as it is in no list: {shown(' '.join(filled(cells)))}")
            continue
        if not all(key):
            source.fault(line, f"this row has no {layout.table.title(keys[key.index('')])}")
        if (one := lists.get(key or line)) is None:
            one = lists[key or line] = _List(" ".join(key), {}, voters)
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


def _values(source: Source, grid: Grid, lists: list[_List], options: ReadOptions) -> dict[str, Decimal]:
    """The number in each cell that has one."""
    first_line = {cell: line for one in reversed(lists) for line, cell in one.cells.values()}
    plain = {cell: plain_number(cell) for cell in first_line if not is_blank(cell)}
    stated, value = numbers(plain.values(), options.decimal, grid.usual_decimal), {}
    for cell, text in plain.items():
        if text in stated:
            value[cell] = stated[text]
        elif why_unsure(cell):
            source.fault(first_line[cell], why_unsure(cell))
        elif (rank := rank_in_cell(cell)) is not None:
            value[cell] = Decimal(rank)
        elif any(map(str.isdigit, cell)) or not options.unranked:
            offers = () if any(map(str.isdigit, cell)) else _NO_NUMBER
            source.fault(first_line[cell], f"expected a rank or a score, and found {shown(cell)}", *offers)
    source.stop_at_faults()
    return value


def _check_ranks(lists: list[_List], value: Mapping[str, Decimal], n: int, *, is_certain: bool) -> None:
    """Ranks run from 1 to the number of items. With --format ranks, a few may lie beyond."""
    ranks = [(line, value[cell]) for one in lists for line, cell in one.cells.values() if cell in value]
    odd = [(line, rank) for line, rank in ranks if not 1 <= rank <= n]
    if 2 * len(odd) > len(ranks):
        cause = f"{odd[0][1]} is no rank among {n} items, nor are most of the numbers"
        raise question(cause, HIGHER_WINS, LOWER_WINS, line=odd[0][0])
    for line, rank in odd:
        if rank < 1:
            cause = f"{rank} may be the best rank, or stand for none, where the cell should be empty"
            raise question(cause, Offer("If it is the best", "--better low"), HIGHER_WINS, line=line)
        if not is_certain:
            cause = f"the rank {rank} is beyond the {n} candidates, so this row may be no ballot"
            raise question(cause, Offer("If it is one", "--format ranks"), line=line)
