import shutil
import subprocess
import sys
import zipfile
from collections import Counter

import pytest

from reference import brute_force, published
from tests.harness.regress import planted
from tests.support import ROOT, expected_rows, needs_data
from tourpack_ilp import api, corpus
from tourpack_ilp.api.kernels import kernel
from tourpack_ilp.corpus import build, groups, triangles, weighted
from tourpack_ilp.corpus.generators import FAMILIES
from tourpack_ilp.corpus.isomorphism import canonical_form
from tourpack_ilp.corpus.weighing import weights_of
from tourpack_ilp.formats import read_all

INSTANCES = ROOT / "instances"
GROUPS = ["deceptive", "exhaustive", "families", "hard", "traps"]


def entries(prefix, max_n=1000):
    found = [entry for entry in corpus.entries() if entry.graph.name.startswith(prefix) and entry.graph.n <= max_n]
    assert found
    return found


@pytest.mark.parametrize("group", GROUPS)
def test_every_answer_is_what_its_certificate_proves(group):
    certificates = corpus.read_certificates(INSTANCES / group)
    for entry in entries(group):
        graph, certificate = entry.graph, certificates[entry.graph.name]
        assert api.verify(certificate, graph), graph.name
        assert certificate["nu"] == entry.nu.to_json()
        assert (certificate["tau"] == entry.tau.to_json()) == entry.tau_certified
        assert graph.is_packing(entry.cycles)
        assert len(entry.cycles) == entry.nu.lower
        assert sorted(entry.order) == list(range(graph.n))
        assert len(graph.back_arcs(entry.order)) == entry.tau.upper


def test_every_answer_is_exact_and_all_but_one_are_certified():
    assert all(entry.nu.exact and entry.tau.exact for entry in corpus.entries())
    assert [entry.graph.name for entry in corpus.entries() if not entry.tau_certified] == ["families/paley.d6:2"]


def test_a_rebuild_keeps_the_answer_whose_proof_is_too_large():
    [entry] = entries("families/paley.d6:2")
    assert build._prove(entry.graph, solver=None) == (entry, corpus.certificate(entry))


def test_the_folder_reads_as_exactly_the_instances_with_answers():
    files = {graph.name.removeprefix(f"{INSTANCES}/"): graph.out for graph in read_all(INSTANCES)}
    assert files == {entry.graph.name: entry.graph.out for entry in corpus.entries()}
    assert {entry.group for entry in corpus.entries()} == set(GROUPS)


def test_the_default_part_is_settled_and_equals_the_brute_force():
    for entry in entries("", corpus.DEFAULT_MAX_N):
        n, arcs = entry.graph.n, list(entry.graph.arcs())
        assert entry.nu.lower == entry.nu.upper == brute_force.nu(n, arcs), entry.graph.name
        assert entry.tau.lower == entry.tau.upper == brute_force.tau(n, arcs), entry.graph.name


def test_it_holds_every_small_tournament_and_every_family():
    sizes = Counter(map(len, {canonical_form(entry.graph.out) for entry in entries("exhaustive")}))
    assert sizes == {n: published.TOURNAMENTS[n] for n in range(1, 8)}
    assert {path.stem for path in (INSTANCES / "families").glob("*.d6")} == set(FAMILIES)


@pytest.mark.parametrize(
    ("prefix", "is_trap"),
    [
        ("traps/long-cycles", lambda e, arcs: len(planted.triangles_only(e.graph.n, arcs)) < e.nu.lower),
        ("traps/greedy", lambda e, arcs: len(planted.greedy(e.graph.n, arcs)) <= e.nu.lower - 2),
        ("traps/nu-below-tau", lambda e, arcs: e.nu.upper < e.tau.lower),
        ("traps/rule-2", lambda e, arcs: "Rule 2" in " ".join(kernel(e.graph, e.nu.upper + 1).trace)),
        ("hard/lp-gap-10", lambda e, arcs: planted.floor_of_lp(e.graph.n, arcs) > e.nu.upper),
    ],
)
def test_each_trap_is_what_the_index_says(prefix, is_trap):
    assert all(is_trap(entry, list(entry.graph.arcs())) for entry in entries(prefix))


