"""`--method mip`: a second opinion through PuLP and HiGHS, in a formulation that lists no cycles.

Every cycle has an upset. Number the upsets, and give each cycle to the first that it uses. Then the upset u → v has a
0/1 flow of its own: a circulation through it that avoids the earlier upsets. No arc carries two flows, and the
objective counts the upsets that carry their own.
"""

from typing import Any

import pulp

from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.graph import Arc, Cycle, Graph, members
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native import highs
from tourpack_ilp.native.threads import Overrun
from tourpack_ilp.opinions.componentwise import by_component
from tourpack_ilp.results import Outcome

_MOST_VARIABLES = 100_000
_QUICK_VARIABLES, _QUICK_NODES = 2_500, 20


def solve(graph: Graph, k: int | None, deadline: Deadline, seed: int = 0, *, quick: bool = False) -> Outcome:
    """`quick` keeps to a second or two of work for each component."""
    return by_component(graph, k, deadline, seed, lambda part, k, limit: _solve_part(part, k, limit, seed, quick))


class _Solver(pulp.HiGHS):  # type: ignore[misc]
    """PuLP's HiGHS, with a time limit that counts the building of the model and that Ctrl-C ends."""

    def __init__(self, deadline: Deadline, **options: Any) -> None:
        super().__init__(msg=False, gapRel=0, **options)
        self._deadline = deadline

    def callSolver(self, lp: pulp.LpProblem, **_: Any) -> None:
        highs.run(lp.solverModel, self._deadline)


def _reach(neighbours: list[int], start: int) -> int:
    reached, waiting = 1 << start, [start]
    for v in waiting:
        waiting += members(neighbours[v] & ~reached)
        reached |= neighbours[v]
    return reached


def _networks(graph: Graph, most: int) -> dict[Arc, list[Arc]] | None:
    """For each upset, the arcs that its flow can use. None where they are more than `most` in all."""
    out, into = list(graph.out), list(graph.into)
    networks = {}
    for u, v in sorted(graph.back_arcs(range(graph.n)), key=lambda arc: arc[1] - arc[0]):
        out[u] ^= 1 << v
        into[v] ^= 1 << u
        between = _reach([0 if x == u else row for x, row in enumerate(out)], v)
        between &= _reach([0 if x == v else row for x, row in enumerate(into)], u)
        if between >> u & 1:
            networks[u, v] = [(u, v)] + [
                (x, y) for x in members(between) if x != u for y in members(out[x] & between) if y != v
            ]
            if (most := most - len(networks[u, v])) < 0:
                return None
    return networks


def _model(networks: dict[Arc, list[Arc]], k: int, deadline: Deadline) -> tuple[Any, dict[Arc, dict[Arc, Any]]] | None:
    problem = pulp.LpProblem("flows", pulp.LpMinimize)
    flows, on_arc = {}, dict[Arc, list[Any]]()
    for index, (upset, arcs) in enumerate(networks.items()):
        if deadline.expired:
            return None
        flows[upset] = {(x, y): problem.add_variable(f"f{index}_{x}_{y}", 0, 1, pulp.LpInteger) for x, y in arcs}
        leaving, entering = dict[int, list[Any]](), dict[int, list[Any]]()
        for (x, y), variable in flows[upset].items():
            leaving.setdefault(x, []).append(variable)
            entering.setdefault(y, []).append(variable)
            on_arc.setdefault((x, y), []).append(variable)
        for x in leaving.keys() | entering.keys():
            problem += pulp.lpSum(leaving.get(x, [])) == pulp.lpSum(entering.get(x, []))
    for variables in on_arc.values():
        problem += pulp.lpSum(variables) <= 1
    size = pulp.lpSum(flow[upset] for upset, flow in flows.items())
    problem += size <= k
    problem.setObjective(-size)
    return problem, flows


def _cycle(upset: Arc, arcs: list[Arc]) -> Cycle:
    """A simple cycle within a circulation, found by walking on from the upset."""
    following = dict(arcs)
    path = [upset[0]]
    while following[path[-1]] not in path:
        path.append(following[path[-1]])
    return tuple(path[path.index(following[path[-1]]) :])


def _solve_part(part: Part, k: int, deadline: Deadline, seed: int, quick: bool) -> Outcome:
    most = _QUICK_VARIABLES if quick else _MOST_VARIABLES
    networks = _networks(Graph.from_matrix(part.adjacent), most)
    if networks is None:
        return Outcome((), part.upsets, detail=f"the flow model would have more than {most:,} variables")
    if (built := _model(networks, k, deadline.share(0.3))) is None:
        return Outcome((), part.upsets, detail="the time ran out while the flow model was built")
    problem, flows = built
    try:
        problem.solve(_Solver(deadline, random_seed=seed % 2**31, **({"mip_max_nodes": _QUICK_NODES} if quick else {})))
    except Overrun:
        return Outcome((), part.upsets, detail="the time ran out inside HiGHS")
    # PuLP's own status calls a run that was cut short optimal, so ask HiGHS.
    least = highs.least_objective(problem.solverModel)
    cycles = []
    if highs.has_solution(problem.solverModel):
        carried = {upset: [arc for arc, x in flow.items() if x.varValue > 0.5] for upset, flow in flows.items()}
        cycles = [_cycle(upset, arcs) for upset, arcs in carried.items() if upset in arcs]
    upper = -least if least is not None and -least < k else part.upsets
    variables = sum(map(len, networks.values()))
    return Outcome(tuple(cycles), upper, detail=f"one flow for each of {len(networks)} upsets, {variables:,} variables")
