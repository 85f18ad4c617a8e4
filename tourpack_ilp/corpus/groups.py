"""Which instances the corpus holds. `hard` and `deceptive` are kept as found; the other groups are generated."""

from collections.abc import Callable, Iterator
from functools import partial

from tourpack_ilp.corpus import DIGRAPHS, EXHAUSTIVE_UP_TO, weighing, weighted
from tourpack_ilp.corpus.families import numbered
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.corpus.isomorphism import classes
from tourpack_ilp.graph import Graph, cycle_arcs, members
from tourpack_ilp.paper.linear_kernel import linear_kernel
from tourpack_ilp.results import Ranking, Solution

Solver = Callable[[Graph], tuple[Solution, Ranking]]

_FAMILY_SIZES = {
    "random": (8, 8, 9, 9, 10, 10, 11, 12, 14, 16, 20, 24),
    "transitive": (8, 10, 20, 70),
    "upsets": (8, 9, 10, 12, 16, 24, 40, 70),
    "banded": (8, 9, 10, 12, 16, 20, 30, 40),
    "sparse": (8, 9, 10, 12, 16, 24, 40, 70),
    "carousel": (9, 11, 13, 15, 21),
    "paley": (11, 19),
    "regular": (9, 9, 11, 13, 15, 19),
    "voters": (8, 9, 10, 12, 14, 16, 20, 24),
    "blow-up": (8, 9, 10, 11, 12, 14, 16),
    "chain": (8, 10, 14, 17, 24, 40, 70),
}
_TRAP_SIZES = (8, 8, 9, 9, 9, 10, 10, 10)
_FEW_CYCLES = ((32, 2), (48, 3), (80, 1))  # n and the upsets. At k = 2 the quadratic kernel's bound is 72 vertices.
_SPARSE_SIZES = {
    "paths": (6, 7, 8, 9, 10, 10, 14, 20, 40, 70),
    "long-chain": (6, 8, 9, 10, 10, 16, 24, 40, 70),
    "torus": (4, 6, 9, 12, 16, 25, 36),
    "de-bruijn": (4, 8, 10, 16, 32),
}
_ARCS_PER_VERTEX = (1.4, 1.6, 1.8, 2.0)  # where unsound rules for a vertex of degree 2 fail most often
_WEIGHTS = ((1, 2), (1, 9), (1, 1000), (101, 109), (10**5 + 1, 10**5 + 9), (10**9 + 1, 10**9 + 9))


def digraphs() -> list[Graph]:
    graphs: list[Graph] = []
    for n in (*range(5, 11), 14, 20, 30):
        for ratio in _ARCS_PER_VERTEX:
            graphs += generate("sparse-digraph", n, 8 if n <= 10 else 1, round(10 * ratio), arcs=round(ratio * n))
    for family, sizes in _SPARSE_SIZES.items():
        graphs += (next(generate(family, n, seed=i, shuffle=True)) for i, n in enumerate(sizes))
    return _named(DIGRAPHS, graphs)


def with_weights() -> list[Graph]:
    """Nearly tied weights matter where many rankings have the fewest upsets, so the larger sizes get more."""
    graphs: list[Graph] = []
    for weights in _WEIGHTS:
        for n in (*range(3, 11), 12, 14, 16, 20):
            graphs += generate("random", n, {8: 2, 9: 2, 10: 6}.get(n, 1), weights[0] + weights[1], weights=weights)
        graphs += (next(generate("regular", n, seed=weights[1], weights=weights)) for n in (7, 9))
        for family, n in (
            ("digraph", 4),
            ("semicomplete", 6),
            ("sparse-digraph", 8),
            ("paths", 10),
            ("long-chain", 30),
        ):
            graphs += generate(family, n, 1, weights[1], shuffle=True, weights=weights)
    return _named(weighted.GROUP, graphs)


def _named(group: str, graphs: list[Graph]) -> list[Graph]:
    different = {weighing.key(graph): graph for graph in graphs if graph.weights or not graph.is_tournament}
    return [numbered(graph, f"{group}/{graph.name}") for graph in sorted(different.values(), key=lambda graph: graph.n)]


