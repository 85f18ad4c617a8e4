"""Cutting a part's ranking into stretches, its *windows*, whose packings are then bounded one by one.

A cycle that leaves its window has an upset between windows. So those upsets and the windows' bounds add up to a bound
on the part. Faults of the LP in several places then add up too, where one tree of cases would have to multiply them.
A window also has room for an LP where the part has not.
"""

import numpy as np

from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.engine.shared.part import Packing, Part
from tourpack_ilp.wins import Table

SHORTEST = 30  # vertices in a window


def cut(job: Job) -> Slices:
    """Where that loses nothing under the LP's prices. Without prices, into short ones that few upsets cross."""
    part, root = job.part, job.side.relaxation
    place, steps = np.argsort(part.order), np.zeros(part.n + 1)
    if isinstance(part.graph, Network):
        tails, heads = (ends[part.graph.upsets(part.order)] for ends in (part.graph.tails, part.graph.heads))
    else:
        tails, heads, _ = Table(part.graph).upsets(part.order)
    arcs = [(tails, heads, None), *([(root.network.tails, root.network.heads, -root.prices)] if root else [])]
    for tails, heads, weights in arcs:
        steps += np.bincount(np.minimum(place[tails], place[heads]) + 1, weights, part.n + 1)
        steps -= np.bincount(np.maximum(place[tails], place[heads]) + 1, weights, part.n + 1)
    losses, cuts = steps.cumsum(), [0]
    for at in range(SHORTEST, part.n - SHORTEST):
        if at >= cuts[-1] + SHORTEST and losses[at] < min(
            0.02 if root else 2.5, losses[at : at + SHORTEST].min() + 0.02
        ):
            cuts.append(at)
    is_of_use = len(cuts) > 1 and (root or np.diff(cuts, append=part.n).max() <= 30 * SHORTEST)
    windows = [_window(job, members) for members in np.split(part.order, cuts[1:])] if is_of_use else []
    yield Found(30 * part.m, windows=windows)


def _window(job: Job, members: np.ndarray) -> Packing:
    part, graph = job.part, job.part.graph
    own = graph.induced(members) if isinstance(graph, Network) else graph[np.ix_(members, members)]
    window = Part(part.names[members], own, part.rng)
    window.members, window.sides = members, [getattr(window, job.side.name)]
    window.tau_word = window.upsets  # so that no step looks for another ranking
    return window.sides[0]
