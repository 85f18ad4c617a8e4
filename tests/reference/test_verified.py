"""The verified checker must agree with checker.py, on real certificates, forgeries and mutants of both."""

import gzip
import hashlib
import itertools
import json
import os
import random
import shutil
import subprocess
from collections import Counter

import pytest

from tests.random_proofs import (
    accepts,
    arcs_of,
    between,
    branch_tree,
    certificate_for,
    cycles_of,
    largest_packing,
    random_digraph,
    random_stretches,
)
from tests.second_checker import (
    ANYTHING,
    LARGEST,
    VERIFIED,
    agreed_status,
    assert_same_bound,
    by_verified,
    mutant,
    needs_verified,
    with_weakest_claims,
    written,
)
from tests.support import ROOT, hard, random_graph
from tests.test_checker_cuts import random_cut
from tests.test_checker_packings import cycle_proof, triangle_proof
from tests.test_checker_places import one_end, proved_instance, random_proof, true_ranges
from tourpack_ilp import api, checker
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.results import Bounds

STORED = sorted((ROOT / "tests" / "stored").glob("certificates-*"))
FORGERIES = sorted((ROOT / "tests" / "forgeries").glob("*.json"))
TRIANGLE = certificate_for([[0, 1, 0], [0, 0, 1], [1, 0, 0]], [0, 1, 2], cycles=[[0, 1, 2]], nu=between(1, 1))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "certificate.json"


@needs_verified
def test_both_accept_the_stored_certificates_and_the_corpus(path):
    packed = sorted((ROOT / "instances").glob("*/*certificates.jsonl.gz"))
    assert len(STORED) >= 3 and len(packed) >= 10
    for data in [file.read_bytes() for file in STORED] + [gzip.decompress(file.read_bytes()) for file in packed]:
        path.write_bytes(data)
        assert agreed_status(path) == 0


@needs_verified
def test_both_reject_every_forgery():
    assert {agreed_status(forgery) for forgery in FORGERIES} == {1}


def searched():
    """Certificates that the engine wrote, with splits, branches, winners, places and triangles."""
    found = [api.nu_and_tau(hard(name))[0] for name in ("lp-gap-10a", "lp-gap-10b", "lp-gap-13", "nu-below-tau-1")]
    found += [api.fas(random_graph(9 + seed, seed, 0.8), winners=True, weighted=seed % 2 == 0) for seed in range(6)]
    found += [api.fas(random_graph(9 + seed, seed, 0.8), places=True, weighted=seed == 0) for seed in range(3)]
    found += [api.solve(hard(name), triangles=True) for name in ("lp-gap-10a", "needs-a-4-cycle")]
    return [result.certificate for result in found]


def random_certificate(rng):
    """Proofs of every kind, as weak as chance makes them."""
    n = rng.randint(3, 6)
    matrix, order = random_digraph(n, rng), rng.sample(range(n), n)
    fields = {"parts": [], "triangles": [], "ranking": []}
    for start, stop in random_stretches(n, rng):
        part, stretch = order[start:stop], {"start": start, "stop": stop}
        arcs = [(u, v) for u, v in arcs_of(matrix) if u in part and v in part]
        for field, prove in (("parts", cycle_proof), ("triangles", triangle_proof)):
            proof = prove(arcs, part, rng) if rng.random() < 0.8 else {"rule": "degrees"}
            fields[field].append(stretch | {"proof": proof})
        cuts = [random_cut(n, rng) for _ in range(2 * (len(part) == n))]

        def leaf(_, cycles=cycles_of(arcs, [2, 3, 4]), cuts=cuts):  # noqa: B008
            sequences = [[rng.randint(0, 3), *cycle] for cycle in rng.sample(cycles, min(3, len(cycles)))]
            used = [[rng.randint(0, 2), i] for i in range(len(cuts))]
            return {"scale": rng.randint(1, 6), "sequences": sequences, "cuts": used}

        fields["ranking"].append(stretch | {"cuts": cuts, "proof": branch_tree(part, rng.randrange(4), rng, leaf)})
    cycles = cycles_of(arcs_of(matrix), [1, 2, 3, 4])
    shares = [[rng.randint(0, 2), cycle] for cycle in rng.sample(cycles, min(4, len(cycles)))]
    fields["fractional"] = [{"capacity": 8, "cycles": shares}]
    fields["cycles"] = largest_packing(cycles[:3])
    kept = {field: value for field, value in fields.items() if rng.random() < 0.8}
    if rng.random() < 0.3:
        kept |= {"version": 4, "triangle_cycles": largest_packing(cycles[-3:])}
    if rng.random() < 0.15:  # on which most proofs about cycles are invalid, as it has no arcs
        rare = {field: value for field, value in kept.items() if field == "ranking" or rng.random() < 0.3}
        return certificate_for(matrix, order, weighted=True, tau=ANYTHING, **rare)
    return certificate_for(matrix, order, nu=ANYTHING, nu3=ANYTHING, tau=ANYTHING, **kept)


