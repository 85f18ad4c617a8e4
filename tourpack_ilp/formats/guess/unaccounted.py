"""The doubts about any table: a header that may be data, one side more or fewer, and which number wins."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from tourpack_ilp.formats.grid.roles import Role, role_of
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.words import SAYS_LOW, SAYS_WHO_WON
from tourpack_ilp.formats.questions import HIGHER_WINS, LOWER_WINS, Offer, QuestionError, question
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.names import common_start

_UNANIMOUS_BY_CHANCE = 4  # so few voters may well agree on one place, and on no other


class Account(NamedTuple):
    """What became of the columns of a table. Those that are not listed were left out."""

    table: Table
    options: str  # those that select this reading
    sides: Sequence[int] = ()  # their cells name the vertices
    scores: Sequence[int] = ()  # their numbers are compared
    others: Collection[int] = ()
    is_by_position: bool = False  # no header says what the sides are
    remarks: str = ""  # the titles and comments


def questions_on(account: Account, options: ReadOptions) -> Iterator[QuestionError]:
    if not options.header:
        yield from _header_like_data(account)
    if not (options.sides or options.winner or options.loser):
        yield from _further_sides(account)
        yield from _strangers(account)
    yield from _direction(account, options)


def _header_like_data(account: Account) -> Iterator[QuestionError]:
    """A first game between two who never play again. Three or more such names are not chance."""
    table = account.table
    if not table.is_guessed or len(account.sides) != 2:
        return
    titles = [table.names[side] for side in account.sides]
    names = set().union(*map(table.present, account.sides))
    fits = all(name in titles or name.lower() in SAYS_WHO_WON for name in table.names if name)  # the rest says who won
    if fits and not (all(map(str.islower, titles)) and not any(map(str.islower, names))):
        yield question(
            f"{shown(' '.join(table.names))} may be a header or a game",
            Offer("If it is a header", "--header yes"),
            Offer("If it is a game", "--header no"),
            line=table.line,
        )


def _further_sides(account: Account) -> Iterator[QuestionError]:
    table, sides = account.table, account.sides
    used = {*sides, *account.scores, *account.others}
    free = [c for c in range(len(table.names)) if c not in used and not headers.is_aside(table.names[c])]
    if not sides or not (more := [column for column in free if _is_like_sides(table, column, account)]):
        return
    numeric = [column for column in free if column not in more and table.is_numeric(column)]
    scores = numeric if len(numeric) == len(more) else [c for c in numeric if _continues(table, c, account)]
    options = f"--sides {table.references([*sides, *more])}"
    if len(account.scores) == len(sides) and len(scores) == len(more):
        everyone = Offer(
            "If each row compares them all", f"{options} --scores {table.references([*account.scores, *scores])}"
        )
    elif len(sides) > 2 or used == {*sides}:
        everyone = Offer("If it comes after the others in each row", f"--format choices {options}")
    else:
        everyone = Offer("If it took part, write a row for each pair of sides.")
    yield question(
        f"{table.title(more[0])} may name one more side",
        Offer(f"If {table.title(more[0])} takes no part", account.options),
        everyone,
        line=table.line or None,
    )


def _is_like_sides(table: Table, column: int, account: Account) -> bool:
    """Whether it draws on the names of the sides, or is headed as they are, and is seldom one of those of its row."""
    own = table.present(column)
    rows = [row for row in zip(*map(table.values, (column, *account.sides)), strict=True) if row[0] in own]
    if not rows or 2 * sum(cell in sides for cell, *sides in rows) > len(rows):
        return False
    if _is_headed_alike(table, column, tuple(account.sides)):
        return True
    names = set().union(*map(table.present, account.sides))
    return role_of(own) is Role.TEXT and 2 * len(own & names) >= len(own)


def _continues(table: Table, column: int, account: Account) -> bool:
    return len(account.scores) > 1 and _is_headed_alike(table, column, tuple(account.scores))


def _is_headed_alike(table: Table, column: int, others: tuple[int, ...]) -> bool:
    """As `player3` is like `player1` and `player2`, and `c_score` like `a_score` and `b_score`."""
    keys = [table.keys[other] for other in others]
    start, end = common_start(keys), common_start([key[::-1] for key in keys])[::-1]
    if not start + end or any(len(key) != len(start + end) + 1 for key in keys):
        return False
    mark = r"\d\d?" if keys[0][len(start)].isdigit() else "[a-h]"
    return bool(re.fullmatch(re.escape(start) + mark + re.escape(end), table.keys[column]))


def _strangers(account: Account) -> Iterator[QuestionError]:
    """A first or last choice that nobody puts anywhere else may be a precinct or the name of the voter."""
    table, sides = account.table, list(account.sides)
    if not account.is_by_position or len(sides) < 3:
        return
    pools = {side: table.present(side) for side in sides}
    is_shared = [any(pools[side] & pools[other] for other in sides if other != side) for side in sides]
    if sum(is_shared) < 2:
        return
    kept = sides[is_shared.index(True) : len(sides) - is_shared[::-1].index(True)]
    for side in sides:
        may_be_unanimous = len(pools[side]) == 1 and len(table.sample) <= _UNANIMOUS_BY_CHANCE and not table.names[side]
        if side not in kept and pools[side] and not may_be_unanimous and (side < kept[0] or table.names[side]):
            yield question(
                f"{table.title(side)} has {shown(min(pools[side]))}, which is in no other column",
                Offer("If that is a candidate", account.options),
                Offer("If it is not", f"--format choices --sides {table.references(kept)}"),
                line=table.line or None,
            )
            return


def _direction(account: Account, options: ReadOptions) -> Iterator[QuestionError]:
    """Headers by which the other number wins than is taken to."""
    table, way = account.table, options.better or "high"
    contrary = [column for column in account.scores if headers.better(table.names[column]) not in (None, way)]
    said = [c for c in account.scores if SAYS_LOW.search(f"{table.names[c]} {account.remarks}")]
    if (contrary or said) and account.sides and not options.better:
        cause = f"the lower number may win in {table.title((contrary or said)[0])}"
        yield question(cause, HIGHER_WINS, LOWER_WINS, line=table.line)
    elif options.better in ("high", "low") and not options.scores and 0 < len(contrary) < len(account.scores):
        rest = [column for column in account.scores if column not in contrary]
        yield question(
            f"the {way}er number may be the worse in {table.title(contrary[0])}",
            Offer("If it is the better there too", f"--scores {table.references(account.scores)}"),
            Offer("To leave out such columns", f"--scores {table.references(rest)}"),
            line=table.line,
        )
