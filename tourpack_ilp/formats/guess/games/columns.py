"""Finding the columns of a results table that hold the sides and the outcome."""

import re
from dataclasses import replace
from itertools import combinations
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.roles import NO, YES, Pair, Role, role_of
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.grid.scores import looks_like_score
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.games.draft import Draft
from tourpack_ilp.formats.guess.tables import tables
from tourpack_ilp.formats.guess.words import (
    DRAW_FLAGS,
    LOSERS,
    NUMBERED_SIDE,
    PLAIN_RESULTS,
    RESULTS,
    SCORE_CELLS,
    WINNERS,
)
from tourpack_ilp.formats.layouts import THEN, Step, two_sides
from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.names import key, named
from tourpack_ilp.formats.text.numbers import numbers
from tourpack_ilp.formats.text.outcomes import PLAIN_DRAWS, side_named

_DIGIT = re.compile(r"\d")
HINT = "Name the columns with --winner and --loser, or with --sides and one of --scores and --result."


def by_header(grid: Grid, options: ReadOptions) -> Draft | None:
    """The layout under the first row whose names, with the options, say enough."""
    options = _first_step(options)
    given = [options.winner, options.loser, options.sides, options.scores, (options.result or "").split("=")[0]]
    wanted = [name for names in given if names for name in names.split(",") if not is_whole(name.strip())]
    for table in tables(grid):
        if wanted:
            fits = all(table.find(name) is not None for name in wanted) or any(n in table.names for n in given if n)
        else:  # columns given by number fit any row, so its own names must show it to be a header
            fits = not options.names_columns or bool(headers.winner_columns(table.keys) or named(table.keys, RESULTS))
        layout = _layout(table, options, guess=False) if fits and (wanted or not _is_matrix(table)) else None
        if layout and (wanted or not _is_data(grid, layout)):
            return layout
    return None


def _first_step(options: ReadOptions) -> ReadOptions:
    """The options without what they say of level games."""
    given: dict[str, Any] = {name: getattr(options, name) for name in ("winner", "loser", "scores", "result")}
    return replace(options, **{name: text and text.split(THEN)[0] for name, text in given.items()})


def _is_matrix(table: Table) -> bool:
    """Whether the header names the rows. Its labels may well be 0 and 1, or a and b."""
    labels, titles = table.present(0), {*table.names[1:]}
    are_alike = labels <= titles if len(labels) > 2 else labels == titles
    return are_alike and all(table.is_numeric(c) or not table.present(c) for c in range(1, len(table.names)))


def _is_data(grid: Grid, layout: Draft) -> bool:
    """Whether a row only happens to read as a header, as the arc `u v` does."""
    table = layout.table
    own = tuple(table.names[side] for side in layout.sides)
    if not table.line or layout.scores or layout.result is not None or any(len(name) > 1 for name in own):
        return False
    below = zip(*map(table.values, layout.sides), strict=True)
    above = (cells for line, cells in grid.head if line < table.line)
    comes_again = any(pair != own and {*pair} & {*own} for pair in below)
    return comes_again or any(len(filled(cells)) == len(table.names) for cells in above)


def in_table(table: Table, options: ReadOptions) -> Draft | None:
    """The layout of a table whose header may be unfamiliar or absent."""
    return _layout(table, _first_step(options), guess=True)


def _layout(table: Table, options: ReadOptions, *, guess: bool) -> Draft | None:
    if options.winner and options.loser:
        given = Draft(table, sides=two_sides(table, (table.column(options.winner), table.column(options.loser))))
        return replace(given, draws=Step.parsed(table, options.result)) if options.result else _with_draws(given)
    if not options.names_columns and (layout := _winner_and_loser(table)):
        return layout
    sides = [two_sides(table, table.columns(options.sides))] if options.sides else side_candidates(table, guess=guess)
    layouts = [layout for pair in sides if (layout := _with_outcome(table, pair, options, guess=guess))]
    if layouts:
        holds_names = bool(options.winner or options.loser)
        return replace(_one(layouts), is_given=bool(options.sides), holds_names=holds_names)
    if options.names_columns:
        return None
    if ends := [pair for pair in headers.arc_columns(table.keys) if _could_be_sides(table, pair)]:
        winners = [column for column in named(table.keys, WINNERS) if _names_a_side(table, column, ends[0])]
        if winners and options.format != "edges":
            return Draft(table, sides=ends[0], result=winners[0])
        return Draft(table, sides=ends[0], format="results" if options.format == "results" else "edges")
    if guess and options.format == "results" and len(table.names) == 2 + (options.weight not in (None, "none")):
        return Draft(table, sides=(0, 1))
    return None


