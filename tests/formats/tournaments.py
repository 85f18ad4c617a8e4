"""Random tournaments and elections to write in each form, with what each must be read as."""

from collections import Counter
from fractions import Fraction
from itertools import combinations

NAMES = ["Ash", "Köln", "Man Utd", "O'Neil", "Elm", "St. Pauli", "Fir", "Zoë", "node", "Yew 2"]


def tournament(rng):
    """The names, and the arcs in a random order."""
    names = rng.sample(NAMES, rng.randint(3, 7))
    arcs = [tuple(rng.sample(pair, 2)) for pair in combinations(names, 2)]
    return names, rng.sample(arcs, len(arcs))


def election(rng):
    """The names, and for each group of voters its size and its order."""
    names = rng.sample(NAMES, rng.randint(3, 6))
    return names, [(rng.randint(1, 9), rng.sample(names, len(names))) for _ in range(rng.randint(3, 8))]


def votes_of(ballots):
    votes = Counter()
    for voters, order in ballots:
        for pair in combinations(order, 2):
            votes[pair] += voters
    return dict(votes)


def majority(votes):
    return {(u, v) for (u, v), count in votes.items() if count > votes.get((v, u), 0)}


def weights_of(graph):
    scale, entries = graph.weights.whole(graph.labels)
    return {(graph.labels[u], graph.labels[v]): Fraction(w, scale) for u, v, w in entries}
