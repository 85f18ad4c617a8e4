"""The default method: a graph's parts take turns until their bounds meet, and what they know becomes a certificate."""

from collections.abc import Callable

import numpy as np

from tourpack_ilp.certificate import Evidence
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.plain import cheap_proof
from tourpack_ilp.engine.packing.steps import close_gap
from tourpack_ilp.engine.packing.tiny import tiny_cheap_proof
from tourpack_ilp.engine.ranking.ranker import Ranker, stretches
from tourpack_ilp.engine.shared.jit import generator
from tourpack_ilp.engine.shared.part import Part, ranked_part, subgraphs, turns
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Bounds

Watcher = Callable[[Bounds], None]


class Engine:
    """Built with the cheap proof already tried. The bounds are true at every moment, and only ever close."""

    def __init__(self, graph: Graph, seed: int, deadline: Deadline) -> None:
        self.searched = False
        self._short_cycles = graph.short_cycles  # some largest packing has them all, and every ranking pays for each
        graph = graph.oriented()
        pieces: list[Part | list[int]] = []  # in ranking order; a plain list has no cycle
        # A small graph is left whole, since cutting it up costs more than it saves.
        components = [list(range(graph.n))] if 3 <= graph.n <= tuning.SMALL else graph.strong_components()
        cyclic = subgraphs(graph, [component for component in components if len(component) >= 3])
        for stream, component in enumerate(components):
            if len(component) < 3:
                pieces.append(component)
                continue
            names, its_graph, rng = np.array(component), next(cyclic), generator(seed, stream)
            if graph.n <= tuning.TINY and (found := tiny_cheap_proof(graph)):
                order, cycles = found
                pieces.append(Part(names[order], graph.induced(order).matrix(), rng, cycles, names, len(cycles)))
                continue
            part = ranked_part(its_graph, names, rng, deadline)
            cheap_proof(part, deadline)
            pieces.append(part)
        self.ranker = Ranker(graph, pieces, len(self._short_cycles), self._short_cycles)
        self.parts = self.ranker.parts

    @property
    def nu(self) -> Bounds:
        short = len(self._short_cycles)
        lower, upper = sum(len(part.cycles) for part in self.parts), sum(part.upper for part in self.parts)
        return Bounds(short + lower, short + upper)

    @property
    def tau(self) -> Bounds:
        return self.ranker.tau

    def pack(self, deadline: Deadline, k: int | None = None, watcher: Watcher | None = None) -> None:
        """Work on ν until it is known, or known to be at least k or below it."""
        if self.nu.exact:
            return
        kept_back = min(deadline.remaining / 2, self.nu.upper * tuning.CHECK_SECONDS)
        deadline = self.ranker.time_to_search(deadline).capped(deadline.sparing(kept_back).remaining)
        turn = turns(self.parts, lambda part: close_gap(part, deadline), lambda part: part.gap > 0)
        while not (deadline.expired or (nu := self.nu).exact or (k is not None and nu.reaches(k) != "unknown")):
            if watcher:
                watcher(nu)
            self.searched = True
            if not next(turn, False):
                return

    def rank(self, deadline: Deadline, *, quick: bool = False) -> None:
        """Work on τ until it is proved. `quick` keeps to about a second of work for each part."""
        self.ranker.rank(deadline, quick=quick)

    def evidence(self, *, nu: bool, tau: bool) -> Evidence:
        """All that the checker needs, for the claims asked for."""
        evidence = self.ranker.evidence() if tau else self.ranker.witnesses()
        if nu:
            evidence.nu = self.nu
            proved = [part for part in self.parts if part.needs_proof]
            evidence.parts = stretches(evidence.order, [(part, {"proof": part.proof}) for part in proved])
            evidence.why_open = next(filter(None, (part.why_nu_is_open for part in self.parts if part.gap)), "")
        return evidence
