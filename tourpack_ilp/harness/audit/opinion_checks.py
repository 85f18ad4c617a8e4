"""The audit's checks by `cp-sat`, `mip` and `triangle-cp-sat`: on the whole graph, or else on windows.

A method that is handed a largest packing can agree without looking. So each must also allow for cycles that we know
of and keep from it. A method that always gives up would never disagree, so each gets an easy question.
A method that meets a limit must not take "unknown" for "no", so each is made to meet its limits on a small graph.
"""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations, permutations
from types import ModuleType

from tourpack_ilp.graph import Cycle, Graph, cycle_arcs
from tourpack_ilp.harness.audit.completion import is_too_sparse
from tourpack_ilp.harness.audit.neighbours import around, lengthened, stretched
from tourpack_ilp.harness.audit.self_tests import SelfTests
from tourpack_ilp.harness.audit.verdicts import Fault, OutOfReach, Trial, judged, opinion, require, require_time
from tourpack_ilp.harness.audit.windows import Window, Windows
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Bounds, Check, Outcome
from tourpack_ilp.words import counted

MODULES = {"cp-sat": "cpsat", "mip": "mip", "triangle-cp-sat": "triangles"}

_WINDOWS = {"cp-sat": 16, "mip": 8, "triangle-cp-sat": 8}
_FIRST_WINDOW_CYCLES = 4  # the size grows after a window that was solved, and shrinks after one that was not
_WINDOW_CYCLES = {
    "cp-sat": 24,
    "mip": 10,
    "triangle-cp-sat": 24,
}  # the most: each solves that in about a tenth of a second
_MOST_SECONDS = 20.0  # on the whole. The methods are budgeted by work, and this is a backstop.
_MOST_VERTICES, _MOST_CYCLES = 3_000, 20_000  # of a strong component, and in all: more take seconds to hand over
_MOST_LP_VERTICES = 600  # of a strong component. Past this only a method's own ranking can match our packing.
_CYCLES_A_SECOND = 200_000  # whose arcs can be struck out, to find the unused ones
_STRETCHED_CYCLES = 2  # in the window whose cycles are made long
_UNAIDED_CYCLES = 12  # the most that CP-SAT is asked to find by its model alone: a few hundredths of a second
_WITHHELD_CYCLES, _WITHHELD_VERTICES = 30, 100  # up to here `cp-sat` also gets the whole graph without any packing
_FEW_CYCLES_VERTICES = 10  # but up to here its model mostly holds every cycle, and has not looked at the packing
_LISTED_VERTICES = 6  # of a subgraph whose cycles are listed by brute force
_WITHHELD_SECONDS = 2.0  # for each such question. They are budgeted by work, and this is a backstop.
_LIMITED_CYCLES = 5  # in the window on which a method is made to meet its limits

# Changes to a method's `Effort`. The limits are lowered so far that any graph meets them.
Changes = Mapping[str, object]
_NO_SHORTCUTS: Changes = {"shortcuts": False}
_FEW_CYCLES: Changes = {"few_cycles": 1, "most_cycles": 1, "most_triangles": 1, "swaps_first_from": 0}
_NO_WORK: Changes = {"parameters": {"max_deterministic_time": 0}}
# With shortcuts `cp-sat` meets a limit in another model. To halve the cost, an instance with an odd number of vertices
# gets the first set, and any other the last.
_LIMITS: dict[str, list[dict[str, Changes]]] = {
    "cp-sat": [
        {
            "size": {"most_vertices": 0, **_NO_SHORTCUTS},
            "cycles": {**_FEW_CYCLES, **_NO_SHORTCUTS},
            "work": {**_NO_WORK, **_NO_SHORTCUTS},
        },
        {"cycles": _FEW_CYCLES, "work": _NO_WORK, "solutions": {"parameters": {"stop_after_first_solution": True}}},
    ],
    "mip": [
        {"size": {"most_variables": 2 * _LIMITED_CYCLES, **_NO_SHORTCUTS}, "work": {"most_nodes": 0, **_NO_SHORTCUTS}}
    ],
    "triangle-cp-sat": [{"size": {"most_triangles": 1}, "work": {"work": 0}}],
}

