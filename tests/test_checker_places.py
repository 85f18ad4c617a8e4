"""Claims about the best rankings, against a list of them all: with several stretches, level pairs and short cycles."""

import itertools
import random
from collections import Counter

import pytest

from tests.random_proofs import (
    accepts,
    between,
    branch_tree,
    certificate_for,
    full_tree,
    mutated,
    random_digraph,
    tau_and_best_rankings,
)


def proved_instance(n, weighted, rng):
    """A certificate that proves τ, and all best rankings. No arc runs from a later block to an earlier one."""
    ends = sorted({0, n, *rng.choices(range(n), k=rng.randrange(3)), *([3] if n > 4 else [])})
    names = rng.sample(range(n), n)
    blocks = [names[start:stop] for start, stop in itertools.pairwise(ends)]
    matrix = [[arc * rng.randint(1, 3 if weighted else 1) for arc in row] for row in random_digraph(n, rng)]
    for earlier, later in itertools.combinations(blocks, 2):
        for u, v in itertools.product(earlier, later):
            matrix[u][v], matrix[v][u] = max(matrix[u][v], matrix[v][u]), min(matrix[u][v], matrix[v][u])
    for block in blocks:
        if len(block) > 2 and rng.random() < 0.6:
            for u, v in itertools.pairwise(block[:3] + block[:1]):
                matrix[u][v], matrix[v][u] = rng.randint(1, 3 if weighted else 1), 0
    tau, best = tau_and_best_rankings(matrix)
    order = [v for block in blocks for v in sorted(block, key=rng.choice(best).index)]
    ranking = [{"start": i, "stop": j, "proof": full_tree(order[i:j], rng)} for i, j in itertools.pairwise(ends)]
    certificate = certificate_for(matrix, order, weighted, ranking=ranking, tau=between(tau, tau))
    for entry in ranking:
        for pair in itertools.permutations(order[entry["start"] : entry["stop"]], 2):
            if rng.random() < 0.3 and all(one.index(pair[0]) > one.index(pair[1]) for one in best):
                entry.setdefault("refuted", [{"cases": [], "proof": entry["proof"]}])[0]["cases"].append(list(pair))
    return certificate, best


def true_ranges(best):
    reached = [[order.index(v) + 1 for order in best] for v in range(len(best[0]))]
    return [[min(places), max(places)] for places in reached]


def random_proof(order, v, end, rng):
    """A shallow tree on a stretch around v, so that the leaves have exceptions to share out."""
    start = rng.choice([0, rng.randint(0, order.index(v))])
    stop = rng.choice([len(order), rng.randint(order.index(v) + 1, len(order))])
    part = order[start:stop]

    def leaf(_):
        count = rng.choice([0, 0, 1, 2]) if len(part) > 2 else 0
        return {"scale": rng.randint(1, 2), "sequences": [[1, *rng.sample(part, 3)] for _ in range(count)]}

    tree = branch_tree(part, rng.randrange(4), rng, leaf)
    return {"start": start, "stop": stop, "best": [], "worst": [], end: [v], "proof": tree}


def one_end(n, v, end, place, proofs):
    """The claim on one end of one range. It says nothing else."""
    ranges = [[1, n] for _ in range(n)]
    ranges[v][end == "worst"] = place
    return {"ranges": ranges, "open": list(range(n)), "orders": [], "proofs": proofs}


