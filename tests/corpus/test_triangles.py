import shutil
from functools import partial

import pytest

from reference import brute_force
from tests.support import ROOT
from tourpack_ilp import InputError, SolverError, api, corpus
from tourpack_ilp.corpus import build, triangles

INSTANCES = ROOT / "instances"


@pytest.mark.parametrize("group", sorted({entry.group for entry in corpus.entries()}))
def test_every_instance_has_an_exact_answer_that_its_certificate_proves(group):
    entries = corpus.read_answers(INSTANCES / group / corpus.ANSWERS)
    answers = triangles.read_answers(INSTANCES / group / triangles.ANSWERS)
    for entry, answer, certificate in zip(
        entries, answers, triangles.read_certificates(INSTANCES / group), strict=True
    ):
        assert (answer.name, triangles.find(entry.graph).nu3) == (entry.graph.name, answer.nu3)
        assert api.verify(certificate, entry.graph).reason == f"proves nu3 = {answer.nu3} (triangles only)"
        assert entry.graph.is_packing(answer.triangles)
        assert list(map(len, answer.triangles)) == [3] * answer.nu3.upper


def test_the_default_part_equals_the_brute_force():
    for entry in corpus.entries():
        if entry.graph.n <= corpus.DEFAULT_MAX_N:
            assert triangles.find(entry.graph).nu3.lower == brute_force.nu3(entry.graph.n, entry.graph.arcs())


def test_a_rebuild_gives_the_same_answers_and_refuses_those_for_nu(tmp_path):
    group = shutil.copytree(INSTANCES / "traps", tmp_path / "traps")
    stored = triangles.read_answers(group / triangles.ANSWERS)
    build.prove_triangles(group, partial(api.solve, triangles=True))
    assert [answer.nu3 for answer in triangles.read_answers(group / triangles.ANSWERS)] == [a.nu3 for a in stored]
    with pytest.raises(SolverError):
        build.prove_triangles(group, api.solve)
    with pytest.raises(InputError, match="not version 1 of tourpack-triangle-answers"):
        triangles.read_answers(group / corpus.ANSWERS)
