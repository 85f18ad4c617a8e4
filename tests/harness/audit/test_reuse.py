"""With a store, an audit reuses just the checks that passed under the same version, seed and bounds."""

import math
import subprocess
import sys
from dataclasses import replace

import networkx as nx
import pytest

import tourpack_ilp
from tests.support import ROOT, hard
from tourpack_ilp import Bounds, Graph, api, audit
from tourpack_ilp.harness.audit import cross_checks
from tourpack_ilp.opinions import mip
from tourpack_ilp.store import Store

GRAPH = hard("needs-a-4-cycle")


@pytest.fixture
def stored(tmp_path):
    return lambda graph=GRAPH, **options: audit(graph, store=tmp_path, **{"time_limit": math.inf} | options)


def run_again(result):
    """The checker always runs."""
    assert not result.checks[0].reused
    return {check.name for check in result.checks[1:] if not check.reused}


def test_a_second_audit_reuses_every_check(stored):
    first, second = stored(), stored(replace(GRAPH, name="renamed"))
    assert (len(run_again(first)), run_again(second)) == (11, set())
    assert replace(second, checks=tuple(replace(check, reused=False) for check in second.checks)) == first
    assert second.coin_flips == first.coin_flips is not None


def test_another_seed_or_version_reuses_none(stored, monkeypatch):
    stored()
    assert len(run_again(stored(seed=1))) == 11
    monkeypatch.setattr(tourpack_ilp, "__version__", "99")
    assert len(run_again(stored())) == 11


@pytest.mark.parametrize(("error", "verdict"), [(TypeError, "fail"), (MemoryError, "inconclusive")])
def test_a_check_that_did_not_pass_runs_again(stored, monkeypatch, error, verdict):
    def broken(*_, **__):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(mip, "solve", broken)
        assert [stored().verdict, stored().verdict] == [verdict] * 2
    result = stored()
    assert (result.verdict, run_again(result)) == ("pass", {"mip"})


def test_checks_run_again_once_the_bounds_have_changed(stored, monkeypatch):
    def wider(*arguments, **options):
        proof = honest(*arguments, **options)
        return replace(proof, evidence=replace(proof.evidence, nu=Bounds(3, 4), tau=Bounds(3, 3)))

    honest = api.prove
    with monkeypatch.context() as patch:
        patch.setattr(api, "prove", wider)
        stored()
    assert len(run_again(stored())) == 11


@pytest.mark.parametrize(("share", "again"), [(0.0, {"colour-coding", "dag-paths"}), (math.inf, set())])
def test_a_longer_limit_repeats_only_a_part_that_was_short_of_time(stored, monkeypatch, share, again):
    monkeypatch.setattr(cross_checks, "WHOLE_SHARE", share)
    graph = Graph(tuple((1 << 20) - (2 << u) for u in range(20))).flipped([(0, 19)])
    stored(graph, time_limit=5000)
    assert run_again(stored(graph, time_limit=4000)) == set()
    assert run_again(stored(graph, time_limit=6000)) == again


@pytest.mark.filterwarnings("ignore:the edges have weights")
def test_other_weights_on_the_same_arcs_are_checked_anew(stored):
    def triangle(*weights):
        return nx.DiGraph([(v, (v + 1) % 3, {"weight": weight}) for v, weight in enumerate(weights)])

    stored(triangle(2, 3, 4))
    for weights in ((2, 3, 4), (4, 3, 2)):
        assert run_again(stored(triangle(*weights), weighted=True)) == {"tau-ilp"}
    assert run_again(stored(triangle(2, 3, 4), weighted=True)) == run_again(stored(triangle(2, 3, 4))) == set()


@pytest.mark.parametrize("entry", [[], {"mip": 1}, {"mip": {"basis": "3; τ = 3; None", "limit": "", "value": {}}}])
def test_checks_of_another_shape_are_as_good_as_none(stored, tmp_path, entry):
    Store(tmp_path).keep_checks(GRAPH, {"seed": 0}, entry)
    assert len(run_again(stored())) == 11


def test_a_fully_reused_audit_loads_no_solver(stored, tmp_path):
    stored(hard("lp-gap-10a"), weighted=True, triangles=True)
    call = "t.audit(t.read('instances/hard/lp-gap-10a.txt'), weighted=True, triangles=True, store=sys.argv[1])"
    code = f"import sys, tourpack_ilp as t; print({call}.verdict, *sys.modules)"
    done = subprocess.run([sys.executable, "-c", code, tmp_path], capture_output=True, text=True, cwd=ROOT, check=True)
    verdict, *loaded = done.stdout.split()
    assert (verdict, {"highspy", "numba", "ortools", "pulp"} & set(loaded)) == ("pass", set())


def test_what_the_store_knows_of_triangles_is_not_shown_unasked(stored):
    stored(triangles=True)
    result = stored()
    assert (result.nu3, len(result.checks), run_again(result)) == (None, 12, set())


def test_a_tau_that_is_exact_and_not_certified_stays(stored, monkeypatch):
    def open_tau(*arguments, **options):
        proof = honest(*arguments, **options)
        return replace(proof, evidence=replace(proof.evidence, tau=Bounds(4, 5)), tau=next(words))

    honest, words = api.prove, iter([Bounds(5, 5), Bounds(4, 5)])
    monkeypatch.setattr(api, "prove", open_tau)
    first, second = stored(hard("nu-below-tau-1")), stored(hard("nu-below-tau-1"))
    assert (second.tau, second.tau_certified, run_again(second)) == (first.tau, False, set())
    assert "ν = 4 ≤ τ = 5*" in second.checks[1].detail


def test_tau_is_searched_again_only_if_it_was_short_of_time(stored, tmp_path, monkeypatch):
    def watched(graph, goals, **options):
        content.append(goals.any_tau)
        return honest(graph, goals, **options)

    graph, honest, content = hard("nu-below-tau-1"), api.prove, []
    tourpack_ilp.solve(graph, store=tmp_path)
    monkeypatch.setattr(api, "prove", watched)
    results = [stored(graph, time_limit=limit) for limit in (0, 0, 5000, 6000)]
    assert content == [False, True, False, True]
    assert (results[-1].tau, results[-1].tau_certified, run_again(results[-1])) == (Bounds(5, 5), True, set())
