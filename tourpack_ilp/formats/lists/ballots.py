"""Ballots as a table with a row for each voter, or for each group of voters."""

import re
import shlex
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.lists.layouts import COUNT, IDENTIFIER, Layout, is_total, layout_of
from tourpack_ilp.formats.lists.ordinals import candidates, is_no_choice, rank_in_cell
from tourpack_ilp.formats.lists.votes import Votes, first_places
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.names import Names, declared, folded
from tourpack_ilp.formats.text.numbers import exact, is_number, numbers
from tourpack_ilp.formats.text.source import Source

_ABOUT_THE_VOTER = re.compile(
    r"(?i)precinct|ward|district|batch|tabulator|style|record|\b(age|year|date|time(stamp)?|zip)\b"
)

Ballot = tuple[int, list[str], int | Fraction]  # the line, the cells and the number of voters


def offer(source: Source, grid: Grid, options: ReadOptions) -> Callable[[], Parsed] | None:
    """The reader of the grid, if it holds ballots."""
    if options.format not in (None, "choices", "ranks") or (options.names_columns and not options.format):
        return None
    if options.names_columns:
        raise InputError(f"--format {options.format} has ballots, and no sides, scores or winners to name")
    layout = layout_of(grid, options)
    if not layout and options.format:
        raise InputError("expected a header of candidates, and under it the ranks of each ballot from 1")
    return layout and partial(_read, source, grid, layout, options)


def _read(source: Source, grid: Grid, layout: Layout, options: ReadOptions) -> Parsed:
    if layout.doubt:
        raise InputError(layout.doubt, line=layout.line or None)
    if options.weight:
        weight = None if options.weight == "none" else _column(layout, options.weight)
    else:
        weight = _count_column(layout, options)
    ballots = _ballots(source, grid, layout, weight, options)
    if layout.format == "choices":
        votes, labels = _choices(source, layout, ballots, options)
        order = f"{_title(layout, layout.columns[0])} is the first choice"
    else:
        votes, labels = _ranks(source, layout, ballots, is_certain=bool(options.format))
        order = "a column for each candidate; rank 1 is the best"
    source.stop_at_faults()
    parts = [order, *([] if weight is None else [f"weight {_title(layout, weight)}"])]
    parts += (f"where {condition}" for condition in options.where)
    return votes.election(labels, f"ballots{grid.where} ({'; '.join(parts)})", options)._replace(format=layout.format)


def _title(layout: Layout, column: int) -> str:
    return layout.names[column] or f"column {column + 1}"


def _column(layout: Layout, name: str) -> int:
    found = [c for c in layout.others() if folded(layout.names[c]) == folded(name)]
    found = found or [c for c in layout.others() if str(c + 1) == name.strip()]
    if len(found) != 1:
        others = ", ".join(shown(_title(layout, c)) for c in layout.others()[:30]) or "none"
        raise InputError(f"no single column {shown(name)}: those beside the ballots are {others}", line=layout.line)
    return found[0]


def _count_column(layout: Layout, options: ReadOptions) -> int | None:
    """Any other column that could change the count is a reason to ask."""
    picked = {_column(layout, condition.partition("=")[0]) for condition in options.where}
    others = [column for column in layout.others() if column not in picked and layout.values(column)]
    counts = [column for column in others if COUNT.fullmatch(layout.names[column])]
    if len(counts) > 1:
        raise InputError("several columns may count the voters: choose one with --weight", line=layout.line)
    for column in others:
        name, values, title = layout.names[column], layout.values(column), shown(_title(layout, column))
        if not all(map(is_number, values)):
            if not options.format and layout.format == "choices" and _picks_a_choice(layout, column):
                cause = f"{title} picks one of the choices, so they may be no ranking"
                raise InputError(f"{cause}: use --format choices if they are one", line=layout.line)
            continue
        is_known = name and (IDENTIFIER.fullmatch(name) or _ABOUT_THE_VOTER.search(name))
        if not (counts or is_known or layout.numbers_rows(column) or set(values) == {"1"}):
            choice = f"use --weight {shlex.quote(name or str(column + 1))} if so, or --weight none"
            raise InputError(f"{title} may count the voters of each row: {choice}", line=layout.line)
    return counts[0] if counts else None


