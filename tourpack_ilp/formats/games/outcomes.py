"""Who won each game of a results table."""

import re
from collections.abc import Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

from tourpack_ilp.formats.games.layout import Games, Layout, Outcome, spelled
from tourpack_ilp.formats.games.offers import offer_of_words, offers_for_words
from tourpack_ilp.formats.games.steps import settled
from tourpack_ilp.formats.games.words import (
    DRAWS,
    UNKNOWN,
    VIEWS,
    given_words,
    of_both_sides,
    own_marks,
    side_named,
    spellings,
    word,
)
from tourpack_ilp.formats.grid import headers
from tourpack_ilp.formats.grid.roles import YES
from tourpack_ilp.formats.grid.scores import compare_cell, is_date, looks_like_score, why_not_a_score
from tourpack_ilp.formats.questions import LOWER_WINS, Offer, question, quoted
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.cells import is_unplayed
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import folded, untagged
from tourpack_ilp.formats.text.numbers import numbers

_NOTED = re.compile(r"([WLTD])[ ,]+\d+ ?[-–:] ?\d+.*")  # a team's own record, as W 24-17


class _Vocabulary(NamedTuple):
    """One way to read a result column. Without words, it holds the name of the winner."""

    words: dict[str, int]
    how: str
    by_position: bool = False
    exact: Mapping[str, int] = MappingProxyType({})  # the cells that the user named


_BY_NAME = _Vocabulary({}, "it names the winner")


def outcomes(
    source: Findings, layout: Layout, games: Games, decimal: str | None, usual: str | None
) -> tuple[list[Outcome], str]:
    """The outcome of each game, and what it was read from."""
    titles = ", ".join(map(layout.table.title, layout.scores))
    if layout.is_guessed:
        source.note(layout.table.line, _guess(layout))
    if len(layout.scores) == 2:
        found, how = _from_two_scores(source, layout, games, decimal, usual), f"scores {titles}"
    elif layout.scores:
        found, how = _from_score_cells(source, layout, games), f"score {titles}"
    elif layout.result is not None:
        found, how = _from_results(source, layout, games, layout.result)
    else:
        found, how = [1] * len(games.lines), ""
    if layout.scores and layout.lower_wins:
        found, how = [won and -won for won in found], f"{how}, of which the lower wins"
    if layout.scores and layout.result is not None and not layout.then:
        source.stop_at_faults()
        _cross_check(source, layout, games, found, layout.result)
    if layout.draws is not None:
        drawn = {cell for cell in set(games.cells[layout.draws]) if word(cell) in YES or word(cell) in DRAWS}
        found = [0 if cell in drawn else won for won, cell in zip(found, games.cells[layout.draws], strict=True)]
        how = "; ".join(filter(None, (how, f"draws {layout.table.title(layout.draws)}")))
    if layout.then:
        found = settled(source, layout, games, found)
        how += "".join(f", then {spelled(layout.table, step)}" for step in layout.then)
    return found, how


def _guess(layout: Layout) -> str:
    """A column of names may as well say who lost or who served, and one of scores may be those at half time."""
    if layout.result is None:
        title, name = layout.table.title(layout.scores[0]), quoted(layout.table.reference(layout.scores[0]))
        return f"the column {shown(title)} is taken to hold the final score: confirm it with --scores {name}"
    title = layout.table.title(layout.result)
    taken, other = ("loser", "winner") if layout.names_loser else ("winner", "loser")
    return f"the column {shown(title)} is taken to name the {taken}: confirm it with --{taken}, or use --{other}"


def _from_two_scores(
    source: Findings, layout: Layout, games: Games, decimal: str | None, usual: str | None
) -> list[Outcome]:
    firsts, seconds = (games.cells[column] for column in layout.scores)
    value = numbers(cells := {*firsts, *seconds}, decimal, usual)
    if len(value) == len(cells):
        rank = {x: at for at, x in enumerate(sorted(set(value.values())))}
        place = {cell: rank[x] for cell, x in value.items()}.__getitem__
        return [(a > b) - (a < b) for a, b in zip(map(place, firsts), map(place, seconds), strict=True)]
    found: list[Outcome] = []
    for line, a, b in zip(games.lines, firsts, seconds, strict=True):
        if a in value and b in value:
            found.append((value[a] > value[b]) - (value[a] < value[b]))
            continue
        found.append(None)
        if odd := [cell for cell in (a, b) if cell not in value and not is_unplayed(cell)]:
            source.fault(line, f"the score {shown(odd[0])} is not a number")
        elif a in value or b in value:
            source.fault(line, "only one of the two scores is given")
    return found


