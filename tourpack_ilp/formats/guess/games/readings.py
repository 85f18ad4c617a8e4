"""The rivals of a layout, as candidates for the gate."""

from collections.abc import Sequence
from dataclasses import replace

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.played import Played
from tourpack_ilp.formats.grid.roles import Role, is_vacant, role_of
from tourpack_ilp.formats.guess.games.draft import Draft
from tourpack_ilp.formats.guess.games.outcomes import explicit, hinted
from tourpack_ilp.formats.guess.games.rivals import Rival, rivals
from tourpack_ilp.formats.layouts import Step
from tourpack_ilp.formats.questions import Offer, QuestionError, question, typed
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.outcomes import UNKNOWN, Outcome


def rival_doubts(
    layout: Draft, games: Played, found: list[Outcome], first: str, decimal: str | None, usual: str | None
) -> list[QuestionError]:
    """`first` selects the layout itself. A rival by which every game has the same outcome is none."""
    others, table = rivals(layout, games, found), layout.table
    layouts = [(rival.layout, rival.columns) for rival in others if rival.layout]
    base = replace(layout, result=None) if layout.scores else layout
    for chain in _chains(others, layout, games, found):
        layouts.append((replace(base, then=chain), tuple(column for step in chain for column in step.columns)))
    candidates: list[tuple[str, int | None, Offer]] = []
    for other, columns in layouts:
        titles = ", ".join(map(table.title, columns))
        try:
            _, theirs = explicit(trial := Findings(), other, games, decimal, usual)
            trial.stop_at_faults()
            candidates += [(titles, None, Offer("", other.offer()))] * (theirs != found)
        except InputError as error:
            cause = error.cause.partition("\n")[0].partition(". ")[0]
            line = error.line if error.line in games.lines else games.lines[0]
            candidates.append((titles, line, Offer(f"{titles} may decide games, but {cause}")))
    for rival in (rival for rival in others if rival.doubted):
        title, cells, row = table.title(rival.columns[0]), games.cells[rival.columns[0]], rival.doubted[0]
        remark = Offer(f"{title} may name a winner, with values such as {shown(cells[row])}")
        candidates.append((title, games.lines[row], _without(layout, rival, cells, found) if rival.voids else remark))
    return decided_by(Offer("", first), candidates)


def decided_by(ours: Offer, candidates: list[tuple[str, int | None, Offer]]) -> list[QuestionError]:
    """Each candidate comes with its columns, and with a line if no options read it."""
    titles = " or ".join(dict.fromkeys(title for title, _, _ in candidates))
    line = next((line for _, line, _ in candidates if line), None)
    doubt = question(f"games may be decided by {titles} too", ours, *(offer for *_, offer in candidates), line=line)
    return [doubt] * bool(candidates)


def _without(layout: Draft, rival: Rival, cells: list[str], found: list[Outcome]) -> Offer:
    void, column = set(rival.doubted), rival.columns[0]
    others = {cell for row, cell in enumerate(cells) if found[row] and row not in void}
    where = typed({"where": f"{layout.table.reference(column)}={others.pop()}"}) if len(others) == 1 else ""
    remark = f"nobody wins, as {layout.table.title(column)} is {shown(cells[min(void)])}"
    return Offer(remark + " (remove such rows)" * (not where), where)


def _chains(rivals: list[Rival], layout: Draft, games: Played, found: Sequence[Outcome]) -> list[tuple[Step, ...]]:
    """The steps that settle level games, without those that add nothing.

    A flag that is not set may mean a draw as well as a defeat. It is read both ways if nothing else tells.
    """
    steps = sorted(
        {rival.tie_break for rival in rivals if rival.tie_break}, key=lambda s: (-len(s.columns), s.words, s)
    )
    chain, level = [], {row for row, won in enumerate(found) if not won}
    for step in steps:
        sure = step._replace(words=tuple("" if is_vacant(text) else text for text in step.words))
        said = hinted(layout, games, sure)
        if decided := {row for row in level if said[row]}:
            chain.append(sure)
            level -= {row for row in decided if said[row] != UNKNOWN}
    flags = [rival for rival in rivals if role_of(games.cells[rival.columns[0]]) is Role.FLAG]
    both_ways = steps if len(steps) == 1 >= len(flags) and chain and chain != steps else []
    return [tuple(found) for found in (chain, both_ways) if found]
