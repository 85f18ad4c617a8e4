"""`regress` from Python."""

import json
import signal
import warnings

import igraph
import networkx as nx
import pytest

from reference import brute_force
from tests.harness.regress import planted
from tests.support import ROOT, hard, random_graph
from tourpack_ilp import api, corpus
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import read
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress import regress
from tourpack_ilp.harness.regress.suite import fresh_instances


def igraph_fas(**method):
    def solver(n, arcs):
        with warnings.catch_warnings(action="ignore"):
            return [arcs[i] for i in igraph.Graph(n, arcs, directed=True).feedback_arc_set(**method)]

    return solver


def test_the_corpus_runs_smallest_first_and_says_what_it_left():
    result = regress(brute_force.largest_packing, max_n=6)
    sizes = [case.n for case in result.cases]
    assert result.passed
    assert sizes == sorted(sizes)
    assert len(sizes) + int(result.notes[0].split()[2]) == len(corpus.entries())


def test_the_exact_method_of_igraph_passes():
    assert regress(igraph_fas(method="ip"), problem="fas")


def test_the_default_method_of_igraph_is_caught_but_passes_as_a_heuristic():
    [failure] = regress(igraph_fas(), problem="fas", max_n=7).failures
    arcs = list(failure.graph.arcs())
    assert len(igraph_fas()(failure.n, arcs)) > brute_force.tau(failure.n, arcs)
    result = regress(igraph_fas(), problem="fas", max_n=7, heuristic=True)
    assert result.passed
    for case in result.cases[::7]:
        assert case.gap == case.value - brute_force.tau(case.n, case.graph.arcs())
    assert "Widest gap" in str(result)


def test_inputs_may_be_graphs_of_any_kind_or_paths():
    graph = random_graph(6, seed=1, density=0.8)
    labelled = nx.relabel_nodes(nx.DiGraph(graph.arcs()), dict(enumerate("fedcba")))
    inputs = [graph, graph.matrix(), labelled, ROOT / "instances/hard/needs-a-4-cycle.txt", Graph(())]
    assert [case.verdict for case in regress(brute_force.largest_packing, inputs).cases] == ["pass"] * 5
    for one in inputs:
        assert len(regress(brute_force.smallest_fas, one, problem="fas").cases) == 1


def test_an_open_instance_is_inconclusive_and_not_a_pass(monkeypatch):
    solve = api.solve
    monkeypatch.setattr(api, "solve", lambda graph, **_: solve(graph, time_limit=0))
    [graph] = generate("random", 60)
    bounds = solve(graph, time_limit=0).nu
    result = regress(lambda n, arcs: (bounds.lower + bounds.upper) // 2, graph)
    assert [case.verdict for case in result.cases] == ["inconclusive"]
    assert not result


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"inputs": []}, "no instance"),
        ({"inputs": hard("lp-gap-13"), "max_n": 5}, "no instance"),
        ({"inputs": "missing.d6"}, "missing.d6"),
        ({"problem": "tau"}, "cycles, triangles or fas"),
        ({"time_limit": 0}, "time limit"),
        ({"fuzz": -1}, "fuzzing"),
        ({"max_n": 0}, "at least 1"),
        ({"jobs": 0}, "at least 1"),
        ({"solver_format": "dot"}, "applies to a command"),
        ({"failures": __file__}, "is a file"),
    ],
)
def test_bad_usage_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        regress(brute_force.nu, **options)


def test_the_corpus_stops_after_three_time_outs_and_puts_the_alarm_back():
    handler = signal.getsignal(signal.SIGALRM)
    result = regress(planted.hangs, time_limit=0.5, fuzz=600)
    assert [case.verdict for case in result.cases].count("timeout") == 3
    assert result.failures[0].n == 4
    assert "Stopped after 3 time-outs" in str(result)
    assert (signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL)) == (handler, (0, 0))


def test_a_closure_runs_here_whatever_the_jobs():
    seen = []
    assert regress(lambda n, arcs: seen.append(n) or brute_force.nu(n, arcs), max_n=4, jobs=2)
    assert set(seen) == {1, 2, 3, 4}


def test_a_function_that_kills_its_worker_is_a_crash():
    result = regress(planted.aborts, max_n=3, jobs=2)
    assert [(failure.verdict, failure.n) for failure in result.failures] == [("crash", 3)]
    assert [case.verdict for case in result.cases].count("pass") == 3


def test_fuzzing_is_seeded_and_each_name_makes_its_instance_again():
    def first(seed):
        stream = fresh_instances(12, seed)
        return [next(stream) for _ in range(40)]

    assert first(1) == first(1) != first(2)
    for graph in first(1):
        family, n, seed, _ = graph.name.rsplit("-", 3)
        assert [graph] == list(generate(family, int(n[1:]), seed=int(seed[4:]), shuffle=True))


def test_fuzzing_finds_what_the_input_does_not():
    harmless = generate("transitive", 3)
    result = regress(lambda n, arcs: brute_force.nu(n, arcs) + (n > 3), harmless, fuzz=0.2, max_n=9)
    assert (result.cases[0].verdict, result.cases[1].verdict, result.failures[0].n) == ("pass", "wrong", 4)


@pytest.mark.parametrize("solver", [planted.triangles_only, planted.depends_on_labels])
def test_a_saved_failure_is_whole_and_runs_first_next_time(tmp_path, solver):
    [failure] = regress(solver, max_n=5, failures=tmp_path).failures
    record = json.loads((failure.folder / "failure.json").read_text())
    graph = read(failure.folder / "instance.d6")
    assert (record["format"], record["version"], record["digraph6"]) == ("tourpack-failure", 1, graph.digraph6())
    assert record["nu"]["lower"] == brute_force.nu(graph.n, graph.arcs()) == len(record["witness"])
    assert graph.is_packing(record["witness"])
    assert record["stdout"] == repr(solver(graph.n, list(graph.arcs())))
    assert api.verify(failure.folder / "certificate.json", graph)
    mended = regress(brute_force.nu, max_n=5, failures=tmp_path)
    assert mended.passed
    assert mended.cases[0].graph == graph
    assert regress(brute_force.tau, max_n=5, failures=tmp_path, problem="fas").cases[0].n == 1
