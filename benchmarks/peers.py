"""Other exact solvers for τ, which prove nothing. Each takes n, and a row of tail, head and weight for each arc."""

import time
from collections.abc import Callable
from contextlib import ExitStack
from itertools import combinations
from multiprocessing import TimeoutError, get_context
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.measure import LIMIT, timed

Arcs = NDArray[np.int64]
Peer = Callable[[int, Arcs], int]


def peers_side_by_side(peers: list[Peer], n: int, arcs: Arcs) -> list[tuple[int, float] | None]:
    """Each peer's τ and seconds, on a core each. None for one that does not finish within the limit."""
    answers: list[tuple[int, float] | None] = []
    with ExitStack() as pools:
        runs = [
            pools.enter_context(get_context("spawn").Pool(1)).apply_async(_timed, [peer, n, arcs]) for peer in peers
        ]
        end = time.monotonic() + LIMIT + 2
        for running in runs:
            try:
                tau, seconds = running.get(max(0.0, end - time.monotonic()))
                answers.append((tau, seconds) if seconds <= LIMIT else None)
            except TimeoutError:
                answers.append(None)
    return answers


def _timed(peer: Peer, n: int, arcs: Arcs) -> tuple[int, float]:
    peer(3, np.array([(0, 1, 1), (1, 2, 1), (2, 0, 1)]))  # to load it
    return timed(peer, n, arcs)


def by_igraph(n: int, arcs: Arcs) -> int:
    import igraph

    weights = arcs[:, 2]
    peer = igraph.Graph(n=n, edges=arcs[:, :2].tolist(), directed=True)
    cut = peer.feedback_arc_set(weights=weights.tolist() if weights.max() > 1 else None, method="ip")
    return int(weights[cut].sum())


def by_highs(n: int, arcs: Arcs) -> int:
    """x(u, v) puts u before v, for u < v, and 0 ≤ x(u, v) + x(v, w) − x(u, w) ≤ 1."""
    margins, column = np.zeros((n, n), np.int64), np.zeros((n, n), np.int32)
    margins[arcs[:, 0], arcs[:, 1]] = arcs[:, 2]
    pairs = np.triu_indices(n, 1)
    column[pairs] = np.arange(len(pairs[0]))
    u, v, w = np.fromiter(combinations(range(n), 3), np.dtype((np.int64, 3))).T
    entries, rows = np.column_stack([column[u, v], column[v, w], column[u, w]]).ravel(), len(u)
    highs = _binary_model((margins.T - margins)[pairs])
    starts = np.arange(0, 3 * rows, 3, dtype=np.int32)
    highs.addRows(rows, np.zeros(rows), np.ones(rows), 3 * rows, starts, entries, np.tile([1.0, 1.0, -1.0], rows))
    return _optimum(highs) + int(margins[pairs].sum())


def by_lazy_highs(n: int, arcs: Arcs) -> int:
    """A variable for each arc. Each solution adds a row for a shortest cycle through each arc that is still on one."""
    import igraph

    highs, kept, tau = _binary_model(arcs[:, 2]), np.arange(len(arcs)), 0
    while True:
        rest = igraph.Graph(n=n, edges=arcs[kept, :2].tolist(), directed=True)
        component = rest.connected_components("strong").membership
        cycles = {
            frozenset([arc, *rest.get_shortest_path(v, u, output="epath")])
            for arc, (u, v) in enumerate(rest.get_edgelist())
            if component[u] == component[v]
        }
        if not cycles:
            return tau
        for cycle in cycles:
            highs.addRow(1, np.inf, len(cycle), kept[list(cycle)].astype(np.int32), np.ones(len(cycle)))
        tau = _optimum(highs)
        kept = np.flatnonzero(np.array(highs.getSolution().col_value) < 0.5)


def _binary_model(costs: NDArray[np.int64]) -> Any:
    import highspy

    count, columns = len(costs), np.arange(len(costs), dtype=np.int32)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, costs.astype(float))
    highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
    return highs


def _optimum(highs: Any) -> int:
    import highspy

    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(float(highs.getObjectiveValue()))
