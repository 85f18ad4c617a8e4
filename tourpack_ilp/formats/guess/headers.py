"""What the names of columns mean. Case, spaces and punctuation never count."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product

from tourpack_ilp.formats.grid.roles import Pair
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.guess.words import (
    ARC_ENDS,
    ASIDE,
    AT_HOME,
    ERRORS,
    GOES_ON,
    ITEM,
    LESS_IS_BETTER,
    LESSER_SCORE_STEMS,
    LOSERS,
    LOST,
    MORE_IS_BETTER,
    NO_COUNT,
    OPPONENT,
    OWN_AND_OTHER,
    PART_OF_GAME,
    PLACE,
    POINTS,
    RANK,
    RECORD,
    SAYS_HIGH,
    SCORE,
    SCORE_PAIRS,
    SCORE_STEMS,
    SIDE_MARKS,
    SIDE_STEMS,
    SPREAD,
    TIE_BREAK,
    TOTALS,
    TURNS_ROUND,
    VOTER_OR_TASK,
    WELL_KNOWN,
    WINNER_MARKS,
    WINNERS_SCORE,
    WINS,
)
from tourpack_ilp.formats.text.names import common_start, folded, key, named


def spaced(name: str) -> str:
    return " " + " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())) + " "


def is_aside(name: str) -> bool:
    """Whether a header says that its column does not decide the game, as the half-time score or the toss."""
    words = spaced(name)
    if PLACE.search(words) and not GOES_ON.search(words):
        return True
    return bool(ASIDE.search(words)) and not TIE_BREAK.search(words)


def is_no_count(name: str) -> bool:
    return is_aside(name) or bool(NO_COUNT.search(spaced(name)))


def has(name: str, words: re.Pattern[str]) -> bool:
    """Whether a header has one of these words. A digit ends a word.

    >>> has("homeWins2", WINS), has("swing1", WINS)
    (True, False)
    """
    return bool(words.search(spaced(re.sub(r"\d+", " ", name))))


def means_loser(name: str) -> bool:
    return key(name) in LOSERS or has(name, LOST)


def may_be_scores(name: str) -> bool:
    """Whether a header says no more than a side and its points, as "home total" does and "home total shots" not."""
    words = set(spaced(name).split()) - {"team", "player"}
    return bool(words & POINTS) and len(words - POINTS) <= 1


def is_one_sided(table: Table, sides: Pair) -> bool:
    """Whether each row is one side's view of a game."""
    return has(table.names[sides[1]], OPPONENT) and not has(table.names[sides[0]], OPPONENT)


def shared_text(names: Sequence[str]) -> str:
    """What all these start with, and what they end with."""
    return f"{common_start(names)} {common_start(name[::-1] for name in names)[::-1]}"


def are_by_venue(keys: list[str], columns: Pair) -> bool:
    return any(AT_HOME.search(keys[column]) for column in columns)


def differences(keys: Sequence[str], sides: Pair) -> list[tuple[str, str]]:
    """What may tell a column of the first side from one of the second, the likeliest first."""
    first, second = keys[sides[0]], keys[sides[1]]
    start = len(common_start([first, second]))
    end = len(common_start([first[start:][::-1], second[start:][::-1]]))
    own = (first[start : len(first) - end], second[start : len(second) - end])
    usual = [mark for mark in SIDE_MARKS if mark[0] != "0"]
    usual = [mark[::-1] for mark in usual] if is_against_convention(list(keys), sides) else usual
    marks = [*marks_of(list(keys), sides), own, ("for", "against"), *usual, (own[0][:1], own[1][:1])]
    return [(a, b) for a, b in dict.fromkeys(marks) if a and b and a != b]


def named_pairs(keys: list[str], names: Iterable[tuple[str, str]]) -> list[Pair]:
    present = set(keys)
    found = ((named(keys, [a]), named(keys, [b])) for a, b in names if a in present and b in present)
    return list(dict.fromkeys(pair for firsts, seconds in found for pair in product(firsts, seconds)))


