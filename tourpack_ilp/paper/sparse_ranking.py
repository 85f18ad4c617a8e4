"""Recognising a sparse tournament: one with a ranking whose upsets share no vertex."""

from tourpack_ilp.graph import Graph, members

_Start = tuple[int, "_Start"] | None  # the first places of a ranking: its last vertex so far, and those before it


def sparse_ranking(tournament: Graph) -> list[int] | None:
    """A ranking in which no vertex is on two upsets, or None if there is none.

    The upsets at a vertex depend only on the set of vertices before it, so one start of a ranking is kept for each
    such set. A vertex on at most one upset stands within one place of its number of losses. So the sets of one size
    differ only in a short window, and there are few of them.

    >>> sparse_ranking(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]))
    [0, 1, 2]
    """
    out, into = tournament.out, tournament.into
    with_losses = [0] * (tournament.n + 1)
    for v in range(tournament.n):
        with_losses[into[v].bit_count()] |= 1 << v
    starts: dict[int, _Start] = {0: None}
    for place in range(tournament.n):
        due = with_losses[place - 1] if place else 0  # for these, this place is the last chance
        window = due | with_losses[place] | with_losses[place + 1]
        longer: dict[int, _Start] = {}
        for before, start in starts.items():
            for v in members(window & ~before):
                upsets = (out[v] & before) | (into[v] & ~before)
                if upsets.bit_count() <= 1 and not due & ~(before | 1 << v):
                    longer.setdefault(before | 1 << v, (v, start))
        if not longer:
            return None
        starts = longer
    return _listed(*starts.values())


def _listed(start: _Start) -> list[int]:
    order = []
    while start:
        v, start = start
        order.append(v)
    return order[::-1]
