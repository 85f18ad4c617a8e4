"""One strong component, and what is known of it so far. Every step reads this state, and offers to it."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.budget import NOTHING, Load
from tourpack_ilp.engine.shared.improving import Improver
from tourpack_ilp.engine.shared.leaf import Leaf
from tourpack_ilp.engine.shared.lp import Relaxation
from tourpack_ilp.engine.shared.network import NO_LISTS, Lists, Network
from tourpack_ilp.engine.shared.ordering import cost_of
from tourpack_ilp.native.jit import Array
from tourpack_ilp.results import Json


class Bound(NamedTuple):
    """A proved number. `fields` writes its proof as a certificate holds it, which is put off until the end.

    A bound on τ may also have the `root` of its tree, which is a fractional packing of the part's own cycles.
    """

    value: int
    load: Load
    fields: Callable[[], Json]
    root: Callable[[], Leaf] | None = None


class Packing:
    """What is known of a part's ν, or with `name` "nu3" of its ν₃: the best packing, and a proof from above.

    `relaxation` is the latest solution of the LP. `obstacle` says what keeps the upper bound where it is.
    `windows` has the same for some stretches of the ranking, whose bounds are `saved` below their upsets.
    """

    def __init__(self, part: "Part", name: str) -> None:
        self.part, self.name = part, name
        self.cycles = NO_LISTS
        self.proof: Bound | None = None
        self.relaxation: Relaxation | None = None
        self.is_relaxed = False  # whether the work on the LP has ended
        self.obstacle = ""
        self.windows: list[Packing] = []
        self.saved = 0

    @property
    def only_triangles(self) -> bool:
        return self.name == "nu3"

    @property
    def size(self) -> int:
        return len(self.cycles.starts) - 1

    @property
    def upper(self) -> int:
        """Each cycle has an upset of its own, so the ranking gives a bound too."""
        by_ranking = self.part.upsets - self.saved
        return min(self.proof.value, by_ranking) if self.proof else by_ranking

    @property
    def gap(self) -> int:
        return self.upper - self.size

    @property
    def needs_proof(self) -> bool:
        """Whether `proof` says more than the ranking."""
        return self.upper < self.part.upsets

    @property
    def is_even(self) -> bool:
        """Whether the part is large and like a random tournament: a climb then ends nearer to ν than the LP gets."""
        return self.needs_proof and self.relaxation is None and self.size > max(tuning.MANY_CYCLES, 0.9 * self.upper)

    @property
    def is_one_arc_over(self) -> bool:
        """Whether these are the most triangles, for a reason that only a tree of nearly all packings could show.

        Where each vertex has as many arcs in as out, the arcs that a packing leaves form cycles. So it cannot leave
        one. That is so in each regular tournament with n = 5 modulo 6. A small or sparse part is left to the tree.
        """
        part = self.part
        is_over = self.only_triangles and self.gap == 1 and part.m == 3 * self.upper + 1
        return is_over and part.n > tuning.SMALL and 4 * part.m > part.n**2 and np.array_equal(*part.degrees)

    def proofs(self) -> "list[tuple[Part, Bound]]":
        """Those behind `upper`, each with the stretch that it is about."""
        if self.proof and self.needs_proof and self.proof.value == self.upper:
            return [(self.part, self.proof)]
        return [proof for window in self.windows for proof in window.proofs()]

    def count_savings(self) -> None:
        self.saved = sum(window.part.upsets - window.upper for window in self.windows)

    def offer_proof(self, proof: Bound) -> None:
        if self.proof is None or proof.value < self.proof.value:
            self.proof = proof


class Part:
    """Vertex v is the graph's `names[v]`. `graph` is a matrix of margins if the part is dense, and else its arcs.

    `order` is the best ranking met, and `upsets` what it costs. `tree` proves τ from below. `tau_word` is τ on the word
    of the subset recurrence, which the checker cannot confirm.
    """

    def __init__(self, names: Array, graph: Network | Array, rng: Array, is_weighted: bool = False) -> None:
        self.names, self.graph, self.rng, self.is_weighted = names, graph, rng, is_weighted
        self.n, self.m = len(names), graph.m if isinstance(graph, Network) else int(np.count_nonzero(graph))
        self.order = np.arange(self.n)
        self.upsets = cost_of(graph, self.order)
        self.nu, self.nu3 = Packing(self, "nu"), Packing(self, "nu3")
        self.sides = [self.nu]  # those of the two that count
        self.tree: Bound | None = None
        self.members = self.order  # of a window, its vertices in the part that it was cut from
        self.tau_word = 0
        self.has_ended_its_tree = False
        self.obstacle = ""  # to a higher bound on τ

    @property
    def adjacent(self) -> Array | None:
        """The matrix of a dense part without weights."""
        return None if self.is_weighted or isinstance(self.graph, Network) else self.graph

    @cached_property
    def network(self) -> Network:
        return self.graph if isinstance(self.graph, Network) else Network.of_matrix(self.graph)

    @property
    def has_room_for_lp(self) -> bool:
        return self.m <= tuning.MOST_LP_ARCS

    @cached_property
    def degrees(self) -> tuple[Array, Array]:
        """Of each vertex, the arcs out and the arcs in."""
        if isinstance(self.graph, Network):
            return np.diff(self.graph.firsts), np.bincount(self.graph.heads, minlength=self.n)
        return self.graph.sum(axis=1, dtype=np.int32), self.graph.sum(axis=0, dtype=np.int32)

    def margins(self, tails: Array, heads: Array) -> Array:
        """Of these arcs, and 0 for each that is not there."""
        if not isinstance(self.graph, Network):
            in_cells: Array = self.graph[tails, heads]
            return in_cells
        arcs = self.graph.numbers(tails, heads) % self.m
        return np.where(
            (self.graph.tails[arcs] == tails) & (self.graph.heads[arcs] == heads), self.graph.margins[arcs], 0
        )

    @cached_property
    def improver(self) -> Improver:
        return Improver(self.network if self.has_room_for_lp else self.graph, self.rng.copy())

    @property
    def certified_tau(self) -> int:
        return max(self.nu.size, self.tree.value if self.tree else 0)

    @property
    def least_tau(self) -> int:
        return max(self.certified_tau, self.tau_word)

    @property
    def ranked_names(self) -> list[int]:
        names: list[int] = self.names[self.order].tolist()
        return names

    def load(self, n: int) -> Load:
        """In the certificate of a graph on n vertices."""
        packings = {id(side.cycles): len(side.cycles.entries) for side in (self.nu, self.nu3)}
        load = Load.of_packing(sum(packings.values()), n)
        for proof in (self.nu.proof, self.nu3.proof, self.tree):
            load = load.plus(proof.load if proof else NOTHING)
        return load

    def offer_packing(self, cycles: Lists) -> None:
        """It counts for ν and τ, and its triangles count for ν₃."""
        if len(cycles.starts) - 1 > self.nu.size:
            self.nu.cycles = cycles
        if self.nu3 in self.sides and len(triangles := np.flatnonzero(np.diff(cycles.starts) == 3)) > self.nu3.size:
            self.nu3.cycles = cycles if len(triangles) == len(cycles.starts) - 1 else cycles.take(triangles)
        if 0 < self.nu3.size == self.nu.size:
            self.nu.cycles = self.nu3.cycles

    def offer_order(self, order: Array) -> None:
        """A window's bound is lost where its vertices no longer stand together, so they are drawn together."""
        if order is self.order or (cost := cost_of(self.graph, order)) >= self.upsets:
            return
        for side in self.sides:
            if side.saved and cost > self.certified_tau:
                stretch, old = np.zeros(self.n, np.int64), np.argsort(self.order)
                stretch[[old[window.part.members].min() for window in side.windows]] = 1
                order = order[np.argsort(stretch.cumsum()[old[order]], kind="stable")]
                if (cost := cost_of(self.graph, order)) >= self.upsets:
                    return
        self.order, self.upsets, place = order, cost, np.argsort(order)
        for side in self.sides:
            side.windows = [window for window in side.windows if window.part.follows(place)]
            side.count_savings()

    def follows(self, place: Array) -> bool:
        """Of a window: take up its part's new ranking, and say whether it is still a stretch."""
        self.order = np.argsort(place[self.members])
        self.upsets = self.tau_word = cost_of(self.graph, self.order)
        return bool(np.ptp(place[self.members]) < self.n)

    def offer_tree(self, tree: Bound) -> None:
        if tree.value > self.certified_tau or (self.tree and self.tree.root and tree.value == self.tree.value):
            self.tree = tree

    def renumber(self) -> None:
        """Along the ranking, as the search for cycles wants it. No step may have begun that keeps numbers."""
        order, place = self.order, np.argsort(self.order).astype(np.int32)
        self.graph = self.graph.induced(order) if isinstance(self.graph, Network) else self.graph[order].take(order, 1)
        self.names, self.order = self.names[order], np.arange(self.n)
        moved = {
            id(side.cycles): side.cycles._replace(entries=place[side.cycles.entries]) for side in (self.nu, self.nu3)
        }
        self.nu.cycles, self.nu3.cycles = moved[id(self.nu.cycles)], moved[id(self.nu3.cycles)]
        for cached in ("network", "degrees", "improver"):
            vars(self).pop(cached, None)
