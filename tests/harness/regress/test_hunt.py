"""The hunt. Its clock is replaced by a count, so that a test covers the same on any machine."""

import itertools
import signal
import sys
import time
from random import Random

import numpy as np
import pytest

from reference import brute_force
from tests.corpus import local_searches
from tourpack_ilp import Graph, InputError, fas, generate, regress
from tourpack_ilp.corpus.weighing import key, weights_of
from tourpack_ilp.harness.regress import batches, judge, oracle
from tourpack_ilp.harness.regress.hunt import cores, driver, local_search
from tourpack_ilp.harness.regress.hunt.maker import Aim
from tourpack_ilp.harness.regress.hunt.recipes import SHAPES, Recipe
from tourpack_ilp.harness.regress.replies import Finding
from tourpack_ilp.harness.regress.solvers import Attempt, Function, as_solver
from tourpack_ilp.native.jit import generator
from tourpack_ilp.results import Bounds
from tourpack_ilp.weights import MOST_TOTAL

AIMS = [
    Aim("fas"),
    Aim("fas", weighted=True),
    Aim("fas", True, True),
    Aim("cycles", digraph=True),
    Aim("triangles", kernel=True),
]


@pytest.fixture
def counted_time(monkeypatch):
    """Each instance takes a tenth of a second by the hunt's clock, and none of it is the solver's."""

    class Clock:
        seconds = 1.0

        def now(self):
            return self.seconds

        monotonic = now

    def run(self, graph, _limit, *rest):
        clock.seconds += 0.1
        attempt = real(self, graph, 600, *rest)
        return Attempt(attempt.reply, attempt.stdout, attempt.stderr)

    clock, real = Clock(), Function.run
    for module, name in ((driver, "time"), (batches, "clock"), (batches, "time")):
        monkeypatch.setattr(module, name, clock)
    monkeypatch.setattr(Function, "run", run)
    monkeypatch.setattr(driver, "_LEAST_CAP", 600)


def our_tau(n, arcs):
    return fas(Graph.from_arcs(n, arcs)).tau.upper


@pytest.mark.parametrize("aim", AIMS, ids=str)
def test_each_shape_keeps_to_what_the_solver_takes_and_follows_from_its_recipe(aim):
    for (name, shape), number in itertools.product(SHAPES.items(), range(3)):
        if aim.digraph or not shape.digraph:
            recipe = Recipe(aim, name, shape.smallest + number, 8, 0, number)
            graph = recipe.graph()
            assert 3 <= graph.n <= recipe.n
            assert graph.is_tournament or aim.digraph
            assert (graph.weights is not None) == aim.weighted
            assert aim.optimum != "fas" or key(recipe.graph()) == key(graph)


@pytest.mark.sweep
@pytest.mark.parametrize("aim", AIMS, ids=str)
def test_every_size_of_every_shape_can_be_made(aim):
    rng = Random(0)
    for name, shape in SHAPES.items():
        for number in range(12 if aim.digraph or not shape.digraph else 0):
            n = rng.choice((rng.randint(shape.smallest, 30), rng.randint(shape.smallest, shape.largest or 250)))
            graph = Recipe(aim, name, n, rng.randint(8, 12), 0, number).graph()
            assert graph.n <= n and (graph.is_tournament or aim.digraph)
            assert all(weight >= 1 for weight in weights_of(graph).values())
            assert sum(weights_of(graph).values()) <= MOST_TOTAL


def test_a_descent_ends_where_no_move_gains():
    weights = cores.random_matrix(cores.WEIGHTED, 9, Random(0))
    order = np.arange(9)
    local_search.descend(weights - weights.T, order, 2, generator(0))

    def cost(order):
        return sum(weights[v, u] for u, v in itertools.combinations(order, 2))

    for v, place in itertools.product(order, range(9)):
        rest = [u for u in order if u != v]
        assert cost([*rest[:place], v, *rest[place:]]) >= cost(order)


def test_stored_cores_mislead_a_local_search_that_is_not_ours():
    def misses(graphs):
        arcs = [list(graph.arcs()) for graph in graphs]
        found = [local_searches.ranking(18, some, restarts=3, kicks=1) for some in arcs]
        return sum(
            graph.count_back_arcs(order) > our_tau(18, some)
            for graph, some, order in zip(graphs, arcs, found, strict=True)
        )

    stored = [Graph.from_matrix(core) for core in cores.stock(cores.RANKING) if len(core) == 18]
    assert misses(stored) > len(stored) / 2 > misses([generate("random", 18, seed) for seed in range(len(stored))])


