"""A graph as its strong components. Their bounds add up, and what is known of them becomes a certificate."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from tourpack_ilp.certificate import Evidence, Goals
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.budget import Budget
from tourpack_ilp.engine.shared.leaf import Leaf
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.engine.shared.part import Packing, Part
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.limits import collector_paused
from tourpack_ilp.native.jit import Array, generator
from tourpack_ilp.results import Bounds, Json
from tourpack_ilp.wins import Table, Wins, is_dense, places_in

_LEFT_OVER = (
    "one more triangle would leave a single arc unused. That cannot be where each vertex has as many arcs in as out, "
    "but the checker has no rule for this argument"
)


class Whole:
    """`majority` has the arcs that a ranking should keep, and `parts` are its strong components that have a cycle.

    `floor` is what every ranking costs, since it goes against each loop and the lighter direction of each pair. Without
    weights these are the loops and 2-cycles, and some largest packing has them all. A largest packing of triangles may
    break up a 2-cycle instead. So where there are any, `triangle_parts` are the components with their 2-cycles.

    `known` has the earlier certificates, whose proofs may not fit the parts.
    """

    def __init__(self, graph: Graph, weights: Wins | None, goals: Goals, budget: Budget) -> None:
        self.n, self._goals, self._budget = graph.n, goals, budget
        self._short_cycles = () if weights else graph.short_cycles
        self.majority, self.floor = graph.oriented(), len(graph.short_cycles)
        margins = weights and weights.margins()
        if weights and margins:
            self.majority, self.floor = _majority(margins), weights.cost(range(self.n)) - margins.cost(range(self.n))
        is_small = self.n <= tuning.SMALL and not weights  # to cut it up would cost more than it saves
        self._pieces = [list(range(self.n))] if is_small else self.majority.strong_components()
        has_pairs = goals.nu3 and any(len(cycle) == 2 for cycle in self._short_cycles)
        joined = _with_2_cycles(graph, self._pieces) if has_pairs else []
        self.parts = self._parts(self._pieces, margins or self.majority, is_weighted=bool(weights))
        self.triangle_parts = self._parts(joined, _without_loops(graph)) if has_pairs else self.parts
        self.all_parts = self.parts + self.triangle_parts * has_pairs
        for part in self.triangle_parts * goals.nu3:
            part.sides = [part.nu3] if has_pairs else [part.nu, part.nu3]
        self.known: list[Evidence] = []
        self._totals: Counter[str] = Counter()
        for part in self.all_parts:
            self._totals.update(self._ends(part))

    def _parts(self, pieces: list[list[int]], arcs: Wins | Graph, is_weighted: bool = False) -> list[Part]:
        cyclic = [np.array(piece) for piece in pieces if len(piece) > 1]
        graphs = (
            _induced(arcs if isinstance(arcs, Wins) else Wins.of(arcs, None), cyclic, is_weighted) if cyclic else ()
        )
        seeds = (generator(self._budget.seed, stream) for stream in range(len(cyclic)))
        return [Part(*fields, is_weighted) for fields in zip(cyclic, graphs, seeds, strict=True)]

    def _ends(self, part: Part) -> dict[str, int]:
        ends: dict[str, int] = {}
        for side in part.sides:
            ends |= {f"{side.name} lower": side.size, f"{side.name} upper": side.upper}
            if side is part.nu:
                ends |= {"tau lower": part.certified_tau, "tau upper": part.upsets}
        return ends

    def gap_of(self, part: Part, names: set[str]) -> int:
        ends = self._ends(part)
        return sum(ends.get(f"{name} upper", 0) - ends.get(f"{name} lower", 0) for name in names)

    @contextmanager
    def changing(self, part: Part, above: Packing | None = None) -> Iterator[dict[str, int]]:
        """Around each offer to a part, or to a window of the one `above`. Then it says how far each bound has moved."""
        counted = above.part if above else part
        before, load, moves = self._ends(counted), part.load(self.n), dict[str, int]()
        yield moves
        if above:
            above.count_savings()
        for end, value in self._ends(counted).items():
            if value != before[end]:
                self._totals[end] += value - before[end]
                moves[end] = abs(value - before[end])
        self._budget.hold(part.load(self.n), instead_of=load)

    def own_bounds(self, name: str) -> Bounds:
        """Of "nu", "nu3" or "tau", as the parts prove them."""
        lower, upper = self._totals[f"{name} lower"], self._totals[f"{name} upper"]
        if name == "nu3":
            return Bounds(lower, min(upper, self.own_bounds("nu").upper))
        return Bounds(self.floor + lower, self.floor + upper)

    def bounds(self, name: str) -> Bounds:
        claims = [self.own_bounds(name), *filter(None, (getattr(evidence, name) for evidence in self.known))]
        return Bounds(max(claim.lower for claim in claims), min(claim.upper for claim in claims))

    @property
    def tau_word(self) -> int:
        """A lower bound on τ that may rest on the subset recurrence."""
        return self.floor + sum(part.least_tau for part in self.parts)

    def offer_order(self, order: list[int], parts: list[Part]) -> None:
        """A ranking of the whole graph, to each of these parts."""
        place = places_in(order)
        for part in parts:
            with self.changing(part):
                part.offer_order(np.argsort(place[part.names]))

    def order_with(self, parts: list[Part], orders: dict[int, list[int]] | None = None) -> list[int]:
        """The best ranking of each part in the places of its vertices, or for some parts by their id another."""
        order = np.array([v for piece in self._pieces for v in piece], np.int64)
        place = places_in(order)
        for part in parts:
            order[np.sort(place[part.names])] = (orders or {}).get(id(part)) or part.ranked_names
        ranked: list[int] = order.tolist()
        return ranked

    @collector_paused()
    def evidence(self) -> Evidence:
        """All that the checker needs for the goals."""
        if self.triangle_parts is not self.parts:
            self.offer_order(self.order_with(self.triangle_parts), self.parts)
        evidence, goals = Evidence(order=self.order_with(self.parts)), self._goals
        for name in goals.numbers:
            setattr(evidence, name, self.own_bounds(name))
        if goals.nu or goals.tau:
            evidence.cycles = [*self._short_cycles, *self._named([part.nu for part in self.parts])]
        if evidence.nu3:
            sides = [part.nu3 for part in self.triangle_parts]
            evidence.triangles = self._proofs(evidence.order, sides)
            if not (goals.nu or goals.tau):
                evidence.cycles = self._named(sides)
            elif sum(len(cycle) == 3 for cycle in evidence.cycles) < evidence.nu3.lower:
                evidence.triangle_cycles = self._named(sides)
        if goals.nu or (evidence.nu3 and evidence.nu3.upper < self._totals["nu3 upper"]):
            evidence.parts = self._proofs(evidence.order, [part.nu for part in self.parts])
        if goals.tau and (goals.winners or goals.places or any(p.certified_tau > p.nu.size for p in self.parts)):
            evidence.ranking = _stretches(evidence.order, [(part, _tree(part)) for part in self.parts])
        evidence.why_open = next(filter(None, self._obstacles()), "")
        return evidence

    def _obstacles(self) -> Iterator[str]:
        for name in self._goals.numbers:
            if name == "tau":
                yield from (part.obstacle for part in self.parts if part.certified_tau < part.upsets)
            else:
                sides = (side for part in self.all_parts for side in part.sides)
                yield from (
                    _LEFT_OVER * side.is_one_arc_over or side.obstacle
                    for side in sides
                    if side.name == name and side.gap
                )

    def _proofs(self, order: list[int], sides: list[Packing]) -> list[Json]:
        return _stretches(order, [(part, proof.fields()) for side in sides for part, proof in side.proofs()])

    def _named(self, sides: list[Packing]) -> list[Cycle]:
        """The cycles share their numbers, which saves half of their memory."""
        named: list[Cycle] = []
        for side in sides:
            names, (starts, entries) = side.part.names.astype(object), side.cycles
            lengths = np.diff(starts)
            for length in np.flatnonzero(np.bincount(lengths)).tolist():
                visits = starts[:-1][lengths == length] + np.arange(length)[:, None]
                named += zip(*names[entries[visits]].tolist(), strict=True)
        return named


def _tree(part: Part) -> Json:
    if part.tree and part.tree.value > part.nu.size:
        return dict(part.tree.fields())
    return {"proof": Leaf.of_packing(part.nu.cycles).proof(part.names)}


def _stretches(order: list[int], proofs: list[tuple[Part, Json]]) -> list[Json]:
    """The fields of each part's proof, with the places that the part takes in the order."""
    place = places_in(order)
    starts = [int(place[part.names].min()) for part, _ in proofs]
    entries = [{"start": i, "stop": i + part.n, **fields} for i, (part, fields) in zip(starts, proofs, strict=True)]
    return sorted(entries, key=lambda entry: entry["start"])


