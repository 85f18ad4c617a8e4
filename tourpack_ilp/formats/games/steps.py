"""What any column or pair of columns says of each game. Those that settle level games are read by this."""

import re
from decimal import Decimal
from functools import cache

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.games.layout import Games, Layout, Outcome, Step
from tourpack_ilp.formats.games.words import DRAWS, UNKNOWN, given_words, own_words, side_named, word
from tourpack_ilp.formats.grid import headers
from tourpack_ilp.formats.grid.roles import is_vacant
from tourpack_ilp.formats.grid.scores import compare_cell, looks_like_score, score_pair
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.cells import is_unplayed, why_unsure
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import folded, untagged
from tourpack_ilp.formats.text.numbers import numbers

Score = tuple[Decimal, Decimal]


def step_named(table: Table, text: str) -> Step:
    name, _, words = (text, "", "") if text in table.names else text.partition("=")
    step = Step(table.columns(name), tuple(words.split(",")) if words else ())
    if (len(step.columns), len(step.words)) not in ((2, 0), (1, 0), (1, 2), (1, 3)):
        raise InputError(f"after `then` come two scores, one column, or COLUMN=FIRST,SECOND, and not {shown(text)}")
    return step


def scores_in(games: Games, columns: tuple[int, ...]) -> list[Score | None]:
    """Both scores of each game, from one column or two."""
    if len(columns) == 1:
        return list(map(cache(score_pair), games.cells[columns[0]]))
    firsts, seconds = (games.cells[column] for column in columns)
    value = numbers({*firsts, *seconds}, None, "point")
    return [(value[a], value[b]) if a in value and b in value else None for a, b in zip(firsts, seconds, strict=True)]


def verdicts(layout: Layout, games: Games, step: Step) -> list[Outcome]:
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
    words = {} if any(step.words) else own_words(layout)
    meaning = {cell: _meaning(cell, words, is_closed=bool(step.words)) for cell in set(cells)}
    if step.words:
        named_by_option = given_words(step.words, meaning)
        cleaned = {word(cell) for cell in named_by_option}
        meaning |= {cell: UNKNOWN for cell in meaning if word(cell) in cleaned} | named_by_option
        return [meaning[cell] for cell in cells]
    names = {folded(untagged(name)) for name in {*firsts, *seconds}}
    named = {cell for cell in meaning if folded(untagged(cell)) in names or (meaning[cell] == UNKNOWN and " " in cell)}
    sign = -1 if headers.means_loser(layout.table.keys[column]) else 1
    found = (
        (cell in named and (side_named(cell, a, b) or _mentioned(cell, a, b))) or meaning[cell]
        for cell, a, b in zip(cells, firsts, seconds, strict=True)
    )
    return [sign * won if won in (1, -1) else won for won in found]


def _meaning(cell: str, words: dict[str, int], *, is_closed: bool) -> Outcome:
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


def settled(source: Findings, layout: Layout, games: Games, found: list[Outcome]) -> list[Outcome]:
    """The outcomes, once the layout's later steps have had their turn at the games without a winner."""
    found = list(found)
    for step in layout.then:
        for row, won in enumerate(verdicts(layout, games, step)):
            if found[row] or won is None:
                continue
            if won == UNKNOWN:
                cells = ", ".join(games.cells[column][row] for column in step.columns)
                source.fault(games.lines[row], f"{shown(cells)} does not say who won this level game")
            elif won or len(step.columns) == 1:
                found[row] = -won if layout.lower_wins and len(step.columns) == 2 else won
    return found
