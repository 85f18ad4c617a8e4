"""`prove` from earlier certificates, and from a store."""

import itertools
import math
import random
import subprocess
import sys

import pytest

from reference import brute_force
from tests.engine.steps import floor_alone, only
from tests.support import hard, random_graph
from tourpack_ilp import Bounds, Graph, InputError, checker, fas, generate, solve
from tourpack_ilp.api import Goals, prove
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.engine import driver

ALL = Goals(nu=True, nu3=True, tau=True)


def proved(graph, goals, *start, time_limit=math.inf, **options):
    return prove(graph, goals, time_limit=time_limit, start=start, **options)


def in_a_row(*graphs, back=()):
    """Each graph beats the later ones, but for the arcs `back`."""
    firsts = list(itertools.accumulate((graph.n for graph in graphs), initial=0))
    owner = [i for i, graph in enumerate(graphs) for _ in range(graph.n)]
    arcs = [(u, v) for u, v in itertools.combinations(range(firsts[-1]), 2) if owner[u] != owner[v]]
    arcs += [(first + u, first + v) for first, graph in zip(firsts, graphs, strict=False) for u, v in graph.arcs()]
    return Graph.from_arcs(firsts[-1], arcs).flipped((v, u) for u, v in back)


def certificate_of(graph, **fields):
    certificate = Evidence(**fields).certificate(graph)
    checker.check(certificate)
    return certificate


@pytest.fixture
def no_search(monkeypatch):
    def forbid():
        monkeypatch.setattr(driver, "prove", lambda *_: pytest.fail("it searched"))
        monkeypatch.setattr(checker, "check", lambda *_: pytest.fail("it checked again"))

    return forbid


@pytest.mark.parametrize("seed", range(40))
def test_any_goals_from_any_starts_are_true_and_never_wider(seed):
    rng = random.Random(seed)
    n = rng.choice([5, 7, 16, 24])
    reach, density = (n, 0.4) if n < 8 else (3, 0.45)
    pairs = itertools.product(range(n), repeat=2)
    graph = Graph.from_arcs(
        n, [(u, v) for u, v in pairs if abs(u - v) <= reach and rng.random() < density], digraph=True
    )
    graph = graph.oriented() if seed % 2 else graph
    truths = {name: getattr(brute_force, name)(n, list(graph.all_arcs())) for name in ALL.numbers if n < 8}
    earlier = []
    for turn in range(5):
        goals = Goals(**dict.fromkeys(rng.sample(ALL.numbers, rng.randint(1, 3)), True))
        start = [certificate for certificate in earlier if rng.random() < 0.7]
        proof = proved(graph, goals, *start, time_limit=rng.choice([0, 0, 60]), seed=turn)
        checker.check(proof.certificate)
        for name in goals.numbers:
            bounds = getattr(proof.evidence, name)
            assert bounds.lower <= truths.get(name, bounds.lower) <= bounds.upper
            assert all(c[name]["lower"] <= bounds.lower <= bounds.upper <= c[name]["upper"] for c in start if name in c)
        earlier.append(proof.certificate)


@pytest.mark.parametrize(
    "goals",
    [ALL, Goals(nu=True, k=3), Goals(tau=True, winners=True, places=True), Goals(tau=True, weighted=True)],
    ids=["numbers", "k", "places", "weights"],
)
def test_what_is_settled_is_neither_searched_nor_checked_again(goals, no_search):
    graph = hard("lp-gap-13")
    first = proved(graph, goals)
    no_search()
    again = proved(graph, goals, first.certificate)
    assert (again.certificate, again.order) == (first.certificate, first.order)


def test_the_proofs_of_different_runs_combine_with_no_time():
    graph = in_a_row(hard("lp-gap-17"), hard("tau-minus-nu-2"), hard("lp-gap-10a"))
    singly = {name: proved(graph, Goals(**{name: True})).certificate for name in ALL.numbers}
    together = proved(graph, ALL, *singly.values(), time_limit=0).certificate
    assert all(together[name] == singly[name][name] for name in singly)
    assert not proved(graph, ALL, time_limit=0).evidence.nu.exact


