"""The audit's checks of colour coding and DAG paths against the engine, at k = ν and ν+1, or the same for ν₃.

Shortcuts settle most instances before a search starts, so small tournaments also go to the search as they are.
"""

import random
from dataclasses import dataclass, field, replace
from itertools import product

from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.audit import lemma_checks
from tourpack_ilp.harness.audit.cases import WHOLE_SHARE, Case, Samples, described, thinned_cases
from tourpack_ilp.harness.audit.neighbours import doubled, with_a_winner
from tourpack_ilp.harness.audit.verdicts import OutOfReach, Trial, require, require_time
from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper import colour_coding, dag_paths, methods
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.results import Bounds, Outcome
from tourpack_ilp.words import counted

_STEPS = 40_000  # for one comparison
_FURTHER_STEPS = 1_500  # for each further question. They are many, and mostly take far fewer.
_TOO_FEW_STEPS = (0, 10, 40)  # a search that is stopped so early must say "unknown", and not "no"
_DIRECT_TRIANGLES = 6  # with only 3k colours, the perfect family of a larger one is too long
_DOUBLED_VERTICES = 7  # up to here two copies are asked about, to make the search add up strong components
_DIRECT = {"colour-coding": 7, "dag-paths": 14}  # the most vertices that a search is given without shortcuts

# The smallest tournament on which triangles are not enough. Either search settles it in a few hundred steps.
_EASY, _EASY_NU, _EASY_NU3, _EASY_STEPS = Graph((6, 12, 24, 17, 3)), 3, 2, 10_000
_TRIANGLE = Graph((2, 4, 1))  # its packing needs every arc


def search_check(method: str, trial: Trial, whole: Case, samples: Samples, deadline: Deadline, seed: int) -> str:
    """The scope is the whole's only if the method answered both questions there, and not by shortcuts alone.

    Once it has, any other comparison tests the method alone, and so is a further question.
    """
    comparisons = _Comparisons(method, trial, deadline.share(WHOLE_SHARE), seed)
    if settled := comparisons.search(whole):
        trial.further(lambda: _Comparisons(method, replace(trial), deadline, seed).compare(whole, shortcuts=True))
    elif settled := not whole.too_large and comparisons.settles_with_shortcuts(whole):
        trial.further(lambda: _Comparisons(method, replace(trial), deadline, seed).search_all(samples()))
    elif not deadline.expired:
        comparisons.deadline = deadline
        comparisons.search_all(samples())
    trial.scope = whole.scope if settled or not comparisons.agreed else "part"
    trial.once(f"{method} {whole.symbol}", lambda: _self_test(method, whole, deadline, seed))
    trial.further(lambda: _ask_further(method, whole, samples, deadline, seed))
    if not comparisons.reached:
        raise OutOfReach(f"{'the time' if deadline.expired else 'its work'} limit came before any search ended")
    return comparisons.summary(whole)


def _self_test(method: str, whole: Case, deadline: Deadline, seed: int) -> None:
    """A search that always gave up would never disagree. Steps are the same on every machine, so there is no excuse."""
    for graph, nu in ((_EASY, _EASY_NU3 if whole.triangles else _EASY_NU), (_TRIANGLE, 1)):
        easy = whole.other(graph, "tournament", Bounds(nu, nu))
        for k in (nu, None):
            outcome = _run(method, easy, k, Budget(deadline, _EASY_STEPS), seed, False)
            _judge(outcome, easy, k)
            require_time(deadline)
            require(bool(outcome.decided_by), f"{easy.at(k)} it says only {outcome.nu}: {outcome.detail}")
    if method == "colour-coding":
        lemma_checks.proposition_5(seed)
        lemma_checks.proposition_8()


def _ask_further(method: str, whole: Case, samples: Samples, deadline: Deadline, seed: int) -> None:
    """Questions that the instance itself may never raise: for the optimum, after a kernel, and for the inner steps."""
    require_time(deadline)
    rng, parts = random.Random(seed), samples()
    small = whole if whole.tournament.n <= max(_DIRECT.values()) else parts[-1]
    questions: list[tuple[Case, int | None, bool]] = [
        (small, None, True),
        (thinned_cases(whole, seed)[-1], None, True),
        (parts[0], None, False),
    ]
    if small.tournament.n <= _DOUBLED_VERTICES:
        nu = Bounds(2 * small.nu.lower, 2 * small.nu.upper)
        twice = small.other(doubled(small.tournament), "tournament", nu)
        questions += [(twice, k, True) for k in (None, *twice.questions)]
    for case, k, shortcuts in questions:
        outcome = _run(method, case, k, Budget(deadline, _FURTHER_STEPS), seed, shortcuts)
        _judge(outcome, case, k, "" if shortcuts else f" {methods.NO_SHORTCUTS},")
    _stop_early(method, parts[0], deadline, seed)
    if whole.triangles:
        lemma_checks.colourful_triangles(whole, rng)
    elif method == "colour-coding":
        lemma_checks.lemma_7(whole, rng)
        for case, k in product(parts[:2], (1, 2)):  # only where k is small are there more arcs than colours
            _judge(colour_coding.search(case.tournament, k, Budget(deadline, _FURTHER_STEPS), seed), case, k)
    else:
        lemma_checks.routing(whole, rng)
        lemma_checks.trails(whole, rng)
        for case in (small, *parts):
            _from_other_rankings(case, deadline, rng)