def _from_score_cells(source: Findings, layout: Layout, games: Games) -> list[Outcome]:
    _check_order(layout)
    cells = games.cells[layout.scores[0]]
    meaning = {cell: compare_cell(cell) for cell in set(cells)}
    if odd := {cell for cell, won in meaning.items() if won is None and not is_unplayed(cell)}:
        for line, cell in zip(games.lines, cells, strict=True):
            if cell in odd:
                source.fault(line, why_not_a_score(cell))
    return [meaning[cell] for cell in cells]


def _check_order(layout: Layout) -> None:
    """In `Away, Home, 4-1` the 4 may be either side's."""
    table, sides = layout.table, layout.sides
    if sides[0] > sides[1] and not layout.is_given:
        orders = (sides, sides[::-1])
        raise question(
            f"{table.title(sides[1])} stands before {table.title(sides[0])}, so it is open whose score comes first",
            *(
                Offer(f"If that of {table.title(order[0])} does", f"--sides {table.references(order)}")
                for order in orders
            ),
            line=table.line,
        )


def _vocabularies(layout: Layout, column: int, cells: set[str]) -> list[_Vocabulary]:
    table, used = layout.table, set(map(word, cells))
    first = table.title(layout.sides[0])
    if layout.words:
        exact = given_words(layout.words, cells | {noted[1] for cell in cells if (noted := _NOTED.fullmatch(cell))})
        return [_Vocabulary({"0": 0}, f"{layout.words[0]} is a win for {first}", exact=exact)]
    own = own_marks(layout)
    usual = [("home", "away"), ("h", "a"), ("left", "right"), ("first", "second"), ("a", "b"), ("white", "black")]
    usual += [("modela", "modelb"), ("1", "2"), (">", "<"), *VIEWS]
    signs = [("1", "-1"), ("1", "0")] + [("0", "1")] * (table.keys[column] not in ("result", "outcome", "score"))
    if headers.is_against_convention(table.keys, layout.sides):
        usual = [*((b, a) for a, b in usual[:7]), *VIEWS]
    if headers.is_one_sided(table.keys, layout.sides):  # either may be at home
        usual = usual[2:]
    found = [_BY_NAME]
    for a, b in dict.fromkeys(own + usual + signs):
        words = spellings(a, b)
        if a in used and b in used:  # 0 is a draw beside 1 and 2, but not beside 1 alone
            words.setdefault("0", 0)
        found.append(_Vocabulary(words, f"{a} is a win for {first}", by_position=(a, b) not in own))
    return found


def _read_with(vocabulary: _Vocabulary, cell: str, first: str, second: str) -> Outcome:
    if not vocabulary.words and (named := side_named(cell, first, second)):
        return named
    if cell not in vocabulary.exact and (noted := _NOTED.fullmatch(cell)):
        cell = noted[1]
    if cell in vocabulary.exact:
        return vocabulary.exact[cell]
    if is_unplayed(cell):
        return None
    if looks_like_score(cell):
        return UNKNOWN if (won := compare_cell(cell)) is None else won
    if (both := of_both_sides(cell, vocabulary.words)) != UNKNOWN and not vocabulary.exact:
        return both
    text = word(cell)
    return vocabulary.words.get(text, 0 if text in DRAWS else UNKNOWN)


def _best_readings(layout: Layout, games: Games, column: int) -> list[tuple[_Vocabulary, list[Outcome]]]:
    """The vocabularies that leave the fewest cells unexplained, each with its outcomes."""
    cells, (firsts, seconds) = games.cells[column], (games.cells[side] for side in layout.sides)
    distinct, names = set(cells), {folded(untagged(name)) for name in {*firsts, *seconds}}
    like_names = {cell for cell in distinct if folded(untagged(cell)) in names}
    scores = set(filter(looks_like_score, distinct))
    best: list[tuple[_Vocabulary, list[Outcome]]] = []
    fewest = len(cells)
    for vocabulary in _vocabularies(layout, column, distinct):
        meaning = {cell: _read_with(vocabulary, cell, "", "") for cell in distinct}
        if vocabulary.words and best and not {1, -1} & {meaning[cell] for cell in distinct - scores}:
            continue
        if vocabulary.words:
            found = [meaning[cell] for cell in cells]
        else:
            rows = zip(cells, firsts, seconds, strict=True)
            found = [_read_with(vocabulary, *row) if row[0] in like_names else meaning[row[0]] for row in rows]
        if (unknown := found.count(UNKNOWN)) < fewest:
            best, fewest = [], unknown
        if unknown == fewest and all(found != other for _, other in best):
            best.append((vocabulary, found))
    return best


