"""Theorem 14: guess which feedback arcs each cycle uses and in what order, and join them by paths in the DAG T − F."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from tourpack_ilp.graph import Arc, Cycle, Graph
from tourpack_ilp.paper.budget import Budget, Exhausted
from tourpack_ilp.paper.pebbling import Router
from tourpack_ilp.paper.reduction import renumbered
from tourpack_ilp.paper.witness import Packing, require_instance
from tourpack_ilp.results import Outcome
from tourpack_ilp.words import counted

_MOST_ARCS = 100_000  # feedback arcs: the search keeps a few objects for each

Guess = tuple[Arc, ...]  # the feedback arcs of one cycle, in their order on it


def search(tournament: Graph, k: int, order: Sequence[int], budget: Budget) -> Outcome:
    """k cycles, or a proof by exhaustion that there are fewer. F is the set of back arcs of the order."""
    require_instance(tournament, k)
    size = tournament.count_back_arcs(order)
    over = f"over {counted(size, 'feedback arc')}"
    if k == 0:
        return Outcome((), size, "search", "no cycle is asked for")
    if size < k:
        return Outcome((), size, "search", f"each of {counted(k, 'cycle')} needs its own feedback arc, of only {size}")
    if size > _MOST_ARCS:
        return Outcome((), size, None, f"the guesses {over} are beyond the memory limit")
    guesser = _Guesser(tournament.induced(order), k, budget)
    try:
        guesser.run()
    except Exhausted as limit:
        detail = f"{limit} came after {counted(guesser.tried, 'guess', 'guesses')} {over}"
        return Outcome(renumbered(guesser.best, order), size, None, detail)
    cycles = renumbered(guesser.best, order)
    tried = f"{counted(guesser.tried, 'guess', 'guesses')} {over}"
    if len(cycles) == k:
        return Outcome(cycles, size, "search", f"DAG paths gave {counted(k, 'cycle')} after {tried}")
    return Outcome(cycles, k - 1, "search", f"DAG paths ruled out {counted(k, 'cycle')} after {tried}")


class _Guesser:
    """Guesses one cycle at a time, and drops a guess as soon as the paths that it asks for so far do not exist.

    The tournament is numbered in the order of F. `best` is the largest packing met.
    """

    def __init__(self, tournament: Graph, k: int, budget: Budget) -> None:
        self._k = k
        self._budget = budget
        self._fas = sorted(tournament.back_arcs(range(tournament.n)), key=lambda arc: (arc[0] - arc[1], arc))
        forward = [row >> u << u for u, row in enumerate(tournament.out)]
        self._router = Router(forward, [row & (1 << v) - 1 for v, row in enumerate(tournament.into)], budget)
        self._guessed: list[Guess] = []
        self._used: set[Arc] = set()
        self.best: Packing = ()
        self.tried = 0

    def run(self) -> None:
        levels = [self._next_cycle(0, len(self._fas) - self._k)]
        while levels and len(self.best) < self._k:
            if (rest := next(levels[-1], None)) is None:
                levels.pop()
            else:
                levels.append(self._next_cycle(*rest))

    def _next_cycle(self, start: int, spare: int) -> Iterator[tuple[int, int]]:
        """Add each workable guess for one more cycle in turn, and yield `start` and `spare` for the one after it.

        Cycles are guessed in the order of their first arc in F, which comes at `start` or later. `spare` counts the
        feedback arcs that can still be passed over or be a second arc of a cycle, and leave enough for k cycles.
        """
        for extra in range(spare + 1):
            for passed, first in enumerate(islice(self._unused(start), spare - extra + 1)):
                for guess in self._guesses(first, extra):
                    self._guessed.append(guess)
                    self._used.update(guess)
                    if self._route():
                        yield first + 1, spare - extra - passed
                    self._used.difference_update(self._guessed.pop())

    def _unused(self, start: int) -> Iterator[int]:
        return (i for i in range(start, len(self._fas)) if self._fas[i] not in self._used)

    def _guesses(self, first: int, extra: int) -> Iterator[Guess]:
        """The sequences of this arc and `extra` later ones that a simple cycle might follow."""
        stack: list[Guess] = [(self._fas[first],)]
        while stack:
            guess = stack.pop()
            self._budget.spend(1)
            if len(guess) > extra:
                yield guess
                continue
            self._budget.spend(len(self._fas) - first)
            tails, heads = {u for u, _ in guess}, {v for _, v in guess}
            for u, v in (self._fas[i] for i in self._unused(first + 1)):
                if u not in tails and v not in heads and self._router.ancestors(u) >> guess[-1][1] & 1:
                    stack.append((*guess, (u, v)))

    def _route(self) -> bool:
        """Ask for a path from the head of each guessed arc to the tail of the next on its cycle."""
        self.tried += 1
        pairs = [(v, guess[(i + 1) % len(guess)][0]) for guess in self._guessed for i, (_, v) in enumerate(guess)]
        paths = self._router.paths(pairs)
        if paths is not None and len(self._guessed) > len(self.best):
            each = iter(paths)
            self.best = tuple(first_cycle([*chain(*islice(each, len(guess)))]) for guess in self._guessed)
        return paths is not None


def first_cycle(trail: list[int]) -> Cycle:
    """A simple cycle out of a closed trail, which may come back to a vertex."""
    seen: dict[int, int] = {}
    for i, v in enumerate(trail):
        if v in seen:
            return tuple(trail[seen[v] : i])
        seen[v] = i
    return tuple(trail)
