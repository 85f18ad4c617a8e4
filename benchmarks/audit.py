"""How much of each audit runs on the whole graph, how often windows catch a packing that is one short, and sets."""

import json
import random
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.measure import DATA, NO_DATA, Row, command, outside_files
from tourpack_ilp import Audit, Bounds, audit, read
from tourpack_ilp.graph import Cycle, Graph, cycle_arcs
from tourpack_ilp.harness.audit.opinion_checks import Claim, on_windows
from tourpack_ilp.harness.audit.verdicts import Fault
from tourpack_ilp.harness.audit.windows import some_cycle
from tourpack_ilp.limits import Deadline
from tourpack_ilp.report.totals import Totals

_FROM_CYCLES = 30  # a smaller packing nearly fits in one window
_PLANTED = 5  # in each file, of each kind
_TRIANGLES_UP_TO = 200  # cycles: the files with no more are audited again with triangles
_SET = 1_000  # instances
_TRIES = 2_000  # to plant one


def run() -> Iterator[Row]:
    yield from _a_set()
    if DATA is None:
        yield "audits of the outside data", NO_DATA
        return
    audits = [audit(read(path, ties="drop")) for path in outside_files()]
    totals = Totals(audits)
    yield from _scopes(totals)
    yield f"all {len(audits)} files", totals.by_scope()
    few = Totals(audit(result.graph, triangles=True) for result in audits if result.nu.upper <= _TRIANGLES_UP_TO)
    yield from (row for row in _scopes(few) if row[0].startswith("`triangle"))
    closed = [result for result in audits if result.nu.exact]
    whole = sum("cp-sat" in result.passed_on("whole") for result in closed)
    yield "`cp-sat` on the whole where ν is closed", f"{whole} of {len(closed)}"
    yield from _catches([_claim(result) for result in closed if result.nu.lower >= _FROM_CYCLES])
    yield from _large_files()


def _scopes(totals: Totals) -> Iterator[Row]:
    for name, counts in totals.checks.items():
        yield f"`{name}`", ", ".join(f"{counts[column]} {column}" for column in totals.COLUMNS[:-1] if counts[column])


def _a_set() -> Iterator[Row]:
    """Whole commands in one process, into an empty store and then from it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "set.d6")
        path.write_text(command("generate", "random", "-n", 10, "--count", _SET)[0])
        first, second = (command("audit", path, "--jobs", 1, "--store", Path(folder, "store"))[1] for _ in range(2))
    yield (
        f"{_SET:,} random tournaments on 10 vertices",
        f"{first:.0f} s; again from the store, {second / first:.0%} of that",
    )


def _large_files() -> Iterator[Row]:
    """As a user runs them: the default limit, in a process of its own, with reading and start-up counted."""
    for folder, options in (("large", ["--ties", "drop"]), ("sparse", ["--digraph"])):
        for path in outside_files(folder):
            output, seconds, megabytes = command("audit", path, *options, "--jobs", 1, "--json")
            result = json.loads(output)
            ends = Counter(one["scope"] if one["verdict"] == "pass" else one["verdict"] for one in result["checks"])
            checks = ", ".join(f"{count} {end}" for end, count in ends.items())
            bounds = f"ν = {Bounds(**result['nu'])}, τ = {Bounds(**result['tau'])}"
            yield f"audit of {path.name}, n = {result['n']:,}", f"{bounds}; {checks}; {seconds:.0f} s, {megabytes} MB"


def _claim(result: Audit) -> Claim:
    number = {label: v for v, label in enumerate(result.graph.labels)}
    cycles = [tuple(number[label] for label in cycle) for cycle in result.cycles]
    return Claim(result.graph, result.nu, cycles, [number[label] for label in result.order])


def _catches(claims: list[Claim]) -> Iterator[Row]:
    rng = random.Random(0)
    kinds = {"a cycle dropped": _dropped, "maximal": _maximal, "maximal, then shuffled by swaps": _shuffled}
    for kind, plant in kinds.items():
        planted = [
            replace(claim, nu=Bounds(len(short), len(short)), cycles=short)
            for claim in claims
            for _ in range(_PLANTED)
            if (short := plant(claim, rng))
        ]
        caught = {method: [_is_caught(method, claim) for claim in planted] for method in ("cp-sat", "mip")}
        caught["either"] = list(map(any, zip(*caught.values(), strict=True)))
        yield (
            f"windows on {len(planted)} packings one short ({kind}), from {len(claims)} files",
            "caught by " + ", ".join(f"{method}: {sum(flags)}" for method, flags in caught.items()),
        )


def _is_caught(method: str, claim: Claim) -> bool:
    try:
        on_windows(method, claim, Deadline(), 0)
    except Fault:
        return True
    return False


def _dropped(claim: Claim, rng: random.Random) -> list[Cycle]:
    return rng.sample(claim.cycles, len(claim.cycles) - 1)


def _maximal(claim: Claim, rng: random.Random) -> list[Cycle] | None:
    """One triangle in place of two cycles, such that the unused arcs hold no cycle."""
    return _swapped(claim.graph, list(claim.cycles), 2, rng)


def _shuffled(claim: Claim, rng: random.Random) -> list[Cycle] | None:
    """The same after as many swaps of one for one as there are cycles, up to 200, which hide the way back."""
    cycles = _maximal(claim, rng)
    for _ in range(min(len(claim.cycles), 200)):
        cycles = cycles and (_swapped(claim.graph, cycles, 1, rng) or cycles)
    return cycles


def _swapped(graph: Graph, cycles: list[Cycle], hit: int, rng: random.Random) -> list[Cycle] | None:
    owner = {arc: cycle for cycle in cycles for arc in cycle_arcs(cycle)}
    arcs = list(owner)
    for _ in range(_TRIES):
        u, v = rng.choice(arcs)
        thirds = [w for w in range(graph.n) if graph.has_arc(v, w) and graph.has_arc(w, u)]
        triangle = (u, v, rng.choice(thirds)) if thirds else None
        if triangle is None or all(owner.get(arc) == owner[u, v] for arc in cycle_arcs(triangle)):
            continue
        if len(lost := {owner[arc] for arc in cycle_arcs(triangle) if arc in owner}) == hit:
            swapped = [triangle, *(cycle for cycle in cycles if cycle not in lost)]
            if some_cycle(graph.without(arc for cycle in swapped for arc in cycle_arcs(cycle))) is None:
                return swapped
    return None
