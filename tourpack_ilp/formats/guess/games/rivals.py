"""The other readings of a results table: every column that its layout leaves unused, but that could decide a game.

A column is suspected for its values. Its header can only clear it, as that of a half-time score or of the toss does.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from tourpack_ilp.formats.apply.outcomes import Score, scores_in
from tourpack_ilp.formats.apply.played import Played
from tourpack_ilp.formats.grid.roles import NO, YES, Pair, Role, is_vacant, role_of
from tourpack_ilp.formats.grid.scores import score_pair
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.games.draft import Draft
from tourpack_ilp.formats.guess.games.marks import own_marks
from tourpack_ilp.formats.guess.games.outcomes import hinted
from tourpack_ilp.formats.guess.headers import neighbours, twins
from tourpack_ilp.formats.guess.words import COUNTS, NO_SCORES, ONE_SET, POSSIBLE_COUNTS, RESULTS, SETS, WINNERS
from tourpack_ilp.formats.layouts import Step
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.cells import CALLED_OFF, is_unplayed, why_unsure
from tourpack_ilp.formats.text.numbers import numbers
from tourpack_ilp.formats.text.outcomes import DRAWS, PLAIN_DRAWS, UNKNOWN, Outcome, word

_NOT_PLAYED = re.compile(rf"(?i)\b({'|'.join(sorted(CALLED_OFF))})\b")

# A threshold that is too strict lets a misreading through, and one that is too lax only costs a question.
_NEARLY_ALL = 0.9  # real tables have typing errors and awarded games, but not in more than one row of ten
_MOST_WORDS = 8  # a column of outcomes has a word for each, also after extra time or penalties; one of names has more
_BEYOND_CHANCE = 3  # more decided games than words: a fair coin follows the winner so far in one table of eight
_ENOUGH_FOR_A_TREND = 20  # decided games: a fair coin then follows the winner in nearly all once in 5,000 tables
_FEW_ROWS = 2  # so few agree with anything by chance
_LEAST_WON = 1 / 3  # a winner's score is ahead in at least this share of the rows: the rest are drawn or yet to come
_MOST_SECOND_LEGS = 0.2  # the share of won games that may yet have a shoot-out, as the second leg of a tie does
_MOST_GROWTH = 10  # a final score is not so many times that of a part of the game, while a crowd or a budget is
_MOST_AWARDS = 2  # a league gives fixed points for a win, and at most one other amount for a win in overtime
_LONGEST_RACE = 35  # frames in a snooker final, the longest match that is played to a fixed number
_SEVERAL_ROUNDS = 12  # with more games than this, the late rounds may be played to a second number
_LONGEST_REMARK = 2  # words in a remark that calls a game off: a longer one may speak of an earlier date
_SHORTEST_MARK = 3  # letters in a name or word that is looked for inside a cell: shorter ones occur by chance
_SHORTEST_NUMBERING = 5  # rows: fewer scores may rise by one by chance


class Rival(NamedTuple):
    """Columns that could decide a game. They give a reading of their own, or settle level games, or only cast doubt."""

    columns: tuple[int, ...]
    layout: Draft | None = None
    tie_break: Step | None = None
    doubted: tuple[int, ...] = ()  # rows of which they say something that cannot be read as a winner
    voids: bool = False  # what they say is that the row is no win


def rivals(layout: Draft, games: Played, found: list[Outcome]) -> list[Rival]:
    return list(_Inquiry(layout, games, found).rivals())


class _Inquiry:
    """`found` is the outcome of each game under the layout, against which each unused column is held.

    A reading is "firm" if a column of winners gives or confirms it. Other scores then settle level games at most.
    """

    def __init__(self, layout: Draft, games: Played, found: list[Outcome]) -> None:
        self.layout, self.games, self.found = layout, games, found
        self.keys = layout.table.keys
        free = (c for c in games.cells if c not in layout.columns and not headers.is_aside(layout.table.names[c]))
        self.roles = {column: role_of(games.cells[column]) for column in free}
        self.decided = found.count(1) + found.count(-1)
        self.blank = Draft(layout.table, sides=layout.sides, is_given=layout.is_given)

    def having(self, *roles: Role) -> list[int]:
        return [column for column, role in self.roles.items() if role in roles]

    def rivals(self) -> Iterator[Rival]:
        layout = self.layout
        yield from (Rival(pair, replace(self.blank, scores=pair)) for pair in layout.other_scores)
        yield from filter(None, map(self._voiding, self.having(Role.TEXT, Role.SCORE)))
        if layout.is_plain:
            yield from self._of_arcs() if layout.is_edge_list else self._of_winners()
            return
        said = {column: hinted(layout, self.games, Step((column,))) for column in self.having(Role.TEXT)}
        is_firm = layout.result is not None and self.keys[layout.result] in WINNERS
        if layout.scores and layout.result is not None:
            said[layout.result] = hinted(layout, self.games, Step((layout.result,)))
        is_firm = is_firm or self.found in said.values()
        for columns in [*self._pairs(), *((column,) for column in self.having(Role.SCORE))]:
            yield from self._of_scores(columns, is_firm=is_firm)
        for column, outcomes in said.items():
            yield from self._of_text(column, outcomes, is_firm=is_firm)
        paired = {column for pair in twins(self.keys, layout.sides, self.having(Role.NUMBER)) for column in pair}
        for column in self.having(Role.FLAG, Role.NUMBER):
            if column not in paired:
                yield from self._of_words(column, is_firm=is_firm)

    def _pairs(self) -> list[Pair]:
        """The columns of numbers that belong together, one for each side: by their headers, or else as neighbours."""
        pairs = twins(self.keys, self.layout.sides, self.having(Role.NUMBER, Role.FLAG))
        order = self.layout.scores if len(self.layout.scores) == 2 else self.layout.sides
        rest = {c for c in self.having(Role.NUMBER) if not _numbers_rows(self.games.cells[c])}.difference(*pairs)
        return pairs + neighbours((order[0], order[1]), rest)

    def _voiding(self, column: int) -> Rival | None:
        """A remark that a game with a winner was called off or, beside a winner and a loser, that it was drawn."""
        cells, is_plain = self.games.cells[column], self.layout.is_plain
        marks = {
            cell
            for cell in set(cells)
            if (_NOT_PLAYED.search(cell) and len(cell.split()) <= _LONGEST_REMARK)
            or (is_plain and (word(cell) in PLAIN_DRAWS or cell in ("1/2-1/2", "½-½", "0.5-0.5")))
        }
        rows = tuple(row for row, cell in enumerate(cells) if cell in marks and self.found[row]) if marks else ()
        return Rival((column,), doubted=rows, voids=True) if marks else None

    def _of_winners(self) -> Iterator[Rival]:
        """Some tables list a draw or a game yet to come under a winner and a loser, and only the scores tell."""
        first, second = self.layout.sides
        beside = [(first + 1, second + 1)] * ({first + 1, second + 1} <= {*self.having(Role.NUMBER, Role.FLAG)})
        for record in headers.named_pairs(self.keys, [("wins", "losses")]):
            yield Rival(record, replace(self.blank, scores=record))
        for pair in dict.fromkeys([*self._pairs(), *beside, *((column,) for column in self.having(Role.SCORE))]):
            outcomes = hinted(self.layout, self.games, Step(pair))
            is_score = -1 not in outcomes and outcomes.count(1) > max(_FEW_ROWS, _LEAST_WON * len(outcomes))
            if is_score and not headers.has(self.layout.table.names[pair[0]], SETS) and self.layout.draws is None:
                yield Rival(pair, replace(self.blank, scores=pair))

    def _of_arcs(self) -> Iterator[Rival]:
        """Source and target may be no more than the two sides."""
        for columns in [*self._pairs(), *((column,) for column in self.having(Role.SCORE))]:
            keys = {self.keys[column] for column in columns}
            if not keys & NO_SCORES:
                yield Rival(columns, replace(self.blank, scores=columns))
        for column in self.having(Role.TEXT, Role.FLAG, Role.NUMBER):
            cells = {cell for cell in self.games.cells[column] if not is_unplayed(cell)}
            words = set(map(word, cells))
            outcomes = hinted(self.layout, self.games, Step((column,)))
            if self.roles[column] is Role.TEXT and 2 * outcomes.count(UNKNOWN) < len(outcomes) - outcomes.count(None):
                yield Rival((column,), replace(self.blank, result=column))
            elif self.keys[column] in COUNTS + POSSIBLE_COUNTS:
                continue
            elif len(words) > 1 and words <= {*YES, *NO, "0.5", "-1"}:
                yes = min(cells, key=lambda cell: (word(cell) not in YES, cell))
                no = min(cells, key=lambda cell: (word(cell) != "-1", word(cell) not in NO, cell))
                yield Rival((column,), replace(self.blank, result=column, words=(yes, no)))
            elif len(words) > 1 and self.keys[column] in RESULTS:
                yield Rival((column,), doubted=(0,))
            elif self.roles[column] is Role.NUMBER:
                yield Rival((column,), doubted=_below_even(self.games.cells[column]))

    def _breaks_ties(self, outcomes: list[Outcome]) -> bool:
        """Whether these have a winner mostly where the game has none. A second leg may have a shoot-out after a win."""
        open_rows = Counter(not ours for ours, theirs in zip(self.found, outcomes, strict=True) if theirs in (1, -1))
        return open_rows[True] > open_rows[False] and open_rows[False] <= _MOST_SECOND_LEGS * self.decided

    def _of_scores(self, columns: tuple[int, ...], *, is_firm: bool) -> Iterator[Rival]:
        """Further scores are a shoot-out, the score after extra time, the sets beside the points, or nothing."""
        layout, step = self.layout, Step(columns)
        outcomes = hinted(layout, self.games, step)
        theirs = scores_in(self.games, columns)
        ours = scores_in(self.games, layout.scores) if layout.scores else []
        both = [(a, b, won) for a, b, won in zip(ours, theirs, self.found, strict=False) if a and b]
        most = _MOST_GROWTH * (max((max(a) for a, _, _ in both), default=0) + 1)
        ours_is_part = bool(both) and all(a[0] <= b[0] <= most and a[1] <= b[1] <= most for a, b, _ in both)
        is_final = ours_is_part and all(a == b for a, b, won in both if won)
        if is_final or self._breaks_ties(outcomes) or self._are_awarded(theirs, outcomes):
            yield Rival(columns, tie_break=step)
        elif not is_firm:
            varies = {1, -1} & {*self.found} <= {*outcomes}
            title = layout.table.names[columns[0]]
            says_sets = headers.has(title, SETS) and not headers.has(title, ONE_SET)
            are_sets = bool(ours) and ((varies and _race(theirs) < _race(ours)) or says_sets)
            are_totals = ours_is_part and headers.may_be_scores(title)
            if are_sets or are_totals or (layout.is_guessed and (ours_is_part or self._is_opposite(outcomes))):
                yield Rival(columns, replace(self.blank, scores=columns))

    def _are_awarded(self, scores: list[Score | None], outcomes: list[Outcome]) -> bool:
        """Whether these follow the winner of every decided game in a few fixed amounts, as league points do."""
        rows = [(score, won == theirs) for score, won, theirs in zip(scores, self.found, outcomes, strict=True) if won]
        amounts = {score and (max(score), min(score)) for score, _ in rows}
        return (
            all(agrees for _, agrees in rows)
            and len(amounts) <= _MOST_AWARDS
            and len(rows) >= len(amounts) + _BEYOND_CHANCE
        )

    def _is_opposite(self, outcomes: list[Outcome]) -> bool:
        return all(theirs == -ours for ours, theirs in zip(self.found, outcomes, strict=True) if ours and theirs)

    def _of_text(self, column: int, outcomes: list[Outcome], *, is_firm: bool) -> Iterator[Rival]:
        """A column of names, of the sides' own words or of sentences such as "Italy win on penalties"."""
        seen = Counter(zip(self.found, outcomes, strict=True))
        against = seen[1, -1] + seen[-1, 1]
        agreed = seen[1, 1] + seen[-1, -1]
        wins = outcomes.count(1), outcomes.count(-1)
        said = [won for won in outcomes if won is not None]
        is_readable = _nearly_all(len(said) - said.count(UNKNOWN), len(said))
        is_copy = max(wins) == len(outcomes) > 1 and (against or not agreed)  # the host, or a side's name again
        is_partial = not _nearly_all(self.decided - seen[1, 0] - seen[-1, 0], self.decided)  # draws, where one side won
        if is_copy:
            return
        if any(wins) and (not against or self._breaks_ties(outcomes)) and not is_partial:
            yield Rival((column,), tie_break=Step((column,)))
        elif against and is_readable and not is_partial:
            if not is_firm or self.keys[column] in RESULTS:
                lost = headers.means_loser(self.layout.table.names[column])
                rest = (self.layout.first_step,) if seen[1, None] + seen[-1, None] else ()
                yield Rival((column,), replace(self.blank, result=column, names_loser=lost, then=rest))
        else:
            yield from self._of_words(column, is_firm=is_firm)

    def _of_words(self, column: int, *, is_firm: bool) -> Iterator[Rival]:
        """A column in words that are not known. It holds outcomes if they follow the winner of the decided games."""
        cells = self.games.cells[column]
        seen = Counter(zip(self.found, cells, strict=True))
        firsts, seconds = (Counter({c: n for (won, c), n in seen.items() if won == side}) for side in (1, -1))
        level = {cell for won, cell in seen if won == 0 and not is_vacant(cell) and word(cell) not in DRAWS}
        if all(map(is_vacant, firsts + seconds)):
            if (len(level) > 1 and self.decided) or any(self._hints(cell, cells.index(cell)) for cell in level):
                yield Rival((column,), doubted=self._level_rows(cells, level))
            return
        if not firsts or not seconds or len(firsts + seconds) > _MOST_WORDS:
            return
        (first, wins), (second, losses) = firsts.most_common(1)[0], seconds.most_common(1)[0]
        most = _MOST_AWARDS if role_of(firsts + seconds) is Role.TEXT else 1
        is_exact = not firsts.keys() & seconds.keys() and max(len(firsts), len(seconds)) <= most
        is_close = first != second and _nearly_all(wins, firsts.total()) and _nearly_all(losses, seconds.total())
        if is_exact and self.decided >= len(firsts + seconds) + _BEYOND_CHANCE:
            longer = {
                cell
                for cell in level - {first, second}
                if any(len(t) >= _SHORTEST_MARK and t in cell for t in (first, second))
            }
            if len(firsts + seconds) > 2 or len(level - {first, second}) > 1 or longer:
                told = level & {*firsts, *seconds} or (level if len(level) > 1 else longer)
                yield Rival((column,), doubted=self._level_rows(cells, told))
            else:  # a flag that is never set in a level game holds of a draw as of a defeat
                yield Rival((column,), tie_break=Step((column,), (first, second)) if level & {first, second} else None)
        elif is_close and self.decided >= _ENOUGH_FOR_A_TREND and not is_firm:
            yield Rival((column,), replace(self.blank, result=column, words=(first, second)))

    def _hints(self, cell: str, row: int) -> bool:
        """Whether a remark on a level game has a score, or the name of a side or its word."""
        sides = [self.games.cells[side][row] for side in self.layout.sides]
        marks = [*sides, *(mark for pair in own_marks(self.layout) for mark in pair)]
        return (
            bool(why_unsure(cell))
            or _has_score(cell)
            or any(len(m) >= _SHORTEST_MARK and m.lower() in cell.lower() for m in marks)
        )

    def _level_rows(self, cells: list[str], marks: set[str]) -> tuple[int, ...]:
        return tuple(row for row, cell in enumerate(cells) if cell in marks and self.found[row] == 0)