@pytest.mark.usefixtures("counted_time")
def test_a_right_solver_passes_and_is_told_what_was_covered():
    result = regress(our_tau, problem="fas", hunt=12, max_n=14)
    assert result, str(result)
    assert max(case.n for case in result.cases) == 14
    assert f"tried {len(result.cases)} instances" in result.notes[0]
    assert "core 14" in result.notes[1]


@pytest.mark.usefixtures("counted_time")
@pytest.mark.parametrize("ending", [MemoryError, None])
def test_running_out_above_ten_vertices_marks_the_reach(monkeypatch, ending):
    def solver(n, arcs):
        if n > 10:
            raise MemoryError
        return our_tau(n, arcs)

    if ending is None:
        run, late = Function.run, Attempt(Finding("timeout", "", "gave no answer"))
        monkeypatch.setattr(Function, "run", lambda self, graph, *rest: (run(self, graph, *rest), late)[graph.n > 10])
    result = regress(solver, problem="fas", hunt=8)
    assert result and max(case.n for case in result.cases) == 10
    assert "no failure" in result.notes[2]


@pytest.mark.usefixtures("counted_time")
def test_running_out_on_a_small_tournament_is_a_failure():
    def solver(n, arcs):
        if n > 4:
            raise MemoryError
        return brute_force.nu(n, arcs)

    assert [failure.n for failure in regress(solver, hunt=60).failures] == [5]


@pytest.mark.usefixtures("counted_time")
def test_a_crash_ends_the_hunt_and_offers_the_limit():
    def solver(n, arcs):
        assert n <= 12, "room for 12 vertices"
        return our_tau(n, arcs)

    result = regress(solver, problem="fas", hunt=600)
    assert [case.verdict for case in result.cases if case.verdict != "pass"] == ["crash"] == [result.cases[-1].verdict]
    assert "--max-n 12" in str(result)


@pytest.mark.usefixtures("counted_time")
def test_no_verdict_rests_on_a_bound_without_a_certificate(monkeypatch):
    answer = oracle.answer

    def too_high(graph, *rest):
        true = answer(graph, *rest)
        return true if graph.n < 7 else oracle.Answer(Bounds(*[true.bounds.upper + 1] * 2), False, true.witness)

    monkeypatch.setattr(oracle, "answer", too_high)
    result = regress(our_tau, problem="fas", hunt=4, max_n=8)
    assert result and max(case.n for case in result.cases) < 7


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_the_cap_on_memory_ends_a_command_with_its_children(monkeypatch):
    monkeypatch.setattr(judge, "memory_cap", lambda: 50 << 20)
    greedy = f"sh -c '{sys.executable} -S -c \"import time; x = 100_000_000 * str(1); time.sleep(600)\"; true'"
    capped = judge.Judge(as_solver(greedy, None), time_limit=600).capped(600)
    graph = generate("random", 12)
    attempt = capped.trial(graph, oracle.unknown(graph)).attempt
    assert (attempt.ran_out, attempt.reply.kind) == (True, "memory")


@pytest.mark.sweep
@pytest.mark.usefixtures("counted_time")
def test_a_good_local_search_is_caught_on_a_small_core():
    [failure] = regress(local_searches.ranking, problem="fas", hunt=600, max_n=18, shrink_time=0).failures
    assert failure.graph.count_back_arcs(
        local_searches.ranking(failure.n, list(failure.graph.arcs()))
    ) > brute_force.tau(failure.n, failure.graph.arcs())


def test_a_hunt_and_fuzzing_exclude_each_other():
    with pytest.raises(InputError, match="not both"):
        regress(brute_force.nu, hunt=1, fuzz=1)


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
def test_a_function_in_native_code_is_ended_once_it_is_known_as_one():
    def deaf(n, arcs):
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGALRM})
        time.sleep({3: 0.6, 4: 0, 5: 600}[n])
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGALRM})
        return 0

    runs = ((3, 600), (4, 600), (5, 0.1))
    attempts = [Function(deaf).run(generate("transitive", n), limit, memory=1 << 30) for n, limit in runs]
    assert [attempt.ran_out for attempt in attempts] == [False, False, True]


@pytest.mark.usefixtures("counted_time")
def test_an_instance_that_ran_out_of_time_gets_a_longer_run(monkeypatch):
    run, seen = Function.run, set()

    def late_at_first(self, graph, *rest):
        attempt, is_new = run(self, graph, *rest), key(graph) not in seen
        seen.add(key(graph))
        return Attempt(Finding("timeout", "", "gave no answer")) if graph.n > 10 and is_new else attempt

    monkeypatch.setattr(Function, "run", late_at_first)
    result = regress(lambda n, arcs: our_tau(n, arcs) if n <= 10 else -1, problem="fas", hunt=600, shrink_time=0)
    assert [failure.verdict for failure in result.failures] == ["wrong"]
    assert "again" in result.notes[1]
