"""Seeded streams of tournaments from the families."""

import inspect
import itertools
from collections.abc import Callable, Iterator
from random import Random

from tourpack_ilp.corpus import families
from tourpack_ilp.corpus.isomorphism import all_tournaments
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph

LARGEST = 10_000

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
_ALIASES = {"majority": "voters", "blowup": "blow-up"}
_ONE_OF_A_SIZE = ("transitive", "carousel", "paley")


def generate(
    family: str, n: int, count: int | None = None, seed: int = 0, *, shuffle: bool = False, **parameters: int
) -> Iterator[Graph]:
    """`count` tournaments on n vertices: by default one, or for "all" one from each isomorphism class.

    A larger count extends the same stream. Where a family has one tournament of each size, the later ones are
    renumberings of it; `shuffle` renumbers every one.

    >>> [graph.digraph6() for graph in generate("carousel", 3)]
    ['&BP_']
    """
    family = _ALIASES.get(family.lower(), family.lower())
    _check(family, n, count, parameters)
    if family == "all":
        graphs: Iterator[Graph] = itertools.islice(all_tournaments(n), count)
    else:
        build = FAMILIES[family]
        numbers = range(1 if count is None else count)
        graphs = (build(n, Random(f"{family} {n} {seed} {i}"), **parameters) for i in numbers)
    return _finished(graphs, family, seed, shuffle)


def has_size(family: str, n: int) -> bool:
    """Whether the family has a tournament on n vertices."""
    if family == "paley":
        return families.is_paley_order(n)
    return n % 2 == 1 or family not in ("carousel", "regular")


def _finished(graphs: Iterator[Graph], family: str, seed: int, shuffle: bool) -> Iterator[Graph]:
    for i, graph in enumerate(graphs):
        if shuffle or (i and family in _ONE_OF_A_SIZE):
            graph = families.shuffled(graph, Random(f"shuffle {seed} {i}"))
        yield Graph(graph.out, name=f"{family}-n{graph.n}-seed{seed}-{i + 1}")


def _check(family: str, n: int, count: int | None, parameters: dict[str, int]) -> None:
    if family != "all" and family not in FAMILIES:
        raise InputError(f"there is no family {family!r}. Choose from {', '.join(FAMILIES)}, all.")
    if not 0 <= n <= LARGEST:
        raise InputError(f"n must be from 0 to {LARGEST:,}, not {n}")
    if count is not None and count < 0:
        raise InputError(f"the count must be zero or more, not {count}")
    for parameter in parameters:
        takers = [name for name, build in FAMILIES.items() if parameter in inspect.signature(build).parameters]
        if family not in takers:
            raise InputError(f"--{parameter} applies to {' and '.join(takers) or 'no family'}, not to {family}")
