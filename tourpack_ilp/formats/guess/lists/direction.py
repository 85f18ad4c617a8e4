"""Whether the higher or the lower number wins in each list."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal

from tourpack_ilp.formats.apply.ballots import Ballot, ballots_in
from tourpack_ilp.formats.apply.scores import Scored, arrangement, scored_lists, values_in
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.lists.draft import Draft
from tourpack_ilp.formats.guess.lists.ranks import strictness
from tourpack_ilp.formats.guess.words import COUNT, IDENTIFIER, SAYS_HIGH
from tourpack_ilp.formats.layouts import COLUMNS, ROWS
from tourpack_ilp.formats.questions import HIGHER_WINS, LOWER_WINS, Offer, question
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.entries import is_blank
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.source import Source


def with_better(source: Source, grid: Grid, layout: Draft, options: ReadOptions) -> Draft:
    """Also with what a missing number means."""
    table, is_across = layout.table, layout.lists == ROWS and not layout.names
    with source.on_trial() as trial:
        rows = list(ballots_in(trial, grid, table, layout, options))
        layout = _with_late_columns(source, layout, rows) if is_across else layout
        lists, labels = scored_lists(trial, table, layout, iter(rows), options.case)
        value = values_in(trial, grid, lists, options.decimal, options.unranked)
    are_ranks = not options.better and "ranks" in (layout.format, options.format)
    if are_ranks:
        _check_ranks(lists, value, len(labels), is_certain=bool(options.format))
    way = options.better or ("low" if are_ranks else _said_by_headers(layout, value))
    titled = [(one.title, [cell for _, cell in one.cells.values()]) for one in lists]
    if is_across and (label := layout.label) is not None:
        titled = [(cells[label], [cells[column] for column in layout.numbers]) for _, cells, _ in rows]
    said = (_said_by(title, (value[cell] for cell in cells if cell in value)) or "" for title, cells in titled)
    ways = way.split(",") if way else list(said)
    remarks = " ".join([grid.remarks(table.line), *(cell for cell in value if "(" in cell)])
    if not all(ways) or ("low" in ways and not (options.better or are_ranks) and SAYS_HIGH.search(remarks)):
        hints = {headers.better(table.names[column]) for column in layout.numbers}
        is_low = layout.lists != ROWS and (hints == {"low"} or strictness(cells for _, cells in titled))
        offers = (LOWER_WINS, HIGHER_WINS) if is_low else (HIGHER_WINS, LOWER_WINS)
        cause = f"{arrangement(table, layout)}, but nothing says whether the higher or the lower number wins"
        raise question(cause, *offers, *layout.rivals)
    if options.better in ("high", "low") and layout.lists != COLUMNS:  # a column can be left out, and is asked about
        _note_contrary(source, {title for title, _ in titled}, options.better)
    are_ranks = are_ranks or (not options.better and all(headers.names_rank(table.names[c]) for c in layout.numbers))
    unranked = options.unranked or (None if are_ranks else "ignore")
    return replace(layout, better=ways if len(set(ways)) > 1 else ways[:1] or ["high"], unranked=unranked)


def _with_late_columns(source: Findings, layout: Draft, rows: list[Ballot]) -> Draft:
    """With the items that are blank in the first rows."""
    table = layout.table
    blank = (c for c in layout.others() if not table.present(c))
    empty = [c for c in blank if not (IDENTIFIER.fullmatch(table.names[c]) or COUNT.fullmatch(table.names[c]))]
    late = [column for column in empty if not all(is_blank(cells[column]) for _, cells, _ in rows)]
    for column in (column for column in empty if column not in late):
        source.note(table.line, f"no list has {shown(table.names[column])}: left out")
    return replace(layout, numbers=[*layout.numbers, *late])


def _said_by_headers(layout: Draft, value: Mapping[str, Decimal]) -> str | None:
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


def _note_contrary(source: Findings, titles: set[str], way: str) -> None:
    hints = {title: headers.better(title) for title in sorted(titles)}
    for title, hint in hints.items() if len(set(hints.values())) > 1 else ():
        if hint not in (None, way):
            source.note(None, f"the {way}er number wins in {shown(title)} too, though its name suggests the {hint}er")


def _check_ranks(lists: list[Scored], value: Mapping[str, Decimal], n: int, *, is_certain: bool) -> None:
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