@pytest.mark.parametrize("count", [40, pytest.param(1000, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("weighted", [False, True])
def test_no_random_or_mutated_proof_narrows_a_range_too_far(weighted, count):
    exact = Counter()
    for seed in range(count):
        rng = random.Random(seed)
        n = rng.randint(3, 6)
        certificate, best = proved_instance(n, weighted, rng)
        assert accepts(certificate)
        for v, (first, last) in enumerate(true_ranges(best)):
            for end, place, too_far in (("best", first, first + 1), ("worst", last, last - 1)):
                proofs = [random_proof(certificate["order"], v, end, rng)]
                false = one_end(n, v, end, too_far, proofs)
                assert not accepts(certificate, places=false)
                assert not accepts(certificate, places=false | {"proofs": []})
                other_end = proofs[0] | {"best": proofs[0]["worst"], "worst": proofs[0]["best"]}
                assert not accepts(certificate, places=false | {"proofs": [other_end]})
                if accepts(certificate, places=one_end(n, v, end, place, [])):
                    exact["no tree", end] += 1 < place < n
                elif accepts(certificate, places=one_end(n, v, end, place, proofs)):
                    exact["all" if proofs[0]["stop"] - proofs[0]["start"] == n else "a stretch", end] += 1
                    for _ in range(3):
                        with mutated(proofs, rng):
                            assert not accepts(certificate, places=false)
    assert len(exact) == 6
    assert min(exact.values()) > count / 30


@pytest.mark.parametrize("count", [10, pytest.param(300, marks=pytest.mark.sweep)])
def test_a_proof_across_two_stretches_must_beat_the_excess_of_both(count):
    """Two triangles, with some arcs from the first to the second. Each leaf charges for both triangles."""
    by_a_tree = 0
    for seed in range(count):
        rng = random.Random(seed)
        matrix = [[int(u < 3 <= v and rng.random() < 0.5) for v in range(6)] for u in range(6)]
        for u, v in ((0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)):
            matrix[u][v] = 1
        _, best = tau_and_best_rankings(matrix)
        sequences = [[1, 0, 1, 2], [1, 3, 4, 5]]
        ranking = [
            {"start": 3 * i, "stop": 3 * i + 3, "proof": {"scale": 1, "sequences": [sequence]}}
            for i, sequence in enumerate(sequences)
        ]
        certificate = certificate_for(matrix, list(range(6)), ranking=ranking, tau=between(2, 2))
        tree = branch_tree(range(6), 2, rng, lambda _, both=sequences: {"scale": 1, "sequences": both})
        for v, (first, last) in enumerate(true_ranges(best)):
            for end, place, too_far in (("best", first, first + 1), ("worst", last, last - 1)):
                proofs = [{"start": 0, "stop": 6, "best": [], "worst": [], end: [v], "proof": tree}]
                assert not accepts(certificate, places=one_end(6, v, end, too_far, proofs))
                by_a_tree += 1 < place < 6 and accepts(certificate, places=one_end(6, v, end, place, proofs))
    assert by_a_tree > count


@pytest.mark.parametrize("count", [25, pytest.param(1000, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_full_tree_proves_the_true_ranges_and_no_others(weighted, count):
    for seed in range(count):
        rng = random.Random(seed)
        n = rng.randint(1, 4)
        certificate, best = proved_instance(n, weighted, rng)
        everyone, ranges = list(range(n)), true_ranges(best)
        proofs = [{"start": 0, "stop": n, "best": everyone, "worst": everyone, "proof": full_tree(everyone, rng)}]
        places = {"ranges": ranges, "open": [], "orders": best, "proofs": proofs}
        assert accepts(certificate, places=places)
        for v, end, change in itertools.product(everyone, (0, 1), (-1, 1)):
            ranges[v][end] += change
            is_wider = change == (-1, 1)[end] and 1 <= ranges[v][end] <= n
            assert not accepts(certificate, places=places)
            assert accepts(certificate, places=places | {"open": [v]}) == is_wider
            ranges[v][end] -= change
        worse = [list(order) for order in itertools.permutations(everyone) if list(order) not in best]
        assert not worse or not accepts(certificate, places=places | {"orders": [*best, rng.choice(worse)]})


@pytest.mark.parametrize("count", [60, pytest.param(2000, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("weighted", [False, True])
def test_no_loop_or_two_cycle_makes_a_false_loser_or_a_false_unique_ranking(weighted, count):
    proved = Counter()
    for seed in range(count):
        rng = random.Random(seed)
        n = rng.randint(2, 5)
        certificate, best = proved_instance(n, weighted, rng)
        nothing = {"orders": [], "winners": [], "losers": [], "unique": None}
        for v in range(n):
            if accepts(certificate, optima=nothing | {"losers": [v]}):
                assert all(order[0] != v for order in best)
                proved["loser"] += 1
        if accepts(certificate, optima=nothing | {"unique": True}):
            assert len(best) == 1
            proved["unique"] += 1
    assert min(proved["loser"], proved["unique"]) > count / 20