def _marked(marks: Iterable[tuple[str, str]], stems: Iterable[str]) -> Iterator[tuple[str, str]]:
    for stem, (first, second) in product(stems, marks):
        yield first + stem, second + stem
        yield stem + first, stem + second


_SIDE_NAMES = [*_marked(SIDE_MARKS, SIDE_STEMS), *OWN_AND_OTHER]
_WINNER_NAMES = [*_marked(WINNER_MARKS, SIDE_STEMS), ("wteam", "lteam"), ("winnertie", "losertie")]


def side_columns(keys: list[str]) -> list[Pair]:
    return named_pairs(keys, _SIDE_NAMES)


def winner_columns(keys: list[str]) -> list[Pair]:
    found = named_pairs(keys, _WINNER_NAMES)
    return [pair for pair in found if len(keys[pair[0]]) > 4 or len(keys) <= 3]  # W and L are mostly totals


def arc_columns(keys: list[str]) -> list[Pair]:
    return named_pairs(keys, ARC_ENDS + [("u", "v")] * (len(keys) <= 3))


def winner_score_columns(keys: list[str]) -> list[Pair]:
    """The scores count only where a column "Winner/tie" leaves open whether the game was won."""
    return named_pairs(keys, _marked(WINNER_MARKS, WINNERS_SCORE)) if "winnertie" in keys else []


def are_win_counts(names: Sequence[str]) -> bool:
    """Whether two columns of scores count games, as `win1` and `win2` do, and so add up across rows."""
    return len(names) == 2 and (all(has(name, WINS) for name in names) or has(shared_text([*map(key, names)]), WINS))


def marks_of(keys: list[str], sides: Pair) -> list[tuple[str, str]]:
    """The pairs of words, such as home and away, that the names of these two columns differ by."""
    first, second = keys[sides[0]], keys[sides[1]]
    return [
        (a, b)
        for a, b in [*SIDE_MARKS, *(mark[::-1] for mark in SIDE_MARKS)]
        if (first.startswith(a) and second.startswith(b) and first[len(a) :] == second[len(b) :])
        or (first.endswith(a) and second.endswith(b) and first[: -len(a)] == second[: -len(b)])
    ]


def is_against_convention(keys: list[str], sides: Pair) -> bool:
    """Whether the first of these columns is the away side, the black player or the like."""
    marks = marks_of(keys, sides)
    return bool(marks) and not any(mark in SIDE_MARKS for mark in marks)


def score_columns(keys: list[str], sides: Pair) -> list[Pair]:
    """The pairs of columns that may be the scores of these sides, each in the order of the sides."""
    step = -1 if is_against_convention(keys, sides) else 1
    own = [*marks_of(keys, sides), (keys[sides[0]], keys[sides[1]])]
    usual = [(a, b) if step == 1 else (b, a) for a, b in SIDE_MARKS if a != "0"]
    for stems in (SCORE_STEMS, LESSER_SCORE_STEMS):
        fixed = [(a, b) if step == 1 else (b, a) for a, b in SCORE_PAIRS if stems is SCORE_STEMS]
        found = named_pairs(keys, [*_marked(own, stems), *fixed])
        if not found and (step == 1) == (sides[0] < sides[1]):
            found = named_pairs(keys, _marked(usual, stems))
        for stem in stems if not found else ():
            if len(twins := named(keys, [stem, f"{stem}1"])) == 2:  # Visitor, PTS, Home, PTS
                found.append((min(twins), max(twins)) if sides[0] < sides[1] else (max(twins), min(twins)))
        if found:
            return found
    is_bare = len(keys) == 4 and step == 1  # among more columns, these are mostly a season's record
    return named_pairs(keys, [("wins", "losses")] * is_bare)


def names_rank(name: str) -> bool:
    return bool(RANK.search(spaced(name)))


