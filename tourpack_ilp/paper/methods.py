"""The paper's searches from end to end: greedy triangles, a kernel, a small feedback arc set, the search."""

from dataclasses import dataclass

from tourpack_ilp import orders
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper import colour_coding, dag_paths, triangle_colour_coding
from tourpack_ilp.paper.budget import Budget, Exhausted
from tourpack_ilp.paper.linear_kernel import linear_kernel
from tourpack_ilp.paper.reduction import Reduction, renumbered
from tourpack_ilp.paper.triangle_colour_coding import best_of_greedy
from tourpack_ilp.paper.triangle_kernel import triangle_kernel
from tourpack_ilp.paper.triangles import disjoint_triangles
from tourpack_ilp.paper.witness import Packing, require_instance
from tourpack_ilp.results import DecidedBy, Outcome
from tourpack_ilp.words import counted

METHODS = ("dag-paths", "colour-coding")

# These open the detail of a run that did not take the paper's first steps, or not all of them.
NO_SHORTCUTS = "without shortcuts"
CUT_SHORT = "cut short"


@dataclass
class _Part:
    """A tournament to search, with what is known of it. `vertices` are its numbers in the kernel."""

    tournament: Graph
    vertices: list[int]
    order: list[int]
    upper: int
    cycles: Packing = ()


def run(
    method: str,
    tournament: Graph,
    k: int | None,
    deadline: Deadline,
    seed: int = 0,
    shortcuts: bool = True,
    triangles: bool = False,
) -> Outcome:
    """Decide whether ν ≥ k, or find ν if k is None. Where a limit comes first, `decided_by` is None.

    With `triangles`, colour coding does the same for ν₃.
    """
    return run_within(method, tournament, k, Budget(deadline), seed, shortcuts, triangles)


def run_within(
    method: str, tournament: Graph, k: int | None, budget: Budget, seed: int, shortcuts: bool, triangles: bool = False
) -> Outcome:
    if method not in METHODS:
        raise InputError(f"the paper's methods are {' and '.join(METHODS)}, not {method!r}")
    if triangles and method != "colour-coding":
        raise InputError(f"the method {method} packs cycles of any length")
    require_instance(tournament, k or 0)
    attempt = _Attempt(method, tournament, k, budget, seed, triangles)
    try:
        decided_by, detail = attempt.with_shortcuts() if shortcuts else attempt.without_shortcuts()
    except Exhausted as limit:
        decided_by, detail = None, f"{limit} came before the search began"
    if not attempt.settled:
        decided_by = None
    elif decided_by is None:
        decided_by, detail = "fas", f"{CUT_SHORT}, but {attempt.by_counting()}"
    return Outcome(attempt.cycles, attempt.upper, decided_by, detail if shortcuts else f"{NO_SHORTCUTS}, {detail}")