# The first tournament with ν < τ. No ranking settles it, yet either method does in a few milliseconds.
_EASY, _EASY_NU = Graph((106, 124, 25, 48, 97, 68, 12)), Bounds(4, 4)
# For triangles, with ν₃: that one, one with ν₃ < ν, three 2-cycles, and one on which first fit ends short.
_EASY_TRIANGLES = (
    (_EASY, Bounds(4, 4)),
    (Graph((6, 12, 24, 17, 3)), Bounds(2, 2)),
    (Graph((0, 0, 0), short_cycles=((0, 1), (0, 2), (1, 2))), Bounds(2, 2)),
    (Graph((60, 17, 2, 54, 4, 22)), Bounds(2, 2)),
)
_UNHURRIED = 0.1  # of its time: a method that ends within this share has met none of its own deadlines


@dataclass(frozen=True)
class Claim:
    """What the engine says of a graph. With `triangles`, `nu` bounds ν₃."""

    graph: Graph
    nu: Bounds
    cycles: Sequence[Cycle]
    order: Sequence[int]
    triangles: bool = False

    @property
    def symbol(self) -> str:
        return "ν₃" if self.triangles else "ν"

    @property
    def noun(self) -> str:
        return "triangle" if self.triangles else "cycle"


def opinion_check(
    method: str, claim: Claim, deadline: Deadline, seed: int, self_tests: SelfTests | None = None
) -> Check:
    windows = cache(lambda: _windows(method, claim, deadline, seed))

    def check(trial: Trial) -> str:
        share = 0.7 if claim.nu.exact else 0.4  # what the engine left open, these seldom close
        try:
            detail = _on_the_whole(method, claim, deadline.share(share).capped(_MOST_SECONDS), seed)
        except OutOfReach as reason:
            if deadline.expired:
                raise
            trial.once(method, lambda: _self_test(method, deadline, seed))
            trial.scope = "part"
            detail = f"{on_windows(method, claim, deadline, seed, windows())}. On the whole graph, {reason}"
        trial.once(method, lambda: _self_test(method, deadline, seed))
        trial.further(lambda: _withhold(method, claim, windows(), deadline, seed))
        trial.further(lambda: _meet_limits(method, claim, windows(), deadline, seed))
        return detail

    return judged(method, check, "whole", self_tests)


def _windows(method: str, claim: Claim, deadline: Deadline, seed: int) -> Windows:
    if len(claim.cycles) >= deadline.remaining * _CYCLES_A_SECOND:
        raise OutOfReach("too little time was left for a window")
    graph, cycles = claim.graph.oriented(), claim.cycles
    if claim.graph.short_cycles:  # a triangle that uses an arc of a 2-cycle stays as it is
        staying = {cycle for cycle in cycles if not all(graph.has_arc(*arc) for arc in cycle_arcs(cycle))}
        graph = graph.without(arc for cycle in staying for arc in cycle_arcs(cycle))
        cycles = [cycle for cycle in cycles if cycle not in staying]
    return Windows(graph, cycles, claim.order, f"{method} {seed}", claim.triangles)


