"""The best rankings of a small matrix of weights, by trying them all."""

import itertools

import numpy as np


def random_weights(n, rng):
    top, density = rng.choice([1, 1, 3, 50, 10**9]), rng.choice([0.3, 0.6, 1])
    return [[rng.randint(0, top) * (u != v and rng.random() < density) for v in range(n)] for u in range(n)]


def best_rankings(weights):
    """τ and each order that costs it."""
    n, matrix = len(weights), np.array(weights, np.int64)
    orders = np.array(list(itertools.permutations(range(n))))
    costs = sum(
        (matrix[orders[:, j], orders[:, i]] for i in range(n) for j in range(i + 1, n)), np.zeros(len(orders), int)
    )
    return int(costs.min()), orders[costs == costs.min()].tolist()


def places_by_subsets(weights):
    """Each vertex's best and worst place. A best ranking is a cheapest way from the empty set to the full one."""
    matrix = np.array(weights, np.int64) * (1 - np.eye(len(weights), dtype=np.int64))
    n = len(matrix)
    sets = np.arange(1 << n)
    sizes = sum(sets >> v & 1 for v in range(n))
    beats = np.zeros((n, 1), np.int64)  # beats[v, S] is what v pays to come next after S
    for u in range(n):
        beats = np.hstack([beats, beats + matrix[:, [u]]])
    layers = [sets[sizes == size] for size in range(n)]
    steps = [(v, layer[layer >> v & 1 == 0]) for layer in layers for v in range(n)]
    before, after = np.where(sizes == 0, 0, 2**60), np.where(sizes == n, 0, 2**60)
    for v, above in steps:
        before[above | 1 << v] = np.minimum(before[above | 1 << v], before[above] + beats[v, above])
    reached = [[] for _ in range(n)]
    for v, above in reversed(steps):
        rest = beats[v, above] + after[above | 1 << v]
        after[above] = np.minimum(after[above], rest)
        reached[v] += (sizes[above[before[above] + rest == before[-1]][:1]] + 1).tolist()
    return [(min(places), max(places)) for places in reached]