class _Attempt:
    """One run. At every moment `cycles` is a packing of the input, and ν (or ν₃) ≤ `upper`."""

    def __init__(
        self, method: str, tournament: Graph, k: int | None, budget: Budget, seed: int, triangles: bool
    ) -> None:
        self._method = method
        self._triangles = triangles
        self._noun = "triangle" if triangles else "cycle"
        self._tournament = tournament
        self._k = k
        self._budget = budget
        self._seed = seed
        self._kernel = Reduction.of(tournament, k or 0)
        self._parts: list[_Part] = []
        self.cycles: Packing = ()
        self.upper = tournament.m // 3

    @property
    def settled(self) -> bool:
        return len(self.cycles) == self.upper if self._k is None else not len(self.cycles) < self._k <= self.upper

    def with_shortcuts(self) -> tuple[DecidedBy | None, str]:
        tournament, k = self._tournament, self._k
        self.upper = _part_of(tournament, list(range(tournament.n))).upper
        self._take_triangles()
        if len(self.cycles) == k:
            return "triangles", f"Theorem 4 found {counted(k, 'arc-disjoint triangle')}"
        kind, reduce = ("triangle", triangle_kernel) if self._triangles else ("linear", linear_kernel)
        kernel = self._kernel = reduce(tournament, self.upper + 1 if k is None else k, self._budget)
        if kernel.answer is not None:
            self.cycles = max(kernel.set_aside, self.cycles, key=len)
            if kernel.answer == "no":
                self.upper = len(kernel.set_aside)
            return (
                "kernel",
                f"the {kind} kernel set aside {counted(len(kernel.set_aside), self._noun)} and left nothing",
            )
        self._split()
        where = f"on a kernel of {kernel.tournament.n} vertices"
        if self.settled:
            by_cycles = k is not None and len(self.cycles) >= k
            return (
                ("kernel", f"{where}, greedy triangles gave the remaining {self._noun}s")
                if by_cycles
                else ("fas", self.by_counting())
            )
        decided_by, detail = self._search_parts()
        return decided_by, f"{where}, {detail}"

    def without_shortcuts(self) -> tuple[DecidedBy | None, str]:
        """Only the search may settle anything here, so it is asked at least once."""
        vertices = list(range(self._tournament.n))
        part = _Part(self._tournament, vertices, orders.score_order(self._tournament), self.upper)
        self._parts = [part]
        self.upper = part.upper = max(self.upper, self._k or 0)
        if self._method == "dag-paths" and self._k != 0:
            self._reorder(part, (self._k or 1) - 1)
        outcome = self._ask(part, 1 if self._k is None else self._k)
        while outcome.decided_by and not self.settled:
            outcome = self._ask(part, len(part.cycles) + 1)
        return outcome.decided_by, outcome.detail

    def by_counting(self) -> str:
        bound = f"a feedback arc set allows at most {counted(self.upper, self._noun)}"
        return bound if self._k is not None else f"{bound}, and that many were found"

    def _take_triangles(self) -> None:
        triangles: list[Cycle] = []
        greedy = disjoint_triangles(self._tournament, self._budget)
        try:
            while len(triangles) != self._k and (triangle := next(greedy, None)):
                triangles.append(triangle)
        finally:
            self.cycles = tuple(triangles)

    def _split(self) -> None:
        """Take the kernel's strong components, smallest first, each with its triangles and a small FAS."""
        kernel = self._kernel.tournament
        for vertices in sorted(kernel.strong_components(), key=len):
            self._parts.append(part := _part_of(kernel.induced(vertices), vertices))
            part.cycles = tuple(disjoint_triangles(part.tournament, self._budget))
        self._add_up()
        for part in self._parts:
            if not self.settled:
                self._reorder(part, len(part.cycles))
                part.upper = min(part.upper, part.tournament.count_back_arcs(part.order))
                if self._triangles:  # with so few colours, the search is slow to find even one more
                    part.cycles = best_of_greedy(part.tournament, part.upper, self._budget, self._seed)
                self._add_up()

    def _reorder(self, part: _Part, enough: int) -> None:
        part.order = orders.shaken(part.tournament, part.order, self._budget.poll, self._seed, enough)

    def _search_parts(self) -> tuple[DecidedBy | None, str]:
        """Find ν for one part after another. Of the last one, a question about k asks only what is still missing."""
        parts = [part for part in self._parts if len(part.cycles) < part.upper]
        for part in parts:
            while len(part.cycles) < part.upper:
                missing = 1 if self._k is None or part is not parts[-1] else self._k - self._found()
                outcome = self._ask(part, len(part.cycles) + missing)
                if self.settled or outcome.decided_by is None:
                    where = f"in a strong component of {part.tournament.n}, " if len(self._parts) > 1 else ""
                    return "search", where + outcome.detail
        raise AssertionError("ν is known for every part, so it is known")

    def _ask(self, part: _Part, k: int) -> Outcome:
        if self._method == "dag-paths":
            outcome = dag_paths.search(part.tournament, k, part.order, self._budget)
        elif self._triangles:
            outcome = triangle_colour_coding.search(part.tournament, k, self._budget, self._seed)
        else:
            outcome = colour_coding.search(part.tournament, k, self._budget, self._seed)
        part.cycles = max(outcome.cycles, part.cycles, key=len)
        part.upper = min(part.upper, outcome.upper)
        self._add_up()
        return outcome

    def _found(self) -> int:
        return len(self._kernel.set_aside) + sum(len(part.cycles) for part in self._parts)

    def _add_up(self) -> None:
        if self._found() > len(self.cycles):
            self.cycles = self._kernel.lift(c for part in self._parts for c in renumbered(part.cycles, part.vertices))
        self.upper = min(self.upper, len(self._kernel.set_aside) + sum(part.upper for part in self._parts))


def _part_of(tournament: Graph, vertices: list[int]) -> _Part:
    order = orders.score_order(tournament)
    return _Part(tournament, vertices, order, min(tournament.m // 3, tournament.count_back_arcs(order)))