def _winner_and_loser(table: Table) -> Draft | None:
    pairs = [pair for pair in headers.winner_columns(table.keys) if _could_be_sides(table, pair)]
    return _with_draws(_one([Draft(table, sides=pair) for pair in pairs])) if pairs else None


def _with_draws(layout: Draft) -> Draft:
    """A winner and a loser, with the column that says where they drew after all."""
    table = layout.table
    flags = [column for column in named(table.keys, DRAW_FLAGS) if column not in layout.sides]
    flags = [column for column in flags if role_of(table.values(column)) is not Role.NUMBER]
    marks = [c for c in named(table.keys, PLAIN_RESULTS) if PLAIN_DRAWS & set(map(key, table.present(c)))]
    scores = headers.winner_score_columns(table.keys) if table.keys[layout.sides[0]] == "winnertie" else []
    draws = next((Step((column,)) for column in flags + marks), None)
    return replace(layout, draws=draws, scores=scores[0] if scores else ())


def _could_be_sides(table: Table, pair: Pair) -> bool:
    """Two flags are no sides, whatever their headers, and nor are the numbers of a league table."""
    if all(_holds_scores(table, side) for side in pair) and len(table.sample) > 2:
        return False
    if not table.sample or not all(role_of(table.values(side)) in (Role.FLAG, Role.NUMBER) for side in pair):
        return True
    texts = [table.values(c) for c in range(len(table.names)) if role_of(table.values(c)) is Role.TEXT]
    cells = [cell.lower() for side in pair for cell in filled(table.values(side))]
    if 10 * sum(cell in YES + NO for cell in cells) >= 9 * len(cells):
        return not sharing_names(table) and (len(table.names) <= 4 or not texts)
    are_ids = any(NUMBERED_SIDE.search(table.keys[side]) for side in pair)
    lists_sides = any(len(set(cells)) == len(cells) > 2 and not all(map(_DIGIT.search, cells)) for cells in texts)
    firsts, seconds = map(table.values, pair)
    meet_themselves = 5 * sum(a == b != "" for a, b in zip(firsts, seconds, strict=True)) > len(firsts) + 5
    return are_ids or not (lists_sides or meet_themselves or sharing_names(table))


def side_candidates(table: Table, *, guess: bool) -> list[Pair]:
    found = [pair for pair in headers.side_columns(table.keys) if _could_be_sides(table, pair)]
    return found if found or not guess else sharing_names(table)


def sharing_names(table: Table) -> list[Pair]:
    """The pairs of columns that draw on one pool of names, and never hold the same one in a row."""
    columns = range(len(table.names) if len(table.names) <= 100 else 0)
    texts = [c for c in columns if not table.is_numeric(c) and role_of(table.values(c)) is not Role.DATE]
    values = {column: table.present(column) for column in texts if not _holds_scores(table, column)}
    pairs = [(a, b) for a, b in combinations(values, 2) if values[a] & values[b]]
    return [(a, b) for a, b in pairs if not any(x == y != "" for x, y in zip(*map(table.values, (a, b)), strict=True))]


def _one(layouts: list[Draft]) -> Draft:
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
            offers = [*map(_offer_of_sides, layouts), *_offer_of_all(table, layouts)]
            raise question("the sides may be in other columns too", *offers, line=table.line)
    return best


def _offer_of_sides(layout: Draft) -> Offer:
    options = layout.offer() if layout.is_plain else f"--sides {layout.table.references(layout.sides)}"
    return Offer("If they are {} and {}".format(*map(layout.table.title, layout.sides)), options)


def _offer_of_all(table: Table, layouts: list[Draft]) -> list[Offer]:
    sides = sorted({side for layout in layouts for side in layout.sides})
    scores = [
        column for column in range(sides[0], len(table.names)) if column not in sides and table.is_numeric(column)
    ]
    options = f"--sides {table.references(sides)} --scores {table.references(scores)}"
    return [Offer("If each row compares them all", options)] * (len(scores) == len(sides))


