"""`fas`, with its proofs, beside igraph's exact method and a plain HiGHS model with all triangle rows."""

import json
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import combinations
from multiprocessing import TimeoutError, get_context
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benchmarks.measure import DATA, NO_DATA, Row, outside_files, timed
from tourpack_ilp import Bounds, Graph, Ranking, api, read
from tourpack_ilp.certificate import whole_weights

HEADINGS = "instance", "n", "τ", "seconds", "certificate", "igraph", "HiGHS"
LIMIT = 60

Weights = NDArray[np.int64]


def run() -> Iterator[Row]:
    if DATA is None:
        yield "`fas`", NO_DATA
        return
    api.warm_up()
    warnings.filterwarnings("ignore", ".*on the diagonal")
    weighted = outside_files("weighted")
    targets = [path for path, row in weighted.items() if row["group"] == "target"]
    yield from _beside_peers(list(outside_files("tau")), weighted=False)
    yield from _beside_peers(targets, weighted=True)
    for path in weighted:
        if path not in targets:
            yield _ours(path, read(path, weighted=True), weighted=True)[0]
    for path, row in outside_files().items():
        if int(row["n"]) > 100 and not row["tau"] and path.stem not in [known.stem for known in outside_files("tau")]:
            yield _ours(path, read(path, ties="drop"), weighted=False)[0]


def _ours(path: Path, graph: Graph, *, weighted: bool) -> tuple[Row, Ranking, float]:
    ranking, seconds = timed(api.fas, graph, weighted=weighted, time_limit=LIMIT)
    size = len(json.dumps(ranking.certificate, separators=(",", ":"))) / 1000
    tau = f"{ranking.tau}" + " (not certified)" * (not ranking.certified)
    return (path.stem, str(graph.n), tau, f"{seconds:.2f}", f"{size:,.0f} kB"), ranking, seconds


def _beside_peers(paths: list[Path], *, weighted: bool) -> Iterator[Row]:
    """A peer that does not finish counts with its time limit, so the ratio is a lower bound."""
    ours, theirs = 0.0, np.zeros(2)
    for path in paths:
        graph = read(path, ties="drop", weighted=weighted)
        row, ranking, seconds = _ours(path, graph, weighted=weighted)
        answers = _peers(_matrix(graph) if weighted else graph.matrix().astype(np.int64))
        assert all(Bounds(tau, tau).overlaps(ranking.tau) for tau, _ in filter(None, answers)), (path, answers)
        yield *row, *(f"{answer[1]:.2f}" if answer else f"over {LIMIT}" for answer in answers)
        ours, theirs = ours + seconds, theirs + [answer[1] if answer else LIMIT for answer in answers]
    totals = (f"**{seconds:.0f}: {seconds / ours:.0f}×**" for seconds in theirs)
    yield f"**all {len(paths)}**", "", "", f"**{ours:.1f}**", "", *totals


def _matrix(graph: Graph) -> Weights:
    matrix = np.zeros((graph.n, graph.n), np.int64)
    for u, v, weight in whole_weights(graph).entries:
        matrix[u, v] = weight
    return matrix


def _peers(weights: Weights) -> list[tuple[int, float] | None]:
    """Each peer's τ and seconds, on a core each. They are given the margins, as our own search is."""
    margins, floor = np.maximum(weights - weights.T, 0), int(np.minimum(weights, weights.T).sum()) // 2
    answers: list[tuple[int, float] | None] = []
    with ExitStack() as pools:
        runs = [
            pools.enter_context(get_context("spawn").Pool(1)).apply_async(_timed, [peer, margins])
            for peer in (_by_igraph, _by_highs)
        ]
        end = time.monotonic() + LIMIT + 2
        for running in runs:
            try:
                tau, seconds = running.get(max(0.0, end - time.monotonic()))
                answers.append((floor + tau, seconds) if seconds <= LIMIT else None)
            except TimeoutError:
                answers.append(None)
    return answers


def _timed(peer: Callable[[Weights], int], margins: Weights) -> tuple[int, float]:
    peer(np.roll(np.eye(3, dtype=np.int64), 1, 0))  # to load it
    return timed(peer, margins)


def _by_igraph(margins: Weights) -> int:
    import igraph

    weights = margins[margins > 0]
    peer = igraph.Graph(n=len(margins), edges=np.argwhere(margins).tolist(), directed=True)
    arcs = peer.feedback_arc_set(weights=weights.tolist() if weights.max() > 1 else None, method="ip")
    return int(weights[arcs].sum())


def _by_highs(margins: Weights) -> int:
    """x(u, v) puts u before v, for u < v, and 0 ≤ x(u, v) + x(v, w) − x(u, w) ≤ 1."""
    import highspy

    n = len(margins)
    pairs, column = np.triu_indices(n, 1), np.zeros((n, n), np.int32)
    column[pairs] = columns = np.arange(count := len(pairs[0]), dtype=np.int32)
    u, v, w = np.fromiter(combinations(range(n), 3), np.dtype((np.int64, 3))).T
    entries, rows = np.column_stack([column[u, v], column[v, w], column[u, w]]).ravel(), len(u)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, (margins.T - margins)[pairs].astype(float))
    highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
    starts = np.arange(0, 3 * rows, 3, dtype=np.int32)
    highs.addRows(rows, np.zeros(rows), np.ones(rows), 3 * rows, starts, entries, np.tile([1.0, 1.0, -1.0], rows))
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(float(highs.getObjectiveValue())) + int(margins[pairs].sum())
