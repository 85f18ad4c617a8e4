"""Finding the columns of a results table that hold the sides and the outcome."""

import re
from dataclasses import dataclass, field, replace
from itertools import combinations

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.tables import headers
from tourpack_ilp.formats.tables.headers import Pair, key, named
from tourpack_ilp.formats.tables.scores import looks_like_score
from tourpack_ilp.formats.tables.table import Table, plain_table, tables
from tourpack_ilp.formats.text.grid import Grid, filled

HINT = "Name the columns with --winner and --loser, or with --sides and one of --scores and --result."


@dataclass(frozen=True)
class Layout:
    """With no scores and no result, the first side is the winner."""

    table: Table
    sides: Pair
    scores: tuple[int, ...] = ()
    result: int | None = None
    words: list[str] = field(default_factory=list)  # the user's words for a win of the first and the second side
    draws: int | None = None  # a column that says yes or no
    is_edge_list: bool = False
    is_given: bool = False  # the user gave the sides, and so their order
    holds_names: bool = False  # the user gave the result as a column of winners or of losers
    names_loser: bool = False  # the result says who lost
    is_guessed: bool = False  # only its cells say that the column holds the outcome


def by_header(grid: Grid, options: ReadOptions) -> Layout | None:
    """The layout under the first row whose names, with the options, say enough."""
    given = [options.winner, options.loser, options.sides, options.scores, (options.result or "").split("=")[0]]
    wanted = [name for names in given if names for name in names.split(",") if not is_whole(name.strip())]
    for table in tables(grid):
        if wanted:
            fits = all(table.find(name) is not None for name in wanted) or any(n in table.names for n in given if n)
        else:  # columns given by number fit any row, so its own names must show it to be a header
            fits = not options.names_columns or bool(
                headers.winner_columns(table.keys) or headers.named(table.keys, headers.RESULTS)
            )
        layout = _layout(table, options, guess=False) if fits else None
        if layout and (wanted or not _is_data(grid, layout)):
            return layout
    return None


def _is_data(grid: Grid, layout: Layout) -> bool:
    """Whether a row only happens to read as a header: the labels of a matrix, or the arc `u v`."""
    table, first_column = layout.table, layout.table.present(0)
    if len(table.names) > 3 and len(first_column) > 2 and first_column <= {*table.names[1:]}:
        return all(map(table.is_numeric, layout.sides))
    own = tuple(table.names[side] for side in layout.sides)
    if layout.scores or layout.result is not None or any(len(name) > 1 for name in own):
        return False
    below = zip(*map(table.values, layout.sides), strict=True)
    above = (cells for line, cells in grid.head if line < table.line)
    comes_again = any(pair != own and {*pair} & {*own} for pair in below)
    return comes_again or any(len(filled(cells)) == len(table.names) for cells in above)


def by_content(grid: Grid, options: ReadOptions) -> Layout | None:
    """The layout of a table whose header is unfamiliar or absent."""
    return _layout(plain_table(grid), options, guess=True)


def _layout(table: Table, options: ReadOptions, *, guess: bool) -> Layout | None:
    if options.winner and options.loser:
        return Layout(table, _two(table, (table.column(options.winner), table.column(options.loser))))
    if not options.names_columns and (layout := _winner_and_loser(table)):
        return layout
    sides = [_two(table, table.columns(options.sides))] if options.sides else _side_candidates(table, guess=guess)
    layouts = [layout for pair in sides if (layout := _with_outcome(table, pair, options, guess=guess))]
    if layouts:
        holds_names = bool(options.winner or options.loser)
        return replace(_one(layouts, "--sides"), is_given=bool(options.sides), holds_names=holds_names)
    if options.names_columns:
        return None
    if ends := headers.arc_columns(table.keys):
        return Layout(table, ends[0], is_edge_list=options.format != "results")
    if guess and options.format == "results" and len(table.names) == 2 + bool(options.weight):
        return Layout(table, (0, 1))
    return None


def _two(table: Table, columns: tuple[int, ...]) -> Pair:
    if len(columns) != 2 or columns[0] == columns[1]:
        raise InputError(f"the sides must be two different columns: {table.listing()}", line=table.line)
    return columns[0], columns[1]


def _winner_and_loser(table: Table) -> Layout | None:
    pairs = headers.winner_columns(table.keys)
    if not pairs:
        return None
    layout = _one([Layout(table, pair) for pair in pairs], "--winner and --loser")
    flags = [column for column in named(table.keys, headers.DRAW_FLAGS) if column not in layout.sides]
    marks = [c for c in named(table.keys, ["result", "outcome"]) if {"draw", "tie"} & set(map(key, table.present(c)))]
    scores = headers.winner_score_columns(table.keys)
    return replace(layout, draws=next(iter(flags + marks), None), scores=scores[0] if scores else ())


