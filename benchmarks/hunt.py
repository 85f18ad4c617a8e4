"""The hunt, measured as a fuzzer is: on exact solvers with one planted fault each, and on right ones.

`python -m benchmarks.hunt [--jobs N] [--seconds S] [--seed S] [NAME...]` prints a row for each solver whose name holds
a NAME. The solvers in planted/ start from a good local search, as real ones do, which hides most faults.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.measure import ROOT
from tourpack_ilp import api
from tourpack_ilp.harness.regress.cases import Case
from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.replies import Problem
from tourpack_ilp.harness.regress.solvers import SolverLike, as_solver
from tourpack_ilp.harness.regress.suite import Plan, Suite

# Under the options that a user of such a solver would give.
RANKING_FAULTS = {
    "": (
        *("key-of-32-bits", "key-of-64-bits", "key-of-128-bits", "array-of-100", "hash-of-12-bits"),
        *("large-to-heuristic", "node-limit", "three-components", "thin-cut", "near-its-score", "winner-in-top-three"),
        *("bound-off-by-one", "bound-forgets-an-arc", "memo-without-cost", "strict-dominance", "thin-cut-by-score"),
    ),
    "--weighted": (
        "gain-of-lightest-arc",
        "relative-gap",
        "bound-in-a-float",
        "bound-in-32-bits",
        "twins-by-direction",
    ),
    "--digraph": ("bypass-a-fork", "bypass-drops-parallel-arc", "neighbours-have-an-arc", "bound-of-long-cycles"),
    "--weighted --digraph": ("bypass-keeps-first-weight",),
}
PACKING_FAULTS = {
    "": (
        *("triangles-only", "one-upset-each", "upset-is-always-used", "lone-triangle-is-safe"),
        *("bound-off-by-one", "visits-rounded-down", "key-of-64-cells", "key-of-32-vertices"),
        *("large-to-heuristic", "node-limit", "thin-cut"),
    ),
    "--digraph": ("up-to-4-arcs", "up-to-6-arcs"),
}
_EARLY_SECONDS = 10


@dataclass(frozen=True)
class Target:
    name: str
    solver: SolverLike
    problem: Problem
    options: str
    is_right: bool = False
    seed: int = 0


def igraph_exact(n: int, arcs: list[Any]) -> list[Any]:
    import igraph

    graph = igraph.Graph(n, [arc[:2] for arc in arcs], directed=True)
    return [arcs[i] for i in graph.feedback_arc_set([arc[2] for arc in arcs], method="ip")]


def targets(folder: Path) -> Iterator[Target]:
    ranking, packing = (_compiled(name, folder) for name in ("ranking", "packing"))
    for options, faults in RANKING_FAULTS.items():
        yield from (Target(f"τ {fault}", [ranking, fault], "fas", options) for fault in faults)
    for options, faults in PACKING_FAULTS.items():
        yield from (Target(f"ν {fault}", [packing, fault], "cycles", options) for fault in faults)
    yield Target("igraph's exact method", igraph_exact, "fas", "--weighted")
    brute_force = [sys.executable, "-S", str(ROOT / "reference" / "brute_force.py"), "--problem"]
    for seed, options in enumerate(("", "--weighted", "--digraph", "--weighted --digraph", ""), 1):
        unweighted = options.replace("--weighted", "").strip()
        yield Target("right τ", [ranking], "fas", options, True, seed)
        yield Target("right ν", [packing], "decide" if seed == 5 else "cycles", unweighted, True, seed)
        problem: Problem = ("cycles", "fas", "cycles", "fas", "triangles")[seed - 1]
        yield Target("right brute force", [*brute_force, problem], problem, options, True, seed)


def _compiled(name: str, folder: Path) -> str:
    source = ROOT / "benchmarks" / "planted" / f"{name}.cpp"
    subprocess.run(["c++", "-std=c++17", "-O2", "-o", folder / name, source], check=True)
    return str(folder / name)


def hunted(
    target: Target, seconds: float, seed: int, jobs: int | None, shrink_time: float
) -> tuple[Case | None, float, int]:
    """The first case that did not pass, the seconds until it was met, and the number of instances."""
    weighted, digraph = "--weighted" in target.options, "--digraph" in target.options
    judge = Judge(as_solver(target.solver, None), target.problem, seed=seed + target.seed, weighted=weighted)
    suite = Suite(judge, Plan(None, 0, shrink_time, None, False, digraph=digraph, hunt=seconds), jobs, None)
    start = time.monotonic()
    met, count = 0.0, 0
    with closing(suite.run(None)) as events:
        for count, case in enumerate(events, 1):
            if not isinstance(case, Case):
                raise case
            if case.verdict != "pass":  # it comes after shrinking, so the time is that of the case before it
                return case, met + case.seconds, count
            met = time.monotonic() - start
    return None, met, count


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[""])
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--shrink-time", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int)
    given = parser.parse_args()
    api.warm_up()
    print("| solver | options | verdict | seconds | instances | in | n | shrunk to |\n" + "|---" * 8 + "|")
    times, missed, blamed, right = [], 0, 0, 0
    with tempfile.TemporaryDirectory() as folder:
        for target in targets(Path(folder)):
            if not any(name in target.name for name in given.names):
                continue
            case, seconds, count = hunted(target, given.seconds, given.seed, given.jobs, given.shrink_time)
            if target.is_right:
                right, blamed = right + 1, blamed + bool(case)
            elif case:
                times.append(seconds)
            else:
                missed += 1
            verdict = case.verdict if case else "pass" if target.is_right else "missed"
            found = (case.name.partition("-upto")[0], case.n, case.shrunk and case.shrunk.n) if case else ("", "", "")
            options = f"{target.problem} {target.options}".strip() + f", seed {target.seed}" * target.is_right
            cells = (target.name, options, verdict, f"{seconds:.1f}", f"{count:,}", *found)
            print(f"| {' | '.join(map(str, cells))} |", flush=True)
    early = sum(seconds <= _EARLY_SECONDS for seconds in times)
    print(f"\nCaught {len(times)} of {len(times) + missed} faults, {early} of them within {_EARLY_SECONDS} s.")
    print(f"Right solvers were blamed in {blamed} of {right} hunts.")
    sys.exit(bool(blamed))


if __name__ == "__main__":
    main()
