"""The checker against forgeries. A forgery is a real certificate with one thing changed."""

import copy
import json
import random
import shutil
import subprocess
import sys

import networkx as nx
import pytest

from reference import brute_force
from tests.support import hard, random_graph
from tourpack_ilp import Graph, api, checker, verify
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.results import Bounds


@pytest.fixture(scope="module")
def originals():
    names = {"order": "needs-a-4-cycle", "weights": "nu-below-tau-1", "split": "lp-gap-22"}
    made = {rule: api.nu_and_tau(hard(name))[0].certificate for rule, name in names.items()}
    assert "parts" not in made["order"]
    assert [proof(made[rule])["rule"] for rule in ("weights", "split")] == ["weights", "split"]
    assert made["weights"]["fractional"]
    assert [made[rule]["version"] for rule in ("order", "weights")] == [1, 1]
    return made


def proof(certificate):
    return certificate["parts"][0]["proof"]


def put(container, key, value):
    container[key] = value


def claim(certificate, name, value):
    certificate[name] = {"lower": value, "upper": value}


def with_shared_arc(c):
    c["cycles"].append(c["cycles"][0][1:] + c["cycles"][0][:1])


def without_children(c):
    proof(c).update({"then": [], "without": None})


def with_loop(c):
    text = c["instance"]["digraph6"]
    c["instance"]["digraph6"] = text[:2] + chr(63 + (ord(text[2]) - 63 | 32)) + text[3:]


def twice_fractional(c):
    c["fractional"] *= 2


def fractional(c):
    return c["fractional"][0]


FORGERIES = [
    ("order", with_shared_arc, "share the arc"),
    ("order", lambda c: c["cycles"][0].reverse(), "not an arc"),
    ("order", lambda c: c["cycles"].append([]), "empty"),
    ("order", lambda c: c["cycles"].append([0]), "not an arc"),
    ("order", lambda c: c["cycles"].append([0, 1]), "not an arc"),
    ("order", lambda c: c["cycles"][0].extend(c["cycles"][0]), "repeats"),
    ("order", lambda c: put(c["cycles"][0], 0, c["cycles"][0][0] - 5), "not a vertex"),
    ("order", lambda c: put(c["cycles"][0], 0, float(c["cycles"][0][0])), "not a vertex"),
    ("order", lambda c: put(c["cycles"][0], 0, 5), "not a vertex"),
    ("order", lambda c: c["cycles"].pop(), "nu >= 3"),
    ("order", lambda c: claim(c, "nu", 4), "nu >= 4"),
    ("order", lambda c: claim(c, "nu", 2), "nu <= 2"),
    ("order", lambda c: claim(c, "tau", 4), "tau >= 4"),
    ("order", lambda c: claim(c, "tau", 2), "tau <= 2"),
    ("order", lambda c: claim(c, "nu", 3.0), "integer"),
    ("order", lambda c: put(c["nu"], "lower", True), "integer"),
    ("order", lambda c: put(c["nu"], "upper", float("nan")), "integer"),
    ("order", lambda c: (c.pop("nu"), c.pop("tau")), "claims nothing"),
    ("order", lambda c: c["order"].pop(), "leaves out"),
    ("order", lambda c: put(c["order"], 0, c["order"][1]), "repeats"),
    ("order", lambda c: c["order"].reverse(), "nu <= 3"),
    ("order", lambda c: put(c, "version", 5), "versions 1 to 4 only"),
    ("order", lambda c: put(c, "version", True), "integer"),
    ("order", lambda c: put(c, "format", "other"), "format"),
    ("order", lambda c: put(c, "optimal", True), "no others"),
    ("order", lambda c: put(c["instance"], "digraph6", hard("needs-a-4-cycle").reversed().digraph6()), "not an arc"),
    ("order", with_loop, "loop"),
    ("order", lambda c: put(c["instance"], "digraph6", c["instance"]["digraph6"][:-1]), "does not fit"),
    ("order", lambda c: put(c["instance"], "digraph6", c["instance"]["digraph6"][:-1] + "1"), "alphabet"),
    ("order", lambda c: put(c["instance"]["labels"], 0, "1"), "same label"),
    ("order", lambda c: put(c["instance"], "labels", list(map(str, range(10_001)))), "too large"),
    ("weights", lambda c: put(proof(c)["weights"][0], 2, -1), "integer"),
    ("weights", lambda c: put(proof(c)["weights"][0], 2, 0.5), "integer"),
    ("weights", lambda c: put(proof(c), "lightest", 0), "integer"),
    ("weights", lambda c: put(proof(c), "lightest", proof(c)["lightest"] + 1), "weighs less"),
    ("weights", lambda c: put(proof(c), "weights", []), "weighs less"),
    ("weights", lambda c: proof(c)["weights"].append(proof(c)["weights"][0]), "repeated"),
    ("weights", lambda c: proof(c)["weights"].append([0, 0, 1]), "not there"),
    ("weights", lambda c: put(proof(c), "rule", "trust"), "no rule"),
    ("weights", lambda c: put(c["parts"][0], "proof", {"rule": "degrees"}), "nu <= 4"),
    ("weights", lambda c: c.pop("parts"), "nu <= 4"),
    ("weights", lambda c: put(c, "parts", c["parts"] * 2), "start"),
    ("weights", lambda c: put(c["parts"][0], "stop", 8), "past the end"),
    ("weights", lambda c: put(c["parts"][0], "start", -1), "start"),
    ("weights", lambda c: claim(c, "tau", 4), "tau <= 4"),
    ("weights", lambda c: c.pop("fractional"), "tau >= 5"),
    ("weights", twice_fractional, "share an arc"),
    ("weights", lambda c: put(fractional(c), "capacity", fractional(c)["capacity"] - 1), "overloads"),
    ("weights", lambda c: put(fractional(c)["cycles"][0], 0, -1), "integer"),
    ("split", without_children, "nu <= 39"),
    ("split", lambda c: claim(c, "nu", 38), "nu <= 38"),
    ("split", lambda c: put(proof(c), "arc", proof(c)["arc"][::-1]), "not there"),
    ("split", lambda c: proof(c)["then"].append([proof(c)["arc"][0], proof(c)["then"][0][1]]), "stray"),
    ("split", lambda c: proof(c)["then"].append(proof(c)["then"][0]), "stray"),
    ("split", lambda c: put(proof(c)["then"][0], 1, None), "no rule"),
    ("split", lambda c: put(proof(c)["then"][0], 1, {"rule": "degrees"}), "no rule"),
    ("split", lambda c: put(proof(c)["then"][0][1], "weights", []), "weighs less"),
    ("split", lambda c: put(proof(c), "weights", []), "weighs less"),
]


