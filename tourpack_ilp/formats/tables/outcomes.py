"""Who won each game of a results table."""

from collections.abc import Sequence
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.tables import headers
from tourpack_ilp.formats.tables.columns import Layout
from tourpack_ilp.formats.tables.headers import key
from tourpack_ilp.formats.tables.scores import compare_cell, is_date, is_unplayed, looks_like_score, why_not_a_score
from tourpack_ilp.formats.text.names import folded
from tourpack_ilp.formats.text.numbers import number, numbers
from tourpack_ilp.formats.text.source import Source

Outcome = int | None  # 1 the first side won, 0 a draw, −1 the second won, None not played
_UNKNOWN = 2

_DRAWS = {
    *("d", "x", "t", "=", "draw", "drawn", "tie", "tied", "level", "equal", "both", "neither", "same", "0.5"),
    *("tiebothbad", "bothbad", "bothgood", "remis", "unentschieden", "nul", "empate"),
}
_YES_NO = {
    **dict.fromkeys(("1", "true", "yes", "y", "t"), True),
    **dict.fromkeys(("0", "false", "no", "n", "f"), False),
}
_VIEWS = [("w", "l"), ("win", "loss"), ("win", "lose"), ("won", "lost")]


class Games(NamedTuple):
    """The rows that were picked, column by column."""

    lines: Sequence[int]
    cells: dict[int, list[str]]


class _Vocabulary(NamedTuple):
    """One way to read a result column. Without words, it holds the name of the winner."""

    words: dict[str, int]
    how: str
    by_position: bool = False


_BY_NAME = _Vocabulary({}, "it names the winner")


