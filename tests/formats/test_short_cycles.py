"""Loops and 2-cycles, in files and in objects."""

import io
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io as scipy_io
from scipy import sparse

from tourpack_ilp import Graph, InputError, read
from tourpack_ilp.formats import write
from tourpack_ilp.formats.coerce import as_graph

ARCS = [(0, 1), (1, 0), (1, 2), (2, 2), (2, 3), (3, 1)]
LOOP = [(0, 1), (1, 2), (2, 2), (2, 3)]


def saved(save):
    save(file := io.BytesIO())
    return file.getvalue()


def files(arcs):
    graph = Graph.from_arcs(4, arcs, digraph=True)
    matrix = np.array([[int((u, v) in arcs) for v in range(4)] for u in range(4)])
    texts = [write(graph, to) for to in ("digraph6", "edges", "nm", "pace", "dimacs", "matrix", "graphml", "dot")]
    return [*texts, saved(lambda f: np.save(f, matrix)), saved(lambda f: scipy_io.mmwrite(f, sparse.coo_array(matrix)))]


def objects(arcs):
    matrix = np.array([[int((u, v) in arcs) for v in range(4)] for u in range(4)])
    frames = [pd.DataFrame(matrix), pd.DataFrame(arcs, columns=["source", "target"])]
    return [arcs, nx.DiGraph(arcs), nx.DiGraph(arcs).edges, matrix, sparse.csr_array(matrix), *frames]


@pytest.mark.parametrize("weighted", [False, True])
def test_a_digraph_keeps_every_arc(reader, weighted):
    for content in [*files(ARCS), "winner,loser\n" + "".join(f"{u},{v}\n" for u, v in ARCS)]:
        assert list(reader.instance(content, digraph=True, weighted=weighted, ties="error").graph.all_arcs()) == ARCS
    for given in objects(ARCS):
        assert list(as_graph(given, digraph=True, weighted=weighted).all_arcs()) == ARCS


@pytest.mark.parametrize("weighted", [False, True])
def test_without_the_option_a_loop_among_arcs_is_refused_everywhere(reader, weighted):
    for content in files(LOOP):
        assert ": --digraph" in reader.error(content, weighted=weighted)
    for given in objects(LOOP):
        with pytest.raises(InputError, match="digraph=True"):
            as_graph(given, weighted=weighted)


@pytest.mark.parametrize("text", ["a b\nb a\nb c\n", "winner,loser\na,b\nb,a\n", "0 1 0\n1 0 1\n1 0 0\n"])
def test_both_readings_of_a_2_cycle_are_offered(reader, text):
    message = reader.error(text, ties="error")
    assert "--ties drop\n" in message
    assert ": --digraph" in message


def test_a_loop_costs_its_weight():
    text = "a b 2\nb a 3\nb b 5\n"
    triples = [("a", "b", 2), ("b", "a", 3), ("b", "b", 5)]
    for given, make in ((io.StringIO(text), read), (triples, as_graph), (np.array([[0, 2], [3, 5]]), as_graph)):
        assert make(given, digraph=True, weighted=True).weights.whole("ab").entries == [(0, 1, 2), (1, 0, 3), (1, 1, 5)]


def test_random_digraphs_come_back_from_each_writer(reader):
    for seed in range(10):
        rng = random.Random(seed)
        arcs = [(u, v) for u in range(4) for v in range(4) if rng.random() < seed / 9]
        for content in files(arcs)[:9]:
            assert list(reader.instance(content, digraph=True).graph.all_arcs()) == arcs, content


@pytest.mark.parametrize(
    "text",
    [
        "3 3\n0 1\n1 0\n1 2\n",
        "3 3 0\n2\n1 3\n\n",
        "# tourpack-edges-1: 3 vertices, 3 arcs\n# vertex a\n# vertex b\n# vertex c\na b\nb a\nb c\n",
    ],
)
def test_a_list_with_its_size_is_offered_both_readings(reader, text):
    assert "majority: --format results\n" in reader.error(text)
    assert reader.instance(text, format="results").graph.out == (0, 0b100, 0)
    assert reader.instance(text, digraph=True).graph.short_cycles == ((0, 1),)
