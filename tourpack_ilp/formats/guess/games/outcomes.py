"""The words in which a table says who won, made explicit."""

from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.outcomes import (
    NOTED,
    Meanings,
    meanings_of,
    outcomes,
    result_in,
    results_in,
    settled,
    unknown_results,
    verdicts,
)
from tourpack_ilp.formats.apply.played import Played
from tourpack_ilp.formats.grid.roles import YES
from tourpack_ilp.formats.grid.scores import is_date, looks_like_score
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.games.draft import Draft
from tourpack_ilp.formats.guess.games.marks import own_marks, own_words, spellings
from tourpack_ilp.formats.guess.games.offers import offer_of_words, offers_for_words
from tourpack_ilp.formats.guess.words import BY_POSITION, PLAIN_RESULTS, WINNERS
from tourpack_ilp.formats.layouts import Step
from tourpack_ilp.formats.questions import LOWER_WINS, Offer, question
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.outcomes import DRAWS, UNKNOWN, VIEWS, Outcome, word, words_for

_FEW_WORDS = 4  # for a win of each side, a draw and a game that does not count


class _Vocabulary(NamedTuple):
    """One way to read a result column. Without words, it holds the name of the winner."""

    words: Meanings
    exact: Meanings = MappingProxyType({})  # the cells that the user named
    by_position: bool = False


_BY_NAME = _Vocabulary({})
_NO_CELL = {"": 0}  # words that name no cell, which leave those that are read without any


def explicit(
    source: Findings, layout: Draft, games: Played, decimal: str | None, usual: str | None
) -> tuple[Draft, list[Outcome]]:
    """The layout with all its words spelled out, and the outcome of each game."""
    held_against = layout.result if layout.scores and not layout.then else None
    if len(layout.scores) == 1:
        _check_order(layout)
    if layout.scores:
        layout = replace(layout, result=None)
    elif layout.result is not None:
        layout = _with_words(source, layout, games, layout.result)
    if layout.draws and not layout.draws.words:
        marks = dict.fromkeys(games.cells[layout.draws.columns[0]], 0)
        drawn = words_for({cell: 0 for cell in marks if word(cell) in YES or word(cell) in DRAWS})
        layout = replace(layout, draws=Step(layout.draws.columns, drawn) if any(drawn) and layout.is_plain else None)
    found = outcomes(source, layout, games, decimal, usual)
    if held_against is not None:
        source.stop_at_faults()
        _cross_check(source, replace(layout, result=held_against), games, found, held_against)
    if not layout.then:
        return layout, found
    layout = replace(layout, then=tuple(_signed(layout, step) for step in layout.then))
    final = settled(source, layout, games, found, own_words(layout))
    source.stop_at_faults()
    layout = replace(layout, then=tuple(_closed(layout, games, step) for step in layout.then))
    if [won or 0 for won in settled(source, layout, games, found, {})] != [won or 0 for won in final]:
        raise InputError("the column that settles level games mixes names and words: write the winners' names")
    return layout, final


def _signed(layout: Draft, step: Step) -> Step:
    is_bare = len(step.columns) == 1 and not step.words
    says_loser = headers.means_loser(layout.table.names[step.columns[0]])
    return step._replace(names_loser=True) if is_bare and says_loser else step


def hinted(layout: Draft, games: Played, step: Step) -> list[Outcome]:
    """Who won each game by this step, with the words that the headers suggest."""
    return verdicts(layout, games, _signed(layout, step), own_words(layout))


def _closed(layout: Draft, games: Played, step: Step) -> Step:
    if (said := hinted(layout, games, step)) == verdicts(layout, games, step, {}):
        return step
    return Step(step.columns, words_for(dict(zip(games.cells[step.columns[0]], said, strict=True)))[:2])


def _check_order(layout: Draft) -> None:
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


def _vocabularies(layout: Draft, column: int, cells: set[str]) -> list[_Vocabulary]:
    table, used = layout.table, set(map(word, cells))
    if layout.words:
        return [_Vocabulary(*meanings_of(layout.words, cells))]
    own = own_marks(layout)
    usual = [*BY_POSITION, ("1", "2"), (">", "<"), *VIEWS]
    signs = [("1", "-1"), ("1", "0")] + [("0", "1")] * (table.keys[column] not in (*PLAIN_RESULTS, "score"))
    if headers.is_against_convention(table.keys, layout.sides):
        usual = [*((b, a) for a, b in BY_POSITION), *VIEWS]
    if headers.is_one_sided(table, layout.sides):  # either may be at home
        usual = usual[2:]
    found = [_BY_NAME]
    for a, b in dict.fromkeys(own + usual + signs):
        words = spellings(a, b)
        if a in used and b in used:  # 0 is a draw beside 1 and 2, but not beside 1 alone
            words.setdefault("0", 0)
        found.append(_Vocabulary(words, by_position=(a, b) not in own))
    return found