def _withhold(method: str, claim: Claim, windows: Windows, deadline: Deadline, seed: int) -> None:
    """Hand the method a packing less some cycles. Its upper bound must still allow for all of them."""
    rng = random.Random(seed)

    def ask(part: Window, k: int | None, withheld: int, changes: Changes | None = None) -> None:
        graph, cycles = part.graph, part.freed
        if graph.n > _WITHHELD_VERTICES:
            return
        hint = rng.sample(cycles, max(0, len(cycles) - withheld))
        outcome = _ask(method, graph, deadline.share(0.3).capped(_WITHHELD_SECONDS), seed, hint, k, changes)
        if outcome.upper < len(cycles):
            where = "the whole graph" if graph is claim.graph else graph.digraph6()
            how = f"given {len(hint)} of the {len(cycles)} arc-disjoint {claim.noun}s that {where} is known to have"
            raise Fault(f"{how}{', and no shortcuts' * bool(changes)}, it says that there are at most {outcome.upper}")

    if claim.triangles:
        part = windows.open(_UNAIDED_CYCLES)
        for k, withheld in ((len(part.freed), 1), (None, len(part.freed))):
            ask(part, k, withheld)
        return
    small = windows.open(_STRETCHED_CYCLES)
    long = Window(*stretched(small.graph, small.freed, rng))
    ask(long, len(long.freed), withheld=1)
    if method == "mip":  # it has one way to an answer, and takes nothing from a packing
        return
    ask(long, None, withheld=2, changes=_NO_SHORTCUTS)
    whole, count = Window(claim.graph, list(claim.cycles)), len(claim.cycles)
    is_small = count <= _UNAIDED_CYCLES and claim.graph.n <= 3 * _UNAIDED_CYCLES
    part = whole if is_small else windows.open(_UNAIDED_CYCLES)
    ask(part, len(part.freed), withheld=rng.randint(1, 2), changes=_NO_SHORTCUTS)
    if count <= _WITHHELD_CYCLES and claim.graph.n > _FEW_CYCLES_VERTICES:
        ask(whole, count, withheld=count)
    _model_is_complete(claim, deadline, rng)


def _meet_limits(method: str, claim: Claim, windows: Windows, deadline: Deadline, seed: int) -> None:
    """Stopped by any limit, or by the clock, the method must still allow for the cycles that a window has."""
    window = windows.open(_LIMITED_CYCLES)
    graph, known = window.graph, len(window.freed)
    if graph.n > _WITHHELD_VERTICES:
        return

    def judge(outcome: Outcome, limit: str) -> None:
        says = f"at its limit on {limit}, it says that {graph.digraph6()} has at most {outcome.upper} cycles"
        require(outcome.upper >= known, f"{says}, but it has {known} that share no arc")

    judge(_module(method, deadline).solve(graph, None, Deadline.after(0), seed, quick=True), "time")
    for limit, changes in _LIMITS[method][0 if claim.graph.n % 2 else -1].items():
        share = deadline.share(0.3).capped(_WITHHELD_SECONDS)
        judge(_ask(method, graph, share, seed, (), None, changes), limit)


def _self_test(method: str, deadline: Deadline, seed: int) -> None:
    """It must solve easy graphs, with and without its shortcuts."""
    easy: list[tuple[Graph, Bounds, Changes | None]] = [(_EASY, _EASY_NU, None), (_EASY, _EASY_NU, _NO_SHORTCUTS)]
    if method == "triangle-cp-sat":
        easy = [(graph, nu3, None) for graph, nu3 in _EASY_TRIANGLES]
    for graph, nu, changes in easy:
        limit = deadline.share(0.5)
        unhurried = limit.share(_UNHURRIED)
        outcome = _ask(method, graph, limit, seed, (), None, changes)
        says = f"on {graph.digraph6()}, where the most is {nu}, it says {outcome.nu}"
        require(outcome.nu.overlaps(nu), says)
        if not outcome.nu.exact:
            require_time(unhurried)
            raise Fault(f"{says}, though it had time: {outcome.detail}")


def _model_is_complete(claim: Claim, deadline: Deadline, rng: random.Random) -> None:
    """An optimum hardly ever needs a long cycle in a tournament, so no answer would show that the model lacks one."""
    if not claim.cycles:
        return
    [long] = lengthened(claim.graph, [rng.choice(claim.cycles)], _LISTED_VERTICES, rng)
    graph, _ = around(claim.graph, [long[:_LISTED_VERTICES]])
    every = {
        cycle
        for length in range(3, graph.n + 1)
        for first, *others in combinations(range(graph.n), length)
        for rest in permutations(others)
        if graph.is_packing([cycle := (first, *rest)])
    }
    for k in (1, 2, 3):
        wanted = sorted(cycle for cycle in every if len(cycle) <= 2 * k + 1 or not graph.is_tournament)
        held = _module("cp-sat", deadline).modelled_cycles(graph, k, deadline)
        require_time(deadline)
        counts = f"holds {len(held or ())} cycles in place of the {len(wanted)} that it needs"
        require(sorted(held or ()) == wanted, f"its model for k = {k} on {graph.digraph6()} {counts}")


