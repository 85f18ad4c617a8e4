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
