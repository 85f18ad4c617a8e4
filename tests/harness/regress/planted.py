"""Solvers with planted faults: functions of n and the arcs, and as a script commands (`planted.py NAME`)."""

import itertools
import os
import sys
import time

if __name__ == "__main__":
    sys.path.insert(0, os.path.join(os.path.dirname(__file__), "..", "..", ".."))

from reference.brute_force import largest_packing, nu, smallest_fas, tau


def command(name):
    return [sys.executable, "-S", __file__, name]


def arcs_of(cycle):
    return set(zip(cycle, (*cycle[1:], cycle[0]), strict=True))


def triangles(n, arcs):
    triples = (t for t in itertools.permutations(range(n), 3) if t[0] == min(t))
    present = set(arcs)
    return [triple for triple in triples if arcs_of(triple) <= present]


def triangles_only(n, arcs):
    def best(rest):
        fitting = ([t, *best([u for u in rest[i:] if not arcs_of(u) & arcs_of(t)])] for i, t in enumerate(rest))
        return max(fitting, key=len, default=[])

    return best(triangles(n, arcs))


def tau_for_nu(n, arcs):
    return tau(n, arcs)


def floor_of_lp(n, arcs):
    import networkx as nx
    from ortools.linear_solver import pywraplp

    lp = pywraplp.Solver.CreateSolver("GLOP")
    rows = {arc: lp.Constraint(0, 1) for arc in arcs}
    for cycle in nx.simple_cycles(nx.DiGraph(arcs), length_bound=6):
        share = lp.NumVar(0, 1, "")
        lp.Objective().SetCoefficient(share, 1)
        for arc in arcs_of(cycle):
            rows[arc].SetCoefficient(share, 1)
    lp.Objective().SetMaximization()
    lp.Solve()
    return int(lp.Objective().Value() + 1e-6)


def greedy(n, arcs):
    """The first triangles that fit, and then the best of what is left."""
    free, taken = set(arcs), []
    for triangle in triangles(n, arcs):
        if arcs_of(triangle) <= free:
            free -= arcs_of(triangle)
            taken.append(triangle)
    return taken + largest_packing(n, sorted(free))


def shares_an_arc(n, arcs):
    return triangles(n, arcs)


def depends_on_labels(n, arcs):
    """Overlooks the arc from the last vertex to vertex 1, from four vertices on."""
    return nu(n, [arc for arc in arcs if n < 4 or arc != (n - 1, 1)])


def crashes(n, arcs):
    if len(triangles(n, arcs)) >= 6:
        raise IndexError("room for five triangles")
    return nu(n, arcs)


def aborts(n, arcs):
    if triangles(n, arcs):
        os._exit(70)
    return 0


def hangs(n, arcs):
    if len(triangles(n, arcs)) >= 2:
        time.sleep(600)
    return nu(n, arcs)


def best_ranking(n, arcs):
    """No fault: an order of what a smallest feedback arc set leaves."""
    forward, order = set(arcs) - set(smallest_fas(n, arcs)), []
    while rest := [v for v in range(n) if v not in order]:
        order.append(next(v for v in rest if not any((u, v) in forward for u in rest)))
    return order


def sets_a_triangle_aside_but_keeps_k(n, arcs, k):
    found = triangles(n, arcs)
    return n, [arc for arc in arcs if not (found and arc in arcs_of(found[0]))], k


def lowers_k_but_keeps_the_triangle(n, arcs, k):
    return n, arcs, k - bool(triangles(n, arcs))


if __name__ == "__main__":
    n, _, *ends = map(int, sys.stdin.read().split())
    result = globals()[sys.argv[1]](n, list(zip(ends[::2], ends[1::2], strict=True)))
    print(result if isinstance(result, int) else len(result))
    for cycle in [] if isinstance(result, int) else result:
        print(*cycle)
