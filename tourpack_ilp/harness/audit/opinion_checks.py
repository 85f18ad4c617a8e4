"""The audit's checks by `cp-sat` and `mip`: on the whole graph or, where that is out of reach, on windows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module

from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.harness.audit.verdicts import OutOfReach, Trial, judged, require, require_time
from tourpack_ilp.harness.audit.windows import Window, Windows
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Bounds, Check, Outcome
from tourpack_ilp.words import counted

MODULES = {"cp-sat": "tourpack_ilp.opinions.cpsat", "mip": "tourpack_ilp.opinions.mip"}

_WINDOWS = {"cp-sat": 16, "mip": 8}
_FIRST_WINDOW_CYCLES = 4  # the size grows after a window that was solved, and shrinks after one that was not
_WINDOW_CYCLES = {"cp-sat": 24, "mip": 10}  # the most: each solves that in about a tenth of a second
_MOST_SECONDS = 20.0  # on the whole. The methods are budgeted by work, and this is a backstop.
_MOST_VERTICES, _MOST_CYCLES = 3_000, 20_000  # past these, handing over the whole takes seconds
_CYCLES_A_SECOND = 200_000  # whose arcs can be struck out, to find the unused ones


@dataclass(frozen=True)
class Claim:
    """What the engine says of a graph."""

    graph: Graph
    nu: Bounds
    cycles: Sequence[Cycle]
    order: Sequence[int]


def opinion_check(method: str, claim: Claim, deadline: Deadline, seed: int) -> Check:
    def check(trial: Trial) -> str:
        share = 0.7 if claim.nu.exact else 0.4  # what the engine left open, these seldom close
        try:
            return _on_the_whole(method, claim, deadline.share(share).capped(_MOST_SECONDS), seed)
        except OutOfReach as reason:
            if deadline.expired:
                raise
            trial.scope = "part"
            return f"{on_windows(method, claim, deadline, seed)}. On the whole, {reason}"

    return judged(method, check)


def _solver(method: str) -> Callable[..., Outcome]:
    try:
        solve: Callable[..., Outcome] = import_module(MODULES[method]).solve
    except (ImportError, OSError) as error:
        raise OutOfReach(f"its library could not be loaded: {error}") from None
    return solve


def _ask(method: str, graph: Graph, deadline: Deadline, seed: int, hint: Sequence[Cycle] = ()) -> Outcome:
    require_time(deadline)
    solve = _solver(method)
    outcome = solve(graph, None, deadline, seed, quick=True, hint=hint)
    require(graph.is_packing(outcome.cycles), "it returned cycles that are not a packing")
    return outcome


def _on_the_whole(method: str, claim: Claim, deadline: Deadline, seed: int) -> str:
    nu = claim.nu
    if claim.graph.n > _MOST_VERTICES or len(claim.cycles) > _MOST_CYCLES:
        raise OutOfReach(f"it is not tried past {_MOST_VERTICES:,} vertices or {_MOST_CYCLES:,} cycles")
    outcome = _ask(method, claim.graph, deadline, seed, claim.cycles)
    require(outcome.nu.overlaps(nu), f"it says ν = {outcome.nu}, but the certificate proves ν = {nu}")
    if not outcome.nu.exact:
        raise OutOfReach(f"it says only ν = {outcome.nu}: {outcome.detail}")
    return f"ν = {outcome.nu}{' too' if nu.exact else f', within the proved {nu}'}: {outcome.detail}"


def on_windows(method: str, claim: Claim, deadline: Deadline, seed: int) -> str:
    """Only a window that was solved exactly counts. Any may show a fault."""
    if len(claim.cycles) > deadline.remaining * _CYCLES_A_SECOND:
        raise OutOfReach("too little time was left for a window")
    solved: list[Window] = []
    gain, why = 0, "the packing leaves nothing to free"
    windows, rest = Windows(claim.graph, claim.cycles, claim.order, f"{method} {seed}"), deadline.share(0.6)
    size = _FIRST_WINDOW_CYCLES
    for _ in range(_WINDOWS[method]):
        if solved and rest.expired:
            break
        window = windows.open(size)
        outcome = _ask(method, window.graph, deadline.share(0.3), seed, window.freed)
        freed, held = len(window.freed), len(outcome.cycles)
        where = f"the window {window.graph.digraph6()}, which frees {counted(freed, 'cycle')} of the packing,"
        require(outcome.upper >= freed, f"it says that {where} holds at most {outcome.upper}")
        require(len(claim.cycles) - freed + held <= claim.nu.upper, f"{where} holds {held}, but ν = {claim.nu}")
        if outcome.nu.exact:
            solved += [window] * (held > 0)
            gain, size = max(gain, held - freed), min(3 * size, _WINDOW_CYCLES[method])
        else:
            why, size = outcome.detail, max(1, size // 2)
    if not solved:
        raise OutOfReach(f"neither the whole nor a window was solved: {why}")
    freed, vertices = max(len(window.freed) for window in solved), max(window.graph.n for window in solved)
    found = f"one packs {gain} more, as ν = {claim.nu} allows" if gain else "none packs more"
    return (
        f"{counted(len(solved), 'window')} solved, each freeing up to {freed} of the {len(claim.cycles):,} cycles "
        f"on up to {vertices} vertices, and {found}"
    )