def about_best_rankings(rng):
    """True claims on winners and on one end of a range, with proofs that may or may not be enough."""
    n = rng.randint(3, 5)
    certificate, best = proved_instance(n, rng.random() < 0.5, rng)
    if rng.random() < 0.3:
        winners = sorted({order[0] for order in best})
        losers = [v for v in range(n) if v not in winners and rng.random() < 0.5]
        unique = rng.choice([None, len(best) == 1])
        return certificate | {"optima": {"orders": best, "winners": winners, "losers": losers, "unique": unique}}
    v, end = rng.randrange(n), rng.choice(["best", "worst"])
    proofs = [random_proof(certificate["order"], v, end, rng) for _ in range(rng.random() < 0.7)]
    return certificate | {"places": one_end(n, v, end, true_ranges(best)[v][end == "worst"], proofs)}


def originals(source, rng):
    """An endless stream of certificates to mutate."""
    if source in (random_certificate, about_best_rankings):
        return (json.loads(json.dumps(source(rng))) for _ in itertools.count())
    return itertools.cycle(source())


def stored():
    return [certificate for file in STORED for certificate in checker.load(str(file))]


def forged():
    return [json.loads(file.read_text()) for file in FORGERIES]


@needs_verified
@pytest.mark.parametrize("count", [60, pytest.param(3000, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("source", [stored, searched, forged, random_certificate, about_best_rankings])
def test_they_agree_on_mutants_and_on_the_bounds_that_those_prove(source, count, path):
    rng, statuses, donor = random.Random(count), Counter(), TRIANGLE
    for original in itertools.islice(originals(source, rng), count):
        weakest = with_weakest_claims(original)
        for certificate in (weakest, mutant(original, donor, rng), *(mutant(weakest, donor, rng) for _ in range(2))):
            status = agreed_status(written(path, certificate))
            statuses[status] += certificate is not weakest
            if status == 0:
                assert_same_bound(certificate, path, rng)
        donor = original
    assert min(statuses[0], statuses[1]) > count / (50 if source is forged else 10)  # few changes mend a forgery


@needs_verified
@pytest.mark.parametrize("weight", [2**31, 2**62 - 1, 2**62, LARGEST])
def test_integers_are_exact_past_a_machine_word(weight, path):
    """A triangle whose arcs weigh w has τ = w. The leaf's sums pass 2⁶⁴, and the reverse order costs 2w."""
    matrix, scale = [[0, weight, 0], [0, 0, weight], [weight, 0, 0]], LARGEST // weight
    ranking = [{"start": 0, "stop": 3, "proof": {"scale": scale, "sequences": [[scale * weight, 0, 1, 2]]}}]
    for order, claim, status in [
        ([0, 1, 2], between(weight, weight), 0),
        ([0, 1, 2], between(weight + 1, LARGEST), 1),
        ([0, 1, 2], between(0, weight - 1), 1),
        ([2, 1, 0], between(0, LARGEST), int(2 * weight > LARGEST)),
    ]:
        assert agreed_status(written(path, certificate_for(matrix, order, True, ranking=ranking, tau=claim))) == status


@needs_verified
@pytest.mark.parametrize(("depth", "status"), [(100, 0), (101, 1)])
def test_they_allow_the_same_depth(depth, status, path):
    """A path of 102 arcs: a chain of branches on its pairs, and a chain of splits that each drop one arc."""
    n = 103
    matrix = [[int(v == u + 1) for v in range(n)] for u in range(n)]
    tree = leaf = {"scale": 1, "sequences": []}
    splits = weights = {"rule": "weights", "lightest": 1, "weights": []}
    for u in range(depth):
        tree = {"pair": [u + 1, 0], "before": leaf, "after": tree}
        splits = weights | {"rule": "split", "arc": [u, u + 1], "without": splits, "then": []}
    for field, proof in (("ranking", tree), ("parts", splits), ("triangles", splits)):
        fields = {field: [{"start": 0, "stop": n, "proof": proof}], "tau": ANYTHING}
        assert agreed_status(written(path, certificate_for(matrix, list(range(n)), **fields))) == status


@needs_verified
@pytest.mark.parametrize(("n", "status"), [(0, 0), (1, 0), (10_000, 0), (10_001, 1)])
def test_they_allow_the_same_sizes(n, status, path):
    """One cycle through every vertex."""
    everyone, tau = list(range(n)), min(n, 1)
    instance = {"name": "", "labels": list(map(str, everyone)), "arcs": [[v, (v + 1) % n] for v in everyone]}
    claims = {"nu": between(tau, tau), "tau": between(tau, tau), "cycles": [everyone] * tau}
    assert agreed_status(written(path, TRIANGLE | {"instance": instance, "order": everyone, **claims})) == status


@needs_verified
def test_they_count_the_same_places_past_a_machine_word(path):
    """A path whose last vertex is loose: each of the others has two places, and no range can be narrower."""
    n = 150
    matrix = [[int(v == u + 1 < n - 1) for v in range(n)] for u in range(n)]
    true = [[v + 1, v + 2] for v in range(n - 1)] + [[1, n]]
    narrowed = [[*true[:v], [v + end, v + end], *true[v + 1 :]] for v in (0, 62, 63, 64, 148) for end in (1, 2)]
    for ranges in (true, *narrowed):
        places = {"ranges": ranges, "open": list(range(n)), "orders": [], "proofs": []}
        certificate = certificate_for(matrix, list(range(n)), tau=between(0, 0), places=places)
        assert agreed_status(written(path, certificate)) == (ranges != true)


@needs_verified
def test_a_long_leaf_needs_no_deep_stack(path):
    count = 600_000
    leaf = {"scale": count, "sequences": [[1, 0, 1, 2]] * count}
    fields = {"cycles": [], "nu": ANYTHING, "tau": between(1, 1), "ranking": [{"start": 0, "stop": 3, "proof": leaf}]}
    status, lines = by_verified(written(path, TRIANGLE | fields))
    assert (status, lines) == (0, [f"valid: 0 <= nu <= {LARGEST}, tau = 1"])


@needs_verified
def test_they_read_the_same_files(path):
    text = json.dumps(TRIANGLE).replace('"name": ""', '"name": "é 🏆"')

    def labelled(*labels):
        return text.replace('"0", "1"', ", ".join(f'"{label}"' for label in labels)).encode()

    encodings = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]
    valid = [text.encode(encoding) for encoding in encodings]
    valid += [f"{space}{text}{space}{text}{space}".encode() for space in ("", "\r\n", "\f", "\u2028")]
    valid += [labelled(r"\ud83c", r"\ud83d"), labelled(r"\n", "n"), text.replace("[0, 1, 2]", "[-0, 1, 2]").encode()]
    invalid = [labelled("🏆", r"\ud83c\uDFC6"), labelled("/", r"\/"), b"[" * 100_000, f"{text} 1 {{".encode()]
    invalid += [text.replace('"lower": 1', f'"lower": {one}').encode() for one in ("1.0", "1e0", "NaN", "true", '"1"')]
    invalid += [text.replace('"upper": 1', '"upper": ' + "1" * 5000).encode()]
    invalid += [text.replace('"nu": ', rf'"n\u0075": {json.dumps(ANYTHING)}, "nu": ').encode()]
    broken = [b"", b" ", text[:-1].encode(), f"{text},".encode(), text.encode("cp1252", "ignore")]
    broken += [labelled("\t", "b"), labelled(r"\x", "b"), labelled("?", "b").replace(b"?", b"\xc0\x80")]
    broken += [text.replace('"lower": 1', f'"lower": {one}').encode() for one in ("01", "+1", "1.", "1,", "0x1")]
    for status, files in enumerate((valid, invalid, broken)):
        for data in files:
            path.write_bytes(data)
            assert agreed_status(path) == status, data
    assert agreed_status(path.parent) == agreed_status(path.with_name("missing")) == 2


@needs_verified
def test_the_digest_is_that_of_the_graph_in_any_form(path):
    graph = random_graph(70, 0, 0.9)
    arcs = sorted(graph.arcs())
    as_matrix = Evidence(tau=Bounds(0, graph.m), order=list(range(70))).certificate(graph) | {"version": 3}
    named = {"name": "", "labels": as_matrix["instance"]["labels"]}
    as_arcs = as_matrix | {"instance": named | {"arcs": arcs[::-1]}}
    as_weights = as_matrix | {"instance": named | {"scale": 1, "weights": [[3, 3, 0], *([u, v, 1] for u, v in arcs)]}}
    assert "digraph6" in as_matrix["instance"] and accepts(as_matrix)
    digest = hashlib.md5("".join(["70\n", *(f"{u} {v} 1\n" for u, v in arcs)]).encode()).hexdigest()
    status, lines = by_verified(written(path, as_matrix, as_arcs, as_weights), "--digest")
    assert (status, lines[1::2]) == (0, [f"graph: {digest}"] * 3)


def make(folder, **environment):
    command = [shutil.which("make"), "-C", folder]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=False)


@needs_verified
@pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")
def test_the_build_fails_on_a_proof_that_is_admitted(tmp_path):
    sources = shutil.copytree(ROOT / "reference" / "verified", tmp_path / "reference" / "verified")
    shutil.copytree(VERIFIED.parent / "verified", tmp_path / "build" / "verified")
    theorem = sources / "Soundness.v"
    theorem.write_text(theorem.read_text().replace("exact Checker.check_ok. Qed.", "Admitted."))
    done = make(sources)
    assert done.returncode != 0
    assert "must have no assumptions" in done.stderr and "soundness" in done.stderr
    assert not (tmp_path / "build" / "verified-checker").exists()


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
def test_the_build_names_the_packages_that_are_missing(tmp_path):
    done = make(ROOT / "reference" / "verified", PATH=str(tmp_path))
    assert done.returncode != 0
    assert "apt-get install coq ocaml-nox ocaml-findlib libzarith-ocaml-dev" in done.stderr
