"""Compiling ahead of time, for benchmarks and for processes that fork."""

import functools

from tourpack_ilp.api.both import nu_and_tau, values
from tourpack_ilp.api.ranking import fas
from tourpack_ilp.api.solving import solve
from tourpack_ilp.graph import Graph

# One tournament with ν below its LP and one with τ above it, which between them take every step.
_HARD = ((726, 492, 120, 433, 866, 705, 904, 788, 549, 14), (426, 348, 665, 240, 865, 710, 389, 786, 556, 75))


@functools.cache
def warm_up() -> None:
    """Load the compiled loops, or compile them on a first run. Otherwise each is loaded when it is first needed."""
    # Each of 19 vertices beats those that lie a square further on: the floor leaves triangles to climb to.
    solve(Graph.from_arcs(19, [(v, (v + x * x) % 19) for v in range(19) for x in range(1, 10)]), triangles=True)
    solve(Graph.from_arcs(16, [(u, v) if (u * v + v) % 7 else (v, u) for v in range(16) for u in range(v)]))
    for graph in (Graph.from_arcs(20, [(v, (v + 1) % 20) for v in range(20)]), *map(Graph, _HARD)):
        nu_and_tau(graph)
        fas(graph.matrix() * 2, weighted=True)
    values(Graph(_HARD[0]), time_limit=0, seed=0)
