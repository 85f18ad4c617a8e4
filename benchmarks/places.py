"""What `fas --places` costs beside τ alone, and how near to its time limit the command ends on large inputs."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import DATA, LIMIT, NO_DATA, Row, command, sparse_edge_list, timed
from tourpack_ilp import api, read


def run() -> Iterator[Row]:
    api.warm_up()
    if DATA is None:
        yield "places of two seasons", NO_DATA
    else:
        for name in ("premier-league-1516", "gpt4-comparisons"):
            for weighted in (False, True):
                yield _places(DATA / "results" / f"{name}.csv", weighted=weighted)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input.csv"
        np.savetxt(path, np.random.default_rng(0).integers(1, 10, (1000, 1000)) * (1 - np.eye(1000)) / 4, "%g", ",")
        yield _command("a million decimal weights", path, "--weighted")
        path.write_text(sparse_edge_list(10_000, 30_000, backwards=0.5))
        yield _command("10,000 vertices, 30,000 random arcs", path, "--ties", "drop")
        path.write_text(sparse_edge_list(10_000, 30_000, backwards=0.01))
        yield _command("the same, nearly acyclic, `--winners --places`", path, "--ties=drop", "--winners", "--places")


def _places(path: Path, *, weighted: bool) -> Row:
    graph = read(path, ties="drop")
    _, alone = timed(api.fas, graph, weighted=weighted)
    ranking, seconds = timed(api.fas, graph, weighted=weighted, places=True)
    exact = graph.n - len(ranking.open_places or ())
    size = len(json.dumps(ranking.certificate, separators=(",", ":"))) / 1000
    measured = f"{exact} of {graph.n} ranges exact in {seconds:.2f} s (τ alone: {alone:.2f} s), {size:,.0f} kB"
    return f"places of {path.stem}" + ", weighted" * weighted, measured


def _command(what: str, path: Path, *options: str) -> Row:
    output, seconds, megabytes = command("fas", path, "--time-limit", LIMIT, *options)
    assert "τ = " in output, output
    return f"`fas --time-limit {LIMIT:g}`: {what}", f"ends after {seconds:.1f} s, {megabytes} MB"
