import pytest

from tests.support import tourpack
from tourpack_ilp.corpus.generators import DIGRAPH_FAMILIES, EXHAUSTIVE, FAMILIES, generate


def test_it_prints_the_seeded_stream_as_digraph6():
    done = tourpack("generate", "banded", "-n", 9, "--count", 3, "--seed", 5, "--band", 2)
    assert done.stdout.split() == [graph.digraph6() for graph in generate("banded", 9, 3, 5, band=2)]


def test_it_writes_other_formats():
    assert tourpack("generate", "carousel", "-n", 3, "--to", "nm").stdout == "3 3\n0 1\n1 2\n2 0\n"


def test_the_help_names_every_family():
    listed = {line.split()[0] for line in tourpack("generate", "--help").stdout.splitlines() if line.strip()}
    assert listed >= {*FAMILIES, *DIGRAPH_FAMILIES, *EXHAUSTIVE}


@pytest.mark.parametrize("arguments", [("paley", "-n", 9), ("all", "-n", 4, "--to", "dot")])
def test_bad_usage_is_one_line_and_status_2(arguments):
    done = tourpack("generate", *arguments)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)


def test_another_format_keeps_the_loops_and_2_cycles():
    _, *rows = tourpack("generate", "digraph", "-n", 6, "--to", "nm").stdout.splitlines()
    graph = next(generate("digraph", 6))
    assert graph.short_cycles
    assert [tuple(map(int, row.split())) for row in rows] == list(graph.all_arcs())


def test_a_sparse_digraph_with_weights():
    head, *arcs = tourpack("generate", "random", "-n", 20, "--arcs", 30, "--weights", "100..102").stdout.splitlines()
    assert (head, {arc.split()[2] for arc in arcs}) == ("20 30", {"100", "101", "102"})
