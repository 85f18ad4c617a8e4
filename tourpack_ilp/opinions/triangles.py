"""`--triangles --method cp-sat`: a 0/1 variable for each triangle, and at most one triangle on each arc."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from ortools.sat.python import cp_model

from tourpack_ilp.errors import SolverError
from tourpack_ilp.graph import Arc, Cycle, Graph, cycle_arcs, members, transposed
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.threads import stoppable
from tourpack_ilp.opinions.libraries import NoAnswer, calling, in_time
from tourpack_ilp.results import Outcome
from tourpack_ilp.words import counted


@dataclass(frozen=True)
class Effort:
    """How far the method goes. A `strict` run lets a library's exception through."""

    strict: bool = False
    most_triangles: int = 200_000  # CP-SAT spends a usual time limit on reading a larger model
    work: float = math.inf  # in CP-SAT's deterministic seconds


THOROUGH, QUICK = Effort(), Effort(strict=True, most_triangles=5_000, work=0.5)


def solve(
    graph: Graph, k: int | None, deadline: Deadline, seed: int = 0, *, quick: bool = False, hint: Sequence[Cycle] = ()
) -> Outcome:
    """`k` arc-disjoint triangles, or else as many as there are. A triangle may use an arc of a 2-cycle.

    `quick` keeps to a second or two of work. `hint` is a packing to start from.
    """
    return solve_within(QUICK if quick else THOROUGH, graph, k, deadline, seed, hint)


def solve_within(
    effort: Effort, graph: Graph, k: int | None, deadline: Deadline, seed: int, hint: Sequence[Cycle]
) -> Outcome:
    out = list(graph.out)
    for u, v in (cycle for cycle in graph.short_cycles if len(cycle) == 2):
        out[u] |= 1 << v
        out[v] |= 1 << u
    into = list(transposed(out))
    upper = sum(min(heads.bit_count(), tails.bit_count()) for heads, tails in zip(out, into, strict=True)) // 3
    goal = upper if k is None else min(k, upper)
    best = max(list(islice(_first_fit(out.copy(), into.copy(), deadline), goal)), list(hint[:goal]), key=len)
    detail = f"the degrees leave room for {counted(upper, 'triangle')}"
    if len(best) == goal:
        return Outcome(tuple(best), upper, "triangles", detail)
    most = effort.most_triangles
    try:
        pool = list(islice(_triangles(out, into, deadline), most + 1))
        if len(pool) > most:
            raise NoAnswer(f"more than {most:,} triangles are too many for a model")
        with calling("CP-SAT", effort.strict):
            packing, bound = _most(pool, goal, hint, effort.work, deadline, seed)
    except NoAnswer as reason:
        return Outcome(tuple(best), upper, "search", f"{detail}, and {reason}")
    best = max(best, packing, key=len)
    cut_short = f", and the time{' or the work' * math.isfinite(effort.work)} ran out" * (len(best) < bound)
    detail = f"the model held all {counted(len(pool), 'triangle')}{cut_short}"
    return Outcome(tuple(best), bound if bound < goal else upper, "search", detail)


def _triangles(out: list[int], into: list[int], deadline: Deadline) -> Iterator[Cycle]:
    """Each once, from its highest vertex."""
    for u, heads in enumerate(out):
        in_time(deadline, "while triangles were listed")
        lower = (1 << u) - 1
        yield from ((u, v, w) for v in members(heads & lower) for w in members(out[v] & into[u] & lower))


def _first_fit(out: list[int], into: list[int], deadline: Deadline) -> Iterator[Cycle]:
    """Arc-disjoint triangles, whose arcs it takes out of `out` and `into`."""
    for u in range(len(out)):
        if deadline.expired:
            return
        for v in members(out[u]):
            if thirds := out[v] & into[u]:
                yield (triangle := (u, v, thirds.bit_length() - 1))
                for tail, head in cycle_arcs(triangle):
                    out[tail] ^= 1 << head
                    into[head] ^= 1 << tail


def _most(
    pool: list[Cycle], goal: int, hint: Sequence[Cycle], work: float, deadline: Deadline, seed: int
) -> tuple[list[Cycle], int]:
    """A packing of up to `goal` triangles, and CP-SAT's bound on how many there can be, which is at most `goal`."""
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in pool]
    users: dict[Arc, list[cp_model.IntVar]] = {}
    for triangle, variable in zip(pool, chosen, strict=True):
        for arc in cycle_arcs(triangle):
            users.setdefault(arc, []).append(variable)
    for variables in users.values():
        in_time(deadline, "while the model was built")
        model.add_at_most_one(variables)
    size = cp_model.LinearExpr.sum(chosen)
    model.add(size <= goal)
    model.maximize(size)
    if hinted := {frozenset(cycle_arcs(triangle)) for triangle in hint[:goal]}:
        for triangle, variable in zip(pool, chosen, strict=True):
            model.add_hint(variable, frozenset(cycle_arcs(triangle)) in hinted)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1  # more would make the packing depend on timing
    solver.parameters.linearization_level = 2
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_time_in_seconds = deadline.remaining
    solver.parameters.max_deterministic_time = work
    status = stoppable(lambda: solver.solve(model), solver.stop_search, deadline)
    if status == cp_model.UNKNOWN:
        raise NoAnswer("CP-SAT reached its limit before it had a packing")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise SolverError(f"CP-SAT ended with the status {status}")
    packing = [triangle for triangle, variable in zip(pool, chosen, strict=True) if solver.boolean_value(variable)]
    return packing, min(goal, int(solver.best_objective_bound + 1e-6))