def outcomes(
    source: Source, layout: Layout, games: Games, decimal: str | None, usual: str | None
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
        return _from_results(source, layout, games, layout.result)
    else:
        found, how = [1] * len(games.lines), ""
    if layout.result is not None:
        source.stop_at_faults()
        _cross_check(source, layout, games, found, layout.result)
    if layout.draws is not None:
        drawn = {cell for cell in set(games.cells[layout.draws]) if _YES_NO.get(_word(cell), _word(cell) in _DRAWS)}
        found = [0 if cell in drawn else won for won, cell in zip(found, games.cells[layout.draws], strict=True)]
        how = "; ".join(filter(None, (how, f"draws {layout.table.title(layout.draws)}")))
    return found, how


def _guess(layout: Layout) -> str:
    """A column of names may as well say who lost or who served, and one of scores may be those at half time."""
    if layout.result is None:
        title = layout.table.title(layout.scores[0])
        return f'the column {shown(title)} is taken to hold the final score: confirm it with --scores "{title}"'
    title = layout.table.title(layout.result)
    return f"the column {shown(title)} is taken to name the winner: confirm it with --winner, or use --loser"


def _from_two_scores(
    source: Source, layout: Layout, games: Games, decimal: str | None, usual: str | None
) -> list[Outcome]:
    firsts, seconds = (games.cells[column] for column in layout.scores)
    value = numbers({*firsts, *seconds}, decimal, usual)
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


def _from_score_cells(source: Source, layout: Layout, games: Games) -> list[Outcome]:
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
    first, second = map(layout.table.title, layout.sides)
    if layout.sides[0] > layout.sides[1] and not layout.is_given:
        raise InputError(
            f"{second} stands before {first}, so it is open whose score comes first: "
            f'use --sides "{first},{second}" or --sides "{second},{first}"',
            line=layout.table.line,
        )


def _word(cell: str) -> str:
    value = number(cell.replace(",", "."))
    return f"{value.normalize():f}" if value is not None else key(cell) or cell


def _vocabularies(layout: Layout, column: int, used: set[str]) -> list[_Vocabulary]:
    table = layout.table
    first, second = map(table.title, layout.sides)
    if layout.words:
        a, b = map(_word, layout.words)
        return [_Vocabulary({"0": 0, a: 1, b: -1}, f"{layout.words[0]} is a win for {first}")]
    own = [*headers.marks_of(table.keys, layout.sides), (key(first), key(second))]
    own += [(a[0], b[0]) for a, b in own if a[:1].isalpha() and b[:1].isalpha() and a[0] != b[0]]
    usual = [("home", "away"), ("h", "a"), ("left", "right"), ("first", "second"), ("a", "b"), ("white", "black")]
    usual += [("modela", "modelb"), ("1", "2"), (">", "<"), *_VIEWS]
    signs = [("1", "-1"), ("1", "0")] + [("0", "1")] * (table.keys[column] not in ("result", "outcome", "score"))
    if headers.is_against_convention(table.keys, layout.sides):
        usual = [*((b, a) for a, b in usual[:7]), *_VIEWS]
    found = [_BY_NAME]
    for a, b in dict.fromkeys(own + usual + signs):
        words = {f"{word}{end}": won for word, won in ((a, 1), (b, -1)) for end in ("", "win", "wins", "won")}
        if a in used and b in used:  # 0 is a draw beside 1 and 2, but not beside 1 alone
            words.setdefault("0", 0)
        found.append(_Vocabulary(words, f"{a} is a win for {first}", by_position=(a, b) not in own))
    return found


def _read_with(vocabulary: _Vocabulary, cell: str, first: str, second: str) -> Outcome:
    if not vocabulary.words:
        for tidy in (str, folded):
            if cell and tidy(cell) in (tidy(first), tidy(second)):
                return 1 if tidy(cell) == tidy(first) else -1
    if is_unplayed(cell):
        return None
    if looks_like_score(cell):
        return _UNKNOWN if (won := compare_cell(cell)) is None else won
    word = _word(cell)
    return vocabulary.words.get(word, 0 if word in _DRAWS else _UNKNOWN)


def _best_readings(layout: Layout, games: Games, column: int) -> list[tuple[_Vocabulary, list[Outcome]]]:
    """The vocabularies that leave the fewest cells unexplained, each with its outcomes."""
    cells, (firsts, seconds) = games.cells[column], (games.cells[side] for side in layout.sides)
    distinct, names = set(cells), {folded(name) for name in {*firsts, *seconds}}
    like_names = {cell for cell in distinct if folded(cell) in names}
    scores = set(filter(looks_like_score, distinct))
    best: list[tuple[_Vocabulary, list[Outcome]]] = []
    fewest = len(cells)
    for vocabulary in _vocabularies(layout, column, set(map(_word, distinct))):
        meaning = {cell: _read_with(vocabulary, cell, "", "") for cell in distinct}
        if vocabulary.words and best and not {1, -1} & {meaning[cell] for cell in distinct - scores}:
            continue
        if vocabulary.words:
            found = [meaning[cell] for cell in cells]
        else:
            rows = zip(cells, firsts, seconds, strict=True)
            found = [_read_with(vocabulary, *row) if row[0] in like_names else meaning[row[0]] for row in rows]
        if (unknown := found.count(_UNKNOWN)) < fewest:
            best, fewest = [], unknown
        if unknown == fewest and all(found != other for _, other in best):
            best.append((vocabulary, found))
    return best


def _from_results(source: Source, layout: Layout, games: Games, column: int) -> tuple[list[Outcome], str]:
    title, cells = layout.table.title(column), games.cells[column]
    readings = _best_readings(layout, games, column)
    vocabulary, found = readings[0]
    hint = f"Give the words for a win of each side as --result {title}=FIRST,SECOND, or use --winner for names."
    mostly_unknown = 2 * found.count(_UNKNOWN) > len(found)
    for line, won, cell, a, b in zip(games.lines, found, cells, *(games.cells[s] for s in layout.sides), strict=True):
        if won == _UNKNOWN and mostly_unknown and not is_date(cell):
            raise InputError(f"{_why_unknown(cell, a, b)}. {hint}", line=line)
        if won == _UNKNOWN:
            source.fault(line, _why_unknown(cell, a, b))
    source.stop_at_faults()
    if len(readings) > 1 and not (layout.holds_names and vocabulary is _BY_NAME):
        raise InputError(
            f"column {title} has two readings: {vocabulary.how}, or {readings[1][0].how}. {hint}",
            line=layout.table.line,
        )
    has_scores = any(map(looks_like_score, set(cells)))
    if has_scores or vocabulary.by_position:
        _check_order(layout)
    if layout.names_loser:
        return [won and -won for won in found], f"the loser in {title}"
    is_guess = vocabulary.by_position and not has_scores
    return found, f"result {title}" + f", where {vocabulary.how}" * is_guess


def _why_unknown(cell: str, first: str, second: str) -> str:
    if is_date(cell):
        return why_not_a_score(cell)
    return f"the winner {shown(cell)} is neither {shown(first)} nor {shown(second)}, nor a known word for a result"


def _cross_check(source: Source, layout: Layout, games: Games, by_score: list[Outcome], column: int) -> None:
    """Hold the result column against the scores. One that is mostly something else, such as a margin, is ignored."""
    table, cells = layout.table, games.cells[column]
    readings = [found for _, found in _best_readings(layout, games, column)]
    stated = max(readings, key=lambda found: sum(a == b for a, b in zip(found, by_score, strict=True)))
    if table.keys[column] not in headers.WINNERS and (
        table.is_numeric(column) or 2 * stated.count(_UNKNOWN) > len(cells)
    ):
        return
    choice = f'Choose with --scores "{",".join(map(table.title, layout.scores))}" or --result "{table.title(column)}".'
    sides = (games.cells[side] for side in layout.sides)
    for line, scored, won, cell, a, b in zip(games.lines, by_score, stated, cells, *sides, strict=True):
        if won == _UNKNOWN:
            source.fault(line, f"{_why_unknown(cell, a, b)}. {choice}")
        elif won is not None and won != scored:
            source.fault(line, f"the result {shown(cell)} does not agree with the score. {choice}")
