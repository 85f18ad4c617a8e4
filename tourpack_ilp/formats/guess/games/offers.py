"""The readings to offer where a table has two sides, but no column is known to say who won, or not in what words."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import permutations, product

from tourpack_ilp.formats.grid.roles import NO, YES, Pair
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.games.columns import are_alike, side_candidates
from tourpack_ilp.formats.guess.games.draft import Draft
from tourpack_ilp.formats.guess.games.marks import own_marks
from tourpack_ilp.formats.guess.headers import neighbours, twins
from tourpack_ilp.formats.guess.tables import holds_numbers
from tourpack_ilp.formats.guess.words import VENUES
from tourpack_ilp.formats.questions import AS_CHOICES, Offer
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.outcomes import UNKNOWN, Outcome, word, words_for

_OUTCOMES = (1, -1, 0)


def offers_for_table(table: Table, options: ReadOptions) -> list[Offer]:
    """A flag, or else each pair of numbers in both directions, or else each column of a few words."""
    if len(candidates := side_candidates(table, guess=True)) != 1:
        return []
    sides = candidates[0]
    free = [c for c in range(len(table.names)) if c not in sides and table.present(c)]
    return list(_flags(table, sides)) or list(_numbers(table, sides, free, options)) or list(_words(table, sides, free))


def _flags(table: Table, sides: Pair) -> Iterator[Offer]:
    """A column such as home_win. Where it is not set, the game may as well have been drawn."""
    marks = own_marks(Draft(table, sides=sides))
    for column, side in product(range(len(table.names)), (0, 1)):
        cells = table.present(column)
        yes, no = ([cell for cell in cells if cell.lower() in words] for words in (YES, NO))
        says_so = any(re.fullmatch(rf"{re.escape(mark[side])}(team)?w[io]ns?", table.keys[column]) for mark in marks)
        if says_so and len(yes) == len(no) == 1 == len(cells) - 1:
            layout = Draft(table, sides=sides, result=column, words=(*no, *yes) if side else (*yes, *no))
            other = table.title(sides[1 - side])
            yield Offer(f"If {no[0]} in {table.title(column)} is a win for {other}, and never a draw", layout.offer())


def _numbers(table: Table, sides: Pair, free: list[int], options: ReadOptions) -> Iterator[Offer]:
    numeric = [column for column in free if table.is_numeric(column) or holds_numbers(table, column)]
    plain = [column for column in numeric if not headers.is_aside(table.names[column])]
    likeliest = twins(table.keys, sides, plain) or neighbours(sides, plain if len(plain) == 2 else ())
    for pair in likeliest or twins(table.keys, sides, numeric):
        ways = ["low", "high"] if headers.better(table.names[pair[0]]) == "low" else ["high", "low"]
        for way in ([options.better] if options.better else ways) if are_alike(table, pair) else ():
            meaning = "If the {}er of {} and {} wins".format(way, *map(table.title, pair))
            yield Offer(meaning, f"{Draft(table, sides=sides, scores=pair).offer()} --better {way}")


def _words(table: Table, sides: Pair, free: list[int]) -> Iterator[Offer]:
    for column in free:
        if not table.names[column] and table.is_numeric(column):  # as likely a year or a round
            continue
        is_mirrored = bool(_mirrored(table.present(column)))
        if (1 < len(table.present(column)) <= len(_OUTCOMES) or is_mirrored) and not headers.is_no_count(
            table.names[column]
        ):
            yield Offer(f"If {table.title(column)} says who won", Draft(table, sides=sides, result=column).offer())


def offer_of_words(layout: Draft, column: int, meaning: Mapping[str, Outcome]) -> Offer:
    """The options under which each cell has this meaning."""
    firsts, seconds, draws = ([cell for cell in meaning if meaning[cell] == won] for won in _OUTCOMES)
    what = (*(f"a win for {layout.table.title(side)}" for side in layout.sides), "a draw")
    told = [f"{' or '.join(map(shown, c))} is {w}" for c, w in zip((firsts, seconds, draws), what, strict=True) if c]
    chosen = replace(layout, result=column, words=words_for(meaning), holds_names=False, names_loser=False)
    return Offer(f"If {', '.join(told)}", chosen.offer())


def offers_for_words(layout: Draft, column: int, meaning: Mapping[str, Outcome]) -> Iterator[Offer]:
    """Each plausible meaning of the cells that are UNKNOWN."""
    unknown = [cell for cell in meaning if meaning[cell] == UNKNOWN]
    guesses: list[Mapping[str, Outcome]] = []
    if headers.is_one_sided(layout.table, layout.sides) and VENUES & set(map(word, unknown)):
        pass  # either side may be the one at home
    elif any(layout.table.present(side) & {*unknown} for side in layout.sides):
        yield AS_CHOICES  # these are further sides
    elif layout.words and {1, -1} & set(meaning.values()) and len(unknown) <= len(_OUTCOMES) * 2:
        cleaned = {word(cell): won for cell, won in meaning.items() if won != UNKNOWN}
        guesses = [{cell: cleaned.get(word(cell), 0) for cell in unknown}, dict.fromkeys(unknown, 0)]
        guesses += [{unknown[0]: won} for won in (1, -1) if len(unknown) == 1]
    else:
        guesses = _guesses(meaning)
    yield from (offer_of_words(layout, column, {**meaning, **guess}) for guess in guesses)
    if not guesses:
        name = layout.table.reference(column)
        yield Offer(f"Give the words for each outcome as --result {name}=FIRST,SECOND,DRAW, with | between synonyms.")


def _guesses(meaning: Mapping[str, Outcome]) -> list[Mapping[str, Outcome]]:
    """The likeliest first. Beside unknown words a short one may mean something else: D is also a defeat."""
    said = {cell: won for cell, won in meaning.items() if cell}
    if mirrored := _mirrored(said):
        return [dict.fromkeys(said, 0) | dict(zip(mirrored, order, strict=True)) for order in ((1, -1), (-1, 1))]
    if {1, -1, 0} <= {*said.values()} and len(unknown := [cell for cell in said if said[cell] == UNKNOWN]) == 1:
        return [{unknown[0]: 0}]  # a game that was called off has no winner either
    are_few = len(said) <= len(_OUTCOMES)
    doubted = [cell for cell, won in said.items() if won == UNKNOWN or (are_few and not won and len(cell) < 3)]
    taken = {won for cell, won in said.items() if cell not in doubted}
    left = [won for won in _OUTCOMES if won not in taken][: max(2, len(doubted))]
    guesses = (dict(zip(doubted, order, strict=True)) for order in permutations(left, len(doubted)))
    return sorted(guesses, key=lambda guess: -sum(said[cell] == won for cell, won in guess.items()))


def _mirrored(cells: Collection[str]) -> list[str]:
    """The two cells such as `W/L` and `L/W`, if all others say the same of both sides."""
    halves = {cell: re.split(" ?[/:–-] ?", cell) for cell in cells}
    uneven = sorted(cell for cell, parts in halves.items() if len(parts) != 2 or parts[0] != parts[1])
    return uneven if len(uneven) == 2 and halves[uneven[0]] == halves[uneven[1]][::-1] else []