def _nearly_all(some: int, total: int) -> bool:
    return some >= _NEARLY_ALL * total


def _numbers_rows(cells: list[str]) -> bool:
    return len(cells) >= _SHORTEST_NUMBERING and all(is_whole(a) and str(int(a) + 1) == b for a, b in pairwise(cells))


def _below_even(cells: list[str]) -> tuple[int, ...]:
    """The rows in which a margin is negative, or a share less than half."""
    value = numbers(cells, None, "point")
    even = 0.5 if all(0 <= x <= 1 for x in value.values()) else 50 if all("%" in cell for cell in value) else 0
    return tuple(row for row, cell in enumerate(cells) if value.get(cell, even) < even)


def _has_score(cell: str) -> bool:
    scores = map(score_pair, re.findall(r"\b\d\d? ?[-–:] ?\d\d?\b", cell))
    return any(score[0] != score[1] for score in scores if score)


def _race(scores: list[Score | None]) -> float:
    """The number that each game is played to, as in sets and frames, or infinity. A few rounds may go to another."""
    played = [score for score in scores if score]
    tops = Counter(max(score) for score in played if score[0] != score[1]).most_common(
        1 + (len(played) > _SEVERAL_ROUNDS)
    )
    ends = sum(count for top, count in tops if 2 <= top <= _LONGEST_RACE)
    return float(tops[0][0]) if len(played) > _FEW_ROWS and _nearly_all(ends, len(played)) else math.inf
