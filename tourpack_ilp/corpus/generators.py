"""Seeded streams of graphs from the families."""

import inspect
import itertools
from collections.abc import Callable, Iterator
from random import Random

from tourpack_ilp.corpus import families, sparse_digraphs, weighing
from tourpack_ilp.corpus.isomorphism import all_bipartite, all_semicomplete, all_tournaments
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph

LARGEST = 10_000
_LARGEST_WITH_2_CYCLES = 2_000  # each 2-cycle takes 200 bytes, where a plain arc takes two bits

FAMILIES: dict[str, Callable[..., Graph]] = {
    "random": families.random,
    "transitive": families.transitive,
    "upsets": families.upsets,
    "banded": families.banded,
    "sparse": families.sparse,
    "carousel": families.carousel,
    "paley": families.paley,
    "regular": families.regular,
    "voters": families.voters,
    "blow-up": families.blow_up,
    "chain": families.chain,
}
# These are not tournaments.
DIGRAPH_FAMILIES: dict[str, Callable[..., Graph]] = {
    "semicomplete": families.semicomplete,
    "bipartite": families.bipartite,
    "digraph": families.digraph,
}
SPARSE_FAMILIES: dict[str, Callable[..., Graph]] = {
    "sparse-digraph": sparse_digraphs.random,
    "paths": sparse_digraphs.paths,
    "long-chain": sparse_digraphs.long_chain,
    "torus": sparse_digraphs.torus,
    "de-bruijn": sparse_digraphs.de_bruijn,
}
_SEEDED = FAMILIES | DIGRAPH_FAMILIES | SPARSE_FAMILIES
# These have one graph of each isomorphism class.
EXHAUSTIVE = {"all": all_tournaments, "all-semicomplete": all_semicomplete, "all-bipartite": all_bipartite}
_ALIASES = {"majority": "voters", "blowup": "blow-up", "debruijn": "de-bruijn"}
_ONE_OF_A_SIZE = ("transitive", "carousel", "paley", "torus", "de-bruijn")


def generate(
    family: str,
    n: int,
    count: int | None = None,
    seed: int = 0,
    *,
    shuffle: bool = False,
    weights: tuple[int, int] | None = None,
    **parameters: int,
) -> Iterator[Graph]:
    """`count` graphs on n vertices: by default one, or for an exhaustive family one from each isomorphism class.

    A larger count extends the same stream. Where a family has one tournament of each size, the later ones are
    renumberings of it; `shuffle` renumbers every one. `weights` has the least and the largest weight of an arc.

    >>> [graph.digraph6() for graph in generate("carousel", 3)]
    ['&BP_']
    """
    family = _ALIASES.get(family.lower(), family.lower())
    if family in ("random", "digraph") and "arcs" in parameters:
        family = "sparse-digraph"
    _check(family, n, count, parameters)
    if family in EXHAUSTIVE:
        graphs: Iterator[Graph] = itertools.islice(EXHAUSTIVE[family](n), count)
    else:
        build = _SEEDED[family]
        numbers = range(1 if count is None else count)
        graphs = (build(n, Random(f"{family} {n} {seed} {i}"), **parameters) for i in numbers)
    graphs = _finished(graphs, family, seed, shuffle)
    if weights is None:
        return graphs
    named = (families.numbered(graph, f"{graph.name}-weights{weights[0]}..{weights[1]}") for graph in graphs)
    return (weighing.with_random_weights(graph, *weights, Random(graph.name)) for graph in named)


def has_size(family: str, n: int) -> bool:
    """Whether the family has a graph on n vertices."""
    if family in ("semicomplete", "digraph"):
        return n <= _LARGEST_WITH_2_CYCLES
    if family == "torus":
        return sparse_digraphs.torus_width(n) > 1
    if family == "paley":
        return families.is_paley_order(n)
    return n % 2 == 1 or family not in ("carousel", "regular")


def _finished(graphs: Iterator[Graph], family: str, seed: int, shuffle: bool) -> Iterator[Graph]:
    for i, graph in enumerate(graphs):
        if shuffle or (i and family in _ONE_OF_A_SIZE):
            graph = families.shuffled(graph, Random(f"shuffle {seed} {i}"))
        yield families.numbered(graph, f"{family}-n{graph.n}-seed{seed}-{i + 1}")


def _check(family: str, n: int, count: int | None, parameters: dict[str, int]) -> None:
    if family not in (names := [*_SEEDED, *EXHAUSTIVE]):
        raise InputError(f"there is no family {family!r}. Choose from {', '.join(names)}.")
    if not 0 <= n <= LARGEST:
        raise InputError(f"n must be from 0 to {LARGEST:,}, not {n}")
    if family in DIGRAPH_FAMILIES and not has_size(family, n):
        raise InputError(f"the family {family} goes up to n = {_LARGEST_WITH_2_CYCLES:,}, not {n}")
    if count is not None and count < 0:
        raise InputError(f"the count must be zero or more, not {count}")
    for parameter in parameters:
        takers = [name for name, build in _SEEDED.items() if parameter in inspect.signature(build).parameters]
        if family not in takers:
            raise InputError(f"--{parameter} applies to {' and '.join(takers) or 'no family'}, not to {family}")
