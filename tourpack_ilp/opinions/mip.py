"""`--method mip`: a second opinion through PuLP and HiGHS, in a formulation that lists no cycles.

Every cycle has an upset. Number the upsets, and give each cycle to the first that it uses. Then the upset u → v has a
0/1 flow of its own: a circulation through it that avoids the earlier upsets. No arc carries two flows, and the
objective counts the upsets that carry their own.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import pulp

from tourpack_ilp.graph import Arc, Cycle, Graph, members
from tourpack_ilp.limits import Deadline, clock
from tourpack_ilp.native import highs
from tourpack_ilp.opinions.componentwise import Component, by_component
from tourpack_ilp.opinions.libraries import NoAnswer, calling, in_time
from tourpack_ilp.results import Outcome
from tourpack_ilp.words import counted


@dataclass(frozen=True)
class Effort:
    """How far the method goes in each component. A `strict` run lets a library's exception through.

    Every packing comes from the one model, so the only one of the `shortcuts` is a good ranking.
    """

    strict: bool = False
    shortcuts: bool = True
    most_variables: int = 100_000
    most_nodes: int | None = None  # with a limit, HiGHS also leaves out the steps that pay only in a long run


THOROUGH, QUICK = Effort(), Effort(strict=True, most_variables=2_500, most_nodes=20)


def solve(
    graph: Graph, k: int | None, deadline: Deadline, seed: int = 0, *, quick: bool = False, hint: Sequence[Cycle] = ()
) -> Outcome:
    """`quick` keeps to a second or two of work for each component. A packing as `hint` only ends the ranking sooner."""
    return solve_within(QUICK if quick else THOROUGH, graph, k, deadline, seed, hint)


def solve_within(
    effort: Effort, graph: Graph, k: int | None, deadline: Deadline, seed: int, hint: Sequence[Cycle]
) -> Outcome:
    method = partial(_solve_part, seed=seed, effort=effort)
    return by_component(graph, k, deadline, seed, method, hint, effort.shortcuts)


def _reach(neighbours: list[int], start: int) -> int:
    reached, waiting = 1 << start, [start]
    for v in waiting:
        waiting += members(neighbours[v] & ~reached)
        reached |= neighbours[v]
    return reached


def _networks(graph: Graph, most: int, deadline: Deadline) -> dict[Arc, list[Arc]] | None:
    """For each upset, the arcs that its flow can use. None where they are more than `most` in all."""
    out, into = list(graph.out), list(graph.into)
    networks = {}
    for u, v in sorted(graph.back_arcs(range(graph.n)), key=lambda arc: arc[1] - arc[0]):
        in_time(deadline, "while the flow model was built")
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


def _model(networks: dict[Arc, list[Arc]], k: int, deadline: Deadline) -> tuple[Any, dict[Arc, dict[Arc, Any]]]:
    problem = pulp.LpProblem("flows", pulp.LpMinimize)
    flows, on_arc = {}, dict[Arc, list[Any]]()
    for index, (upset, arcs) in enumerate(networks.items()):
        in_time(deadline, "while the flow model was built")
        flows[upset] = {(x, y): problem.add_variable(f"f{index}_{x}_{y}", 0, 1, pulp.LpInteger) for x, y in arcs}
        leaving, entering = dict[int, list[Any]](), dict[int, list[Any]]()
        for (x, y), variable in flows[upset].items():
            leaving.setdefault(x, []).append(variable)
            entering.setdefault(y, []).append(variable)
            on_arc.setdefault((x, y), []).append(variable)
        for x in leaving.keys() | entering.keys():
            problem += pulp.lpSum(leaving.get(x, [])) == pulp.lpSum(entering.get(x, []))
    for variables in on_arc.values():
        if len(variables) > 1:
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


def _run(problem: Any, deadline: Deadline, seconds: float, options: dict[str, Any]) -> None:
    """PuLP hands the model to HiGHS, which then has so many `seconds`, unless the deadline or Ctrl-C comes first."""

    def solve(is_stopped: Callable[[], bool]) -> None:
        def listen(_kind: object, _message: str, _progress: object, reply: Any, _ours: object) -> None:
            reply.user_interrupt = is_stopped()

        listening = {"callbackTuple": (listen, None), "callbacksToActivate": highs.POLLS}
        try:
            problem.solve(pulp.HiGHS(msg=False, timeLimit=seconds, **listening, **options))
        except KeyError as error:  # PuLP 3.3 has no name for some of HiGHS's limits, but has stored the solution
            if not any(isinstance(key, highs.Status) for key in error.args):
                raise

    in_time(deadline, "before HiGHS began")
    highs.in_own_thread(solve, deadline)


def _solve_part(part: Component, k: int, deadline: Deadline, seed: int, effort: Effort) -> Outcome:
    most = effort.most_variables
    if part.upsets > most or (networks := _networks(part.graph, most, deadline)) is None:
        raise NoAnswer(f"the flow model would have more than {most:,} variables")
    nodes = effort.most_nodes
    options = highs.MIP_OPTIONS if nodes is None else highs.SMALL_MIP_OPTIONS | {"mip_max_nodes": nodes}
    with calling("HiGHS through PuLP", effort.strict):
        started = clock.now()
        problem, flows = _model(networks, k, deadline.share(0.3))
        handing_over = clock.now() - started  # it takes about as long as building
        _run(problem, deadline, deadline.sparing(handing_over).remaining, {"random_seed": seed % 2**31, **options})
        # PuLP's own status calls a run that was cut short optimal, so ask HiGHS.
        model = problem.solverModel
        least, status = highs.least_objective(model), model.modelStatusToString(model.getModelStatus())
        solved = flows if highs.has_solution(model) else {}
        carried = {upset: [arc for arc, x in flow.items() if x.varValue > 0.5] for upset, flow in solved.items()}
    cycles = [_cycle(upset, arcs) for upset, arcs in carried.items() if upset in arcs]
    upper = -least if least is not None and -least < k else part.upsets
    variables = sum(map(len, networks.values()))
    detail = f"the model had {variables:,} variables, in one flow for each of {counted(len(networks), 'upset')}"
    stopped = f"; HiGHS stopped: {status.lower()}" if len(cycles) < min(k, upper) and status != "Optimal" else ""
    return Outcome(tuple(cycles), upper, detail=detail + stopped)
