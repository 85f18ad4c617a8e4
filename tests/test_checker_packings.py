"""Bounds on ν₃, and on ν and τ where there are loops and 2-cycles, against the brute force."""

import random
from collections import Counter

import pytest

from tests.random_proofs import (
    accepts,
    arcs_of,
    between,
    certificate_for,
    cycles_of,
    full_tree,
    largest_packing,
    mutated,
    random_digraph,
    random_stretches,
    steps_of,
    tau_and_best_rankings,
)


def random_weights(cycles, spare_pairs, rng):
    """Weights under which no cycle is lighter than `lightest`. They go mostly to arcs that are on many cycles."""
    lightest, weights = rng.randint(1, 3), Counter()
    while light := [steps for steps in map(steps_of, cycles) if sum(weights[arc] for arc in steps) < lightest]:
        popular = Counter(arc for steps in light for arc in steps).most_common(2)
        weights[rng.choice(popular)[0]] += 1
    if spare_pairs and rng.random() < 0.3:
        weights[rng.choice(spare_pairs)] += rng.randint(1, 3)
    return {"rule": "weights", "lightest": lightest, "weights": [[*arc, weight] for arc, weight in weights.items()]}


def triangle_tree(triangles, pairs, depth, rng):
    proof = random_weights(triangles, pairs, rng)
    if not depth:
        return proof
    arc = rng.choice(steps_of(rng.choice(triangles)) if triangles and rng.random() < 0.75 else pairs)

    def child(removed):
        rest = [triangle for triangle in triangles if set(removed).isdisjoint(steps_of(triangle))]
        return triangle_tree(rest, pairs, rng.randrange(depth), rng)

    through = [triangle for triangle in triangles if arc in steps_of(triangle) and rng.random() < 0.6]
    then = [[sum(triangle) - sum(arc), child(steps_of(triangle))] for triangle in through]
    return proof | {"rule": "split", "arc": list(arc), "without": rng.choice([None, child([arc])]), "then": then}


def triangle_proof(arcs, part, rng):
    pairs = [(u, v) for u in part for v in part]
    return triangle_tree(cycles_of(arcs, [3]), pairs, rng.randrange(4), rng)


def cycle_proof(arcs, part, rng):
    """Weights, or one split, on what is left when loops and 2-cycles are set aside."""
    rest = [(u, v) for u, v in arcs if (v, u) not in arcs]
    proof = random_weights(cycles_of(rest, range(3, len(part) + 1)), rest, rng)
    if rest and rng.random() < 0.5:
        return proof | {"rule": "split", "arc": list(rng.choice(rest)), "without": None, "then": []}
    return proof


@pytest.mark.parametrize("count", [400, pytest.param(6000, marks=pytest.mark.sweep)])
@pytest.mark.parametrize(
    ("name", "field", "lengths", "prove", "most_vertices"),
    [("nu3", "triangles", [3], triangle_proof, 6), ("nu", "parts", range(1, 6), cycle_proof, 5)],
    ids=["triangles", "cycles"],
)
def test_no_random_or_mutated_proof_bounds_a_packing_wrongly(name, field, lengths, prove, most_vertices, count):
    exact = Counter()
    for seed in range(count):
        rng = random.Random(seed)
        n = rng.randint(4, most_vertices)
        matrix, order = random_digraph(n, rng), rng.sample(range(n), n)
        packing = largest_packing(cycles_of(arcs_of(matrix), lengths))
        size, entries = len(packing), []
        for start, stop in random_stretches(n, rng):
            part = order[start:stop]
            arcs = [(u, v) for u, v in arcs_of(matrix) if u in part and v in part]
            proof = {"rule": "degrees"} if rng.random() < 0.3 else prove(arcs, part, rng)
            entries.append({"start": start, "stop": stop, "proof": proof})
        certificate = certificate_for(matrix, order, cycles=packing, **{field: entries})
        assert accepts(certificate, **{name: between(size)})
        assert not accepts(certificate, **{name: between(size + 1)})
        if not size:
            continue
        true, false = certificate | {name: between(size, size)}, certificate | {name: between(0, size - 1)}
        if accepts(true) and not accepts(true, **{field: []}):
            exact.update({entry["proof"]["rule"] for entry in entries})
        assert not accepts(false)
        for _ in range(6):
            with mutated(entries, rng):
                assert not accepts(false)
    assert min(exact[rule] for rule in ("degrees", "weights", "split")) > count / 100


@pytest.mark.parametrize("count", [100, pytest.param(3000, marks=pytest.mark.sweep)])
def test_only_triangles_count_towards_nu3_and_their_bound_says_nothing_of_nu(count):
    apart = 0
    for seed in range(count):
        rng = random.Random(seed)
        matrix = random_digraph(5, rng)
        for cycle in cycles_of(arcs_of(matrix), [4, 5])[:1]:
            assert not accepts(certificate_for(matrix, list(range(5)), cycles=[cycle]), nu3=between(1))
        packing = largest_packing(cycles_of(arcs_of(matrix), range(1, 6)))
        nu3 = len(largest_packing(cycles_of(arcs_of(matrix), [3])))
        triangles = [{"start": 0, "stop": 5, "proof": triangle_proof(arcs_of(matrix), range(5), rng)}]
        certificate = certificate_for(matrix, rng.sample(range(5), 5), cycles=packing, triangles=triangles)
        assert not accepts(certificate, nu3=between(nu3 + 1))
        assert not accepts(certificate, nu=between(0, len(packing) - 1))
        apart += nu3 < len(packing) and accepts(certificate, nu3=between(0, nu3), nu=between(len(packing)))
    assert apart > count / 5


@pytest.mark.parametrize("count", [100, pytest.param(3000, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_full_tree_proves_tau_with_loops_and_two_cycles_and_no_more(weighted, count):
    for seed in range(count):
        rng = random.Random(seed)
        n = rng.randint(1, 4)
        matrix = [[arc * rng.randint(1, 5 if weighted else 1) for arc in row] for row in random_digraph(n, rng)]
        tau, best = tau_and_best_rankings(matrix)
        ranking = [{"start": 0, "stop": n, "proof": full_tree(range(n), rng)}]
        certificate = certificate_for(matrix, rng.choice(best), weighted, ranking=ranking)
        assert accepts(certificate, tau=between(tau, tau))
        assert not accepts(certificate, tau=between(tau + 1))
        assert not accepts(certificate, tau=between(0, tau - 1))
