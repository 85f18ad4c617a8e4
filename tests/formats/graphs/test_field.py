"""The files of graph theorists and solver authors."""

import json
import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from tests.formats.samples import offered, pairs
from tests.formats.tournaments import weights_of
from tourpack_ilp.formats import Instance


def oriented(seed, names):
    rng = random.Random(seed)
    graph = nx.DiGraph()
    graph.add_nodes_from(names[: rng.randint(4, len(names))])
    density = rng.choice([0.4, 0.7, 1])
    graph.add_edges_from(rng.sample(pair, 2) for pair in combinations(list(graph), 2) if rng.random() < density)
    return graph


def keyed(line, between):
    return lambda graph: "".join(line.format(u, between.join(graph[u])) for u in graph)


def counted(head, weight):
    return lambda graph: head.format(len(graph), graph.size()) + "".join(f"{u} {v}{weight}\n" for u, v in graph.edges)


def printed(before, row, between_rows, after, between=" "):
    def write(graph):
        rows = (row.format(between.join(map(str, cells))) for cells in nx.to_numpy_array(graph, dtype=int))
        return before + between_rows.join(rows) + after

    return write


WITH_NAMES = {
    "adjlist": lambda graph: "\n".join(nx.generate_adjlist(graph)),
    "adjlist with commas": lambda graph: "\n".join(nx.generate_adjlist(graph, ",")),
    "multiline": lambda graph: "\n".join(nx.generate_multiline_adjlist(graph)),
    "colons": keyed("{}: {}\n", " "),
    "colons and commas": keyed("{}: {}\n", ", "),
    "nauty": keyed("  {} : {};\n", " "),
    "arrows": keyed("{} -> [{}]\n", ", "),
    "JSON lists": lambda graph: json.dumps(nx.to_dict_of_lists(graph), indent=1),
    "JSON objects": lambda graph: json.dumps(nx.to_dict_of_dicts(graph)),
    "JSON adjacency": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "Python": lambda graph: repr(nx.to_dict_of_lists(graph)),
    "nodelist": lambda graph: (
        f"DL n={len(graph)}, format=nodelist1\nlabels embedded\ndata:\n" + keyed("{} {}\n", " ")(graph)
    ),
}
NUMBERED = {
    "n": counted("{}\n", ""),
    "n and weights": counted("{}\n", " 7"),
    "n, m": counted("{}\n{}\n", ""),
    "n, m and weights": counted("# a graph\n{}\n{}\n", " 2.5"),
    "NumPy": lambda graph: np.array2string(nx.to_numpy_array(graph), max_line_width=20),
    "NumPy's repr": lambda graph: repr(nx.to_numpy_array(graph, dtype=np.int8)),
    "NumPy's booleans": lambda graph: str(nx.to_numpy_array(graph, dtype=bool)),
    "Sage": printed("", "[{}]", "\n", "\n"),
    "Sage's input": printed("M = matrix(ZZ, [", "[{}]", ", ", "])\n", ", "),
    "Mathematica": printed("m = {", "{{{}}}", ",\n ", "};\n", ", "),
    "MatrixForm": printed("MatrixForm[{", "{{{}}}", ", ", "}]\n", ", "),
    "MATLAB's input": printed("A = [", "{}", "; ", "];\n"),
    "MATLAB's rows": printed("% wins\nA = [\n", "{}", "\n", "\n];\n", ", "),
    "MATLAB": printed("\nans =\n\n", "     {}", "\n", "\n\n", "     "),
    "a session of Sage": printed("sage: G.adjacency_matrix()\n", "[{}]", "\n", "\n"),
    "LaTeX's rows": printed("", "{}", " \\\\\n", "\n", " & "),
    "LaTeX": printed("$$A = \\begin{pmatrix}\n", "{}", " \\\\\n", "\n\\end{pmatrix}$$\n", " & "),
    "Sage's LaTeX": printed("\\left(\\begin{array}{rrrr}\n", "{}", " \\\\\n", "\n\\end{array}\\right)", " & "),
}