def _module(method: str, deadline: Deadline) -> ModuleType:
    require_time(deadline)
    return opinion(MODULES[method])


def _ask(
    method: str,
    graph: Graph,
    deadline: Deadline,
    seed: int,
    hint: Sequence[Cycle],
    k: int | None = None,
    changes: Changes | None = None,
) -> Outcome:
    module = _module(method, deadline)
    if changes:
        outcome: Outcome = module.solve_within(replace(module.QUICK, **changes), graph, k, deadline, seed, hint)
    else:
        outcome = module.solve(graph, k, deadline, seed, quick=True, hint=hint)
    require(graph.is_packing(outcome.cycles), "it returned cycles that are not a packing")
    is_fit = method != "triangle-cp-sat" or all(len(cycle) == 3 for cycle in outcome.cycles)
    require(is_fit, "it returned a cycle that is no triangle")
    return outcome


def _on_the_whole(method: str, claim: Claim, deadline: Deadline, seed: int) -> str:
    nu, symbol = claim.nu, claim.symbol
    if len(claim.cycles) > _MOST_CYCLES:
        raise OutOfReach(f"it is not tried with more than {_MOST_CYCLES:,} {claim.noun}s")
    largest = max(map(len, claim.graph.strong_components()), default=0)
    most = _MOST_VERTICES if nu.exact and not is_too_sparse(claim.graph) else _MOST_LP_VERTICES
    if largest > most and not claim.triangles:  # that method neither ranks the graph nor prices its arcs
        raise OutOfReach(f"a strong component of {largest:,} vertices is too large for it")
    outcome = _ask(method, claim.graph, deadline, seed, claim.cycles)
    require(outcome.nu.overlaps(nu), f"it says {symbol} = {outcome.nu}, but the certificate proves {symbol} = {nu}")
    if not outcome.nu.exact:
        raise OutOfReach(f"it says only {symbol} = {outcome.nu}: {outcome.detail}")
    agrees = " too" if nu.exact else f", within the proved {nu}"
    return f"it finds {symbol} = {outcome.nu}{agrees}: {outcome.detail}"


def on_windows(method: str, claim: Claim, deadline: Deadline, seed: int, windows: Windows | None = None) -> str:
    """Only a window that was solved exactly counts. Any may show a fault."""
    windows = windows or _windows(method, claim, deadline, seed)
    solved: list[Window] = []
    proved = f"{claim.symbol} = {claim.nu}"
    gain, why = 0, "the packing leaves nothing to free"
    rest = deadline.share(0.6)
    size = _FIRST_WINDOW_CYCLES
    for _ in range(_WINDOWS[method]):
        if solved and rest.expired:
            break
        window = windows.open(size)
        outcome = _ask(method, window.graph, deadline.share(0.3), seed, window.freed)
        freed, held = len(window.freed), len(outcome.cycles)
        where = f"the window {window.graph.digraph6()}, which frees {counted(freed, claim.noun)} of the packing,"
        require(outcome.upper >= freed, f"it says that {where} holds at most {outcome.upper}")
        require(len(claim.cycles) - freed + held <= claim.nu.upper, f"{where} holds {held}, but {proved}")
        if outcome.nu.exact:
            solved += [window] * (held > 0)
            gain, size = max(gain, held - freed), min(3 * size, _WINDOW_CYCLES[method])
        else:
            why, size = outcome.detail, max(1, size // 2)
    if not solved:
        raise OutOfReach(f"neither the whole nor a window was solved: {why}")
    freed, vertices = max(len(window.freed) for window in solved), max(window.graph.n for window in solved)
    found = f"one has room for {gain} more, which {proved} allows" if gain else "none has room for more"
    return (
        f"it solved {counted(len(solved), 'window')}, each a subgraph of up to {vertices} vertices around up to "
        f"{freed} of our {len(claim.cycles):,} {claim.noun}s, and {found}"
    )
