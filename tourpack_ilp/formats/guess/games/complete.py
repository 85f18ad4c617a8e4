"""From the columns of sides and outcomes to a whole layout of games, and the doubts about it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.games import counts_in
from tourpack_ilp.formats.apply.played import Played, check, played_in
from tourpack_ilp.formats.grid.roles import Role, is_vacant, role_of
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.games.counts import count_column, possible_counts
from tourpack_ilp.formats.guess.games.draft import Draft
from tourpack_ilp.formats.guess.games.marks import own_marks
from tourpack_ilp.formats.guess.games.outcomes import explicit
from tourpack_ilp.formats.guess.games.readings import decided_by, rival_doubts
from tourpack_ilp.formats.guess.games.rivals import rivals
from tourpack_ilp.formats.guess.tables import Guess, skipped
from tourpack_ilp.formats.guess.unaccounted import Account, questions_on
from tourpack_ilp.formats.layouts import NONE, THEN, Step
from tourpack_ilp.formats.questions import Offer, question, quoted
from tourpack_ilp.formats.records import ReadOptions, one_of, shown
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import folded, untagged
from tourpack_ilp.formats.text.outcomes import Outcome


def completed(source: Findings, grid: Grid, draft: Draft, options: ReadOptions) -> Guess:
    table, decimal, usual = draft.table, options.decimal, grid.usual_decimal
    _, *later = (options.scores or options.result or options.winner or options.loser or "").split(THEN)
    lower_wins = one_of("--better", options.better or "high", ("high", "low")) == "low"
    draft = replace(draft, then=tuple(Step.parsed(table, text) for text in later), lower_wins=lower_wins)
    draft = replace(draft, weight=count_column(draft, options))
    games = played_in(grid, table, draft, options.where, partial(_watched, draft, options, usual))
    totals = [row for row in games.odd if not options.skip and any(map(headers.is_total, row[1]))]
    draft = replace(draft, header=table.header, skip=skipped(grid, table, (line for line, _ in totals)))
    with source.on_trial() as trial:
        check(trial, table, draft, games, options.where)
        _refuse_second_header(trial, draft, games)
        layout, found = explicit(trial, draft, games, decimal, usual)
    for line, cells in totals:
        source.note(line, f"left out, as it names no two sides: {shown(' '.join(filled(cells)))}")
    _note_guesses(source, draft, layout, games)
    count = options.count or _count(draft, games, found, options)
    layout, doubts = replace(layout, count=count, format="edges" if count == "arcs" else "results"), []
    if not options.names_outcome and options.format != "edges":
        first = "--format edges" if count == "arcs" and grid.separator else draft.offer()
        doubts += rival_doubts(draft, games, found, first, decimal, usual)
    if draft.weight is None and not options.weight and (options.weighted or count != "arcs"):
        doubts += decided_by(Offer("", f"--weight {NONE}"), list(_counters(draft, games, found, decimal, usual)))
    if count.startswith("wins") and options.weight == NONE and options.better and not options.count:
        offers = Offer("If they add up", f"--count {count}"), Offer("If each row is one game", "--count games")
        doubts.append(question("the scores may be numbers of wins", *offers, line=table.line))
    compared = draft.scores * (draft.result is None)
    account = Account(table, draft.offer(), draft.sides, compared, draft.columns, remarks=grid.remarks(table.line))
    return Guess(layout, [*doubts, *questions_on(account, options)])


def _watched(layout: Draft, options: ReadOptions, usual: str | None, sample: Played) -> set[int]:
    """The columns that could decide a game by the first rows, and those that say too little there to tell."""
    try:
        _, found = explicit(Findings(), layout, sample, options.decimal, usual)
    except InputError:
        return set(sample.cells)
    quiet = (
        column
        for column, cells in sample.cells.items()
        if 5 * sum(map(is_vacant, cells)) >= 4 * len(cells)
        or (len(set(cells)) <= 3 and role_of(cells) is not Role.FLAG)
    )
    suspects = (column for rival in rivals(layout, sample, found) for column in rival.columns)
    return {*quiet, *suspects, *possible_counts(layout, sample, found)}


def _refuse_second_header(source: Findings, draft: Draft, games: Played) -> None:
    titles = {folded(draft.table.names[side]) for side in draft.sides}
    again = [line for name, line in games.mentions.items() if len(name) > 2 and folded(name) in titles]
    if len(again) > len(set(again)):
        cause = "a second header, unlike the first: put each table in a file of its own"
        source.fault(max(again, key=again.count), cause)


def _note_guesses(source: Findings, draft: Draft, layout: Draft, games: Played) -> None:
    """A column of names may as well say who lost or who served, and one of scores may be those at half time."""
    table, column = draft.table, next(iter(draft.first_step.columns), 0)
    title, name = table.title(column), quoted(table.reference(column))
    if draft.is_guessed:
        taken, other = ("loser", "winner") if draft.names_loser else ("winner", "loser")
        what = f"name the {taken}: confirm it with --{taken}, or use --{other}"
        what = f"hold the final score: confirm it with --scores {name}" if draft.scores else what
        source.note(table.line, f"the column {shown(title)} is taken to {what}")
    if layout.words == ("1", "2", "0") != draft.words and ("1", "2") not in own_marks(draft):
        from_zero = replace(draft, words=("0", "1", "2")).offer()
        source.note(table.line, f"0 in {title} is taken for a draw. If 2 is the draw, use {from_zero}")


def _count(draft: Draft, games: Played, found: list[Outcome], options: ReadOptions) -> str:
    """The value of --count."""
    if draft.is_edge_list and not options.weight:
        return "arcs"
    table = draft.table
    are_wins = headers.are_win_counts([table.names[c] for c in draft.scores]) and not (draft.then or draft.lower_wins)
    may_be_twice = not draft.is_plain and headers.is_one_sided(table, draft.sides)
    is_twice = may_be_twice and _is_mirrored(draft, games, found, are_wins)
    return ("wins" if are_wins else "games") + "/2" * is_twice


def _is_mirrored(draft: Draft, games: Played, found: list[Outcome], are_wins: bool) -> bool:
    """Whether a table of teams and their opponents has each game twice."""
    stem = {name: folded(untagged(name)) for name in games.mentions}.__getitem__
    firsts, seconds = (map(stem, games.cells[side]) for side in draft.sides)
    ours, theirs = (games.cells[c] for c in draft.scores) if are_wins else (found, [won and -won for won in found])
    weights = [""] * len(found) if draft.weight is None else games.cells[draft.weight]
    seen = Counter(zip(firsts, seconds, ours, theirs, weights, strict=True))
    return all(seen[v, u, b, a, weight] == rows for (u, v, a, b, weight), rows in seen.items())


def _counters(
    draft: Draft, games: Played, found: list[Outcome], decimal: str | None, usual: str | None
) -> Iterator[tuple[str, int | None, Offer]]:
    for column in possible_counts(draft, games, found):
        title = draft.table.title(column)
        try:
            counts = counts_in(trial := Findings(), games, column, decimal, usual)
            trial.stop_at_faults()
            if set(counts) != {1}:
                yield title, None, Offer("", f"--weight {draft.table.references([column])}")
        except InputError as error:
            remark = f"{title} may be a number of games, but on line {error.line} {error.cause} (see --weight)"
            yield title, error.line, Offer(remark)
