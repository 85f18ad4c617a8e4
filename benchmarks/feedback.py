"""`fas`, with its proofs, beside igraph's exact method and a plain HiGHS model with all triangle rows."""

import json
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import DATA, LIMIT, NO_DATA, Row, outside_files, timed
from benchmarks.peers import by_highs, by_igraph, peers_side_by_side
from tourpack_ilp import Bounds, Graph, Ranking, api, read
from tourpack_ilp.certificate import whole_weights

HEADINGS = "instance", "n", "τ", "seconds", "certificate", "igraph", "HiGHS"


def run() -> Iterator[Row]:
    if DATA is None:
        yield "`fas`", NO_DATA
        return
    api.warm_up()
    warnings.simplefilter("ignore")  # LOLIB's matrices have a diagonal
    targets = [path for path, row in outside_files("weighted").items() if row["group"] == "target"]
    yield from _beside_peers(list(outside_files("tau")), weighted=False)
    yield from _beside_peers(targets, weighted=True)


def our_row(path: Path, graph: Graph, *, weighted: bool) -> tuple[Row, Ranking, float]:
    ranking, seconds = timed(api.fas, graph, weighted=weighted, time_limit=LIMIT)
    size = len(json.dumps(ranking.certificate, separators=(",", ":"))) / 1000
    tau = f"{ranking.tau}" + " (not certified)" * (not ranking.certified)
    return (path.stem, str(graph.n), tau, f"{seconds:.2f}", f"{size:,.0f} kB"), ranking, seconds


def _beside_peers(paths: list[Path], *, weighted: bool) -> Iterator[Row]:
    """A peer that does not finish counts with its time limit, so the ratio is a lower bound."""
    ours, theirs = 0.0, np.zeros(2)
    for path in paths:
        graph = read(path, ties="drop", weighted=weighted)
        row, ranking, seconds = our_row(path, graph, weighted=weighted)
        answers = _peers(graph, weighted=weighted)
        assert all(Bounds(tau, tau).overlaps(ranking.tau) for tau, _ in filter(None, answers)), (path, answers)
        yield *row, *(f"{answer[1]:.2f}" if answer else f"over {LIMIT:g}" for answer in answers)
        ours, theirs = ours + seconds, theirs + [answer[1] if answer else LIMIT for answer in answers]
    totals = (f"**{seconds:.0f}: {seconds / ours:.0f}×**" for seconds in theirs)
    yield f"**all {len(paths)}**", "", "", f"**{ours:.1f}**", "", *totals


def _peers(graph: Graph, *, weighted: bool) -> list[tuple[int, float] | None]:
    """They are given the margins, as our own search is."""
    weights = np.zeros((graph.n, graph.n), np.int64)
    for u, v, weight in whole_weights(graph).entries if weighted else ((u, v, 1) for u, v in graph.arcs()):
        weights[u, v] = weight
    margins, floor = np.maximum(weights - weights.T, 0), int(np.minimum(weights, weights.T).sum()) // 2
    arcs = np.column_stack([np.argwhere(margins), margins[margins > 0]])
    answers = peers_side_by_side([by_igraph, by_highs], graph.n, arcs)
    return [answer and (floor + answer[0], answer[1]) for answer in answers]