def better(name: str) -> str | None:
    """The value of --better that a header hints at.

    >>> [better(name) for name in ("system1rank", "Zeit A", "BLEU ↑", "full time goals")]
    ['low', 'low', 'high', None]
    """
    words = re.sub(r"(?<!\b[fr])\d+", " ", spaced(name))
    if "↑" in name or "↓" in name:
        return "high" if "↑" in name else "low"
    if names_rank(name):
        return "high" if " points " in words or "@" in name or SAYS_HIGH.search(name) else "low"
    if MORE_IS_BETTER.search(words):
        return "high"
    return "low" if LESS_IS_BETTER.search(words) and not PART_OF_GAME.search(words) else None


def surely_better(name: str) -> str | None:
    """The same, where the header leaves no doubt. A time or a cost may be one to maximise.

    >>> [surely_better(name) for name in ("Rank", "test error", "BLEU ↑", "survival time", "accuracy drop")]
    ['low', 'low', 'high', None, None]
    """
    words = spaced(re.sub(r"(?<=[a-z]{2})\d+", " ", name))
    found = [names_rank(name), ERRORS.search(words), MORE_IS_BETTER.search(words)]
    if found[0] and better(name) == "high":
        return None
    is_sure = "↑" in name or "↓" in name or (sum(map(bool, found)) == 1 and not TURNS_ROUND.search(words))
    return better(name) if is_sure else None


def names_list(name: str) -> bool:
    """Whether a header speaks of a voter or a task, as "judge 3" and "dataset" do."""
    return bool(VOTER_OR_TASK.search(spaced(re.sub(r"\d+|(?i:id|name)$", " ", name))))


def names_item(name: str) -> bool:
    """Whether a header speaks of what is ranked, as "method" and "candidate 2" do."""
    return bool(ITEM.search(spaced(re.sub(r"\d+|(?i:id|name)$", " ", name))))


def names_one_of(name: str, others: Iterable[str]) -> bool:
    """Whether a column is about one item or list, as "SVM" is, or "Judge 1" beside "Judge 2"."""
    first, *rest = (re.sub(r"\d+", " ", spaced(each)).split()[:1] for each in (name, *others))
    return first in rest or bool(WELL_KNOWN.search(spaced(name)))


def names_score(name: str) -> bool:
    return bool(SCORE.search(spaced(name)))


def names_spread(name: str) -> bool:
    """Whether a header speaks of how much another column varies, as "acc_stderr" does."""
    return bool(SPREAD.search(spaced(name)))


def is_league_table(keys: Sequence[str]) -> bool:
    return len({*keys} & RECORD) > 1


def twins(keys: Sequence[str], sides: Pair, columns: Collection[int]) -> list[Pair]:
    """The pairs of columns whose headers differ as those of the sides do, in any language, each in the sides' order."""
    found: list[Pair] = []
    free = [column for column in sorted(columns) if keys[column]]
    place = {keys[column]: column for column in free}
    for ours, theirs in differences(keys, sides):
        for column in list(free):
            name = keys[column]
            starts = (match.start() for match in re.finditer(re.escape(ours), name))
            others = (place.get(name[:at] + theirs + name[at + len(ours) :]) for at in starts)
            other = next((c for c in others if c != column and c in free), None)
            if other is not None and column in free:
                found.append((column, other))
                free = [c for c in free if c not in (column, other)]
    for column in free:  # Visitor, PTS, Home, PTS
        if column < (other := place[keys[column]]):
            found.append((column, other) if sides[0] < sides[1] else (other, column))
    return found


def neighbours(sides: Pair, columns: Collection[int]) -> list[Pair]:
    """The columns that stand side by side, in pairs, each in the order of the sides."""
    found: list[Pair] = []
    for a, b in pairwise(sorted(columns)):
        if b == a + 1 and not (found and a in found[-1]):
            found.append((a, b) if sides[0] < sides[1] else (b, a))
    return found


@lru_cache(maxsize=2**15)
def is_total(name: str) -> bool:
    return folded(name).rstrip(":") in TOTALS
