"""Who won each game of a table."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache

from tourpack_ilp.formats.apply.played import Played
from tourpack_ilp.formats.grid.roles import Pair, is_vacant
from tourpack_ilp.formats.grid.scores import compare_cell, is_date, looks_like_score, score_pair, why_not_a_score
from tourpack_ilp.formats.layouts import Games, Step
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.cells import is_unplayed, why_unsure
from tourpack_ilp.formats.text.entries import quantities
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import folded, untagged
from tourpack_ilp.formats.text.numbers import numbers
from tourpack_ilp.formats.text.outcomes import DRAWS, UNKNOWN, Outcome, given_words, of_both_sides, side_named, word

Score = tuple[Decimal, Decimal]
Meanings = Mapping[str, int]  # the outcome that each word stands for

NOTED = re.compile(r"([WLTD])[ ,]+\d+ ?[-–:] ?\d+.*")  # a team's own record, as W 24-17


def outcomes(source: Findings, layout: Games, games: Played, decimal: str | None, usual: str | None) -> list[Outcome]:
    """By the scores, the result or the order of the sides. `settled` then deals with the level games."""
    if len(layout.scores) == 2:
        found = _from_two_scores(source, layout, games, decimal, usual)
    elif layout.scores:
        found = _from_score_cells(source, layout, games)
    elif layout.result is not None:
        found = results_in(games, layout.sides, layout.result, *meanings_of(layout.words, games.cells[layout.result]))
        for line, cause in unknown_results(layout, games, layout.result, found):
            source.fault(line, cause)
    else:
        found = [1] * len(games.lines)
    if layout.lower_wins if layout.scores else layout.names_loser:
        found = [won and -won for won in found]
    if layout.draws:
        marks = games.cells[layout.draws.columns[0]]
        drawn = given_words(layout.draws.words, set(marks))
        found = [0 if cell in drawn else won for won, cell in zip(found, marks, strict=True)]
    return found


def _from_two_scores(
    source: Findings, layout: Games, games: Played, decimal: str | None, usual: str | None
) -> list[Outcome]:
    firsts, seconds = (games.cells[column] for column in layout.scores)
    value = quantities(cells := {*firsts, *seconds}, decimal, usual)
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


def _from_score_cells(source: Findings, layout: Games, games: Played) -> list[Outcome]:
    cells = games.cells[layout.scores[0]]
    meaning = {cell: compare_cell(cell) for cell in set(cells)}
    if odd := {cell for cell, won in meaning.items() if won is None and not is_unplayed(cell)}:
        for line, cell in zip(games.lines, cells, strict=True):
            if cell in odd:
                source.fault(line, why_not_a_score(cell))
    return [meaning[cell] for cell in cells]


def meanings_of(words: Sequence[str], cells: Iterable[str]) -> tuple[Meanings, Meanings]:
    """What `results_in` takes for the words of --result."""
    distinct = set(cells)
    distinct |= {noted[1] for cell in distinct if (noted := NOTED.fullmatch(cell))}
    return ({"0": 0}, given_words(words, distinct)) if words else ({}, {})


def results_in(games: Played, sides: Pair, column: int, words: Meanings, exact: Meanings) -> list[Outcome]:
    """By `exact` cells, then by `words` however they are written. With neither, a cell names the winner."""
    cells, (firsts, seconds) = games.cells[column], (games.cells[side] for side in sides)
    meaning = {cell: result_in(cell, words, exact) for cell in set(cells)}
    names = set() if words else {folded(untagged(name)) for name in {*firsts, *seconds}}
    like_names = {cell for cell in meaning if folded(untagged(cell)) in names}
    rows = zip(cells, firsts, seconds, strict=True)
    return [(cell in like_names and side_named(cell, a, b)) or meaning[cell] for cell, a, b in rows]


def result_in(cell: str, words: Meanings, exact: Meanings) -> Outcome:
    if cell not in exact and (noted := NOTED.fullmatch(cell)):
        cell = noted[1]
    if cell in exact:
        return exact[cell]
    if is_unplayed(cell):
        return None
    if looks_like_score(cell):
        return UNKNOWN if (won := compare_cell(cell)) is None else won
    if (both := of_both_sides(cell, words)) != UNKNOWN and not exact:
        return both
    text = word(cell)
    return words.get(text, 0 if text in DRAWS else UNKNOWN)


def unknown_results(layout: Games, games: Played, column: int, found: list[Outcome]) -> Iterator[tuple[int, str]]:
    """The line of each result that cannot be read, and why."""
    rows = zip(games.lines, found, *(games.cells[c] for c in (column, *layout.sides)), strict=True)
    for line, _, cell, a, b in (row for row in rows if row[1] == UNKNOWN) if UNKNOWN in found else ():
        if is_date(cell):
            yield line, why_not_a_score(cell)
        elif layout.words:
            yield line, f"the result {shown(cell)} is not exactly one of the words of --result"
        else:
            yield line, f"the winner {shown(cell)} is neither {shown(a)} nor {shown(b)}, nor a known word for a result"


def scores_in(games: Played, columns: tuple[int, ...]) -> list[Score | None]:
    """Both scores of each game, from one column or two."""
    if len(columns) == 1:
        return list(map(cache(score_pair), games.cells[columns[0]]))
    firsts, seconds = (games.cells[column] for column in columns)
    value = numbers({*firsts, *seconds}, None, "point")
    return [(value[a], value[b]) if a in value and b in value else None for a, b in zip(firsts, seconds, strict=True)]


def verdicts(layout: Games, games: Played, step: Step, words: Meanings) -> list[Outcome]:
    """Who won each game by this step: None where it is silent, and UNKNOWN where it cannot be read."""
    if len(step.columns) == 2:
        rows = zip(scores_in(games, step.columns), *(games.cells[column] for column in step.columns), strict=True)
        return [
            (score[0] > score[1]) - (score[0] < score[1])
            if score
            else None
            if is_vacant(a) and is_vacant(b)
            else UNKNOWN
            for score, a, b in rows
        ]
    column = step.columns[0]
    cells, (firsts, seconds) = games.cells[column], (games.cells[side] for side in layout.sides)
    words = {} if any(step.words) else words
    meaning = {cell: _meaning(cell, words, is_closed=bool(step.words)) for cell in set(cells)}
    if step.words:
        named_by_option = given_words(step.words, meaning)
        cleaned = {word(cell) for cell in named_by_option}
        meaning |= {cell: UNKNOWN for cell in meaning if word(cell) in cleaned} | named_by_option
        return [meaning[cell] for cell in cells]
    names = {folded(untagged(name)) for name in {*firsts, *seconds}}
    named = {cell for cell in meaning if folded(untagged(cell)) in names or (meaning[cell] == UNKNOWN and " " in cell)}
    sign = -1 if step.names_loser else 1
    found = (
        (cell in named and (side_named(cell, a, b) or _mentioned(cell, a, b))) or meaning[cell]
        for cell, a, b in zip(cells, firsts, seconds, strict=True)
    )
    return [sign * won if won in (1, -1) else won for won in found]


def _meaning(cell: str, words: Meanings, *, is_closed: bool) -> Outcome:
    if why_unsure(cell):
        return UNKNOWN
    if (text := word(cell)) in words:
        return words[text]
    if is_vacant(cell) or is_unplayed(cell):
        return None
    if text in DRAWS or is_closed:
        return 0
    won = compare_cell(bare) if looks_like_score(bare := cell.strip("()[]")) else None
    return UNKNOWN if won is None else won


def _mentioned(cell: str, first: str, second: str) -> int:
    """The side that a sentence such as "Italy win on penalties" starts or ends with, if it has not the other too."""
    if first in cell and second in cell:
        return 0
    for name, won in ((first, 1), (second, -1)):
        if len(name) > 2 and name in cell and not re.search(r"(?i)\blos[et]|\bverl|\bperd|\bpierd|\bforfeit", cell):
            before, _, after = cell.partition(name)
            if not before[-1:].isalnum() and not after[:1].isalnum() and not (before and after):
                return won
    return 0


def settled(source: Findings, layout: Games, games: Played, found: list[Outcome], words: Meanings) -> list[Outcome]:
    """The outcomes, once the layout's later steps have had their turn at the games without a winner."""
    found = list(found)
    for step in layout.then:
        for row, won in enumerate(verdicts(layout, games, step, words)):
            if found[row] or won is None:
                continue
            if won == UNKNOWN:
                cells = ", ".join(games.cells[column][row] for column in step.columns)
                source.fault(games.lines[row], f"{shown(cells)} does not say who won this level game")
            elif won or len(step.columns) == 1:
                found[row] = -won if layout.lower_wins and len(step.columns) == 2 else won
    return found
