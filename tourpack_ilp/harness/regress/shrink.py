"""From a failing graph to a small one that fails in the same way."""

from __future__ import annotations

import itertools
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import comb
from random import Random
from typing import TypeVar

from tourpack_ilp import corpus
from tourpack_ilp.corpus import weighing
from tourpack_ilp.corpus.families import numbered, shuffled, transitive
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress import reductions
from tourpack_ilp.harness.regress.carrying import carried
from tourpack_ilp.harness.regress.judge import INCONSISTENT, Judge, Trial
from tourpack_ilp.harness.regress.oracle import Answer
from tourpack_ilp.harness.regress.replies import Finding
from tourpack_ilp.limits import Deadline

_ALL_NUMBERINGS_UP_TO = 5
_NUMBERINGS_OF_A_SIZE = 512
_RENUMBERINGS_TO_TELL = 12
_PIECES_OF_A_SIZE = 64
_CARRIED_ABOVE = 20  # vertices: up to here a proof costs no more than a run of the solver
_PROOF_SECONDS = 1.0
_PATIENCE = 10  # a smaller graph may take the solver this many times as long as the failure did, and a second more
_ROUNDS_OF_WEIGHTS = 2  # later rounds only trade a little weight between arcs
# These take a proof of the optimum to see. For any other failure our best witness is enough.
_NEED_A_PROOF = ("impossible", "yes", "kernel yes", "kernel no", INCONSISTENT)

Probe = Callable[[Judge, Graph, Answer], Trial | None]
_Item = TypeVar("_Item")


class Shrinker:
    """Shrinks all the failures of a run, on one budget of seconds and with one cache of trials.

    With `digraph`, the solver takes any digraph. Otherwise a graph gains no kind of pair that it did not have.
    """

    def __init__(self, judge: Judge, probe: Probe, seconds: float, digraph: bool) -> None:
        self.judge = judge
        self.digraph = digraph
        self._probe = probe
        self._seconds = seconds
        self._cache: dict[Hashable, Trial | None] = {}

    def remember(self, trial: Trial) -> None:
        self._cache[weighing.key(trial.graph), True] = trial if trial.finding.failed else None

    def shrink(self, failure: Trial) -> tuple[Trial, bool]:
        """The smallest such failure found, and whether the search came to its end within the budget."""
        start = time.monotonic()
        search = _Search(self, replace(failure, change=""), Deadline.after(self._seconds))
        search.run()
        self._seconds = max(0.0, self._seconds - (time.monotonic() - start))
        return search.best, not search.cut_short

    def trial(self, judge: Judge, graph: Graph, source: Trial | None, deadline: Deadline) -> Trial | None:
        """The failure on this graph, if there is one: by a proof, or else by the witness of `source`.

        Raises TimeoutError where that would take a new run after the deadline.
        """
        key = weighing.key(graph), source is None
        if key not in self._cache:
            if deadline.expired:
                raise TimeoutError
            answer = judge.answer(graph) if source is None else carried(source, graph, judge.optimum)
            trial = self._probe(judge, numbered(graph, "shrunk"), answer) if answer.certified else None
            is_our_cap = judge.memory and trial and trial.finding.verdict == "timeout"
            self._cache[key] = trial if trial and trial.finding.failed and not is_our_cap else None
        return self._cache[key]