@needs_data
def test_the_hard_cases_agree_with_their_outside_values():
    rows = {row["file"]: row for row in expected_rows()}
    for entry in entries("hard"):
        row = rows[entry.graph.name]
        assert entry.nu.lower <= int(row["nu_upper"])
        assert entry.nu.upper >= int(row["nu_lower"])
        assert entry.tau.lower <= int(row["tau"]) <= entry.tau.upper


def test_it_stays_small():
    assert sum(path.stat().st_size for path in INSTANCES.rglob("*") if path.is_file()) < build.SIZE_LIMIT


@pytest.mark.sweep
def test_a_wheel_carries_every_module_and_the_corpus(tmp_path):
    for folder in ("tourpack_ilp", "instances"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    wanted = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()}
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path)
    subprocess.run([sys.executable, "-m", "build", "--outdir", "dist"], cwd=tmp_path, check=True)
    [wheel] = (tmp_path / "dist").glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        assert {name.replace("tourpack_ilp/instances", "instances") for name in archive.namelist()} >= wanted
    code = "from tourpack_ilp import corpus; print(corpus.root(), len(corpus.entries()))"
    found = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path / "site", text=True)
    assert found.split() == [str(tmp_path / "site/tourpack_ilp/instances"), str(len(corpus.entries()))]


def test_proving_a_group_twice_writes_the_same_bytes(tmp_path):
    written = []
    for folder in (tmp_path / "first" / "traps", tmp_path / "second" / "traps"):
        folder.mkdir(parents=True)
        shutil.copy(INSTANCES / "traps" / "nu-below-tau.d6", folder)
        build.prove_group(folder, api.nu_and_tau)
        written.append({path.name: path.read_bytes() for path in folder.iterdir()})
    assert written[0] == written[1]
    rebuilt = corpus.read_answers(folder / corpus.ANSWERS)
    assert [(e.graph.name, e.nu, e.tau) for e in rebuilt] == [(e.graph.name, e.nu, e.tau) for e in entries("traps/nu-")]


@pytest.mark.sweep
def test_the_instance_files_are_those_that_a_rebuild_writes():
    for name, graphs in groups.generated_files(api.nu_and_tau):
        assert (INSTANCES / name).read_text().split() == [graph.digraph6() for graph in graphs], name


def test_each_weighted_answer_is_certified_and_the_small_ones_equal_the_brute_force():
    certificates = corpus.read_packed(INSTANCES / "weighted" / corpus.CERTIFICATES)
    for answer, certificate in zip(weighted.entries(), certificates, strict=True):
        graph, weights = answer.graph, weights_of(answer.graph)
        assert api.verify(certificate, graph) and certificate["tau"] == answer.tau.to_json(), graph.name
        assert sum(weights[arc] for arc in graph.back_arcs(answer.order)) == answer.tau.lower
        assert graph.n > 9 or answer.tau.lower == brute_force.tau(graph.n, [(*a, w) for a, w in weights.items()])


def test_each_answer_for_a_digraph_is_certified_and_the_small_ones_equal_the_brute_force():
    certificates = corpus.read_certificates(INSTANCES / "digraphs")
    for entry in corpus.digraphs():
        graph, certificate, arcs = entry.graph, certificates[entry.graph.name], list(entry.graph.all_arcs())
        assert api.verify(certificate, graph), graph.name
        assert (certificate["nu"], certificate["tau"]) == (entry.nu.to_json(), entry.tau.to_json())
        if graph.n <= 9:
            found = entry.nu.lower, triangles.find(graph).nu3.lower, entry.tau.lower
            assert found == tuple(
                search(graph.n, arcs) for search in (brute_force.nu, brute_force.nu3, brute_force.tau)
            )


def test_stored_weighted_answers_still_open():
    [answer] = weighted.read_answers(ROOT / "tests" / "stored" / "weighted-answers-1.jsonl")
    arcs = [(*arc, weight) for arc, weight in weights_of(answer.graph).items()]
    assert (answer.graph.n, answer.tau.upper) == (3, brute_force.tau(3, arcs))
