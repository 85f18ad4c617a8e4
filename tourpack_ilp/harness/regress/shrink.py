"""From a failing graph to a small one that fails in the same way."""

from __future__ import annotations

import itertools
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from random import Random

from tourpack_ilp import corpus
from tourpack_ilp.corpus.families import numbered, shuffled, transitive
from tourpack_ilp.graph import Graph, cycle_arcs
from tourpack_ilp.harness.regress.judge import INCONSISTENT, Trial
from tourpack_ilp.harness.regress.replies import Finding
from tourpack_ilp.limits import Deadline

_ALL_NUMBERINGS_UP_TO = 5
_NUMBERINGS_OF_A_SIZE = 512
_RENUMBERINGS_TO_TELL = 12


class Shrinker:
    """Shrinks all the failures of a run, on one budget of seconds and with one cache of trials."""

    def __init__(self, probe: Callable[[Graph], Trial | None], seconds: float) -> None:
        self._probe = probe
        self._seconds = seconds
        self._cache: dict[Graph, Trial | None] = {}

    def remember(self, trial: Trial) -> None:
        self._cache[numbered(trial.graph)] = trial if trial.finding.failed else None

    def shrink(self, failure: Trial) -> tuple[Trial, bool]:
        """The smallest such failure found, and whether the search came to its end within the budget."""
        start = time.monotonic()
        search = _Search(replace(failure, change=""), self._trial, Deadline.after(self._seconds))
        search.run()
        self._seconds = max(0.0, self._seconds - (time.monotonic() - start))
        return search.best, not search.cut_short

    def _trial(self, graph: Graph, deadline: Deadline) -> Trial | None:
        """Raises TimeoutError where that would take a new run after the deadline."""
        graph = numbered(graph, "shrunk")
        if graph not in self._cache:
            if deadline.expired:
                raise TimeoutError
            trial = self._probe(graph)
            self._cache[graph] = trial if trial and trial.finding.failed else None
        return self._cache[graph]


class _Search:
    def __init__(self, failure: Trial, trial: Callable[[Graph, Deadline], Trial | None], deadline: Deadline) -> None:
        self.best = failure
        self.cut_short = False
        self._finding = failure.finding
        self._trial = trial
        self._deadline = deadline

    def run(self) -> None:
        """Going up through the corpus costs one failing run, and going down costs many: with time-outs, go up."""
        hangs = self._finding.verdict == "timeout"
        self._adopt(self._smaller_in_corpus(corpus.EXHAUSTIVE_UP_TO if hangs else 5), self._deadline)
        self._adopt(self._smaller_in_corpus(corpus.DEFAULT_MAX_N, "hard"), self._deadline)
        self._delete_vertices(self._deadline.share(0.5))
        self._adopt(self._smaller_in_corpus(self.best.graph.n), self._deadline)
        self._delete_vertices(self._deadline)
        if hangs:
            return
        if self._depends_on_numbering():
            self._adopt(_numbered_tournaments(self.best.graph.n), self._deadline)
        while True:
            self._delete_vertices(self._deadline)
            if not self._adopt(_with_one_arc_changed(self.best.graph), self._deadline):
                return

    def _adopt(self, candidates: Iterable[Graph], deadline: Deadline) -> bool:
        """Move to the first candidate that fails in the same way."""
        try:
            for graph in candidates:
                if (trial := self._trial(graph, deadline)) and _same_kind(self._finding, trial.finding):
                    self.best = trial
                    return True
        except TimeoutError:
            self.cut_short = self._deadline.expired
        return False

    def _smaller_in_corpus(self, at_most: int, group: str | None = None) -> Iterator[Graph]:
        limit = min(at_most, self.best.graph.n - 1)
        return (entry.graph for entry in corpus.entries() if entry.graph.n <= limit and group in (None, entry.group))

    def _delete_vertices(self, deadline: Deadline) -> None:
        while self._adopt(_with_vertices_deleted(self.best.graph), deadline):
            pass

    def _depends_on_numbering(self) -> bool:
        graph, rng = self.best.graph, Random(0)
        try:
            return any(self._trial(shuffled(graph, rng), self._deadline) is None for _ in range(_RENUMBERINGS_TO_TELL))
        except TimeoutError:
            self.cut_short = True
            return False


def _same_kind(original: Finding, other: Finding) -> bool:
    """Two answers that differ mean that one is wrong, and on a smaller graph we can tell which."""
    return original.verdict == other.verdict and original.kind in (other.kind, INCONSISTENT)


def _with_vertices_deleted(graph: Graph) -> Iterator[Graph]:
    """Each strong component alone; then without a half, a quarter, and so on down to one vertex."""
    components = graph.strong_components()
    if len(components) > 1:
        yield from (graph.induced(part) for part in sorted(components, key=len) if len(part) > 1)
    size = graph.n // 2
    while size:
        for start in range(0, graph.n, size):
            yield graph.induced([*range(start), *range(start + size, graph.n)])
        size //= 2


def _with_one_arc_changed(graph: Graph) -> Iterator[Graph]:
    """Without an arc of a loop or 2-cycle; then reversals that make the scores more uneven.

    In a tournament, more uneven scores mean fewer cyclic triangles.
    """
    yield from (graph.without([arc]) for cycle in graph.short_cycles for arc in cycle_arcs(cycle))
    scores = [row.bit_count() for row in graph.out]
    upsets = [(u, v) for u, v in graph.arcs() if scores[u] <= scores[v]]
    yield from (graph.flipped([arc]) for arc in sorted(upsets, key=lambda arc: scores[arc[0]] - scores[arc[1]]))


def _numbered_tournaments(below: int) -> Iterator[Graph]:
    """Smallest first: the smallest tournaments under every numbering, then the corpus under some more."""
    rng = Random(0)
    for n in range(1, min(below, corpus.EXHAUSTIVE_UP_TO + 1)):
        if n <= _ALL_NUMBERINGS_UP_TO:
            ranking = transitive(n, rng)
            arcs = list(ranking.arcs())
            for count in range(len(arcs) + 1):
                yield from map(ranking.flipped, itertools.combinations(arcs, count))
        else:
            graphs = itertools.cycle(entry.graph for entry in corpus.entries() if entry.graph.n == n)
            yield from (shuffled(graph, rng) for graph in itertools.islice(graphs, _NUMBERINGS_OF_A_SIZE))