def _best_readings(layout: Draft, games: Played, column: int) -> list[tuple[_Vocabulary, list[Outcome]]]:
    """The vocabularies that leave the fewest cells unexplained, each with its outcomes."""
    distinct, fewest = set(games.cells[column]), len(games.lines)
    texts = [cell for cell in distinct if not looks_like_score(cell)]
    best: list[tuple[_Vocabulary, list[Outcome]]] = []
    for vocabulary in _vocabularies(layout, column, distinct):
        words, exact, _ = vocabulary
        if words and best and not {1, -1} & {result_in(cell, words, exact) for cell in texts}:
            continue
        found = results_in(games, layout.sides, column, words, exact)
        if (unknown := found.count(UNKNOWN)) < fewest:
            best, fewest = [], unknown
        if unknown == fewest and all(found != other for _, other in best):
            best.append((vocabulary, found))
    return best


def _with_words(source: Findings, layout: Draft, games: Played, column: int) -> Draft:
    title, cells = layout.table.title(column), games.cells[column]
    readings = _best_readings(layout, games, column)
    vocabulary, found = readings[0]
    unknown = list(unknown_results(layout, games, column, found))
    is_mostly_unknown = 2 * len(unknown) > len(found)
    names_sides = vocabulary is _BY_NAME and bool({1, -1} & {*found})
    are_few_words = len({*cells} - {""}) <= _FEW_WORDS and not names_sides
    if unknown and not is_date(cells[found.index(UNKNOWN)]) and (is_mostly_unknown or are_few_words or layout.words):
        line, cause = unknown[0]
        raise question(cause, *offers_for_words(layout, column, dict(zip(cells, found, strict=True))), line=line)
    for line, cause in unknown:
        source.fault(line, cause)
    source.stop_at_faults()
    if len(readings) > 1 and not (layout.holds_names and vocabulary is _BY_NAME):
        by_name = Offer("If it names the winner", replace(layout, holds_names=True).offer())
        offers = (
            by_name if other is _BY_NAME else offer_of_words(layout, column, dict(zip(cells, theirs, strict=True)))
            for other, theirs in readings
        )
        raise question(f"column {title} has two readings", *offers, line=layout.table.line)
    if any(map(looks_like_score, set(cells))) or vocabulary.by_position:
        _check_order(layout)
    if layout.words or vocabulary is _BY_NAME:
        return layout
    sign = -1 if layout.names_loser else 1
    meaning = {cell: won and sign * won for cell, won in dict(zip(cells, found, strict=True)).items() if cell}
    unsaid = {cell: won for cell, won in meaning.items() if won != result_in(cell, {}, _NO_CELL)}
    unsaid = {noted[1] if (noted := NOTED.fullmatch(cell)) else cell: won for cell, won in unsaid.items()}
    return replace(layout, words=words_for(unsaid), names_loser=False)


def _cross_check(source: Findings, layout: Draft, games: Played, by_score: list[Outcome], column: int) -> None:
    """Hold the result column against the scores. One that is mostly something else, such as a margin, is ignored."""
    table, cells = layout.table, games.cells[column]
    readings = [found for _, found in _best_readings(layout, games, column)]
    stated = max(readings, key=lambda found: sum(a == b for a, b in zip(found, by_score, strict=True)))
    if table.keys[column] not in WINNERS and (table.is_numeric(column) or 2 * stated.count(UNKNOWN) > len(cells)):
        return
    offers = [Offer("If the score decides", layout.offer())]
    if UNKNOWN not in stated:
        pairs = list(zip(stated, by_score, strict=True))
        is_silent = any(won is None and scored is not None for won, scored in pairs)
        by_result = replace(layout, scores=(), then=(layout.first_step,) * is_silent)
        offers.append(Offer(f"If {table.title(column)} does", by_result.offer()))
        offers += (
            [LOWER_WINS] * all(won == -scored for won, scored in pairs if won and scored) * (not layout.lower_wins)
        )
    for line, cause in unknown_results(layout, games, column, stated):
        source.fault(line, cause, *offers)
    for line, scored, won, cell in zip(games.lines, by_score, stated, cells, strict=True):
        if won not in (None, UNKNOWN, scored):
            source.fault(line, f"the result {shown(cell)} does not agree with the score", *offers)
