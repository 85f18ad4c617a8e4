"""The audit's check `tau-ilp`: an integer program for τ, on the whole graph or on windows of our ranking."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tourpack_ilp.api import in_units, number_in_units
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.audit import tau_windows
from tourpack_ilp.harness.audit.margins import Margins
from tourpack_ilp.harness.audit.self_tests import SelfTests
from tourpack_ilp.harness.audit.verdicts import Fault, OutOfReach, Trial, judged, opinion, require, require_time
from tourpack_ilp.limits import Deadline
from tourpack_ilp.opinions.cycles import Array
from tourpack_ilp.results import Bounds, Check
from tourpack_ilp.weights import WholeWeights
from tourpack_ilp.words import counted

_MOST_VERTICES = 600  # of a strong component
_MOST_UPSETS = 1_000  # in one: with more, the method's work runs out before its first LP is complete
_MOST_SECONDS = 10.0  # on the whole. The method is budgeted by work, and this is a backstop.
_WINDOWS = 8  # to solve
_ROUNDING = 1e-5  # of all weights: the method's bound may lie so far below the best cost, since HiGHS works in doubles

# The first tournament with ν < τ. Its LP is fractional, so the integer program is needed.
_EASY, _EASY_TAU = Graph((106, 124, 25, 48, 97, 68, 12)), 5
_EASY_WEIGHTED_TAU = 54  # where the arc u → v weighs 10 + (u·v mod 5)
_LOW_LIMITS = ("most_vertices", "most_pricing", "most_pivoting", "most_integer_cycles", "most_nodes")


@dataclass(frozen=True)
class TauClaim:
    """What the engine says: `order` costs `tau.upper`, and no ranking less than `tau.lower`. Weights are whole."""

    graph: Graph
    tau: Bounds
    order: Sequence[int]
    weights: WholeWeights | None = None
    is_certified: bool = True

    def __str__(self) -> str:
        return self.named(self.tau) + self.mark

    @property
    def mark(self) -> str:
        return "" if self.is_certified else "*"

    def named(self, tau: Bounds) -> str:
        return f"τ = {tau}" if self.weights is None else f"weighted τ = {in_units(tau, self.weights.scale)}"

    def cost(self, units: int) -> str:
        return str(number_in_units(units, self.weights.scale if self.weights else 1))


@dataclass(frozen=True)
class _Opinion:
    """Of some vertices: no ranking of them costs less than `lower`, and one costs `upper`."""

    lower: int = 0
    upper: int = 0
    is_solved: bool = True
    detail: str = "there is no cycle"


def tau_check(claims: Sequence[TauClaim], deadline: Deadline, seed: int, self_tests: SelfTests | None = None) -> Check:
    """One check for all the claims. Its scope is the whole only if it is so for each."""

    def check(trial: Trial) -> str:
        details, scopes = [], set()
        try:
            for done, claim in enumerate(claims):
                trial.scope = "whole"
                details.append(_compare(claim, trial, deadline.share(0.9 / (len(claims) - done)), seed))
                scopes.add(trial.scope)
        except OutOfReach:
            trial.once("tau-ilp", lambda: _self_test(deadline, seed))
            raise
        trial.scope = "part" if "part" in scopes else "whole"
        trial.once("tau-ilp", lambda: _self_test(deadline, seed))
        return ". With weights, ".join(details)

    return judged("tau-ilp", check, "whole", self_tests)


def _compare(claim: TauClaim, trial: Trial, deadline: Deadline, seed: int) -> str:
    require_time(deadline)
    opinion("rankings")
    margins = Margins(claim.graph) if claim.weights is None else Margins.of(claim.graph.n, claim.weights)
    cost = margins.cost(claim.order)
    require(cost == claim.tau.upper, f"our ranking costs {claim.cost(cost)}, but the search says {claim}")
    try:
        return _on_the_whole(claim, margins, deadline.share(0.7).capped(_MOST_SECONDS), seed)
    except OutOfReach as reason:
        require_time(deadline)
        trial.scope = "part"
        try:
            return f"{_on_windows(claim, margins, deadline, seed)}. On the whole graph, {reason}"
        except OutOfReach as second:
            raise OutOfReach(f"{second}. On the whole graph, {reason}") from None


def _on_the_whole(claim: TauClaim, margins: Margins, deadline: Deadline, seed: int) -> str:
    found = _ask(margins, claim.order, deadline, seed)
    lower, upper = margins.floor + found.lower, margins.floor + found.upper
    require(upper >= claim.tau.lower, f"it finds a ranking that costs {claim.cost(upper)}, but the search says {claim}")
    if not found.is_solved:
        raise OutOfReach(f"it says only {claim.named(Bounds(lower, upper))}: {found.detail}")
    agrees = " too" if claim.tau.exact else f", within the search's {claim}"
    return (
        f"it finds {claim.named(Bounds(upper, upper))}{agrees}{', but for rounding' * (lower < upper)}: {found.detail}"
    )


def _on_windows(claim: TauClaim, margins: Margins, deadline: Deadline, seed: int) -> str:
    """Only a window with a cycle that was solved counts. Any may show a fault."""
    rest, why = deadline.share(0.6), "none of those tried holds a cycle"
    kinds = {"consecutive places": tau_windows.runs, "some upsets with all forward arcs": tau_windows.freed_upsets}
    for kind, windows in kinds.items():
        solved, is_improved = 0, False
        for window in windows(margins, claim.order, random.Random(seed)):
            require_time(deadline)
            try:
                found = _ask(window.margins, window.order, deadline.share(0.3), seed)
            except OutOfReach as reason:
                why = str(reason)
                continue
            better = claim.tau.upper - window.cost + found.upper
            says = f"it ranks {window.title} anew, for a total of {claim.cost(better)}"
            require(better >= claim.tau.lower, f"{says}, but the search says {claim}")
            is_improved |= better < claim.tau.upper
            why = why if found.is_solved else found.detail
            solved += found.is_solved and found.upper > 0
            if solved == _WINDOWS or (solved and rest.expired):
                break
        if solved:
            gain = f"one can be ranked better, which {claim} allows" if is_improved else "none can be ranked better"
            return f"it solved {counted(solved, 'window')} on our ranking, each of {kind}, and {gain}"
    raise OutOfReach(f"no window was solved: {why}")


def _ask(margins: Margins, order: Sequence[int], deadline: Deadline, seed: int) -> _Opinion:
    """The method on each strong component of these vertices, which it gets by number and so not in our order."""
    graph = margins.graph if len(order) == margins.graph.n else margins.graph.induced(sorted(order))
    vertices, place = sorted(order), {v: i for i, v in enumerate(order)}
    parts = sorted(([vertices[v] for v in part] for part in graph.strong_components() if len(part) > 1), key=len)
    if parts and len(parts[-1]) > _MOST_VERTICES:
        raise OutOfReach(f"a strong component of {len(parts[-1]):,} vertices is too large for it")
    total = _Opinion()
    for part in parts:
        require_time(deadline)
        weights, ours = margins.among(part), np.argsort([place[v] for v in part]).tolist()
        if (upsets := _cost(weights > 0, ours)) > _MOST_UPSETS:
            raise OutOfReach(f"a strong component with {upsets:,} upsets is too large for it")
        found = opinion("rankings").solve(weights, deadline, seed)
        upper = _judge(found.lower, found.order, weights, _cost(weights, ours))
        is_solved = found.lower == upper or (found.order is not None and _cost(weights, found.order) == upper)
        how = "its bound meets our ranking" if is_solved and found.order is None else found.detail
        detail = how if total.is_solved else total.detail
        total = _Opinion(total.lower + found.lower, total.upper + upper, total.is_solved and is_solved, detail)
    return total


def _judge(lower: int, order: list[int] | None, weights: Array, known: int) -> int:
    """Hold the method's bound to its own ranking, and to one that costs `known`. Returns the lesser cost."""
    if order is not None:
        require(sorted(order) == list(range(len(weights))), "it returned an order that is no ranking")
        cost = _cost(weights, order)
        require(cost - lower <= _ROUNDING * weights.sum(), f"it calls a cost of {cost} best, but proves only {lower}")
        known = min(known, cost)
    require(
        lower <= known, f"it says that {len(weights)} vertices cannot be ranked for less than {lower}, but {known} do"
    )
    return known


def _cost(weights: Array, order: Sequence[int]) -> int:
    return int(np.tril(weights[np.ix_(order, order)]).sum())


def _self_test(deadline: Deadline, seed: int) -> None:
    """It must solve an easy tournament, with and without weights, and keep to true bounds at each of its limits."""
    module, arcs, numbers = opinion("rankings"), _EASY.matrix().astype(np.int64), np.arange(_EASY.n)
    for weights, tau in ((arcs, _EASY_TAU), (arcs * (10 + np.outer(numbers, numbers) % 5), _EASY_WEIGHTED_TAU)):
        found = module.solve(weights, deadline, seed)
        _judge(found.lower, found.order, weights, tau)
        if found.lower < tau or found.order is None:
            require_time(deadline)
            raise Fault(f"on {_EASY.digraph6()}, where τ = {tau}, it proves {found.lower}: {found.detail}")
    arcs = arcs.T.copy()  # τ stays, and the vertices are no longer numbered by a best ranking
    stopped = [module.solve_within(replace(module.Effort(), **{name: 0}), arcs, deadline, seed) for name in _LOW_LIMITS]
    for found in (*stopped, module.solve(arcs, Deadline.after(0), seed)):
        _judge(found.lower, found.order, arcs, _EASY_TAU)