def _side_candidates(table: Table, *, guess: bool) -> list[Pair]:
    found = headers.side_columns(table.keys)
    if found or not guess or len(table.names) > 50:
        return found
    texts = [c for c in range(len(table.names)) if not table.is_numeric(c) and not _holds_scores(table, c)]
    values = {column: table.present(column) for column in texts}
    pairs = [(a, b) for a, b in combinations(texts, 2) if values[a] & values[b]]
    return [(a, b) for a, b in pairs if not any(x == y != "" for x, y in zip(*map(table.values, (a, b)), strict=True))]


def _one(layouts: list[Layout], option: str) -> Layout:
    """Several pairs of columns will do if they are the same sides, as by name and by number."""
    table = layouts[0].table
    best = min(layouts, key=lambda layout: table.is_numeric(layout.sides[0]))
    for other in layouts:
        links = {
            link
            for ours, theirs in zip(best.sides, other.sides, strict=True)
            for link in zip(table.values(ours), table.values(theirs), strict=True)
            if all(link)
        }
        if not len(links) == len({ours for ours, _ in links}) == len({theirs for _, theirs in links}):
            choices = " or ".join(",".join(map(table.title, layout.sides)) for layout in (best, other))
            raise InputError(f"the sides may be {choices}: choose with {option}", line=table.line)
    return best


def _with_outcome(table: Table, sides: Pair, options: ReadOptions, *, guess: bool) -> Layout | None:
    if options.scores:
        scores = table.columns(options.scores)
        if len(scores) > 2 or len({*scores, *sides}) < len(scores) + 2:
            raise InputError("--scores takes one column or two, other than the sides", line=table.line)
        return Layout(table, sides, scores)
    if options.loser:
        return Layout(table, sides, result=table.column(options.loser), names_loser=True)
    if result := options.result or options.winner:
        name, _, words = (result, "", "") if result in table.names else result.partition("=")
        if words and words.count(",") != 1:
            raise InputError(f"--result takes two words, as in {name}=1,0 where 1 means that the first side won")
        column = table.column(name)
        names_loser = table.keys[column] in headers.LOSERS and not words and not options.winner
        return Layout(table, sides, result=column, words=words.split(",") if words else [], names_loser=names_loser)
    layout = _named_outcome(table, sides)
    return layout or (_unnamed_outcome(table, sides) if guess else None)


def _named_outcome(table: Table, sides: Pair) -> Layout | None:
    pairs = [pair for pair in headers.score_columns(table.keys, sides) if not {*pair} & {*sides}]
    if len(pairs) > 1:
        choices = " or ".join(",".join(map(table.title, pair)) for pair in pairs)
        raise InputError(f"the scores may be {choices}: choose with --scores", line=table.line)
    cells = [] if pairs else named(table.keys, headers.SCORE_CELLS)
    results = [column for column in named(table.keys, headers.RESULTS) if column not in sides]
    if results:  # beside a result, a column "score" may be anything
        cells = [column for column in cells if _holds_scores(table, column)]
    if not pairs and not cells and not results:
        losers = [column for column in named(table.keys, headers.LOSERS) if column not in sides]
        return Layout(table, sides, result=losers[0], names_loser=True) if losers else None
    layout = Layout(table, sides, pairs[0] if pairs else tuple(cells[:1]), next(iter(results), None))
    is_points = cells and table.present(cells[0]) <= {"0", "1", "0.5", "0.0", "1.0"}
    return Layout(table, sides, result=cells[0]) if is_points and not results else layout


def _unnamed_outcome(table: Table, sides: Pair) -> Layout | None:
    others = [column for column in range(len(table.names)) if column not in sides and table.present(column)]
    found = [Layout(table, sides, (column,)) for column in others if _holds_scores(table, column)]
    found += [Layout(table, sides, result=column) for column in others if _names_a_side(table, column, sides)]
    numeric = tuple(column for column in others if table.is_numeric(column))
    if len(numeric) == 2 == len(others) and numeric[0] > min(sides) and not any(table.names):
        found.append(Layout(table, sides, numeric))
    return replace(found[0], is_guessed=any(table.names)) if len(found) == 1 else None


def _holds_scores(table: Table, column: int) -> bool:
    values = table.present(column)
    scores = [value for value in values if looks_like_score(value) and not re.fullmatch(r"\d+:\d\d", value)]
    return 2 * len(scores) > len(values)


def _names_a_side(table: Table, column: int, sides: Pair) -> bool:
    rows = zip(*map(table.values, (column, *sides)), strict=True)
    return 2 * sum(value in (a, b) for value, a, b in rows) > len(table.sample)


def has_sides(table: Table) -> bool:
    return bool(_side_candidates(table, guess=True))
