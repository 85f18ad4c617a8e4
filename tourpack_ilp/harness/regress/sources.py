"""The instances that need no search: the user's own, the stored suites, and those of `tourpack generate`."""

import itertools
from collections.abc import Iterable, Iterator
from random import Random
from typing import Any

from tourpack_ilp import corpus
from tourpack_ilp.corpus import suites, weighted
from tourpack_ilp.corpus.generators import DIGRAPH_FAMILIES, FAMILIES, LARGEST, SPARSE_FAMILIES, generate, has_size
from tourpack_ilp.formats import read_all
from tourpack_ilp.formats.coerce import as_graph, is_one_graph
from tourpack_ilp.formats.inputs import is_file
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.batches import SMALL_WITH_2_CYCLES

_SMALL_DIGRAPHS_EACH = 8  # of each family and size
_QUICK_SHARE = 4  # the quick suite takes one in so many of the groups with weights and of digraphs
_WEIGHTS = ((1, 2), (1, 9), (1, 1000), (101, 109))


def graphs_of(inputs: Any, with_weights: bool, digraph: bool) -> Iterator[Graph]:
    """Of a graph, a path, or several of them."""
    is_one = is_file(inputs) or is_one_graph(inputs) or not isinstance(inputs, Iterable)
    for item in [inputs] if is_one else inputs:
        if is_file(item):
            yield from read_all(item, weighted=with_weights, digraph=digraph)
        else:
            yield as_graph(item, weighted=with_weights, digraph=digraph)


def stored(suite: str, problem: str, with_weights: bool, digraph: bool) -> list[Graph]:
    """The instances that a suite draws on: small digraphs first where they are wanted, and then the smallest first."""
    more = [entry.graph for entry in corpus.digraphs()] if digraph else []
    if with_weights:
        more += (entry.graph for entry in weighted.entries() if digraph or entry.graph.is_tournament)
    graphs = more[:: _QUICK_SHARE if suite == "quick" else 1] + [
        entry.graph for entry in suites.members(suite, problem)
    ]
    return [*(small_digraphs() if digraph else ()), *sorted(graphs, key=lambda graph: graph.n)]


def small_digraphs() -> Iterator[Graph]:
    """Loops, 2-cycles and missing pairs. The same in every run, and smallest first."""
    for n in range(1, SMALL_WITH_2_CYCLES + 1):
        graphs = (
            graph for family in DIGRAPH_FAMILIES for graph in generate(family, n, _SMALL_DIGRAPHS_EACH, shuffle=True)
        )
        yield from dict.fromkeys(graphs)


def fresh_instances(max_n: int, seed: int, digraph: bool = False, with_weights: bool = False) -> Iterator[Graph]:
    """Renumbered members of the families, mostly near the largest size, each named so that it can be made again."""
    rng = Random(f"fuzz {seed}")
    for family in itertools.cycle(DIGRAPH_FAMILIES | SPARSE_FAMILIES | FAMILIES if digraph else FAMILIES):
        n = max(rng.randint(1, min(max_n, LARGEST)) for _ in range(3))
        if has_size(family, n):
            weights = rng.choice(_WEIGHTS) if with_weights else None
            yield next(generate(family, n, seed=rng.randrange(10**9), shuffle=True, weights=weights))