def test_each_component_takes_the_best_that_any_start_has():
    core = hard("lp-gap-17")
    graph, whole = in_a_row(core, core), proved(in_a_row(core, core), Goals(nu=True)).evidence
    starts = []
    for i, entry in enumerate(whole.parts):
        cycles = [cycle for cycle in whole.cycles if cycle[0] // 17 == i]
        upper = graph.count_back_arcs(whole.order) - graph.induced(whole.order[17 * i :][:17]).count_back_arcs(
            range(17)
        )
        claim = Bounds(len(cycles), upper + 16)
        starts.append(certificate_of(graph, nu=claim, cycles=cycles, order=whole.order, parts=[entry]))
    assert proved(graph, Goals(nu=True), *starts, time_limit=0).evidence.nu == Bounds(32, 32)


def test_proofs_about_stretches_that_are_no_components_still_count(monkeypatch):
    """One back arc joins the two cores. The start has a poor packing, and another start has the best."""
    core = hard("lp-gap-17")
    apart, graph = proved(in_a_row(core, core), Goals(nu=True, tau=True)).evidence, in_a_row(core, core, back=[(33, 0)])
    tau = Bounds(apart.tau.lower, apart.tau.upper + 1)
    fields = {"order": apart.order, "parts": apart.parts, "ranking": apart.ranking, "least_version": 2}
    proofs = certificate_of(graph, nu=Bounds(0, 33), tau=tau, **fields)
    cycles = proved(graph, Goals(nu=True, k=33)).evidence.cycles
    packing = certificate_of(graph, nu=Bounds(33, graph.m), cycles=cycles, order=list(range(34)))
    floor_alone(monkeypatch)
    evidence = proved(graph, Goals(nu=True, tau=True), proofs, packing).evidence
    assert (evidence.nu, evidence.tau) == (Bounds(33, 33), tau)


def test_a_ranking_alone_or_a_packing_alone_is_taken_up(monkeypatch):
    graph = generate("voters", 60)
    best = proved(graph, Goals(nu=True, tau=True)).evidence
    ranking = certificate_of(graph, tau=Bounds(0, best.tau.upper), order=best.order)
    packing = certificate_of(graph, nu=Bounds(best.nu.lower, graph.m), cycles=best.cycles, order=list(range(60)))
    floor_alone(monkeypatch)
    assert proved(graph, Goals(tau=True), ranking, packing).tau == Bounds(best.nu.lower, best.tau.upper)


@pytest.mark.parametrize(("name", "end", "by"), [("nu", "lower", -2), ("nu3", "lower", -1), ("tau", "upper", 1)])
def test_a_claim_weaker_than_its_own_witness_is_made_again(name, end, by):
    graph, goals = hard("lp-gap-17"), Goals(nu=True, nu3=True, tau=True, k=3, any_tau=True)
    whole = proved(graph, ALL).certificate
    weak = whole | {name: whole[name] | {end: whole[name][end] + by}}
    assert proved(graph, goals, weak, time_limit=0).certificate[name] == whole[name]


def test_an_open_tau_is_tried_again_unless_any_will_do():
    graph = hard("nu-below-tau-1")
    best = proved(graph, Goals(nu=True)).evidence
    hurried = certificate_of(
        graph, nu=best.nu, tau=Bounds(4, 5), cycles=best.cycles, order=best.order, parts=best.parts
    )
    assert proved(graph, Goals(nu=True, tau=True, quick_tau=True), hurried).tau == Bounds(5, 5)
    assert proved(graph, Goals(nu=True, tau=True, quick_tau=True, any_tau=True), hurried).tau == Bounds(4, 5)


def test_winners_build_on_a_stored_proof_of_tau(tmp_path):
    graph = random_graph(16, 1)
    fas(graph, store=tmp_path)
    stored, fresh = fas(graph, winners=True, places=True, store=tmp_path), fas(graph, winners=True, places=True)
    assert (set(stored.winners), stored.places, stored.undecided) == (set(fresh.winners), fresh.places, ())


def test_an_open_instance_goes_on_from_the_store(tmp_path, monkeypatch):
    graph = hard("lp-gap-80")
    with monkeypatch.context() as patched:
        only(patched, "lp", "dive", work=1e8)
        assert solve(graph, store=tmp_path).nu == Bounds(121, 122)
    assert solve(graph, store=tmp_path, time_limit=0).nu == Bounds(121, 122)
    assert solve(graph, store=tmp_path).nu == solve(graph, store=tmp_path, time_limit=0).nu == Bounds(121, 121)
    with pytest.raises(InputError, match="no certificate"):
        solve(graph, method="cp-sat", store=tmp_path)


def test_what_a_store_settles_does_not_load_numba(tmp_path):
    graph = hard("lp-gap-22")
    solve(graph, store=tmp_path), fas(graph, store=tmp_path)
    code = f"""import sys, tourpack_ilp.api, tourpack_ilp as t
graph, store = t.Graph({graph.out}), {str(tmp_path)!r}
both = t.api.prove(graph, t.api.Goals(nu=True, tau=True), time_limit=60, store=store).evidence
print(t.solve(graph, store=store).nu, both.nu, t.fas(graph, store=store).tau == both.tau, "numba" in sys.modules)"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["39", "39", "True", "False"]
