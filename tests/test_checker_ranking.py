"""The rules of version 2 against forgeries, and against the brute force on proofs that no search wrote."""

import copy
import itertools
import json
import random

import pytest

from tests.rankings import best_rankings, random_weights
from tests.support import ROOT, hard, random_graph
from tests.test_checker import places
from tourpack_ilp import Graph, checker, fas, verify

FORGERIES = ROOT / "tests" / "forgeries"
REASONS = dict(line.split(": ", 1) for line in (FORGERIES / "reasons.txt").read_text().splitlines())


@pytest.mark.parametrize("path", sorted(FORGERIES.glob("*.json")), ids=lambda path: path.stem)
def test_a_forgery_is_rejected_for_its_flaw(path):
    verdict = verify(path)
    assert (verdict.valid, verdict.reason) == (False, REASONS[path.stem])


def certificate_for(weights, order, **fields):
    entries = [[u, v, w] for u, row in enumerate(weights) for v, w in enumerate(row) if w]
    instance = {"name": "", "labels": list(map(str, range(len(weights)))), "scale": 1, "weights": entries}
    return {"format": checker.FORMAT, "version": 2, "instance": instance, "cycles": [], "order": order, **fields}


def random_tree(part, rng, before=frozenset(), depth=0):
    free = [(u, v) for u, v in itertools.permutations(part, 2) if not {(u, v), (v, u)} & before]
    if not free or rng.random() < 0.08 * depth:
        count = rng.randrange(3) if len(part) > 1 else 0
        sequences = [[rng.randrange(4), *rng.sample(part, rng.randint(2, len(part)))] for _ in range(count)]
        return {"scale": rng.randint(1, 3), "sequences": sequences}
    a, b = rng.choice(free)
    sides = [
        before | {(x, y) for x in part for y in part if {(x, u), (v, y)} <= before | {(u, u), (v, v)}}
        for u, v in ((a, b), (b, a))
    ]
    return {
        "pair": [a, b],
        **{k: random_tree(part, rng, s, depth + 1) for k, s in zip(("before", "after"), sides, strict=True)},
    }


@pytest.mark.parametrize("count", [120, pytest.param(3000, marks=pytest.mark.sweep)])
def test_no_random_proof_shows_what_is_false(count):
    proved = dict.fromkeys(["tau", "loser", "unique"], 0)
    for seed in range(count):
        rng = random.Random(seed)
        n = rng.randint(3, 4 + (seed > 120))
        weights = random_weights(n, rng)
        tau, best = best_rankings(weights)
        order, cut = rng.choice(best), rng.choice([0, 0, 1, 2])
        ranking = [
            {"start": i, "stop": j, "proof": random_tree(order[i:j], rng)} for i, j in ((0, cut), (cut, n)) if i < j
        ]
        certificate = certificate_for(weights, order, ranking=ranking, tau={"lower": tau + 1, "upper": tau})
        assert not verify(certificate)
        certificate["tau"]["lower"] = tau
        if not verify(certificate):
            continue
        proved["tau"] += 1
        part, refuted = order[cut:], []
        for case in [*([v] for v in part), *map(list, itertools.permutations(part, 2))]:
            ranking[-1]["refuted"] = [{"cases": [case], "proof": random_tree(part, rng)}]
            refuted += ranking[-1]["refuted"] * verify(certificate).valid
        ranking[-1]["refuted"] = refuted
        for v in range(n):
            if verify(certificate | {"optima": {"orders": [], "winners": [], "losers": [v], "unique": None}}):
                assert v not in {order[0] for order in best}
                proved["loser"] += 1
        if verify(certificate | {"optima": {"orders": [], "winners": [], "losers": [], "unique": True}}):
            assert len(best) == 1
            proved["unique"] += 1
    assert min(proved.values()) > 10  # so the rules were in play, and a bound that is one too high would show


def _false_claims(ranking):
    """The true certificate, with a worse ranking called best, with a winner called a loser, and called unique."""
    worse, no_winner, unique = (copy.deepcopy(ranking.certificate) for _ in range(3))
    del worse["optima"]
    worse["tau"] = {"lower": ranking.tau.upper + 1, "upper": 10**12}
    no_winner["optima"]["losers"].append(no_winner["optima"]["winners"].pop())
    unique["optima"]["unique"] = True
    return worse, no_winner, unique


