"""Windows on a ranking: parts of the graph that can be ranked anew while the rest keeps its cost.

So if a window can be ranked for less than our ranking pays there, that ranking is not a best one.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tourpack_ilp.harness.audit.margins import Margins

_RUNS = 40  # that are tried: in a graph with few arcs, many hold no cycle
_LEAST_PLACES, _MOST_PLACES = 12, 600
_RUN_UPSETS = 35  # a run grows while it has fewer. Each then takes some milliseconds.
_FREED_UPSETS = (8, 2, 1) * 4  # with more, the strong component soon has every vertex


@dataclass(frozen=True)
class TauWindow:
    """The subgraph of `margins` on the vertices of `order`, for which our ranking pays `cost`."""

    margins: Margins
    order: Sequence[int]
    cost: int
    title: str


def runs(margins: Margins, order: Sequence[int], rng: random.Random) -> Iterator[TauWindow]:
    """Consecutive places, to reorder which changes no other pair. Each run grows upwards from an upset's winner."""
    graph, winners, above = margins.graph, [], 0
    for place, v in enumerate(order):
        winners += [place] * bool(graph.out[v] & above)
        above |= 1 << v
    most = min(len(order), _MOST_PLACES)
    for last in rng.sample(winners, min(len(winners), _RUNS)):
        first, end, inside, upsets = last, last + 1, 1 << order[last], 0
        while end - first < most and (upsets < _RUN_UPSETS or end - first < _LEAST_PLACES):
            if first:
                first -= 1
                v, against = order[first], graph.into[order[first]]
            else:
                v, against = order[end], graph.out[order[end]]
                end += 1
            upsets += (against & inside).bit_count()
            inside |= 1 << v
        cost = int(np.tril(margins.among(order[first:end])).sum())
        yield TauWindow(margins, order[first:end], cost, f"the places {first + 1} to {end} of our ranking")


def freed_upsets(margins: Margins, order: Sequence[int], rng: random.Random) -> Iterator[TauWindow]:
    """For a graph whose cycles are too long for a run: some upsets with all forward arcs. The other upsets stay cut."""
    upsets = margins.graph.back_arcs(order)
    for count in _FREED_UPSETS:
        first = rng.randint(0, max(0, len(upsets) - count))
        freed, cut = upsets[first : first + count], upsets[:first] + upsets[first + count :]
        cost = sum(int(margins.among(upset).sum()) for upset in freed)
        title = f"the graph without the upsets of our ranking other than {freed}"
        yield TauWindow(replace(margins, graph=margins.graph.without(cut)), order, cost, title)