def _with_outcome(table: Table, sides: Pair, options: ReadOptions, *, guess: bool) -> Draft | None:
    if options.scores:
        scores = table.columns(options.scores)
        if len(scores) > 2 or len({*scores, *sides}) < len(scores) + 2:
            raise InputError("--scores takes one column or two, other than the sides", line=table.line)
        return Draft(table, sides=sides, scores=scores)
    if options.loser:
        return Draft(table, sides=sides, result=table.column(options.loser), names_loser=True)
    if result := options.result or options.winner:
        name, _, words = (result, "", "") if result in table.names else result.partition("=")
        if words and words.count(",") not in (1, 2):
            raise InputError(
                f"--result takes the words for a win of each side and perhaps for a draw, as in {name}=H,A,D"
            )
        column = table.column(name)
        names_loser = table.keys[column] in LOSERS and not words and not options.winner
        given = tuple(words.split(",")) if words else ()
        return Draft(table, sides=sides, result=column, words=given, names_loser=names_loser)
    layout = _named_outcome(table, sides)
    return layout or (_unnamed_outcome(table, sides) if guess else None)


def _named_outcome(table: Table, sides: Pair) -> Draft | None:
    pairs = [pair for pair in headers.score_columns(table.keys, sides) if not {*pair} & {*sides}]
    if pairs and headers.is_one_sided(table, sides) and headers.are_by_venue(table.keys, pairs[0]):
        pairs = [pair for pair in pairs if not headers.are_by_venue(table.keys, pair)]
        if not pairs and not named(table.keys, RESULTS):
            cause = f"the scores are those of home and away, but {table.title(sides[0])} may be either"
            raise InputError(
                f"{cause}: name the columns of its own score and the other's with --scores", line=table.line
            )
    if len(pairs) > 1:
        winners = [column for column in named(table.keys, WINNERS) if column not in sides]
        if winners and _names_a_side(table, winners[0], sides):
            return Draft(table, sides=sides, result=winners[0])
        return Draft(table, sides=sides, scores=pairs[0], other_scores=tuple(pairs[1:]))
    cells = [] if pairs else named(table.keys, SCORE_CELLS)
    results = [column for column in named(table.keys, RESULTS) if column not in sides]
    if results:  # beside a result, a column "score" may be anything
        cells = [column for column in cells if _holds_scores(table, column)]
    if not pairs and not cells and not results:
        losers = [column for column in named(table.keys, LOSERS) if column not in sides]
        return Draft(table, sides=sides, result=losers[0], names_loser=True) if losers else None
    layout = Draft(table, sides=sides, scores=pairs[0] if pairs else tuple(cells[:1]), result=next(iter(results), None))
    is_points = cells and table.present(cells[0]) <= {"0", "1", "0.5", "0.0", "1.0"}
    return Draft(table, sides=sides, result=cells[0]) if is_points and not results else layout


def _unnamed_outcome(table: Table, sides: Pair) -> Draft | None:
    filled_in = [column for column in range(len(table.names)) if column not in sides and table.present(column)]
    others = [column for column in filled_in if not headers.is_aside(table.names[column])]
    found = [Draft(table, sides=sides, scores=(column,)) for column in others if _holds_scores(table, column)]
    found += [
        Draft(table, sides=sides, result=column, names_loser=headers.means_loser(table.names[column]))
        for column in others
        if _names_a_side(table, column, sides)
    ]
    found = [
        layout for layout in found if 2 * len(filled(table.values(layout.first_step.columns[0]))) > len(table.sample)
    ]
    numeric = tuple(column for column in others if table.is_numeric(column))
    if (
        len(numeric) == 2 == len(others)
        and numeric[0] > min(sides)
        and not any(table.names)
        and are_alike(table, numeric)
    ):
        found.append(Draft(table, sides=sides, scores=numeric))
    if len(found) > 1:
        offers = (Offer(f"If {table.title(layout.first_step.columns[0])} does", layout.offer()) for layout in found)
        raise question("several columns may say who won", *offers, line=table.line or 1)
    return replace(found[0], is_guessed=any(table.names)) if found else None


def are_alike(table: Table, columns: tuple[int, ...]) -> bool:
    """Whether two columns of numbers are on one scale, as scores are, and a year and a round are not."""
    a, b = (numbers(table.values(column), None, "point").values() for column in columns)
    return min(a, default=0) <= 10 * max(b, default=0) + 100 and min(b, default=0) <= 10 * max(a, default=0) + 100


def _holds_scores(table: Table, column: int) -> bool:
    values = table.present(column)
    scores = [value for value in values if looks_like_score(value) and not re.fullmatch(r"\d+:\d\d", value)]
    return 2 * len(scores) > len(values)


def _names_a_side(table: Table, column: int, sides: Pair) -> bool:
    rows = zip(*map(table.values, (column, *sides)), strict=True)
    said = [side_named(*row) for row in rows]
    is_copy = len(said) > 6 and set(said) == {1} and table.keys[column] not in WINNERS
    return 2 * sum(map(abs, said)) > len(said) and not is_copy
