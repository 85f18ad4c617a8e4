"""`fas` on sparse graphs, beside igraph's exact method and HiGHS with cycles added lazily, and how its cost grows."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import DATA, LIMIT, NO_DATA, Row, command, outside_files, sparse_edge_list, timed
from benchmarks.peers import by_igraph, by_lazy_highs, peers_side_by_side
from tourpack_ilp import Bounds, api, read

HEADINGS = "instance", "n", "arcs", "τ", "seconds", "certificate", "igraph", "lazy HiGHS"


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:  # first, since a child's peak memory starts at its parent's
        yield from (_whole_command(Path(folder), n) for n in (1_000, 10_000))
    if DATA is None:
        yield "sparse files", NO_DATA
        return
    api.warm_up()
    for path in outside_files("sparse"):
        graph = read(path, ties="drop")
        ranking, seconds = timed(api.fas, graph, time_limit=LIMIT)
        size = len(json.dumps(ranking.certificate, separators=(",", ":"))) / 1000
        arcs = np.array([(u, v, 1) for u, v in graph.arcs()])
        answers = peers_side_by_side([by_igraph, by_lazy_highs], graph.n, arcs)
        assert all(Bounds(tau, tau).overlaps(ranking.tau) for tau, _ in filter(None, answers)), (path, answers)
        theirs = (f"{answer[1]:.2f}" if answer else f"over {LIMIT:g}" for answer in answers)
        yield path.stem, f"{graph.n:,}", f"{graph.m:,}", str(ranking.tau), f"{seconds:.2f}", f"{size:,.0f} kB", *theirs


def _whole_command(folder: Path, n: int) -> Row:
    path, certificate = folder / "arcs.csv", folder / "proof.jsonl"
    path.write_text(sparse_edge_list(n, 3 * n, backwards=0.02))
    arguments = "fas", path, "--ties=drop", "--json", "--certificate", certificate
    command(*arguments)  # fills the cache of compiled code
    output, seconds, megabytes = command(*arguments)
    tau = Bounds(*map(json.loads(output)["tau"].get, ("lower", "upper")))
    size = f"{certificate.stat().st_size / 1000:,.0f} kB"
    return f"the whole command, in {megabytes} MB", f"{n:,}", f"{3 * n:,}", str(tau), f"{seconds:.2f}", size, "", ""
