"""Good heuristics, of the kind that people take for exact solvers. They share no code with tourpack."""

import random

import networkx as nx
import numpy as np

from tests.harness.regress.planted import arcs_of


def ranking(n, arcs, restarts=20, kicks=10):
    """Iterated local search from several starts: move each vertex to its best place, swap a few, and repeat."""
    rng, margin = random.Random(0), np.zeros((n, n), dtype=int)
    for u, v in arcs:
        margin[u, v], margin[v, u] = 1, -1
    rows = margin.tolist()

    def upsets(order):
        return np.count_nonzero(np.tril(margin[np.ix_(order, order)]) > 0)

    def descend(order):
        gained = True
        while gained:
            gained = False
            for v in order[:]:
                place = order.index(v)
                del order[place]
                row, costs = rows[v], [0]
                for u in order:
                    costs.append(costs[-1] + row[u])
                gained |= min(costs) < costs[place]
                order.insert(costs.index(min(costs)), v)
        return order

    def iterated(order):
        for _ in range(kicks):
            other = order[:]
            for i, j in (rng.choices(range(n), k=2) for _ in range(3)):
                other[i], other[j] = other[j], other[i]
            order = min(descend(other), order, key=upsets)
        return order

    return min((iterated(descend(rng.sample(range(n), n))) for _ in range(restarts)), key=upsets)


def packing(n, arcs, steps=200_000):
    """Swap cycles of three or four arcs one for one, and take any that fits. Then add longer ones while any is left."""
    rng, graph = random.Random(0), nx.DiGraph(arcs)
    short = [tuple(arcs_of(cycle)) for cycle in sorted(nx.simple_cycles(graph, length_bound=4))]
    owner = {}
    for cycle in rng.choices(short, [1 if len(cycle) == 4 else 20 for cycle in short], k=steps) if short else ():
        others = {owner[arc] for arc in cycle if arc in owner}
        if len(others) <= 1:
            for arc in others.pop() if others else ():
                del owner[arc]
            owner.update(dict.fromkeys(cycle, cycle))
    cycles = [nx.find_cycle(nx.DiGraph(cycle)) for cycle in set(owner.values())]
    graph.remove_edges_from(owner)
    while not nx.is_directed_acyclic_graph(graph):
        cycles.append(nx.find_cycle(graph))
        graph.remove_edges_from(cycles[-1])
    return [[u for u, _ in cycle] for cycle in cycles]
