"""Small instances and proofs that no search wrote, for the checker's tests. An instance is a matrix of weights."""

import contextlib
import functools
import itertools

from tests.rankings import best_rankings
from tests.test_checker import places
from tourpack_ilp import checker

JUNK = [None, True, -1, 2**70, 0.5, "", [], [[]], [0, 0], [[0, 1]], {}, {"rule": "degrees"}]


def random_digraph(n, rng):
    """With loops, 2-cycles and level pairs, each in some instances and not in others."""
    loops, both, level = rng.choice([0, 0.3]), rng.choice([0, 0.15, 0.5]), rng.choice([0, 0.25])
    matrix = [[int(u == v and rng.random() < loops) for v in range(n)] for u in range(n)]
    for pair in itertools.combinations(range(n), 2):
        u, v = rng.sample(pair, 2)
        if rng.random() >= level:
            matrix[u][v], matrix[v][u] = 1, int(rng.random() < both)
    return matrix


def arcs_of(matrix):
    return [(u, v) for u, row in enumerate(matrix) for v, weight in enumerate(row) if weight]


def steps_of(sequence):
    return list(itertools.pairwise([*sequence, sequence[0]]))


def cycles_of(arcs, lengths):
    """Each simple cycle of one of these lengths, from its lowest vertex."""
    arcs = set(arcs)
    vertices = sorted({u for u, _ in arcs})
    tours = (tour for length in lengths for tour in itertools.permutations(vertices, length) if tour[0] == min(tour))
    return [list(tour) for tour in tours if arcs.issuperset(steps_of(tour))]


def largest_packing(cycles):
    """The first cycle's first arc is on no cycle of the packing, or on one of those that have it."""

    @functools.cache
    def search(left):
        if not left:
            return ()
        arc = min(arcs[left[0]])
        options = [search(tuple(i for i in left if arc not in arcs[i]))]
        for taken in (i for i in left if arc in arcs[i]):
            options.append((taken, *search(tuple(i for i in left if arcs[i].isdisjoint(arcs[taken])))))
        return max(options, key=len)

    arcs = [set(steps_of(cycle)) for cycle in cycles]
    return [cycles[i] for i in search(tuple(range(len(cycles))))]


def tau_and_best_rankings(matrix):
    tau, best = best_rankings(matrix)
    return tau + sum(row[v] for v, row in enumerate(matrix)), best


def certificate_for(matrix, order, weighted=False, **fields):
    if weighted:
        graph = {"scale": 1, "weights": [[u, v, matrix[u][v]] for u, v in arcs_of(matrix)]}
    else:
        graph = {"arcs": list(map(list, arcs_of(matrix)))}
    instance = {"name": "", "labels": list(map(str, range(len(matrix)))), **graph}
    return {"format": checker.FORMAT, "version": 3, "instance": instance, "cycles": [], "order": order, **fields}


def accepts(certificate, **changes):
    """Any exception but `Invalid` fails the test."""
    try:
        checker.check(certificate | changes)
    except checker.Invalid:
        return False
    return True


def between(lower, upper=2**62):
    return {"lower": lower, "upper": upper}


def random_stretches(n, rng):
    """The starts and stops of up to three stretches, from left to right. Some vertices may be in none."""
    ends = sorted({0, n, *rng.choices(range(n), k=rng.choice([0, 0, 1, 2]))})
    return [stretch for stretch in itertools.pairwise(ends) if rng.random() < 0.9]


def branch_tree(part, depth, rng, leaf, fixed=frozenset()):
    """Branches on random pairs to this depth. `leaf` makes a leaf from the pairs that are fixed there."""
    free = [(u, v) for u, v in itertools.permutations(part, 2) if (u, v) not in fixed and (v, u) not in fixed]
    if not free or not depth:
        return leaf(fixed)
    pair = rng.choice(free)
    tree = {"pair": list(pair)}
    for side, (u, v) in (("before", pair), ("after", pair[::-1])):
        earlier = [x for x in part if x == u or (x, u) in fixed]
        later = [x for x in part if x == v or (v, x) in fixed]
        tree[side] = branch_tree(part, depth - 1, rng, leaf, fixed.union(itertools.product(earlier, later)))
    return tree


def empty_leaf(_):
    return {"scale": 1, "sequences": []}


def full_tree(part, rng):
    """One leaf for each ranking of the part, so it proves all that is true."""
    return branch_tree(part, len(part) ** 2, rng, empty_leaf)


@contextlib.contextmanager
def mutated(proof, rng):
    """For a while, up to three values within the proof are a little off, or junk."""
    spots = list(places(proof))
    changes = [(holder, key, holder[key]) for holder, key in rng.sample(spots, min(len(spots), rng.randint(1, 3)))]
    for holder, key, old in changes:
        if type(old) is int:
            near = [old + 1, old - 1, 2 * old, rng.randrange(6)]
        else:
            near = [old[1:], old[::-1], old + old[:1]] if type(old) is list else [None]
        holder[key] = rng.choice(JUNK if rng.random() < 0.15 else near)
    yield
    for holder, key, old in changes:
        holder[key] = old
