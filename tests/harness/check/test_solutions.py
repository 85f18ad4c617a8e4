"""Solutions as people keep them in files."""

import itertools

import pytest

from reference import brute_force
from tests.support import hard
from tourpack_ilp import Graph, InputError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.harness.check import solutions
from tourpack_ilp.harness.check.solutions import Given

NAMES = ["New York", "c", "Real Madrid CF", "#1", "York"]
PLAIN = hard("needs-a-4-cycle")
NAMED = Graph(PLAIN.out, NAMES)
CYCLES = tuple(map(tuple, brute_force.largest_packing(5, PLAIN.arcs())))
FAS = tuple(brute_force.smallest_fas(5, PLAIN.arcs()))
VOTES = as_graph([("a", "b", 2.5), ("b", "a", 1), ("b", "x", 4), ("x", "a", 2)], weighted=True)


def read_solution(*arguments, **options):
    return solutions.read_solution(*arguments, **options).given


def lines(rows, names=NAMES, gap=" "):
    return "\n".join(gap.join(str(names[v]) for v in row) for row in rows) + "\n"


@pytest.mark.parametrize("gap", [" ", ", ", "\t", " -> ", ";", " > "])
@pytest.mark.parametrize("head", ["", "3\n", "\ufeff# found in 2 s\r\nc by our own solver\r\n3.0\r\n"])
@pytest.mark.parametrize("names", [NAMES, range(5), range(1, 6), [f'"{name}"' for name in NAMES]])
def test_every_spelling_gives_the_same_solution(gap, head, names):
    assert read_solution(head + lines(CYCLES, names, gap), NAMED, "cycles") == Given(3, CYCLES)
    if head or names != range(1, 6) or any(4 in arc for arc in FAS):
        assert read_solution(head + lines(FAS, names, gap), NAMED, "fas") == Given(3, FAS)


@pytest.mark.parametrize("gap", [" ", ",", "\n"])
@pytest.mark.parametrize("names", [NAMES, range(5), range(1, 6)])
def test_a_ranking_costs_its_upsets(gap, names):
    for order in itertools.permutations(range(5)):
        upsets = sum(order.index(u) > order.index(v) for u, v in PLAIN.arcs())
        for head in ("", f"{upsets}\n"):
            given = read_solution(head + lines([order], names, gap), NAMED, "fas")
            assert (given.value, given.order) == (upsets, order)


def test_labels_that_are_numbers_are_not_taken_for_places():
    graph = Graph.from_arcs(3, [(0, 1), (1, 2), (0, 2)], ["2", "0", "1"])
    assert read_solution("2 0 1", graph, "fas").value == 0


@pytest.mark.parametrize(
    ("text", "problem", "line", "words"),
    [
        ("3\n\n" + lines([CYCLES[0], CYCLES[1][::-1]]) + "Rome", "cycles", 4, "not an arc"),
        (lines([CYCLES[0], CYCLES[0]]), "cycles", 2, "used twice"),
        (lines(CYCLES[:1]) + "York Rome c", "cycles", 2, "'Rome' is no vertex"),
        ("2\n" + lines(CYCLES), "cycles", 1, "the value 2"),
        (lines(sorted(CYCLES, key=len)), "triangles", 3, "not a triangle"),
        (lines(FAS[:2]), "fas", None, "remains"),
        ("York\nc\nYork\n#1\nNew York", "fas", 3, "York is ranked twice"),
        ("York, c, New York", "fas", 1, "leaves out (Real Madrid CF, #1)"),
        ("York\nc\nNew Yrok\n#1\nReal Madrid CF", "fas", 3, "'New' is no vertex"),
    ],
)
def test_a_fault_names_its_first_line(text, problem, line, words):
    fault = read_solution(text, NAMED, problem)
    assert (fault.verdict, fault.line) == ("invalid", line)
    assert words in fault.detail


@pytest.mark.parametrize("text", ["a b x", "3\na b x", "b a\nx a", "3.0\nb a 1\nx a 2"])
def test_weights_count_in_whole_units(text):
    assert read_solution(text, VOTES, "fas", weighted=True).value == 2 * (1 + 2)


def test_nothing_and_a_value_alone():
    assert read_solution("", Graph((0b10, 0)), "fas") == read_solution("# none", PLAIN, "cycles") == Given(0, ())
    assert read_solution("3", PLAIN, "fas") == Given(3, None)


def test_a_line_with_two_readings_is_refused():
    graph = Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)], ["New", "York", "New York"])
    with pytest.raises(InputError, match="commas"):
        read_solution("New York New York", graph, "fas")
    assert read_solution("New, York, New York", graph, "fas").order == (0, 1, 2)
