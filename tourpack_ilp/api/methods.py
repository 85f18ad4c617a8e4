"""The named methods of `solve`. Their cycles are checked here, and their upper bounds are their own word."""

from dataclasses import replace

from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Outcome, Solution

METHODS = ("auto", "cp-sat", "mip", "dag-paths", "colour-coding", "sparse")
PAPER_METHODS = METHODS[3:]
TRIANGLE_METHODS = ("auto", "cp-sat", "colour-coding", "sparse")
_CYCLE_SECONDS = 5e-6  # to check and name each cycle that a method may return


def method_named(name: str, triangles: bool = False) -> str:
    method = "colour-coding" if name == "color-coding" else name
    if method not in METHODS:
        raise InputError(f"there is no method {name!r}: choose from {', '.join(METHODS)}")
    if triangles and method not in TRIANGLE_METHODS:
        choices = ", ".join(TRIANGLE_METHODS)
        raise InputError(f"the method {method} packs cycles of any length: for triangles, choose from {choices}")
    return method


def solve_by(
    method: str, graph: Graph, k: int | None, time_limit: float, seed: int, *, shortcuts: bool, triangles: bool
) -> Solution:
    outcome = run_method(method, graph, k, time_limit, seed, shortcuts=shortcuts, triangles=triangles)
    decided_by = None if k is None or outcome.nu.reaches(k) == "unknown" else outcome.decided_by
    if decided_by and k is not None and triangles and method == "cp-sat":
        decided_by = "triangles" if outcome.nu.lower >= k else "search"
    cycles = tuple(map(graph.named, outcome.cycles))
    return Solution(graph, outcome.nu, cycles, False, method, outcome.detail, k, decided_by, triangles=triangles)


def run_method(
    method: str,
    graph: Graph,
    k: int | None,
    time_limit: float,
    seed: int,
    *,
    shortcuts: bool = True,
    triangles: bool = False,
) -> Outcome:
    """What a named method says of ν, or with `triangles` of ν₃."""
    if (short := graph.short_cycles) and not triangles:  # some largest packing has them all
        if method in PAPER_METHODS and not graph.oriented().is_tournament:
            raise InputError(
                f"the method {method} needs a tournament, and this graph is none even without its loops and 2-cycles.\n"
                "The methods auto, cp-sat and mip take any digraph.",
                graph.name,
            )
        rest = None if k is None else max(0, k - len(short))
        outcome = run_method(method, graph.oriented(), rest, time_limit, seed, shortcuts=shortcuts)
        return replace(outcome, cycles=(*short, *outcome.cycles), upper=len(short) + outcome.upper)
    deadline = Deadline.after(time_limit)
    if method == "sparse":
        from tourpack_ilp.paper.sparse import sparse_packing

        outcome = sparse_packing(graph)
    elif method in PAPER_METHODS:
        from tourpack_ilp.paper import methods

        kept_back = min(time_limit / 2, graph.m // 3 * _CYCLE_SECONDS)
        outcome = methods.run(method, graph, k, deadline.capped(time_limit - kept_back), seed, shortcuts, triangles)
    elif triangles:
        from tourpack_ilp.opinions.triangles import solve as solve_triangles

        outcome = solve_triangles(graph, k, deadline, seed)
    else:
        if method == "cp-sat":
            from tourpack_ilp.opinions.cpsat import solve as solve_model
        else:
            from tourpack_ilp.opinions.mip import solve as solve_model
        outcome = solve_model(graph, k, deadline, seed)
    if not graph.is_packing(outcome.cycles) or (triangles and any(len(cycle) != 3 for cycle in outcome.cycles)):
        packed = "triangles" if triangles else "cycles"
        raise SolverError(f"{method} returned cycles that are not arc-disjoint {packed} of {graph.name}")
    return outcome
