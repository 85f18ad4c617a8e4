"""The tournaments on which an audit compares the paper's algorithms with the exact side: the whole, or small parts."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import TypeVar

from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.harness.audit.neighbours import thinned
from tourpack_ilp.limits import Deadline
from tourpack_ilp.orders import score_order
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.triangles import disjoint_triangles
from tourpack_ilp.results import Bounds, Scope
from tourpack_ilp.words import counted

WHOLE_SHARE = 0.15  # of the time left, for one check's try at the whole: the parts and the other checks need the rest

LONGEST = 24  # arcs of a cycle in a neighbour

_SIZES = (5, 6, 7, 9)  # of the induced subtournaments
_COMPONENTS = 4  # the most that are compared
# The cycles and other vertices that each thinned tournament keeps. The quadratic kernel's bound is 72 at k = 2.
_THINNED = ((1, 80), (2, 30), (4, 30), (8, 20))
_SCOPES: dict[str, Scope] = {"whole": "whole", "completion": "completion"}

# Beyond these, the paper's polynomial steps alone take more than a second for each k.
_MOST_VERTICES = 2_500
_MOST_CYCLES = 12_000


Oracle = Callable[[Graph], Bounds]
_Result = TypeVar("_Result")


def timed(work: Callable[..., _Result], graph: Graph, *arguments: int, deadline: Deadline, beyond: int) -> _Result:
    """Run a step of the paper. Up to `beyond` vertices it takes only a moment, and runs whatever the clock says."""
    return work(graph, *arguments) if graph.n <= beyond else work(graph, *arguments, Budget(deadline))


@dataclass(frozen=True, eq=False)
class Case:
    """A tournament with the engine's word on it: `known`, or else the oracle's. `cycles` and `order` may be empty.

    With `triangles`, all of that is about ν₃.
    """

    tournament: Graph
    kind: str
    oracle: Oracle
    known: Bounds | None = None
    cycles: tuple[Cycle, ...] = ()
    order: tuple[int, ...] = ()
    triangles: bool = False

    def other(self, tournament: Graph, kind: str, known: Bounds | None = None, cycles: Sequence[Cycle] = ()) -> "Case":
        """The same question about another tournament."""
        return replace(self, tournament=tournament, kind=kind, known=known, cycles=tuple(cycles), order=())

    @property
    def symbol(self) -> str:
        return "ν₃" if self.triangles else "ν"

    def is_packing(self, cycles: Sequence[Cycle]) -> bool:
        return self.tournament.is_packing(cycles) and not (self.triangles and any(len(cycle) != 3 for cycle in cycles))

    @cached_property
    def nu(self) -> Bounds:
        return self.known or self.oracle(self.tournament)

    @cached_property
    def handy_cycles(self) -> list[Cycle]:
        """Those of `cycles` from which a small neighbour can be made."""
        return [cycle for cycle in self.cycles if len(cycle) <= LONGEST]

    @cached_property
    def ranking(self) -> Sequence[int]:
        return self.order or score_order(self.tournament)

    @property
    def scope(self) -> Scope:
        return _SCOPES.get(self.kind, "part")

    @property
    def title(self) -> str:
        return "whole graph" if self.kind == "whole" else self.kind

    @property
    def questions(self) -> tuple[int, int]:
        """The largest k known to be a yes, and the smallest known to be a no."""
        return self.nu.lower, self.nu.upper + 1

    @property
    def too_large(self) -> bool:
        return self.tournament.n > _MOST_VERTICES or self.nu.lower > _MOST_CYCLES

    def at(self, k: int | None) -> str:
        """Names a comparison well enough to repeat it."""
        part = f" on the {self.kind} {self.tournament.digraph6()}" if self.scope == "part" else ""
        return f"{'without k' if k is None else f'at k = {k}'}{part}, where {self.symbol} = {self.nu},"


Samples = Callable[[], list[Case]]


def described(parts: Iterable[Case], whole: Case) -> str:
    """Such as "1 strong component and 4 induced subtournaments of up to 9 vertices"."""
    distinct = set(parts)
    kinds = sorted(Counter(case.kind for case in distinct).items())
    source = "" if whole.scope == "whole" else f", taken from the {whole.kind}"
    most = max(case.tournament.n for case in distinct)
    return f"{' and '.join(counted(count, kind) for kind, count in kinds)} of up to {most} vertices{source}"


def sample(whole: Case, seed: int) -> list[Case]:
    """Small strong components, and induced subtournaments grown from triangles so that they have cycles."""
    tournament = whole.tournament
    rng = random.Random(seed)
    components = [part for part in tournament.strong_components() if len(part) > 1]
    small = [part for part in components if len(part) <= max(_SIZES) and len(part) < tournament.n]
    parts = [("strong component", part) for part in rng.sample(small, min(len(small), _COMPONENTS))]
    largest = max(components, key=len, default=[])
    inside = set(largest)
    triangles = list(islice((t for t in disjoint_triangles(tournament) if t[0] in inside), 500))
    parts += [("induced subtournament", _grown(triangles, largest, n, rng)) for n in _SIZES if n < len(largest)]
    if not parts:  # even a tournament without cycles puts a question to the searches
        parts = [("induced subtournament", sorted(rng.sample(range(tournament.n), min(tournament.n, min(_SIZES)))))]
    return [whole.other(tournament.induced(vertices), kind) for kind, vertices in parts]


def thinned_cases(whole: Case, seed: int) -> list[Case]:
    """Tournaments in which k is small against n, so that a kernel has to shrink them."""
    rng, cases = random.Random(seed), []
    for most, others in _THINNED:
        tournament, cycles = thinned(whole.ranking, whole.handy_cycles, most, others, rng)
        nu = Bounds(len(cycles), len(cycles))
        cases.append(whole.other(tournament, "thinned tournament", nu, cycles))
    return cases


def _grown(triangles: list[Cycle], component: list[int], n: int, rng: random.Random) -> list[int]:
    """n vertices of the component: those of triangles that overlap as much as they can, then any."""
    chosen: set[int] = set()
    left = rng.sample(triangles, len(triangles))
    while left := [triangle for triangle in left if len(chosen) < len(chosen.union(triangle)) <= n]:
        chosen.update(max(left, key=lambda triangle: len(chosen.intersection(triangle))))
    return sorted([*chosen, *rng.sample([v for v in component if v not in chosen], n - len(chosen))])
