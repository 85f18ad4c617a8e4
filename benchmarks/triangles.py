"""`solve --triangles` beside a plain CP-SAT model over all triangles. Our times to the end include the checker."""

import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
from ortools.sat.python import cp_model

from benchmarks.measure import LIMIT, NO_DATA, Row, outside_files, timed
from tourpack_ilp import api
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.formats import read
from tourpack_ilp.graph import Graph, cycle_arcs
from tourpack_ilp.results import Bounds

HEADINGS = ("instances", "tourpack", "plain CP-SAT", "its time over ours, to bounds as good as its own")
COMPARED = 3  # of each batch of random tournaments, since CP-SAT may take the whole limit on each
LARGE = 1_000  # triangles: an outside file with more has a row of its own


class Run(NamedTuple):
    nu3: Bounds
    seconds: float
    history: tuple[tuple[Bounds, float], ...] = ()  # the bounds on the way, each with its seconds

    def seconds_to(self, goal: Bounds) -> float:
        """Until both bounds were as good as these. An optimum takes the whole run, and so includes the checker."""
        times = (seconds for seen, seconds in self.history if goal.lower <= seen.lower and seen.upper <= goal.upper)
        return self.seconds if goal.exact else next(times, self.seconds)


def run() -> Iterator[Row]:
    for family in ("random", "banded"):  # loads the compiled code
        _ours(next(generate(family, 50)))
    api.warm_up()
    for n in (20, 30, 50):
        yield _row(f"20 random, n = {n}", list(generate("random", n, 20)), COMPARED)
    files = {path: int(row["cyclic_triangles"]) for path, row in outside_files().items()}
    if small := [read(path, ties="drop") for path, triangles in files.items() if triangles <= LARGE]:
        yield _row(f"{len(small)} outside files with up to {LARGE:,} triangles", small, len(small))
    else:
        yield "outside files", NO_DATA, "", ""
    for path in (path for path, triangles in files.items() if triangles > LARGE):
        yield _row(f"{path.name}, {files[path]:,} triangles", [read(path, ties="drop")], 1)
    for family, n in (("random", 200), ("random", 1_000), ("upsets", 2_000), ("banded", 1_000)):
        yield f"{family}, n = {n:,}, shuffled", _described([_ours(next(generate(family, n, shuffle=True)))]), "", ""


def _row(name: str, graphs: list[Graph], compared: int) -> Row:
    ours, theirs = list(map(_ours, graphs)), list(map(_plain_model, graphs[:compared]))
    pairs = list(zip(ours, theirs, strict=False))
    assert all(one.nu3.overlaps(other.nu3) for one, other in pairs)
    if any(one.nu3.lower < other.nu3.lower or other.nu3.upper < one.nu3.upper for one, other in pairs):
        return name, _described(ours), _described(theirs), "not reached"
    ratio = sum(other.seconds for _, other in pairs) / sum(one.seconds_to(other.nu3) for one, other in pairs)
    return name, _described(ours), _described(theirs), f"{ratio:,.{int(ratio < 10)}f}"


def _described(runs: list[Run]) -> str:
    if len(runs) == 1:
        return f"ν₃ = {runs[0].nu3} in {runs[0].seconds:.1f} s"
    seconds, proved = [run.seconds for run in runs], sum(run.nu3.exact for run in runs)
    return f"{proved} of {len(runs)} optimal, median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s"


def _ours(graph: Graph) -> Run:
    history, start = [], time.perf_counter()

    def note(bounds: Bounds) -> None:
        history.append((bounds, time.perf_counter() - start))

    solution, seconds = timed(api.solve, graph, triangles=True, time_limit=LIMIT, progress=note)
    return Run(solution.nu, seconds, tuple(history))


def _plain_model(graph: Graph) -> Run:
    """With CP-SAT's default settings, on all cores. Only its search is timed."""
    model, chosen, users = cp_model.CpModel(), [], defaultdict(list)
    for triangle in nx.simple_cycles(nx.DiGraph(graph.arcs()), length_bound=3):
        chosen.append(model.new_bool_var(""))
        for arc in cycle_arcs(triangle):
            users[arc].append(chosen[-1])
    for variables in users.values():
        model.add_at_most_one(variables)
    model.maximize(cp_model.LinearExpr.sum(chosen))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = LIMIT
    status, seconds = timed(solver.solve, model)
    assert status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Run(Bounds(round(solver.objective_value), int(solver.best_objective_bound + 1e-6)), seconds)
