"""`regress --weighted`."""

import itertools
import json
import shlex
import shutil
import sys

import pytest

import tourpack_ilp
from benchmarks.hunt import igraph_exact
from reference import brute_force
from tests.support import ROOT, json_lines, tourpack
from tourpack_ilp import InputError, generate, regress, verify
from tourpack_ilp.corpus.weighing import weighed, weights_of
from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.solvers import as_solver

REFERENCE = [sys.executable, "-S", str(ROOT / "reference" / "brute_force.py"), "--problem", "fas"]
TRIANGLE = weighed(3, {(0, 1): 2, (1, 2): 5, (2, 0): 4})
BALLOTS = [["a", "b", "c", "d"]] * 3 + [["b", "c", "d", "a"]] * 2 + [["d", "c", "a", "b"]] * 2


def weighted(solver, inputs=None, **options):
    return regress(solver, inputs, **{"problem": "fas", "weighted": True, "jobs": 1} | options)


def unweighted_fas(n, arcs):
    return brute_force.smallest_fas(n, [arc[:2] for arc in arcs])


def as_triples(n, arcs):
    chosen = brute_force.smallest_fas(n, arcs)
    return [arc for arc in arcs if arc[:2] in chosen]


@pytest.mark.parametrize("solver", [brute_force.tau, brute_force.smallest_fas, as_triples])
def test_a_right_solver_passes_in_every_form(solver):
    result = weighted(solver, max_n=4, digraph=True)
    assert result, str(result)
    assert max(max(weights_of(case.graph).values(), default=0) for case in result.cases) > 10**9


def test_only_tournaments_are_sent_without_the_flag_for_digraphs():
    assert all(case.graph.is_tournament for case in weighted(brute_force.tau, max_n=6).cases)


def test_an_election_is_held_to_its_kemeny_score(tmp_path):
    def distance(order):
        pairs = list(itertools.combinations(order, 2))
        return sum(ballot.index(u) > ballot.index(v) for ballot in BALLOTS for u, v in pairs)

    (tmp_path / "votes.txt").write_text("".join(" > ".join(ballot) + "\n" for ballot in BALLOTS))
    for election in (BALLOTS, tmp_path / "votes.txt"):
        [case] = weighted(REFERENCE, election).cases
        assert (case.verdict, case.value) == ("pass", min(map(distance, itertools.permutations("abcd"))))


@pytest.mark.parametrize(
    ("output", "verdict"),
    [
        ("2", "pass"),
        ("1", "wrong"),
        ("2\n0 1", "pass"),
        ("2\n0 1 2", "pass"),  # an arc with its weight, although it looks like a ranking
        ("2\n1 2 0", "pass"),
        ("1 2 0", "pass"),
        ("0 1 2", "wrong"),
        ("1\n0 1", "invalid"),
        ("2\n0 1 3", "invalid"),
        ("4\n2 0", "wrong"),
    ],
)
def test_a_value_is_the_weight_of_its_witness(output, verdict):
    judge = Judge(as_solver(["printf", output], None), "fas", weighted=True)
    assert judge.trial(TRIANGLE, judge.answer(TRIANGLE)).finding.verdict == verdict


def test_ignoring_the_weights_shrinks_to_a_triangle_with_a_2(tmp_path):
    [failure] = weighted(unweighted_fas, generate("random", 9, weights=1000), failures=tmp_path).failures
    assert sorted(weights_of(failure.graph).values()) == [1, 1, 2]
    record = json.loads((failure.folder / "failure.json").read_text())
    assert (record["version"], record["tau"], len(record["weights"])) == (3, {"lower": 1, "upper": 1}, 3)
    assert verify(failure.folder / "certificate.json", failure.graph)
    assert not eval(failure.replay, {"tourpack_ilp": tourpack_ilp, "solver": unweighted_fas})
    assert weighted(unweighted_fas, max_n=3, failures=tmp_path).cases[0].verdict == "wrong"
    assert (
        "1 saved failure with weights" in regress(brute_force.tau, problem="fas", max_n=2, failures=tmp_path).notes[0]
    )


