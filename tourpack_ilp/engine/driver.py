"""The default method: a graph's parts take turns until their bounds meet, and what they know becomes a certificate."""

import functools
from collections import deque
from collections.abc import Callable, Iterator

import numpy as np

from tourpack_ilp.certificate import Evidence
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.search import PLAIN, search
from tourpack_ilp.engine.packing.steps import close_gap, degree_bound, walk_tightly
from tourpack_ilp.engine.packing.walk import small_cheap_proof
from tourpack_ilp.engine.ranking.steps import close_tau
from tourpack_ilp.engine.shared.cycles import list_cycles, price
from tourpack_ilp.engine.shared.jit import generator
from tourpack_ilp.engine.shared.ordering import improve_order
from tourpack_ilp.engine.shared.part import Part, components, ranked_part
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Bounds

Watcher = Callable[[Bounds], None]


def cheap_evidence(graph: Graph, seed: int) -> Evidence | None:
    """That ν = τ in a small graph, at a fraction of the cost of an `Engine`. None where it takes one."""
    if graph.n > tuning.SMALL or (found := small_cheap_proof(graph, seed)) is None:
        return None
    order, cycles = found
    value = Bounds(len(cycles), len(cycles))
    return Evidence(value, value, cycles, order)


class Engine:
    """Built with the cheap proof already tried. The bounds are true at every moment, and only ever close."""

    def __init__(self, graph: Graph, seed: int, deadline: Deadline) -> None:
        self.searched = False
        self._pieces: list[Part | list[int]] = []  # in ranking order; a plain list has no cycle
        matrix = graph.matrix()
        for stream, component in enumerate(components(graph)):
            if len(component) < 3:
                self._pieces.append(component)
                continue
            names = np.array(component)
            adjacent = matrix if len(names) == graph.n else matrix.take(names, 0).take(names, 1)
            part = ranked_part(adjacent, names, generator(seed, stream), deadline)
            walk_tightly(part, deadline)
            if part.gap and part.n > tuning.SMALL:
                degree_bound(part)
            self._pieces.append(part)
        self.parts = [piece for piece in self._pieces if isinstance(piece, Part)]

    @property
    def nu(self) -> Bounds:
        return Bounds(sum(len(part.cycles) for part in self.parts), sum(part.upper for part in self.parts))

    @property
    def certified_tau(self) -> Bounds:
        return Bounds(sum(part.certified_tau for part in self.parts), sum(part.upsets for part in self.parts))

    @property
    def tau(self) -> Bounds:
        """An exact value may rest on the word of `tau_sources`. An interval is always one that can be certified."""
        bounds = Bounds(sum(part.least_tau for part in self.parts), sum(part.upsets for part in self.parts))
        return bounds if bounds.exact else self.certified_tau

    @property
    def tau_sources(self) -> list[str]:
        return sorted({part.tau_source for part in self.parts if part.tau_lower > part.certified_tau})

    def pack(self, deadline: Deadline, k: int | None = None, watcher: Watcher | None = None) -> None:
        """Work on ν until it is known, or known to be at least k or below it."""
        deadline = deadline.capped(
            max(deadline.remaining / 2, deadline.remaining - self.nu.upper * tuning.CHECK_SECONDS)
        )
        turns = _turns(self.parts, lambda part: close_gap(part, deadline), lambda part: part.gap > 0)
        while not (deadline.expired or (nu := self.nu).exact or (k is not None and nu.reaches(k) != "unknown")):
            if watcher:
                watcher(nu)
            self.searched = True
            next(turns)

    def rank(self, deadline: Deadline, *, quick: bool = False, watcher: Watcher | None = None) -> None:
        """Work on τ until it is known."""
        steps = functools.partial(close_tau, deadline=deadline, quick=quick)
        turns = _turns(self.parts, steps, lambda part: part.certified_tau < part.upsets)
        while not deadline.expired and next(turns, None):
            if watcher:
                watcher(self.tau)

    def evidence(self, *, nu: bool, tau: bool) -> Evidence:
        """All that the checker needs, for the claims asked for."""
        evidence = Evidence()
        for piece in self._pieces:
            if not isinstance(piece, Part):
                evidence.order += piece
                continue
            start, cycles = len(evidence.order), piece.named(piece.cycles)
            evidence.order += piece.names[piece.order].tolist()
            evidence.cycles += cycles
            if nu and piece.needs_proof:
                evidence.parts.append({"start": start, "stop": start + piece.n, "proof": piece.proof})
        if tau and any(part.fractional_bound > len(part.cycles) for part in self.parts):
            for part in self.parts:
                whole = {"capacity": 1, "cycles": [[1, list(cycle)] for cycle in part.named(part.cycles)]}
                evidence.fractional.append(
                    part.fractional if part.fractional and part.fractional_bound > len(part.cycles) else whole
                )
        evidence.nu = self.nu if nu else None
        evidence.tau = self.certified_tau if tau else None
        return evidence


def _turns(
    parts: list[Part], steps: Callable[[Part], Iterator[None]], is_open: Callable[[Part], bool]
) -> Iterator[bool]:
    """Give each open part one of its steps in turn, until none is open or has a step left."""
    waiting = deque((part, steps(part)) for part in parts if is_open(part))
    while waiting:
        part, its_steps = waiting.popleft()
        if next(its_steps, True) is None and is_open(part):
            waiting.append((part, its_steps))
        yield True


@functools.cache
def warm_up() -> None:
    """Load the compiled loops, or compile them on a first run, so that no time limit pays for it."""
    forever = Deadline()
    engine = Engine(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]), 0, forever)
    part = engine.parts[0]
    improve_order(part.adjacent, part.order, 1, 0.0, part.rng, forever)
    weights = np.where(part.adjacent, 0.25, np.inf)
    price(weights, 1.0, 1, forever)
    if pool := list_cycles(weights, 1.0, 3, 1, forever):
        search(pool, weights, PLAIN, 1, 1000, part.rng, forever)