class _Search:
    def __init__(self, shrinker: Shrinker, failure: Trial, deadline: Deadline) -> None:
        self.best = failure
        self.cut_short = False
        self._shrinker = shrinker
        self._finding = failure.finding
        self._deadline = self._last_deadline = deadline
        self._short_lengths = {1, 2} if shrinker.digraph else set(map(len, failure.graph.short_cycles))
        self._may_be_sparse = shrinker.digraph or not failure.graph.is_tournament
        self._carries = False
        self._is_carried = False  # whether the answer of `best` is
        self._judge = replace(shrinker.judge, proof_limit=_PROOF_SECONDS, store=None)
        if self._finding.verdict != "timeout":
            self._judge = self._judge.capped(1 + _PATIENCE * failure.attempt.seconds)

    def run(self) -> None:
        if self._finding.verdict == "timeout":
            self._attempt(lambda: self._adopt_first(_pieces(self.best.graph)))
            return
        self._attempt(lambda: self._adopt_first(self._smaller_in_corpus(5)))
        self._attempt(lambda: self._adopt_first(self._smaller_in_corpus(corpus.DEFAULT_MAX_N, "hard")))
        self._carries = self._finding.kind not in _NEED_A_PROOF
        self._attempt(self._cut_down, share=0.4)
        self._carries = False
        self._attempt(self._cut_down, share=0.4)
        self._attempt(lambda: self._adopt_first(self._smaller_in_corpus(self.best.graph.n)), share=0.4)
        self._attempt(self._simplify)
        self._attempt(self._finish_corpus)
        if self._is_carried:
            self._prove()

    def _attempt(self, step: Callable[[], object], share: float = 1.0) -> None:
        """A step that runs out of its share is taken up again by a later one."""
        self._deadline = self._last_deadline.share(share) if share < 1 else self._last_deadline
        try:
            step()
        except TimeoutError:
            self.cut_short = self._last_deadline.expired

    def _prove(self) -> None:
        best, judge = self.best, self._shrinker.judge
        proved = judge.assessed(best.graph, judge.answer(best.graph, briefly=True), best.k, best.attempt)
        if proved.finding.failed and proved.answer.certified:
            self.best = proved

    def _adopt(self, graph: Graph | None) -> bool:
        """Move to this graph if it fails in the same way."""
        if graph is None or not self._short_lengths.issuperset(map(len, graph.short_cycles)):
            return False
        source = self.best if self._carries and graph.n > _CARRIED_ABOVE else None
        trial = self._shrinker.trial(self._judge, self._judge.posed(graph), source, self._deadline)
        if trial is None or not _same_kind(self._finding, trial.finding):
            return False
        self.best, self._is_carried = trial, source is not None
        return True

    def _adopt_first(self, candidates: Iterable[Graph | None]) -> bool:
        return any(map(self._adopt, candidates))

    def _in_chunks(
        self, items: Callable[[Graph], list[_Item]], step: Callable[[Graph, Sequence[_Item]], Graph | None]
    ) -> None:
        """Take the step on each half of the items, then each quarter, and so on. One that holds removes its items."""
        size = (len(items(self.best.graph)) + 1) // 2
        while size:
            start = 0
            while chunk := items(self.best.graph)[start : start + size]:
                start += 0 if self._adopt(step(self.best.graph, chunk)) else size
            size //= 2

    def _cut_down(self) -> None:
        """Fewer vertices, and in a digraph fewer arcs, until no one can go."""
        parts = self.best.graph.strong_components()
        if len(parts) > 1:
            graph = self.best.graph
            self._adopt_first(weighing.induced(graph, part) for part in sorted(parts, key=len) if len(part) > 1)
        before = None
        while before is not self.best:
            before = self.best
            self._in_chunks(
                reductions.by_score,
                lambda graph, gone: reductions.without_vertices(graph, gone) if len(gone) < graph.n else None,
            )
            if self._may_be_sparse:
                for v in reversed(range(self.best.graph.n)):
                    self._adopt(reductions.contracted(self.best.graph, v))
                self._in_chunks(lambda graph: list(graph.all_arcs()), reductions.without_arcs)

    def _simplify(self) -> None:
        """Reversed arcs and lighter weights may also let more vertices go."""
        self._cut_down()
        if self.best.graph.n <= corpus.DEFAULT_MAX_N and self._depends_on_numbering():
            self._adopt_first(_numbered_tournaments(self.best.graph.n))
        rounds, before = 0, None
        while before is not self.best:
            before = self.best
            if self._judge.weighted and (rounds := rounds + 1) <= _ROUNDS_OF_WEIGHTS:
                self._lighten()
            for arc in reductions.upsets(self.best.graph):
                self._adopt(reductions.flipped(self.best.graph, arc))
            self._cut_down()

    def _finish_corpus(self) -> None:
        if self._adopt_first(self._smaller_in_corpus(self.best.graph.n)):
            self._simplify()

    def _lighten(self) -> None:
        while self._adopt_first(reductions.all_lighter(self.best.graph)):
            pass
        self._in_chunks(
            lambda graph: [arc for arc, weight in weighing.weights_of(graph).items() if weight > 1],
            partial(reductions.with_weight, weight=1),
        )
        for arc, weight in weighing.weights_of(self.best.graph).items():
            step, factor = 1, 2  # it doubles until it is too long, and then halves
            while step:
                if step < weight and self._adopt(reductions.with_weight(self.best.graph, [arc], weight - step)):
                    weight -= step
                else:
                    factor = 0
                step = step * factor or step // 2

    def _smaller_in_corpus(self, at_most: int, group: str | None = None) -> Iterator[Graph]:
        limit = min(at_most, self.best.graph.n - 1)
        return (entry.graph for entry in corpus.entries() if entry.graph.n <= limit and group in (None, entry.group))

    def _depends_on_numbering(self) -> bool:
        rng, trial = Random(0), partial(self._shrinker.trial, self._judge, source=None, deadline=self._deadline)
        return any(trial(shuffled(self.best.graph, rng)) is None for _ in range(_RENUMBERINGS_TO_TELL))


def _same_kind(original: Finding, other: Finding) -> bool:
    """Two answers that differ mean that one is wrong, and on a smaller graph we can tell which."""
    return original.verdict == other.verdict and original.kind in (other.kind, INCONSISTENT)


def _pieces(graph: Graph) -> Iterator[Graph]:
    """Its own tiny subgraphs, smallest first. A time-out there is a hang, and on a larger one perhaps only slowness."""
    rng = Random(0)
    for n in range(1, min(graph.n, corpus.EXHAUSTIVE_UP_TO + 1)):
        if comb(graph.n, n) <= _PIECES_OF_A_SIZE:
            yield from (weighing.induced(graph, part) for part in itertools.combinations(range(graph.n), n))
        else:
            yield from (
                weighing.induced(graph, sorted(rng.sample(range(graph.n), n))) for _ in range(_PIECES_OF_A_SIZE)
            )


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