def test_a_weight_shrinks_to_the_least_that_fails():
    def in_16_bits(n, arcs):
        return brute_force.tau(n, arcs) % 2**16

    [failure] = weighted(in_16_bits, generate("random", 6, weights=(10**6, 10**7))).failures
    assert list(weights_of(failure.graph).values()) == [2**16] * 3


def test_a_stored_failure_of_version_3_runs_first(tmp_path):
    shutil.copytree(ROOT / "tests" / "stored" / "failures-3", tmp_path / "saved")
    options = ("--problem", "fas", "--weighted", "--failures", "saved", "--max-n", 3, "--json", "--shrink-time", 0)
    first = json_lines(tourpack("regress", "--solver", "echo 1", *options, "-j", 1, cwd=tmp_path).stdout)[0]
    assert (first["name"].startswith("saved"), first["verdict"], first["tau"]["lower"]) == (True, "wrong", 2)


SEARCH = """
import itertools, sys
{read}
cost = lambda order: sum(w[v][u] for u, v in itertools.combinations(order, 2))
best = {pick}(itertools.permutations(range(n)), key=cost)
{write}
"""
LOLIB = {
    "read": "n, *cells = map(int, sys.stdin.read().split()); w = [cells[i * n : i * n + n] for i in range(n)]",
    "write": "print(cost(best[::-1])); print(*best)",
}
PREFLIB = {
    "read": """
votes = [line.replace(':', ',').split(',') for line in sys.stdin if line[0] != '#']
n = len(votes[0]) - 1
w = [[0] * n for _ in range(n)]
for count, *order in votes:
    for u, v in itertools.combinations(order, 2):
        w[int(u) - 1][int(v) - 1] += int(count)""",
    "write": "print(cost(best)); print(','.join(str(v + 1) for v in best))",
}


@pytest.mark.parametrize(("format", "parts"), [("lolib", LOLIB), ("preflib", PREFLIB)])
def test_a_linear_ordering_or_kemeny_solver_needs_no_adapter(format, parts):
    graphs = [
        generate("transitive", 1),
        generate("digraph", 2, weights=9),
        generate("digraph", 5, weights=99),
        TRIANGLE,
    ]
    right, wrong = ([sys.executable, "-S", "-c", SEARCH.format(pick=pick, **parts)] for pick in ("min", "max"))
    assert weighted(right, graphs, solver_format=format)
    assert not weighted(wrong, TRIANGLE, solver_format=format, shrink_time=0)


def test_a_failure_replays_from_a_folder_whose_name_starts_with_a_dash(tmp_path):
    (tmp_path / "votes.edges").write_text("a b 3\nb a 2\n")
    options = ("--problem", "fas", "--weighted", "--failures=-x", "--shrink-time", 0)
    done = tourpack("regress", "--solver", "echo 1", *options, "votes.edges", cwd=tmp_path)
    [replay] = [shlex.split(line)[2:] for line in done.stdout.splitlines() if line.startswith("  replay")]
    again = tourpack(*replay, "--shrink-time", 0, cwd=tmp_path)
    assert (again.returncode, again.stdout.splitlines()[-1]) == (1, "1 instance: 1 wrong")
    assert "weighted τ = 2" in again.stdout


@pytest.mark.parametrize(
    ("options", "words"), [({"problem": "cycles"}, "needs --problem fas"), ({"solver_format": "pace"}, "no place")]
)
def test_bad_usage_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        weighted("cat", **options)


@pytest.mark.sweep
def test_the_exact_method_of_igraph_misses_near_ties():
    [failure] = weighted(igraph_exact, shrink_time=0).failures
    arcs = [(*arc, weight) for arc, weight in weights_of(failure.graph).items()]
    assert sum(weight for _, _, weight in igraph_exact(failure.n, arcs)) > brute_force.tau(failure.n, arcs)
