"""The failures of a run: one for each kind, shrunk and saved."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path

from tourpack_ilp import corpus
from tourpack_ilp.corpus import weighing
from tourpack_ilp.errors import InputError
from tourpack_ilp.harness.regress import failures
from tourpack_ilp.harness.regress.failures import Failure
from tourpack_ilp.harness.regress.judge import Trial
from tourpack_ilp.harness.regress.shrink import Shrinker

_SHRINKS_OF_A_KIND = 3


class Findings:
    """`found` has the smallest failure of each kind. `errors` collects what went wrong in saving them."""

    def __init__(self, shrinker: Shrinker, folder: Path | None) -> None:
        self.found: dict[Hashable, Failure] = {}
        self.errors: list[InputError] = []
        self._shrinker = shrinker
        self._judge = shrinker.judge
        self._folder = folder
        self._shrinks: Counter[tuple[str, str]] = Counter()

    def add(self, trial: Trial) -> Failure | None:
        """The failure that stands for this trial, if it failed."""
        if corpus.find(trial.graph):
            self._shrinker.remember(trial)
        if not trial.finding.failed:
            return None
        kind = (trial.finding.verdict, trial.finding.kind)
        known = self.found.get(kind)
        if trial.finding.verdict == "timeout" and known is None:
            return self._time_out(kind, trial)
        # The first search of a kind tries every smaller class of the corpus, so a small result is final.
        may_be_smaller = known and known.n > corpus.EXHAUSTIVE_UP_TO + 1 and self._shrinks[kind] < _SHRINKS_OF_A_KIND
        if known is None or trial.graph.n < known.n or may_be_smaller:
            self._shrinks[kind] += 1
            smallest, finished = self._shrinker.shrink(trial)
            if known is None or smallest.graph.n < known.n:
                how = f"shrunk to n = {smallest.graph.n}" + " (shrinking was cut short)" * (not finished)
                self.found[kind] = self._saved(self._failure(smallest, how), smallest)
        return self.found[kind]

    def _time_out(self, kind: tuple[str, str], trial: Trial) -> Failure:
        """A hang on a tiny graph stands for all time-outs. Others keep their instances, and the first are saved."""
        self._shrinks[kind] += 1
        is_early = self._shrinks[kind] <= _SHRINKS_OF_A_KIND
        smallest = self._shrinker.shrink(trial)[0] if is_early else trial
        n = smallest.graph.n
        key = kind if n <= corpus.EXHAUSTIVE_UP_TO else (kind, weighing.key(smallest.graph))
        if key not in self.found:
            failure = self._failure(smallest, f"shrunk to n = {n}" if n < trial.graph.n else f"at n = {n}")
            self.found[key] = self._saved(failure, smallest) if is_early else failure
        return self.found[key]

    def _failure(self, trial: Trial, how: str) -> Failure:
        n, finding, advice = trial.graph.n, trial.finding, ""
        if n > corpus.DEFAULT_MAX_N and (finding.verdict == "crash" or finding.kind in ("silent", "unreadable")):
            advice = (
                f"If the solver is not meant for {n} vertices, give its limit with --max-n, such as --max-n {n - 1}."
            )
        return Failure(trial, self._judge.question(trial.graph, trial.k), how, _advice=advice)

    def _saved(self, failure: Failure, trial: Trial) -> Failure:
        if self._folder is None:
            return failure
        try:
            folder, replay = failures.save(trial, self._judge, self._folder, self._shrinker.digraph)
        except InputError as error:
            self.errors.append(error)
            return failure
        return replace(failure, folder=folder, replay=replay)
