"""The cut rule against the brute force. An LP finds the multipliers, so that the proofs are as strong as can be."""

import itertools
import random
from collections import Counter

import pytest
from scipy.optimize import linprog

from tests.random_proofs import (
    accepts,
    between,
    branch_tree,
    certificate_for,
    mutated,
    steps_of,
    tau_and_best_rankings,
)

SCALE = 12


def inequality(cut):
    """The left and the right side of a cut, by the three steps of docs/certificates.md."""
    counts = Counter(step for sequence in cut["sequences"] for step in steps_of(sequence))
    counts.update(map(tuple, cut["steps"]))
    common = counts & Counter({(v, u): count for (u, v), count in counts.items()})
    right = sum(len(sequence) - 1 for sequence in cut["sequences"]) + len(cut["steps"]) - common.total() // 2
    return {step: count // 2 for step, count in (counts - common).items()}, right // 2


def random_cut(n, rng):
    """A sequence may come back to a vertex. Most steps that would be rounded away are made even, in either way."""
    walks = [rng.choices(range(n), k=rng.randint(2, 5)) for _ in range(rng.randint(1, 6))]
    sequences = [walk for walk in walks if all(u != v for u, v in steps_of(walk))]
    sequences += [rng.sample(range(n), 3)] * rng.choice([0, 1, 2, 2])
    counts = Counter(step for sequence in sequences for step in steps_of(sequence))
    odd = [(u, v) for u, v in itertools.combinations(range(n), 2) if (counts[u, v] + counts[v, u]) % 2]
    return {"sequences": sequences, "steps": [rng.sample(pair, 2) for pair in odd if rng.random() < 0.8]}


def ladder(vertices):
    """The cut of a Möbius ladder on six vertices."""
    sequences = [[vertices[(i + j) % 6] for j in range(4)] for i in (0, 2, 4)]
    counts = Counter(step for sequence in sequences for step in steps_of(sequence))
    return {"sequences": sequences, "steps": [list(step) for step, count in counts.items() if count == 1]}


def best_leaf(matrix, cuts, fixed):
    """The multipliers of the LP that has a row for each triangle and each cut."""
    pairs = list(itertools.combinations(range(len(matrix)), 2))
    triangles = [tour for tour in itertools.permutations(range(len(matrix)), 3) if tour[0] == min(tour)]
    rows = [(dict.fromkeys(steps_of(tour), 1), 2) for tour in triangles] + list(map(inequality, cuts))
    solution = linprog(
        [matrix[v][u] - matrix[u][v] for u, v in pairs],
        [[left.get((u, v), 0) - left.get((v, u), 0) for u, v in pairs] for left, _ in rows],
        [right - sum(count for (u, v), count in left.items() if u > v) for left, right in rows],
        bounds=[(int((u, v) in fixed), int((v, u) not in fixed)) for u, v in pairs],
    )
    multipliers = [round(-SCALE * float(y)) for y in solution.ineqlin.marginals]
    return {
        "scale": SCALE,
        "sequences": [[y, *tour] for y, tour in zip(multipliers, triangles, strict=False) if y],
        "cuts": [[y, i] for i, y in enumerate(multipliers[len(triangles) :]) if y],
    }


@pytest.mark.parametrize("count", [500, pytest.param(10_000, marks=pytest.mark.sweep)])
def test_a_random_cut_proves_what_the_format_says_and_that_is_true(count):
    """The instance is the cut's own left side, so a cut that some ranking violates would prove too much."""
    exact = 0
    for seed in range(count):
        rng = random.Random(seed)
        n, times = rng.randint(3, 5), rng.choice([1, 2, 10**12])
        cut = random_cut(n, rng)
        left, right = inequality(cut)
        matrix = [[times * left.get((u, v), 0) for v in range(n)] for u in range(n)]
        tau, _ = tau_and_best_rankings(matrix)
        bound = max(0, times * (sum(left.values()) - right))
        leaf = {"scale": 1, "sequences": [], "cuts": [[times, 1]]}
        ranking = [{"start": 0, "stop": n, "cuts": [random_cut(n, rng), cut], "proof": leaf}]
        certificate = certificate_for(matrix, rng.sample(range(n), n), weighted=True, ranking=ranking)
        assert bound <= tau
        assert accepts(certificate, tau=between(bound))
        assert not accepts(certificate, tau=between(bound + 1))
        exact += 0 < bound == tau
    assert exact > count / 30


@pytest.mark.parametrize("count", [30, pytest.param(600, marks=pytest.mark.sweep)])
def test_no_mutated_tree_with_cuts_gets_past_the_brute_force(count):
    by_cuts_alone = survivors = 0
    for seed in range(count):
        rng = random.Random(seed)
        n = rng.choice([6, 6, 7])
        cuts = [ladder(rng.sample(range(n), 6)), ladder(rng.sample(range(n), 6)), random_cut(n, rng)]
        matrix = [[int(rng.random() < 0.1) for _ in range(n)] for _ in range(n)]
        for cut, times in zip(cuts, (rng.randint(3, 6), rng.choice([0, 0, 2]), 0), strict=True):
            for u, v in inequality(cut)[0]:
                matrix[u][v] += times
        rng.shuffle(cuts)
        tau, best = tau_and_best_rankings(matrix)
        tree = branch_tree(range(n), seed % 2, rng, lambda fixed, m=matrix, c=cuts: best_leaf(m, c, fixed))
        ranking = [{"start": 0, "stop": n, "cuts": cuts, "proof": tree}]
        certificate = certificate_for(matrix, best[0], weighted=True, ranking=ranking, tau=between(tau, tau))
        without_cuts = [{"start": 0, "stop": n, "proof": best_leaf(matrix, [], set())}]
        if "pair" not in tree:
            by_cuts_alone += accepts(certificate) and not accepts(certificate, ranking=without_cuts)
        assert not accepts(certificate, tau=between(tau + 1))
        for _ in range(30):
            with mutated(ranking, rng):
                assert not accepts(certificate, tau=between(tau + 1))
                survivors += accepts(certificate)
    assert by_cuts_alone > count / 6
    assert survivors > count


def test_a_refutation_and_a_proof_of_places_use_cuts_of_their_own():
    """A ladder, and a seventh vertex that loses to one of its vertices. Triangles alone give 3 where τ is 4."""
    cut = ladder(range(6))
    matrix = [[2 * inequality(cut)[0].get((u, v), 0) for v in range(7)] for u in range(7)]
    matrix[1][6] = 1
    tau, best = tau_and_best_rankings(matrix)
    assert (tau, min(order.index(6) + 1 for order in best)) == (4, 2)

    tree = {"cuts": [cut], "proof": {"scale": 1, "sequences": [], "cuts": [[2, 0]]}}
    whole = {"start": 0, "stop": 7, **tree}
    certificate = certificate_for(matrix, best[0], weighted=True, ranking=[whole], tau=between(4, 4))
    for proof, holds in ((tree, True), ({"proof": best_leaf(matrix, [], set())}, False)):
        assert accepts(certificate, ranking=[whole | {"refuted": [{"cases": [[6]], **proof}]}]) == holds
        proofs = [{"start": 0, "stop": 7, "best": [6], "worst": [], **proof}]
        places = {"ranges": [[1, 7]] * 6 + [[2, 7]], "open": list(range(7)), "orders": [], "proofs": proofs}
        assert accepts(certificate, places=places) == holds
