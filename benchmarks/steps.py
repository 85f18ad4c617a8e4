"""What each step of the search earns: an instance on which it matters, with all steps and without that one.

Runs end after a fixed amount of work, so the figures do not depend on the machine.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from unittest.mock import patch

from benchmarks.measure import DATA, NO_DATA, ROOT, Row
from benchmarks.shapes import SHAPES
from tourpack_ilp import Graph, api, generate, read
from tourpack_ilp.engine import plan
from tourpack_ilp.engine.shared.job import Found, Job, Slices

HEADINGS = "step", "instance", "with all steps", "without it"
WORK = 2e9
NU, TAU = api.Goals(nu=True), api.Goals(tau=True)


def _cases() -> Iterator[tuple[str, str, Graph, api.Goals]]:
    yield "degrees", "random, n = 500", generate("random", 500), NU
    yield "narrow", "thin, n = 2,000", SHAPES["thin"](2_000), TAU
    yield "greedy", "bipartite, n = 1,000", generate("bipartite", 1_000), NU
    yield "walk", "banded, n = 6,000", generate("banded", 6_000), NU
    yield "climb", "random, n = 500", generate("random", 500), NU
    yield "anneal", "random, n = 500", generate("random", 500), TAU
    yield "lp", "3 voters, n = 60", generate("voters", 60), NU
    yield "decimate", "random, n = 100", generate("random", 100), NU
    yield "split", "lp-gap-80", read(ROOT / "instances" / "hard" / "lp-gap-80.txt"), NU
    yield "tree", "random, n = 28", generate("random", 28), TAU
    yield "recurrence", "Paley, n = 19", generate("paley", 19), TAU
    if DATA:
        yield "dive", "00010-00000001", read(DATA / "open" / "00010-00000001.soi", ties="drop"), NU
        yield "windows", "00046-00000003.soc", read(DATA / "open" / "00046-00000003.soc", ties="drop"), NU
        yield "anneal core", "dsip", read(DATA / "sparse" / "dsip.d", ties="drop"), TAU


def run() -> Iterator[Row]:
    for step, name, graph, goals in _cases():
        yield step, name, measured(graph, goals), measured(graph, goals, without=step)
    if DATA is None:
        yield "other steps", NO_DATA


def measured(graph: Graph, goals: api.Goals, without: str = "") -> str:
    """The bounds, and the work that went into them."""
    spent: list[int] = []

    def counted(run: Callable[[Job], Iterable[Found]]) -> Callable[[Job], Slices]:
        def slices(job: Job) -> Slices:
            for found in run(job):
                spent.append(found.work)
                yield found

        return slices

    def limited(step: plan.Step) -> plan.Step:
        return step._replace(run=counted(step.run), applies=lambda job: sum(spent) < WORK and step.applies(job))

    floor = tuple(step for step in plan.FLOOR if step.name != without)
    steps = tuple(limited(step) for step in plan.STEPS if step.name.removeprefix("second ") != without)
    with patch.multiple(plan, FLOOR=floor, STEPS=steps):
        proof = api.prove(graph, goals, time_limit=math.inf)
    work = sum(tally["work"] for tally in proof.tallies.values())
    return f"ν = {proof.evidence.nu}, {work / 1e9:.2f}" if goals.nu else f"τ = {proof.tau}, {work / 1e9:.2f}"