@pytest.mark.parametrize(("rule", "forge", "reason"), FORGERIES)
def test_a_forgery_is_rejected(originals, rule, forge, reason):
    certificate = copy.deepcopy(originals[rule])
    assert verify(certificate)
    forge(certificate)
    with pytest.raises(checker.Invalid, match=reason):
        checker.check(certificate)


def places(value):
    """Every (container, key) within a JSON value."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize("name", ["nu-below-tau-1", "lp-gap-10a"])
def test_no_damage_crashes_the_checker_or_proves_a_false_claim(name):
    original, rng = api.solve(hard(name)).certificate, random.Random(0)
    claim(original, "nu", original["nu"]["upper"] - 1)
    for _ in range(1500):
        certificate = json.loads(json.dumps(original))
        container, key = rng.choice([p for p in places(certificate) if p[0] is not certificate["nu"]])
        container[key] = rng.choice([None, True, -1, 0, 1, 3, 2**70, 0.5, "", "split", [], [[]], [0, 1], {}])
        assert not verify(certificate)


def random_tree(arcs, rng, depth):
    """A well-formed proof with random weights and splits. Its `lightest` comes from networkx."""
    weights = {arc: rng.choice([1, 1, 2, 9]) for arc in arcs}
    through = nx.DiGraph([edge for arc, head in arcs.items() for edge in ((arc[0], arc), (arc, head))])
    lightest = min((sum(weights.get(x, 0) for x in cycle) for cycle in nx.simple_cycles(through)), default=10**6)
    leaf = {"rule": "weights", "lightest": lightest, "weights": [[*arc, w] for arc, w in weights.items()]}
    choices = [arc for arc, head in arcs.items() if arc[0] != head]
    if depth == 0 or not choices:
        return leaf
    e = rng.choice(choices)
    rest = {arc: head for arc, head in arcs.items() if arc != e}
    then = [
        [f[1], random_tree({a: h for a, h in rest.items() if a != f} | {e: rest[f]}, rng, depth - 1)]
        for f in rest
        if f[0] == arcs[e] != rest[f] and rng.random() < 0.7
    ]
    without = random_tree(rest, rng, depth - 1) if rng.random() < 0.7 else None
    return leaf | {"rule": "split", "arc": list(e), "without": without, "then": then}


def test_no_split_tree_proves_less_than_the_brute_force_finds():
    tight = 0
    for seed in range(400):
        rng, graph = random.Random(seed), random_graph(4 + seed % 2, seed)
        arcs = {(u, v): v for u, v in graph.arcs()}
        bound = checker.tree_bound(random_tree(arcs, rng, 4), arcs, {v: v for v in range(graph.n)}, checker.Work(10**9))
        nu = brute_force.nu(graph.n, graph.arcs())
        assert bound >= nu
        tight += 0 < nu == bound
    assert tight > 10  # so a bound that is one too low would show


def test_the_lightest_cycle_is_found_exactly():
    for seed in range(150):
        rng, graph = random.Random(seed), random_graph(6, seed)
        arcs = {(u, v): v for u, v in graph.arcs()}
        leaf = random_tree(arcs, rng, 0)
        place = {v: i for i, v in enumerate(rng.sample(range(6), 6))}
        checker.tree_bound(leaf, arcs, place, checker.Work(10**9))
        if leaf["lightest"] < 10**6:
            with pytest.raises(checker.Invalid, match="weighs less"):
                checker.tree_bound(leaf | {"lightest": leaf["lightest"] + 1}, arcs, place, checker.Work(10**9))


def test_a_cycle_that_leaves_a_part_is_still_counted():
    triangle = Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])
    parts = [{"start": 0, "stop": 2, "proof": {"rule": "degrees"}}]
    assert not verify(Evidence(Bounds(0, 0), None, [], [0, 1, 2], parts).certificate(triangle))
    assert verify(Evidence(Bounds(0, 1), None, [], [0, 1, 2], parts).certificate(triangle))


def test_too_deep_a_tree_is_refused():
    graph = Graph.from_arcs(16, [(u, v) for u in range(16) for v in range(u + 1, 16)])
    tree = {"rule": "weights", "lightest": 1, "weights": []}
    for arc in graph.arcs():
        tree = {"rule": "split", "lightest": 1, "weights": [], "arc": list(arc), "without": tree, "then": []}
    evidence = Evidence(Bounds(0, 0), None, [], list(range(16)), [{"start": 0, "stop": 16, "proof": tree}])
    assert "too deeply" in verify(evidence.certificate(graph)).reason


def test_too_large_a_file_is_refused(originals, tmp_path, monkeypatch):
    (tmp_path / "c.json").write_text(json.dumps(originals["order"]))
    monkeypatch.setattr(checker, "MAX_BYTES", 100)
    assert "too large" in verify(tmp_path / "c.json").reason


def test_too_large_a_part_is_refused(originals, monkeypatch):
    monkeypatch.setattr(checker, "MAX_WEIGHTED_VERTICES", 6)
    assert "too large" in verify(originals["weights"]).reason


def test_the_script_runs_alone_on_the_standard_library(originals, tmp_path):
    shutil.copy(checker.__file__, tmp_path)
    good = json.dumps(originals["split"])
    cases = [
        (good, 0, "valid: nu = 39, tau = 41"),
        (good + "\n" + good.replace('"upper": 39', '"upper": 38'), 1, "invalid: the claim is nu <= 38"),
        (good.replace('"version": ', '"version": 1, "version": '), 1, "repeats a key"),
        ("[" * 200_000, 1, "too deeply"),
        ("[]", 1, "format"),
        ("", 2, "JSON"),
        (good[:-1], 2, "JSON"),
    ]
    for text, status, message in cases:
        (tmp_path / "c.json").write_text(text)
        command = [sys.executable, "-I", "-S", "checker.py", "c.json"]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert run.returncode == status
        assert message in run.stdout + run.stderr


def test_verify_ties_a_certificate_to_its_graph():
    plain = hard("nu-below-tau-1")
    named = Graph(plain.out, tuple("abcdefg"))
    certificate = api.solve(named).certificate
    for same in (named, plain, named.induced([3, 1, 0, 2, 6, 5, 4])):
        assert verify(certificate, same)
    renamed = Graph(plain.out, tuple("ABCDEFG"))
    for other in (named.reversed(), renamed, hard("nu-below-tau-2"), hard("lp-gap-10a"), named.without([(0, 1)])):
        assert "another graph" in verify(certificate, other).reason
