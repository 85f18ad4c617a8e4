"""Whether a text holds adjacency lists. Most such files also fit an edge list or a matrix in part."""

import re
from collections import Counter
from itertools import islice, takewhile

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.adjacency import blocks_in, keyed, lists_in
from tourpack_ilp.formats.apply.edges import WITHOUT_MARKS, arc_cells, not_an_arc
from tourpack_ilp.formats.graphs.network import UNDIRECTED
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.guess.tables import Guess
from tourpack_ilp.formats.layouts import Layout, Ranges
from tourpack_ilp.formats.questions import AS_ADJACENCY, AS_CHOICES, Offer, QuestionError, question
from tourpack_ilp.formats.sizes import MAX_VERTICES, is_whole
from tourpack_ilp.formats.text.source import Source

_NETWORKX = re.compile(r"(?m)^# GMT \w{3} \w{3} ")  # the date above the lists that it writes
_AS_BLOCKS = Offer("If a vertex and its degree are followed by a line for each successor", "--format multiline-adjlist")
_AS_EDGES = Offer("If each line is an arc, perhaps with its weight", "--format edges")


def find(source: Source, grid: Grid) -> Guess | None:
    """Lists that fit in every detail are taken, but for a doubt where the lines could be arcs too."""
    is_told = source.suffix == ".adjlist" or bool(_NETWORKX.search(grid.comments))
    rows, found = [filled(cells) for _, cells in grid.head], Guess(Layout(format="adjlist"))
    if any(cells[: len(row)] != row for row, (_, cells) in zip(rows, grid.head, strict=True)):  # a gap
        return None
    counts = [*takewhile(lambda cells: len(cells) == 1 and is_whole(cells[0]), rows[:2])]
    may_be_arcs = all(map(arc_cells, rows[len(counts) :]))
    has_attributes = any(cells[-1].startswith("{") for cells in rows)
    if _are_blocks(grid, is_told=is_told, has_attributes=has_attributes):
        is_open = may_be_arcs and not (is_told or has_attributes)
        return Guess(Layout(format="multiline-adjlist"), [_doubt(_AS_BLOCKS)] * is_open)
    if is_told:
        return found
    have_keys = [bool(keyed(cells, grid)) for _, cells in grid.head]
    if any(have_keys):
        titles = Ranges.of(line for line, _ in grid.head[:1] if not have_keys[0])
        return _of_keyed(grid.without(titles), titles) if all(have_keys[1:]) and sum(have_keys) > 1 else None
    widest = max(map(len, rows))
    if (may_be_arcs and widest < 3) or not (lists := _lists(grid)):
        return None
    if not _share_names(lists) or not _are_mostly_listed(lists):
        return None
    if widest < 3:  # an edge list in which a name is missing looks the same
        line, cells = next(row for row in grid.head if len(filled(row[1])) == 1)
        raise question(not_an_arc(cells, line).cause, AS_ADJACENCY, line=line)
    if all(heads <= lists.keys() for heads in lists.values()):
        is_complete = all(len(heads - {tail}) == len(lists) - 1 for tail, heads in lists.items())  # ballots
        return None if is_complete else found._replace(doubts=[_doubt(AS_ADJACENCY)] * may_be_arcs)
    if not may_be_arcs and len(set(map(len, rows))) > 1 and grid.separator in " \t":
        raise question("the lines differ in length", AS_ADJACENCY, AS_CHOICES, line=grid.head[0][0])
    return None


def _doubt(ours: Offer) -> QuestionError:
    return question("this may be adjacency lists or an edge list", ours, _AS_EDGES)


def _lists(grid: Grid) -> dict[str, set[str]]:
    """The successors of each vertex. Nothing if one has two lines, a line names one twice, or most beat themselves."""
    lists: dict[str, set[str]] = {}
    for _, (tail, *heads) in lists_in(grid):
        if not tail or tail in lists or len(lists) > MAX_VERTICES or len(set(heads)) < len(heads):
            return {}
        lists[tail] = set(heads)
    return lists if 2 * sum(tail in heads for tail, heads in lists.items()) < len(lists) else {}


def _share_names(lists: dict[str, set[str]]) -> bool:
    """Whether each line with successors has a name that is on another line too, as a title has not."""
    mentions = Counter(name for tail, heads in lists.items() for name in {tail, *heads})
    return all(any(mentions[name] > 1 for name in (tail, *heads)) for tail, heads in lists.items() if heads)


def _are_mostly_listed(lists: dict[str, set[str]]) -> bool:
    """A vertex that beats none may lack its line."""
    heads = set().union(*lists.values())
    return 2 * len(heads & lists.keys()) >= len(heads) > 0


def _of_keyed(grid: Grid, titles: Ranges) -> Guess | None:
    """Before a colon may also stand a voter or a count, and after an arrow one head and a weight."""
    lists = _lists(grid)
    has_arrows, are_single = ":" not in "".join(grid.head[0][1]), all(len(heads) == 1 for heads in lists.values())
    if not lists.keys() & set().union(*lists.values()) or (
        are_single and all(arc_cells(cells) and cells[-1][-1] not in "]}" for _, cells in grid.head) and has_arrows
    ):
        return None
    is_closed = all(heads <= lists.keys() for heads in lists.values())
    if are_single or not (is_closed or (_are_mostly_listed(lists) and not has_arrows)):
        offer = AS_ADJACENCY._replace(options=f"--format adjlist --skip {titles}") if titles else AS_ADJACENCY
        raise question("these may be adjacency lists", offer, Offer(f"If not, {WITHOUT_MARKS}."), line=grid.head[0][0])
    return Guess(Layout(format="adjlist", skip=titles))


def _are_blocks(grid: Grid, *, is_told: bool, has_attributes: bool) -> bool:
    """Whether each vertex has one block, and each successor has one too, or else has attributes."""
    tails: list[str] = []
    heads: set[str] = set()
    try:
        for _, tail, head, _ in blocks_in(grid.rows()):
            if head == tail and not (is_told or has_attributes):
                return False
            heads.add(head) if head else tails.append(tail)
    except InputError:
        return False
    return bool(heads) and len(set(tails)) == len(tails) and (heads <= set(tails) or has_attributes)


def refuse_metis(source: Source, grid: Grid) -> None:
    """METIS has a line `n m`, and then line i lists the neighbours of i. So each of the m edges stands twice."""
    (start, first), rows = grid.head[0], []
    if not 2 <= len(first) <= 4 or not all(map(is_whole, first)) or not re.fullmatch("[01]{0,3}", "".join(first[2:3])):
        return
    n, (has_size, has_weights, step) = int(first[0]), map(int, "".join(first[2:3]).zfill(3))
    lead = has_size + has_weights * int((first[3:] or ["1"])[0])
    for text in islice(
        (text for text in islice(source.lines(), start, None) if text[:1] != "%"), min(n, MAX_VERTICES) + 1
    ):
        rows.append(text.split()[lead :: 1 + step])
    arcs = {(str(u), v) for u, heads in enumerate(rows, 1) for v in heads}
    if len(arcs) == 2 * int(first[1]) > 0 and not any(rows[n:]) and all((v, u) in arcs and u != v for u, v in arcs):
        may_be_arcs = len(first) == 2 and all(len(row) == 2 for row in rows)
        offers = [Offer("If the lines are arcs after all", "--format nm")] * may_be_arcs
        raise question(f"these are neighbour lists, as METIS has them: {UNDIRECTED}", *offers, line=start)
