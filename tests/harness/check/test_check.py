"""`check` against brute force, and on the forms in which people keep solutions."""

import io
import itertools
import json
import random

import pytest

from reference import brute_force
from tests.support import ROOT, hard, random_graph
from tourpack_ilp import Bounds, Graph, InputError, check, checker, fas, read, solve, verify
from tourpack_ilp.store import Store

GAME = [("New York", "Rome"), ("Rome", "Oslo"), ("Oslo", "New York"), ("Oslo", "Lima")]
WEIGHED = [("a", "b", 2.5), ("b", "c", 4), ("c", "a", 3), ("b", "a", 1)]


def text_of(rows):
    return "\n".join(" ".join(map(str, row)) for row in rows) + "\n"


@pytest.mark.parametrize("seed", range(12))
def test_packings_against_brute_force(seed):
    graph = random_graph(7, seed, 0.9)
    for problem, best in (("cycles", brute_force.largest_packing), ("triangles", brute_force.most_triangles)):
        cycles = best(graph.n, graph.arcs())
        assert check(graph, text_of(cycles), problem=problem).verdict == "optimal"
        if cycles:
            short = check(graph, cycles[1:], problem=problem)
            assert (short.verdict, short.value, len(short.better)) == ("suboptimal", len(cycles) - 1, len(cycles))
            assert check(graph, short.better, problem=problem).verdict == "optimal"
            twice = check(graph, text_of([[len(cycles) + 1], *cycles, cycles[0]]), problem=problem)
            assert (twice.verdict, twice.line, twice.certified) == ("invalid", len(cycles) + 2, False)


@pytest.mark.parametrize("weighted", [False, True])
def test_every_ranking_and_its_arcs(weighted):
    rng = random.Random(1)
    arcs = [(u, v, rng.randint(1, 9) if weighted else 1) for u, v in [*random_graph(4, 3).arcs(), (0, 0)]]
    arcs.append((arcs[0][1], arcs[0][0], 1))
    upsets = {
        order: [(u, v, w) for u, v, w in arcs if order.index(u) >= order.index(v)]
        for order in itertools.permutations(range(4))
    }
    least = min(sum(w for _, _, w in against) for against in upsets.values())
    options = {"problem": "fas", "weighted": weighted, "digraph": True}
    for order, against in upsets.items():
        cost = sum(w for _, _, w in against)
        for solution in (list(order), {(u, v) for u, v, _ in against}):
            found = check(iter(arcs), solution, **options)
            assert (found.verdict, found.value) == ("optimal" if cost == least else "suboptimal", cost)
            assert (found.bounds, verify(found.certificate).valid) == (Bounds(least, least), True)
            assert found or check(iter(arcs), found.better, **options)


@pytest.mark.parametrize(
    "solution",
    [
        "New York Rome Oslo Lima",
        "1\r\nNew York, Rome, Oslo, Lima\r\n",
        "# mine\nRome\nOslo\nNew York\nLima\n",
        "Rome > Oslo > New York > Lima",
        "Oslo → New York\n",
        '["Rome", "Oslo", "Lima", "New York"]',
        '{"arcs": [["Rome", "Oslo"]]}',
        (1, [("Rome", "Oslo")]),
        io.StringIO("Rome,Oslo"),
        1,
    ],
)
def test_the_forms_of_an_optimal_answer(solution):
    assert check(GAME, solution, problem="fas").verdict == "optimal"


def test_our_own_results_are_solutions():
    graph = hard("lp-gap-10a")
    assert check(graph, solve(graph)) and check(graph, json.dumps(solve(graph).to_json()))
    assert check(graph, fas(graph), problem="fas")
    with pytest.raises(InputError, match="tourpack verify"):
        check(graph, solve(graph).certificate)


def test_files_in_other_encodings(tmp_path):
    (tmp_path / "game.csv").write_text("winner,loser\nKöln,Graz\nGraz,Łódź\nŁódź,Köln\n", encoding="utf-8")
    (tmp_path / "mine.sol").write_text("Köln Graz Łódź\r\n", encoding="utf-16")
    assert check(tmp_path / "game.csv", str(tmp_path / "mine.sol")).verdict == "optimal"
    with pytest.raises(InputError, match="cannot be read"):
        check(GAME, str(tmp_path / "mien.sol"))


def test_weights_are_in_the_units_of_the_data():
    found = check(WEIGHED, "a b c", problem="fas", weighted=True)
    assert (found.verdict, found.value, found.bounds, found.better) == ("suboptimal", 4, Bounds(2.5, 2.5), tuple("bca"))


@pytest.mark.parametrize(
    ("solution", "problem", "verdict"),
    [
        ("2", "cycles", "invalid"),
        ("0", "cycles", "suboptimal"),
        ("-1\n", "cycles", "invalid"),
        ("0", "fas", "invalid"),
        ("", "cycles", "suboptimal"),
        ("", "fas", "invalid"),
        ("Oslo Lima", "fas", "invalid"),
        ("2\nNew York Rome Oslo", "cycles", "invalid"),
        ("Rome, Oslo\nOslo, Lima", "fas", "suboptimal"),
    ],
)
def test_what_is_not_optimal(solution, problem, verdict):
    assert check(GAME, solution, problem=problem).verdict == verdict