def _stop_early(method: str, case: Case, deadline: Deadline, seed: int) -> None:
    yes = case.nu.lower
    for steps in _TOO_FEW_STEPS:
        outcome = _run(method, case, yes, Budget(deadline, steps), seed, False)
        _judge(outcome, case, yes, f" stopped after {steps} steps,")
    for k, shortcuts in product((None, yes), (False, True)):
        outcome = _run(method, case, k, Budget(Deadline.after(0)), seed, shortcuts)
        _judge(outcome, case, k, " with no time,")


def _from_other_rankings(case: Case, deadline: Deadline, rng: random.Random) -> None:
    """A shuffled ranking has cycles that need two upsets. One that misplaces a winner has upsets that are on none."""
    n, misplaced = case.tournament.n, list(case.ranking)
    yes, no = case.questions
    misplaced.insert(rng.randint(1, 2), n)
    larger = case.other(with_a_winner(case.tournament), "tournament", case.nu)
    for asked, k, order in (
        (case, yes, rng.sample(range(n), n)),
        (larger, yes, misplaced),
        (case, no, list(case.ranking)),
    ):
        outcome = dag_paths.search(asked.tournament, k, order, Budget(deadline, _FURTHER_STEPS))
        _judge(outcome, asked, k, f" from the ranking {order},")


def _run(method: str, case: Case, k: int | None, budget: Budget, seed: int, shortcuts: bool) -> Outcome:
    return methods.run_within(method, case.tournament, k, budget, seed, shortcuts, case.triangles)


def _judge(outcome: Outcome, case: Case, k: int | None, how: str = "") -> None:
    at, found = case.at(k) + how, len(outcome.cycles)
    require(case.is_packing(outcome.cycles), f"{at} its cycles are not a packing")
    require(found <= case.nu.upper, f"{at} it found {found} cycles")
    require(outcome.upper >= case.nu.lower, f"{at} it says that there are at most {outcome.upper} cycles")
    is_decided = outcome.nu.exact if k is None else outcome.nu.reaches(k) != "unknown"
    require(
        is_decided or not outcome.decided_by, f"{at} it claims an answer, but says only {case.symbol} = {outcome.nu}"
    )


@dataclass
class _Comparisons:
    method: str
    trial: Trial
    deadline: Deadline
    seed: int
    agreed: list[Case] = field(default_factory=list)
    unknown: int = 0
    reached: bool = False

    def summary(self, whole: Case) -> str:
        parts = [case for case in self.agreed if case is not whole]
        on_whole = len(self.agreed) - len(parts)
        places = [f"{on_whole} on the {whole.title}"] if on_whole else []
        if parts:
            places.append(f"{len(parts)} on {described(parts, whole)}")
        sentences = [
            f"it gave {counted(len(self.agreed), 'right answer')} to “is {whole.symbol} ≥ k?”: {', and '.join(places)}",
            f"The search itself found {self.trial.searches} of them",
        ]
        if self.unknown:
            sentences.append(f"{counted(self.unknown, 'other question')} stayed open")
        if not on_whole:
            sentences.append(f"The {whole.title} is out of its reach")
        return ". ".join(sentences)

    def settles_with_shortcuts(self, case: Case) -> bool:
        searches = self.trial.searches
        return self.compare(case, shortcuts=True) and self.trial.searches > searches

    def search_all(self, cases: list[Case]) -> None:
        for case in cases:
            self.search(case)

    def search(self, case: Case) -> bool:
        most = _DIRECT_TRIANGLES if case.triangles else _DIRECT[self.method]
        return case.tournament.n <= most and self.compare(case, shortcuts=False)

    def compare(self, case: Case, shortcuts: bool) -> bool:
        """Whether the method answered both questions. A wrong answer or bound is a fault."""
        unknown, self.trial.scope = self.unknown, case.scope
        for k in case.questions:
            if self.deadline.expired:
                self.unknown += 1
                continue
            budget = Budget(self.deadline, _STEPS)
            outcome = _run(self.method, case, k, budget, self.seed, shortcuts)
            _judge(outcome, case, k, "" if shortcuts else f" {methods.NO_SHORTCUTS},")
            if outcome.nu.reaches(k) == "unknown":
                self.unknown += 1
            else:
                self.agreed.append(case)
                self.reached |= outcome.decided_by == "search"
                # A search that had nothing to try, as at k = 0 or with fewer than k feedback arcs, tested nothing.
                self.trial.searches += outcome.decided_by == "search" and budget.spent > 0
        return self.unknown == unknown