def _picks_a_choice(layout: Layout, column: int) -> bool:
    rows = [(cells[column], [cells[c] for c in layout.columns]) for cells in layout.sample if cells[column]]
    return 2 * sum(value in row for value, row in rows) > len(rows) and any(value in row[1:] for value, row in rows)


def _ballots(source: Source, grid: Grid, layout: Layout, weight: int | None, options: ReadOptions) -> Iterator[Ballot]:
    conditions = [(_column(layout, name), value) for name, _, value in (c.partition("=") for c in options.where)]
    width = len(layout.names)
    rows = []
    for line, cells in grid.rows():
        if line <= layout.line or (cells == layout.names and any(layout.names)) or cells[0].startswith("```"):
            continue
        if is_total(cells):
            source.note(line, "a row of totals: left out")
            continue
        if any(cells[width:]) and any(layout.names):
            source.fault(line, f"this row has {len(cells)} cells, and the header {width}")
        elif any(cells[width:]):
            source.fault(line, f"this row has {len(cells)} cells, and the first rows at most {width}: add a header")
        cells = cells + [""] * (width - len(cells))
        if all(cells[column] == value.strip() for column, value in conditions):
            if weight is None:
                yield line, cells, 1
            else:
                rows.append((line, cells))
    if weight is not None:
        counts = numbers((cells[weight] for _, cells in rows), options.decimal, grid.usual_decimal)
        for line, cells in rows:
            if counts.get(cells[weight], -1) < 0:
                source.fault(line, f"expected a number of voters, and found {shown(cells[weight])}")
            else:
                yield line, cells, exact(counts[cells[weight]])


def _choices(
    source: Source, layout: Layout, ballots: Iterator[Ballot], options: ReadOptions
) -> tuple[Votes, list[str]]:
    names, votes = Names(source, options.case), Votes()
    meanings: dict[str, list[int]] = {}
    for line, cells, voters in ballots:
        ranked = []
        for place, column in enumerate(layout.columns):
            if (cell := cells[column]) not in meanings:
                if folded(cell).replace(" ", "") == "overvote":
                    source.note(line, "an overvote does not say whom it ranks: this and any other is passed over")
                tied = [] if is_no_choice(cell) else [name.strip() for name in re.split("[=|]", cell) if name.strip()]
                meanings[cell] = [names.vertex(name, line) for name in tied]
            ranked += [(v, place) for v in meanings[cell]]
        votes.add(first_places(source, ranked, line), voters, line)
    return votes, names.labels


def _ranks(source: Source, layout: Layout, ballots: Iterator[Ballot], *, is_certain: bool) -> tuple[Votes, list[str]]:
    votes = Votes()
    empty = [column for column in layout.others() if layout.names[column] and not layout.values(column)]
    empty = [c for c in empty if not COUNT.fullmatch(layout.names[c]) and not IDENTIFIER.fullmatch(layout.names[c])]
    columns, unused = list(layout.columns), set(empty)
    for line, cells, voters in ballots:
        if late := [column for column in unused if rank_in_cell(cells[column])]:
            columns += sorted(late)
            unused -= set(late)
        places = {}
        for v, column in enumerate(columns):
            if rank := rank_in_cell(cells[column]):
                places[v] = rank
            elif rank == 0:
                source.fault(line, "0 may be the best rank, or none: count from 1, and leave an unranked cell empty")
            elif not is_no_choice(cells[column]):
                source.fault(
                    line, f"expected a rank for {shown(layout.names[column])}, and found {shown(cells[column])}"
                )
        if not is_certain and (worst := max(places.values(), default=0)) > len(columns) + len(unused):
            cause = f"the rank {worst} is beyond the {len(columns)} candidates, so this row may be no ballot"
            source.fault(line, f"{cause}: use --format ranks if it is one")
        votes.add(places, voters, line)
    for column in sorted(unused):
        source.note(layout.line, f"no ballot ranks {shown(layout.names[column])}: left out")
    return votes, declared(source, ((layout.line, name) for name in candidates([layout.names[c] for c in columns])))
