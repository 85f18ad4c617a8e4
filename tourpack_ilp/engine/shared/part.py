"""One strong component, and what is known of it so far."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.annealing import Annealer
from tourpack_ilp.engine.shared.improving import Improver
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.lp import Relaxation
from tourpack_ilp.engine.shared.network import Network, is_dense
from tourpack_ilp.engine.shared.ordering import best_order, by_prices, by_score, count_upsets
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Json


@dataclass
class Part:
    """Vertices are numbered along a good ranking, and vertex v is the graph's `names[v]`.

    A dense part without weights has its `graph` as a matrix, which is all that the cheap proof needs.
    """

    names: Array
    graph: Network | Array
    rng: Array
    cycles: list[Cycle]
    order: Array  # the best ranking met
    upsets: int  # what that costs
    tau_lower: int = 0  # on the word of the subset recurrence, which the checker cannot confirm
    tau_proved: int = 0  # by the part's tree
    proof: Json | None = None  # that ν ≤ `proved`
    proved: int = 0
    relaxation: Relaxation | None = field(default=None, repr=False)
    check_seconds: float = 0.0  # that the checker will take for `proof`
    why_nu_is_open: str = ""  # where more time would not narrow the bounds
    why_tau_is_open: str = ""

    @property
    def n(self) -> int:
        return len(self.names)

    @property
    def adjacent(self) -> Array | None:
        return None if isinstance(self.graph, Network) else self.graph

    @cached_property
    def network(self) -> Network:
        return self.graph if isinstance(self.graph, Network) else Network.of_matrix(self.graph)

    @cached_property
    def degrees(self) -> tuple[Array, Array]:
        """Of each vertex, the arcs out and the arcs in."""
        if isinstance(self.graph, Network):
            return np.diff(self.graph.firsts), np.bincount(self.graph.heads, minlength=self.n)
        return self.graph.sum(axis=1), self.graph.sum(axis=0)

    @cached_property
    def improver(self) -> Improver:
        return Improver(self.network, self.rng)

    @cached_property
    def has_room_for_lp(self) -> bool:
        return isinstance(self.graph, Network) or int(np.count_nonzero(self.graph)) <= tuning.MOST_LP_ARCS

    @property
    def needs_proof(self) -> bool:
        """Whether `proof` says more than the ranking."""
        return self.proof is not None and self.proved < self.upsets

    @property
    def is_beyond_the_lp(self) -> bool:
        """Whether it has too many arcs for the LP, or is large and so even that a climb all but meets the LP."""
        is_even = self.needs_proof and self.proof == {"rule": "degrees"} and self.proved > tuning.MANY_CYCLES
        return self.adjacent is not None and (is_even or not self.has_room_for_lp)

    @property
    def upper(self) -> int:
        return self.proved if self.needs_proof else self.upsets

    @property
    def gap(self) -> int:
        return self.upper - len(self.cycles)

    @property
    def certified_tau(self) -> int:
        return max(len(self.cycles), self.tau_proved)

    @property
    def least_tau(self) -> int:
        return max(self.certified_tau, self.tau_lower)

    @property
    def ranked_names(self) -> list[int]:
        names: list[int] = self.names[self.order].tolist()
        return names

    def named(self, cycles: list[Cycle]) -> list[Cycle]:
        name = self.names.tolist().__getitem__
        return [tuple(map(name, cycle)) for cycle in cycles]

    def offer_packing(self, cycles: list[Cycle]) -> None:
        if len(cycles) > len(self.cycles):
            self.cycles = cycles

    def offer_proof(self, proof: Json, bound: int) -> None:
        if bound < self.upper:
            self.proof, self.proved = proof, bound

    def offer_order(self, order: Array) -> None:
        cost = self.graph.cost(order) if isinstance(self.graph, Network) else count_upsets(self.graph, order)
        if cost < self.upsets:
            self.order, self.upsets = order, cost


def ranked_part(graph: Network | Array, names: Array, rng: Array, deadline: Deadline) -> Part:
    """The part along a quickly found ranking, with no cycles yet."""
    n = len(names)
    if isinstance(graph, Network):
        start = by_score(graph.matrix()) if graph.is_dense else by_prices(graph, np.zeros(graph.m))
        order = _first_ranking(graph, start, rng, deadline)
        return Part(names[order], graph.along(order), rng, [], np.arange(n), graph.cost(order))
    order = best_order(graph) if n <= tuning.SMALL else _first_ranking(graph, by_score(graph), rng, deadline)
    part = Part(names[order], graph.take(order, 0).take(order, 1), rng, [], np.arange(n), count_upsets(graph, order))
    if n <= tuning.SMALL:
        part.tau_lower = part.upsets
    return part


def _first_ranking(graph: Network | Array, start: Array, rng: Array, deadline: Deadline) -> Array:
    n = len(start)
    sweeps = max(tuning.LEAST_FIRST_SWEEPS, min(60, 3_000_000 // n**2))
    return Annealer(graph).cooled(start, sweeps, tuning.FIRST_HEAT * (n < tuning.WARM_START_BELOW), rng, deadline)[0]


def subgraphs(graph: Graph, components: list[list[int]]) -> Iterator[Network | Array]:
    """The graph on each of some disjoint sets of vertices: as a matrix where that is dense, and else as a network."""
    if is_dense(graph.n, graph.m):
        matrix = graph.matrix()
        for names in components:
            adjacent = matrix if len(names) == graph.n else matrix.take(names, 0).take(names, 1)
            yield adjacent if is_dense(len(names), int(np.count_nonzero(adjacent))) else Network.of_matrix(adjacent)
    else:
        tails, heads = np.fromiter(chain.from_iterable(graph.arcs()), np.int32).reshape(-1, 2).T
        for network in induced(Network.of_arcs(graph.n, tails, heads, np.ones(len(tails))), components):
            yield network.matrix().view(bool) if network.is_dense else network


def induced(network: Network, components: list[list[int]]) -> Iterator[Network]:
    """The network on each of some disjoint sets of vertices, in which vertex i is the set's i-th."""
    owner, place = np.full(network.n, -1), np.zeros(network.n, np.int32)
    for i, component in enumerate(components):
        owner[component], place[component] = i, np.arange(len(component))
    inside = np.flatnonzero(owner[network.tails] == owner[network.heads])
    inside = inside[np.argsort(owner[network.tails[inside]], kind="stable")]
    stops = np.searchsorted(owner[network.tails[inside]], np.arange(len(components) + 1))
    for i, component in enumerate(components):
        arcs = inside[stops[i] : stops[i + 1]]
        yield Network.of_arcs(
            len(component), place[network.tails[arcs]], place[network.heads[arcs]], network.margins[arcs]
        )


def turns(
    parts: list[Part], steps: Callable[[Part], Iterator[None]], is_open: Callable[[Part], bool]
) -> Iterator[bool]:
    """Give each open part one of its steps in turn, until none is open or has a step left."""
    waiting = deque((part, steps(part)) for part in parts if is_open(part))
    while waiting:
        part, its_steps = waiting.popleft()
        if next(its_steps, True) is None and is_open(part):
            waiting.append((part, its_steps))
        yield True