def _from_results(source: Findings, layout: Layout, games: Games, column: int) -> tuple[list[Outcome], str]:
    title, cells = layout.table.title(column), games.cells[column]
    readings = _best_readings(layout, games, column)
    vocabulary, found = readings[0]
    rows = zip(games.lines, found, cells, *(games.cells[side] for side in layout.sides), strict=True)
    unknown = [(line, cell, _why_unknown(layout, cell, a, b)) for line, won, cell, a, b in rows if won == UNKNOWN]
    is_mostly_unknown = 2 * len(unknown) > len(found)
    names_sides = vocabulary is _BY_NAME and bool({1, -1} & {*found})
    are_few_words = len({*cells} - {""}) <= 3 and not names_sides
    if unknown and not is_date(unknown[0][1]) and (is_mostly_unknown or are_few_words or layout.words):
        line, _, cause = unknown[0]
        raise question(cause, *offers_for_words(layout, column, dict(zip(cells, found, strict=True))), line=line)
    for line, _, cause in unknown:
        source.fault(line, cause)
    source.stop_at_faults()
    if len(readings) > 1 and not (layout.holds_names and vocabulary is _BY_NAME):
        by_name = Offer(f"If {_BY_NAME.how}", replace(layout, holds_names=True).options())
        offers = (
            by_name if other is _BY_NAME else offer_of_words(layout, column, dict(zip(cells, theirs, strict=True)))
            for other, theirs in readings
        )
        raise question(f"column {title} has two readings", *offers, line=layout.table.line)
    has_scores = any(map(looks_like_score, set(cells)))
    if has_scores or vocabulary.by_position:
        _check_order(layout)
    if layout.names_loser:
        return [won and -won for won in found], f"the loser in {title}"
    is_guess = vocabulary.by_position and not has_scores
    if is_guess and {*cells} - {""} == {"0", "1", "2"}:
        from_zero = replace(layout, words=("0", "1", "2")).options()
        source.note(layout.table.line, f"0 in {title} is taken for a draw. If 2 is the draw, use {from_zero}")
    return found, f"result {title}" + f", where {vocabulary.how}" * is_guess


def _why_unknown(layout: Layout, cell: str, first: str, second: str) -> str:
    if is_date(cell):
        return why_not_a_score(cell)
    if layout.words:
        return f"the result {shown(cell)} is not exactly one of the words of --result"
    return f"the winner {shown(cell)} is neither {shown(first)} nor {shown(second)}, nor a known word for a result"


def _cross_check(source: Findings, layout: Layout, games: Games, by_score: list[Outcome], column: int) -> None:
    """Hold the result column against the scores. One that is mostly something else, such as a margin, is ignored."""
    table, cells = layout.table, games.cells[column]
    readings = [found for _, found in _best_readings(layout, games, column)]
    stated = max(readings, key=lambda found: sum(a == b for a, b in zip(found, by_score, strict=True)))
    if table.keys[column] not in headers.WINNERS and (
        table.is_numeric(column) or 2 * stated.count(UNKNOWN) > len(cells)
    ):
        return
    offers = [Offer("If the score decides", layout.options())]
    if UNKNOWN not in stated:
        pairs = list(zip(stated, by_score, strict=True))
        is_silent = any(won is None and scored is not None for won, scored in pairs)
        by_result = replace(layout, scores=(), then=(layout.first_step,) * is_silent)
        offers.append(Offer(f"If {table.title(column)} does", by_result.options()))
        offers += (
            [LOWER_WINS] * all(won == -scored for won, scored in pairs if won and scored) * (not layout.lower_wins)
        )
    sides = (games.cells[side] for side in layout.sides)
    for line, scored, won, cell, a, b in zip(games.lines, by_score, stated, cells, *sides, strict=True):
        if won == UNKNOWN:
            source.fault(line, _why_unknown(layout, cell, a, b), *offers)
        elif won is not None and won != scored:
            source.fault(line, f"the result {shown(cell)} does not agree with the score", *offers)
