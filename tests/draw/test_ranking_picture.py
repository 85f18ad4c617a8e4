"""The picture of `fas` tells what the ranking does: its cost, its weights, every label and the ranges."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.draw.test_draw import cells, numbers, of_class
from tests.support import random_graph
from tourpack_ilp import Graph, fas, solve


def picture(result):
    return ElementTree.fromstring(result._repr_svg_())


def texts(root):
    return ["".join([text.text or "", *(child.tail or "" for child in text)]) for text in root.findall(".//{*}text")]


def league(n):
    """The lower number mostly wins."""
    rng = np.random.default_rng(n)
    return np.triu(rng.integers(5, 12, (n, n)), 1) + np.tril(rng.integers(0, 5, (n, n)), -1)


def test_small_upsets_carry_their_weights():
    root = picture(fas([("a", "b", 5.5), ("b", "a", 2.25), ("b", "c", 4), ("c", "a", 1)], weighted=True))
    assert root.get("aria-label") == "Weighted τ = 3.25: a best ranking, whose upsets weigh 3.25"
    assert sorted(texts(of_class(root, "weights")[0])) == ["1", "2.25"]
    assert "cycle" not in " ".join(texts(root))


@pytest.mark.parametrize("n", [20, 70])
def test_the_matrix_has_each_weight_in_its_cell(n):
    weights = league(n)
    ranking = fas(weights, weighted=True)
    root, order = picture(ranking), list(map(int, ranking.order))
    written = of_class(root, "weights")[0]
    side = 2 * min(float(text.get("x")) for text in written)
    shown = np.zeros((n, n), int)
    for text in written:
        shown[order[int(float(text.get("y")) // side)], order[int(float(text.get("x")) // side)]] = int(text.text)
    assert (shown == weights).all()
    assert f"τ = {np.tril(weights).sum()}:" in root.get("aria-label")
    assert "cycle" not in " ".join(texts(root))


def test_each_shade_holds_the_weights_that_the_legend_gives_it():
    weights = league(100)
    root = picture(fas(weights, weighted=True))
    meanings = {g[0].get("fill"): g[1].text for g in root.findall("{*}g") if len(g) == 2 and g[0].tag.endswith("rect")}
    count = 0
    for path in of_class(root, "arc") + of_class(root, "upset"):
        meaning, covered = meanings[path.get("stroke")], cells(path, path.get("class"))
        span = numbers(meaning.partition("weight")[2])
        assert all(span[0] <= weights[cell] <= span[-1] for cell in covered)
        assert all((u > v) == meaning.startswith("an upset") for u, v in covered)
        count += len(covered)
    assert count == np.count_nonzero(weights)


@pytest.mark.parametrize("n", [70, 440])
def test_every_side_has_its_label(n):
    graph = Graph(random_graph(n, 0, 4 / n).out, [f"side {v}" for v in range(n)])
    ranking = fas(graph, time_limit=0)
    assert tuple(text for text in texts(picture(ranking)) if text.startswith("side")) == ranking.order


@pytest.mark.parametrize("n", [8, 40])
def test_each_bar_runs_from_the_best_place_to_the_worst(n):
    ranking = fas(random_graph(n, 1, 3 / n), places=True)
    ranking = replace(ranking, open_places=ranking.order[2:4])
    root, unit = picture(ranking), min(18, 300 / n)
    bars = sorted(
        (float(y), round(float(x) / unit) + 1, round((float(x) + float(length)) / unit), kind)
        for kind in ("exact", "open")
        for x, y, length in re.findall(r"M(\S+) (\S+?)h([\d.]+)", of_class(root, kind)[0].get("d"))
    )
    kinds = ["exact"] * 2 + ["open"] * 2 + ["exact"] * (n - 4)
    assert [bar[1:] for bar in bars] == [(*ranking.places[s], k) for s, k in zip(ranking.order, kinds, strict=True)]


def test_while_tau_is_open_no_range_is_drawn():
    root = picture(fas(random_graph(40, 0), places=True, time_limit=0))
    assert re.fullmatch(r"τ = \d+\.\.\d+: the best ranking found, .*No place is proved", root.get("aria-label"))
    assert not of_class(root, "open")


@pytest.mark.parametrize("n", [3, 35])
def test_loops_and_2_cycles_are_upsets(n):
    graph = Graph.from_arcs(n, [(0, 0), (0, 1), (1, 0), (1, 2)], digraph=True)
    for result, kind in ((fas(graph), "upset"), (solve(graph), "upset" if n == 3 else "packed-upset")):
        root = picture(result)
        assert len(of_class(root, kind) if n == 3 else cells(root, kind)) == 2