def _majority(margins: Wins) -> Graph:
    if isinstance(margins, Table):
        return Graph.from_matrix(margins.matrix)
    return Graph.from_arcs(margins.n, zip(margins.tails.tolist(), margins.heads.tolist(), strict=True))


def _without_loops(graph: Graph) -> Graph:
    return Graph(graph.out, short_cycles=tuple(cycle for cycle in graph.short_cycles if len(cycle) == 2))


def _with_2_cycles(graph: Graph, pieces: list[list[int]]) -> list[list[int]]:
    """The strong components where 2-cycles count. `pieces` is sorted so that those of one stand together.

    An entrance and an exit in the place of each vertex make an oriented graph with the same paths.
    """
    if len(pieces) == 1:
        return pieces
    n, out = graph.n, list(graph.out)
    for u, v in _without_loops(graph).short_cycles:
        out[u], out[v] = out[u] | 1 << v, out[v] | 1 << u
    doubled = Graph((*(1 << n + v for v in range(n)), *out))
    joined = [entrances for part in doubled.strong_components() if (entrances := [v for v in part if v < n])]
    owner = {v: i for i, component in enumerate(joined) for v in component}
    pieces.sort(key=lambda piece: owner[piece[0]])
    return joined


def _induced(wins: Wins, components: list[Array], is_weighted: bool) -> Iterator[Network | Array]:
    """The graph on each of some disjoint sets, in which vertex i is the set's i-th: a matrix where that is dense."""
    if isinstance(wins, Table):
        for names in components:
            matrix = wins.matrix if len(names) == wins.n else wins.matrix[names].take(names, 1)
            yield matrix if is_dense(len(names), int(np.count_nonzero(matrix))) else Network.of_matrix(matrix)
        return
    for network in map(Network.of_arcs(wins.n, *wins.entries).induced, components):
        yield (network.matrix() if is_weighted else network.matrix().view(bool)) if network.is_dense else network