def generated_files(solver: Solver) -> Iterator[tuple[str, list[Graph]]]:
    """Each file's path within the corpus, with its tournaments."""
    for n in range(1, EXHAUSTIVE_UP_TO + 1):
        yield f"exhaustive/n{n}.d6", list(classes(n))
    for family, sizes in _FAMILY_SIZES.items():
        yield f"families/{family}.d6", [next(generate(family, n, seed=i, shuffle=True)) for i, n in enumerate(sizes)]
    yield "traps/long-cycles.d6", _search("random", partial(_triangles_fall_short, solver))
    yield "traps/greedy.d6", _search("voters", partial(_greedy_gets_stuck, solver))
    yield "traps/nu-below-tau.d6", _search("random", partial(_nu_is_below_tau, solver))
    yield "traps/rule-2.d6", _search("banded", partial(_rule_2_fires, solver), band=2)
    # These have more than 10 vertices, so that the default suite of `regress` stays as it is.
    yield "traps/long-paths.d6", _search("banded", partial(_needs_a_long_path, solver), (11, 12), band=4)
    yield "traps/two-upsets.d6", _search("regular", partial(_needs_two_upsets, solver), (11,))
    yield "traps/few-cycles.d6", [_with_few_cycles(solver, n, upsets) for n, upsets in _FEW_CYCLES]


def _search(
    family: str, wanted: Callable[[Graph], bool], sizes: tuple[int, ...] = _TRAP_SIZES, **parameters: int
) -> list[Graph]:
    """For each size, the first strong tournament of a seeded stream that has the property."""
    found = []
    for seed, n in enumerate(sizes, start=100):
        stream = generate(family, n, 1_000_000, seed, shuffle=True, weights=None, **parameters)
        found.append(next(graph for graph in stream if len(graph.strong_components()) == 1 and wanted(graph)))
    return found


def _with_few_cycles(solver: Solver, n: int, upsets: int) -> Graph:
    """Even after Rule 1 it has more than 12ν vertices, which is the linear kernel's bound at k = ν + 1."""
    stream = generate("upsets", n, 1_000_000, 100, shuffle=True, upsets=upsets)
    large = (graph for graph in stream if max(map(len, graph.strong_components())) > 12 * upsets)
    return next(graph for graph in large if solver(graph)[0].nu.lower == upsets)


def _triangles(graph: Graph) -> list[frozenset[tuple[int, int]]]:
    thirds = ((u, v, w) for u, v in graph.arcs() for w in members(graph.out[v] & graph.into[u]))
    return [frozenset(cycle_arcs(triangle)) for triangle in thirds if triangle[0] == min(triangle)]


def _can_pack(count: int, triangles: list[frozenset[tuple[int, int]]]) -> bool:
    return count == 0 or any(
        _can_pack(count - 1, [other for other in triangles[i + 1 :] if other.isdisjoint(first)])
        for i, first in enumerate(triangles[: max(0, len(triangles) - count + 1)])
    )


def _triangles_fall_short(solver: Solver, graph: Graph) -> bool:
    return not _can_pack(solver(graph)[0].nu.lower, _triangles(graph))


def _needs_a_long_path(solver: Solver, graph: Graph) -> bool:
    """Where ν = τ each cycle has one upset of a best ranking, so one that is no triangle has a path of three arcs."""
    return not _nu_is_below_tau(solver, graph) and _triangles_fall_short(solver, graph)


def _needs_two_upsets(solver: Solver, graph: Graph) -> bool:
    """A largest packing of a regular tournament uses every arc. So where ν < τ, one of its cycles has two upsets."""
    return _nu_is_below_tau(solver, graph)


def _greedy_gets_stuck(solver: Solver, graph: Graph) -> bool:
    """Taking triangles in the order of their vertices leaves no cycle, two or more short of ν."""
    used: set[tuple[int, int]] = set()
    for triangle in _triangles(graph):
        if used.isdisjoint(triangle):
            used |= triangle
    return len(graph.without(used).strong_components()) == graph.n and len(used) // 3 + 2 <= solver(graph)[0].nu.lower


def _nu_is_below_tau(solver: Solver, graph: Graph) -> bool:
    solution, ranking = solver(graph)
    return solution.nu.upper < ranking.tau.lower


def _rule_2_fires(solver: Solver, graph: Graph) -> bool:
    return any(step.startswith("Rule 2") for step in linear_kernel(graph, solver(graph)[0].nu.upper + 1).trace)
