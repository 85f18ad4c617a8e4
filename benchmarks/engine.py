"""`solve` on generated tournaments. Every time includes the checker."""

import json
import os
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path
from unittest.mock import patch

from benchmarks.measure import LIMIT, ROOT, Row, command, timed
from tourpack_ilp import api
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.graph import Graph, cycle_arcs


def run() -> Iterator[Row]:
    command("solve", ROOT / "instances" / "hard" / "lp-gap-10a.txt")  # fills the cache of compiled code
    yield from _commands()  # before this process grows, since a child's peak memory starts at its parent's
    yield _first_run()
    yield _against_plain_model()
    for n, count in ((30, 100), (40, 20), (50, 20), (100, 10)):
        yield f"random n = {n}", _many(list(generate("random", n, count)))
    yield "3 voters, n = 120", _many(list(generate("voters", 120, 20, voters=3)))
    for family, n in (("carousel", 31), ("carousel", 101), ("paley", 31), ("banded", 500)):
        solution, seconds = timed(api.solve, next(generate(family, n, shuffle=True)), time_limit=LIMIT)
        yield f"{family} n = {n}, shuffled", f"ν = {solution.nu} in {seconds:.2f} s"


def _commands() -> Iterator[Row]:
    small = ROOT / "instances" / "hard" / "lp-gap-10a.txt"
    for work, arguments in (
        ("`tourpack --help`", ["--help"]),
        ("`tourpack solve` on 10 vertices, with a split", ["solve", small]),
    ):
        seconds = statistics.median(command(*arguments)[1] for _ in range(9))
        yield work, f"{seconds:.2f} s (median of 9)"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "upsets.d6"
        path.write_text(next(generate("upsets", 2000, shuffle=True, upsets=1000)).digraph6())
        output, seconds, megabytes = command("solve", path, "--json")
    nu = json.loads(output)["nu"]
    work = "`tourpack solve` on shuffled n = 2,000 with 1,000 upsets"
    yield (
        work,
        f"{nu['lower']} ≤ ν ≤ {nu['upper']} in {seconds:.1f} s and {megabytes} MB",
    )


def _first_run() -> Row:
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, NUMBA_CACHE_DIR=folder):
        path = Path(folder) / "five.txt"
        path.write_text("1100110111\n")
        first, later = (command("audit", path)[1] for _ in range(2))
        hard = command("solve", ROOT / "instances" / "hard" / "lp-gap-10a.txt")[1]
    measured = f"{first:.1f} s against {later:.1f} s; a first `solve` with a split takes {hard:.0f} s"
    return "the first `tourpack audit` of 5 vertices, against the second", measured


def _many(graphs: list[Graph]) -> str:
    runs, count = [timed(api.solve, graph, time_limit=LIMIT) for graph in graphs], len(graphs)
    times = [seconds for solution, seconds in runs if solution.nu.exact]
    measured = f"{len(times)} of {count} certified optimal"
    if times:
        measured += f", median {statistics.median(times):.2f} s, slowest {max(times):.2f} s"
    if len(times) < count:
        measured += f"; the others have a gap of {max(s.nu.upper - s.nu.lower for s, _ in runs)} at most"
    return measured


def _against_plain_model() -> Row:
    api.warm_up()
    graphs = list(generate("random", 12, 500))
    solutions, seconds = timed(lambda: [api.solve(graph) for graph in graphs])
    plain, plain_seconds = timed(lambda: [_plain_model(graph) for graph in graphs[:5]])
    assert plain == [solution.nu.lower for solution in solutions[:5]]
    assert all(solution.nu.exact for solution in solutions)
    ours, theirs = seconds / len(graphs), plain_seconds / len(plain)
    measured = (
        f"{theirs / ours:,.0f}× faster: {ours * 1000:.1f} ms each over 500, against {theirs:.1f} s over the first 5"
    )
    return "random n = 12, against a plain CP-SAT model over all cycles", measured


def _plain_model(graph: Graph) -> int:
    import networkx as nx
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    chosen, users = [], dict[tuple[int, int], list[cp_model.IntVar]]()
    for cycle in nx.simple_cycles(nx.DiGraph(graph.arcs())):
        chosen.append(model.new_bool_var(""))
        for arc in cycle_arcs(cycle):
            users.setdefault(arc, []).append(chosen[-1])
    for variables in users.values():
        model.add_at_most_one(variables)
    model.maximize(cp_model.LinearExpr.sum(chosen))
    solver = cp_model.CpSolver()
    assert solver.solve(model) == cp_model.OPTIMAL
    return round(solver.objective_value)