def test_a_longer_cycle_is_no_triangle():
    graph = hard("needs-a-4-cycle")
    assert "not a triangle" in check(graph, solve(graph), problem="triangles").detail


def test_the_advice_on_an_invalid_solution_leads_to_a_right_answer():
    assert "valid with --problem fas" in check(GAME, "New York, Rome, Oslo, Lima").detail
    graph = Graph.from_arcs(5, [(0, 1), (1, 2), (2, 0)])
    assert "valid with --one-based" in check(graph, "1 2 3").detail
    assert check(graph, "1 2 3", one_based=True).verdict == "optimal"


def test_a_better_solution_is_numbered_as_the_given_one():
    found = check(Graph.from_arcs(3, [(0, 1), (1, 2), (0, 2)]), "3 2 1", problem="fas")
    assert found.better == ("1", "2", "3")


def test_a_solution_that_we_would_not_find_becomes_the_bound(tmp_path):
    graph = random_graph(40, 0)
    record = solve(graph)
    assert record.nu.exact and solve(graph, time_limit=0).nu.lower < record.nu.lower
    found = check(graph, record.cycles, time_limit=0, store=tmp_path)
    assert found.verdict in ("optimal", "inconclusive")
    assert found.bounds.lower == found.certificate["nu"]["lower"] == record.nu.lower
    assert solve(graph, time_limit=0, store=tmp_path).nu.lower == record.nu.lower


def test_without_a_proof_a_good_ranking_is_inconclusive():
    graph = random_graph(60, 0)
    ranking = check(graph, range(60), problem="fas", time_limit=0).better
    for _ in range(20):
        if (found := check(graph, ranking, problem="fas", time_limit=0)).better is None:
            break
        ranking = found.better
    assert (found.verdict, found.bounds.exact, found.bounds.upper) == ("inconclusive", False, found.value)


def test_an_elections_alternatives_count_from_one(tmp_path):
    names = "".join(f"# ALTERNATIVE NAME {i}: {name}\n" for i, name in enumerate(["Ann", "Bo", "Cy", "Di", "Ed"], 1))
    ballots = "1: 1,2,3,4,5\n1: 1,3,4,2,5\n1: 1,4,2,3,5\n"
    (tmp_path / "votes.soc").write_text(f"# DATA TYPE: soc\n# NUMBER ALTERNATIVES: 5\n{names}{ballots}")
    right, wrong = (check(tmp_path / "votes.soc", cycle) for cycle in ("2 3 4", "1 2 3"))
    assert (right.verdict, wrong.verdict) == ("optimal", "invalid")
    assert "count from 1, which is 'Ann'" in right.detail


@pytest.mark.parametrize(("labels", "ranking"), [("312", "3 1 2"), ("201", "3 1 2"), ("abc", "1 2 3")])
def test_one_based_leaves_labels_their_meaning(labels, ranking):
    graph = Graph.from_arcs(3, [(0, 1), (1, 2), (0, 2)], labels)
    assert check(graph, ranking, problem="fas", one_based=True).verdict == "optimal"


def test_a_list_keeps_its_shape():
    assert check([(0, 0), (0, 1), (1, 2)], [[0]], digraph=True).verdict == "optimal"
    assert check([("b", "a")], [("b", "a")], problem="fas").verdict == "suboptimal"
    assert check([("a", "b\nc"), ("b\nc", "#"), ("#", "a")], [("#", "a", "b\nc")]).verdict == "optimal"
    assert check(GAME, [()]).verdict == "invalid"


def test_a_lone_arc_with_its_weight_is_no_ranking():
    assert check(iter([(0, 1, 1), (1, 2, 5), (2, 0, 5)]), "0 1 1", problem="fas", weighted=True).verdict == "optimal"


def test_a_stated_value_must_be_right_but_for_rounding():
    assert check(GAME, {"nu": 7, "cycles": [["New York", "Rome", "Oslo"]]}).verdict == "invalid"
    tenths = [("a", "b", 0.3), ("b", "c", 4), ("c", "a", 3)]
    verdicts = [check(tenths, f"{w}\nb c a", problem="fas", weighted=True).verdict for w in (0.1 + 0.2, 0.31)]
    assert verdicts == ["optimal", "invalid"]


def test_a_linear_ordering_solver_may_state_its_own_objective(tmp_path):
    (tmp_path / "lolib.txt").write_text("3\n0 5 1\n1 0 4\n2 0 0\n")
    verdicts = [
        check(tmp_path / "lolib.txt", text, problem="fas", weighted=True).verdict
        for text in ("10\n1 2 3", "10", "9", "11")
    ]
    assert verdicts == ["optimal", "optimal", "suboptimal", "invalid"]


def test_a_mistyped_cycle_from_the_vertex_c_is_no_comment():
    assert check([("a", "b"), ("b", "c"), ("c", "a")], "a b c\nc dd ee").line == 2


def test_better_triangles_come_from_a_certificate_with_two_packings(tmp_path):
    [certificate] = checker.load(str(ROOT / "tests" / "stored" / "certificates-4.jsonl"))
    (tmp_path / "nine.d6").write_text(certificate["instance"]["digraph6"])
    graph = read(tmp_path / "nine.d6", ties="drop")
    Store(tmp_path / "store").keep(graph, certificate)
    assert len(check(graph, [], problem="triangles", store=tmp_path / "store").better) == 5