@pytest.mark.parametrize("weighted", [False, True])
def test_no_mutated_proof_gets_past_the_brute_force(weighted):
    graph, rng = hard("tau-minus-nu-2"), random.Random(1)
    ranking = fas(graph.matrix() * 3 + graph.matrix().T if weighted else graph, weighted=weighted, winners=True)
    assert (ranking.tau.upper, ranking.unique) == (2 * 15 + 45 if weighted else 15, False)
    assert "pair" in ranking.certificate["ranking"][0]["proof"]
    junk = [None, True, -1, 2**70, 0.5, "", [], [[]], [0, 1], {}, {"scale": 1, "sequences": []}]
    for certificate in _false_claims(ranking):
        spots = list(places(certificate["ranking"]))
        for _ in range(120):
            changes = [(container, key, container[key]) for container, key in rng.sample(spots, rng.randint(1, 3))]
            for container, key, old in changes:
                near = [old + 1, old - 1, 2 * old, rng.randrange(10)] if type(old) is int else [old]
                container[key] = rng.choice(junk if rng.random() < 0.2 else near)
            assert not verify(certificate)
            for container, key, old in changes:
                container[key] = old


def test_verify_compares_the_weights():
    weights = [[0, 0.5, 0], [0.25, 0, 2], [1, 0, 0]]
    certificate = fas(weights, weighted=True).certificate
    assert verify(certificate, weights).reason == "proves tau = 2 by weight, times 1/4"
    same_arcs = (
        [[0, 0.75, 0], [0.25, 0, 2], [1, 0, 0]],
        [[0, 0.5, 0], [0, 0, 2], [1, 0, 0]],
        [[0, 2, 0], [1, 0, 8], [4, 0, 0]],
    )
    for other in (*same_arcs, Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]), Graph((0,) * 4)):
        assert "other weights" in verify(certificate, other).reason


def _costly_split(n, depth):
    """A transitive tournament listed backwards, so that each search runs over all of it, under a tree of splits."""
    graph = Graph.from_arcs(n, [(u, v) for u in range(n) for v in range(u + 1, n)])

    def tree(arcs, depth):
        leaf = {"rule": "weights", "lightest": 1, "weights": []}
        if not depth:
            return leaf
        below = tree(arcs, depth - 1)
        u = 3 * depth
        return leaf | {"rule": "split", "arc": [u, u + 1], "without": below, "then": [[u + 2, below]]}

    instance = {"name": "", "labels": list(graph.labels), "digraph6": graph.digraph6()}
    parts = [{"start": 0, "stop": n, "proof": tree(graph.arcs(), depth)}]
    claim = {"nu": {"lower": 0, "upper": n * n}, "cycles": [], "order": list(range(n))[::-1], "parts": parts}
    return {"format": checker.FORMAT, "version": 1, "instance": instance, **claim}


def test_a_certificate_that_would_take_long_is_refused_by_its_first_node(monkeypatch):
    searches, distances = [], checker.distances
    monkeypatch.setattr(checker, "distances", lambda *arguments: searches.append(1) or distances(*arguments))
    assert "--max-work" in verify(_costly_split(200, 13)).reason
    assert not searches
    assert "--max-work" in verify(_costly_split(200, 9)).reason
    assert len(searches) == 200


def test_too_deep_a_tree_is_refused():
    tree = leaf = {"scale": 1, "sequences": []}
    for v in range(101):
        tree = {"pair": [v, v + 1], "before": tree, "after": leaf}
    ranking = [{"start": 0, "stop": 102, "proof": tree}]
    certificate = certificate_for([[0] * 102] * 102, list(range(102)), ranking=ranking, tau={"lower": 0, "upper": 0})
    assert "too deeply" in verify(certificate).reason
    ranking[0]["proof"] = tree["before"]
    assert verify(certificate)


def test_the_work_limit_can_be_raised_and_holds_for_every_rule():
    for certificate in (_costly_split(30, 3), fas(random_graph(12, 0), winners=True).certificate):
        certificate = json.loads(json.dumps(certificate))
        assert "--max-work" in verify(certificate, max_work=100).reason
        assert verify(certificate, max_work=10**7)