def check(reader, text, graph):
    (item,) = reader.items(text)
    instances = [item] if isinstance(item, Instance) else [reader.instance(text, **x) for x in offered(str(item))]
    found = [
        (set(x.graph.labels), {(x.graph.labels[u], x.graph.labels[v]) for u, v in x.graph.arcs()}) for x in instances
    ]
    is_edge_list = max(degree for _, degree in graph.out_degree) < 2  # which has no room for a lone vertex
    assert any(arcs == set(graph.edges) and (labels == set(graph) or is_edge_list) for labels, arcs in found), (
        text,
        item,
    )


@pytest.mark.parametrize("seeds", [range(4), pytest.param(range(4, 40), marks=pytest.mark.sweep)])
@pytest.mark.parametrize("form", WITH_NAMES | NUMBERED)
def test_the_right_graph_or_an_offer_that_gives_it(reader, form, seeds):
    for seed in seeds:
        for names in [
            "01234567",
            *["12345678", "abcdefgh", ["Ash", "Elm", "Fir", "Oak", "Yew"]] * (form in WITH_NAMES),
        ]:
            if (graph := oriented(seed, names)).size() >= len(graph):
                check(reader, (WITH_NAMES | NUMBERED)[form](graph), graph)


def test_two_successors_each_are_also_an_edge_list(reader, tmp_path):
    text, lists = "1 2 3\n2 3 4\n3 4 5\n4 5 1\n5 1 2\n", pairs("12 13 23 24 34 35 45 41 51 52")
    assert reader.answers(text) == [lists, pairs("12 23 34 45 51")]
    assert reader.arcs(text, "regular.adjlist") == lists
    nx.write_adjlist(nx.DiGraph(lists), tmp_path / "saved")
    assert reader.arcs((tmp_path / "saved").read_bytes()) == lists
    assert reader.arcs(text.replace("5 1 2", "5 1 9")) == pairs("12 23 34 45 51")


@pytest.mark.parametrize(
    "text",
    [
        "a 1\nb {'weight': 3}\nb 1\nc {'weight': 0.5}\nc 0\n",
        '{"a": {"b": {"weight": 3}}, "b": {"c": {"weight": 0.5}}, "c": {}}',
        '{"a": {"b": 3}, "b": {"c": 0.5}, "c": {}}',
        "dl n=3 format=edgelist1\nlabels:\na,b,c\ndata:\n1 2 3\n2 3 0.5\n",
        "DL N = 3\nFORMAT = FM DIAGONAL ABSENT\nROW LABELS:\na b c\nCOLUMN LABELS:\na b c\nDATA:\n3 0\n0 .5\n0 0\n",
        'dl n=3\nlabels embedded\ndata:\nc a "b"\na 0 0 3\nb 0.5 0 0\nc 0 0 0\n',
    ],
)
def test_weights(reader, text):
    assert weights_of(reader.instance(text, weighted=True).graph) == {("a", "b"): 3, ("b", "c"): 0.5}


@pytest.mark.parametrize(
    "text",
    [
        "% a path\n4 3\n2\n1 3\n2 4\n3\n",
        "4 2\n2\n1 3\n2\n\n",
        "3 2 0\n2\n1 3\n2\n",
        "3 2 001\n2 7\n1 7 3 9\n2 9\n",
        "3 2 011\n5 2 7\n5 1 7 3 9\n5 2 9\n",
        "4 4\n2 4\n1 3\n2 4\n1 3\n",
        "% sym positive\n1 2 5\n2 3 1\n",
        "# Undirected graph: roads.txt\n0\t1\n1\t2\n",
        "dl n=2 format=lowerhalf\ndata:\n0\n1 0\n",
    ],
)
def test_a_file_that_says_it_is_undirected(reader, text):
    assert "undirected" in reader.error(text, digraph=True)


def test_a_flow_problem_asks_which_number_is_the_weight(reader):
    text = "p min 3 3\nn 1 4\na 1 2 0 4 7\na 2 3 1 5 2\na 3 1 0 6 9\n"
    assert reader.arcs(text) == pairs("12 23 31")
    offers = offered(reader.error(text, weighted=True))
    assert [offer["weight"] for offer in offers] == ["lower", "capacity", "cost", "none"]
    assert sorted(weights_of(reader.instance(text, weighted=True, weight="cost").graph).values()) == [2, 7, 9]


@pytest.mark.parametrize("text", ["source,target,weight\na,b,2\nb,c,\nc,a,1\n", "# x\na b 2\nb c NA\nc a 1\n"])
def test_a_blank_weight_stops_only_a_weighted_reading(reader, text):
    assert reader.arcs(text) == pairs("ab bc ca")
    assert "line 3" in reader.instance(text).graph.weights.refusal
    assert "line 3" in reader.error(text, weighted=True)


def test_disparse6(reader):
    graph = reader.instance(".CaoJG_hF\n", digraph=True).graph  # from the tests of GAP's Digraphs, with its edges
    assert {f"{u + 1}{v + 1}" for u, v in graph.all_arcs()} == {"12", "13", "21", "24", "33", "41", "43"}
    assert "cut short" in reader.error(".Ca\n", "x.ds6")


def test_level_pairs_in_digraph6_may_be_meant(reader):
    assert ": --digraph" in reader.error("&DI?AO?\n", ties="error")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[0 1 ... 0]\n ...\n [1 0 ... 0]]\n", "not printed in full"),
        ("[0 1 0]\n[0 0]\n[1 0 0]\n", "differ in length"),
        ("[[0 1]\n [0 0]]\n[[0 0]\n [1 0]]\n", "a second matrix"),
        ("4\n3\n0 1\n1 2\n", "3 arcs, but the file has 2"),
        ("dl n=2\ndata:\n0 1 0\n", "takes 4 words"),
    ],
)
def test_faults(reader, text, cause):
    assert cause in reader.error(text)


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("A =\n 0 1 0\n 0 0 1\n 1 0 0\n", "01 12 20"),
        ("A =\n\n  Columns 1 through 2\n\n 0 1\n 0 0\n 1 0\n\n  Column 3\n\n 0\n 1\n 0\n", "01 12 20"),
        ("0 1 0;\n0 0 1;\n1 0 0;\n", "01 12 20"),
        ("tensor([[0., 1.],\n        [0., 0.]], device='cuda:0')\n", "01"),
        (
            "\\begin{tabular}{c|cc}\n & a & \\textbf{b} \\\\ \\hline\na & -- & 1 \\\\\nb & 3 & --\n\\end{tabular}\n",
            "ba",
        ),
        ("3\n4\n0 1\n1 2\n2 3\n", "01 12 23"),
        ("3\n2\na b\nb c\n", "ab bc"),
        ("a 2\nb {}\nc {}\nb 1\nc {}\n", "ab ac bc"),
        ('{"graph": {"a": ["b", "c"], "b": ["c"], "c": []}}', "ab ac bc"),
        ("[ [ 2, 3 ], [ 3 ], [ ] ]", "12 13 23"),
        ("% asym positive\n1 2 4 1200\n2 3 1 1300\n3 1 1 1400\n", "12 23 31"),
        ("{{a},{b,c}}\n{{a},{b},{c}}\n", "ab ac bc"),
    ],
)
def test_further_forms(reader, text, arcs):
    assert reader.answers(text) == [pairs(arcs)]


def test_names_between_commas_may_have_spaces(reader):
    assert reader.arcs("New York: Rome, San Diego\nRome: San Diego\nSan Diego:\n") == {
        ("New York", "Rome"),
        ("New York", "San Diego"),
        ("Rome", "San Diego"),
    }


def test_a_matrix_on_each_line_is_no_ranking(reader):
    assert reader.answers("[[0, 1], [0, 0]]\n[[0, 0], [1, 0]]\n") == []


def test_latex_in_a_cell_is_no_matrix(reader):
    assert reader.arcs('winner,loser,prompt\na,b,"invert \\begin{pmatrix} 0 & 1 \\\\ 0 & 0 \\end{pmatrix}"\n') == pairs(
        "ab"
    )
