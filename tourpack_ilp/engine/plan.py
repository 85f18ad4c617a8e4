"""The steps of the search, in the order in which they begin. planner.py says how they take turns.

Each row has a step's name, the function that runs it, and when it applies. `cost` is about the work before its first
result, so a dear step begins once the cheap ones have had as much. `share` is its part of the work from then on.
A step with `packs` runs once for cycles and once for triangles, if both are asked for.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing import climb, decimation, dive, greedy, relaxing, split, tiny, walk, windows
from tourpack_ilp.engine.ranking import narrow
from tourpack_ilp.engine.ranking import steps as ranking
from tourpack_ilp.engine.shared.job import Found, Job


class Step(NamedTuple):
    name: str
    run: Callable[[Job], Iterable[Found]]
    applies: Callable[[Job], bool]
    cost: Callable[[Job], int] = lambda _: 0
    share: float = 1.0
    packs: bool = True
    takes_both_cores: bool = False
    renumbers: bool = False  # the part, along its ranking


def _is_open(job: Job) -> bool:
    return job.wants_bound or job.wants_tau


def _wants_cycles(job: Job) -> bool:
    """For their own sake, or for τ while they are its best bound."""
    part = job.part
    serves_tau = job.wants_tau and job.side.size == part.certified_tau and job.side.relaxation is None
    return (job.wants_bound or serves_tau) and not part.is_weighted and job.side.size < job.most


def _wants_a_ranking(job: Job) -> bool:
    """For τ, or because it is the bound on a packing, and the LP leaves room for a much better one."""
    part = job.part
    if part.least_tau == part.upsets:
        return False
    for side in part.sides:
        room = part.upsets - side.relaxation.value if side.relaxation else part.upsets
        if side.name in job.goals and side.gap and not side.needs_proof and room > max(side.gap / 2, 5):
            return True
    return job.wants_tau


def _is_tiny(job: Job) -> bool:
    return _has_an_open_goal(job) and job.part.n <= tuning.TINY and job.side is job.part.nu and not job.part.is_weighted


def _has_an_open_goal(job: Job) -> bool:
    return job.wants_tau or any(side.name in job.goals and side.gap for side in job.part.sides)


def _may_be_even(job: Job) -> bool:
    return _is_open(job) and not job.part.is_weighted and (job.part.n > tuning.SMALL or job.side.only_triangles)


def _is_thin(job: Job) -> bool:
    return _has_an_open_goal(job) and job.part.n > 3 * tuning.SMALL and job.part.m <= narrow.WIDEST * job.part.n


def _may_have_a_core(job: Job) -> bool:
    return _wants_a_ranking(job) and _is_thin(job)


def _may_walk(job: Job) -> bool:
    return _may_climb(job) and not job.side.needs_proof


def _may_climb(job: Job) -> bool:
    return _wants_cycles(job) and job.part.adjacent is not None and job.side.relaxation is None


def _may_relax(job: Job) -> bool:
    """Not where a climb all but meets the bound, or the packing is already as large as there is time to check."""
    part, side = job.part, job.side
    is_of_use = part.has_room_for_lp and not side.is_even and not side.size == job.most < side.upper
    return _is_open(job) and not part.is_weighted and (is_of_use or side.only_triangles)


def _has_prices(job: Job) -> bool:
    is_waiting = job.gives_way and _may_branch(job)
    return job.wants_bound and _wants_cycles(job) and job.side.relaxation is not None and not is_waiting


def _may_decimate(job: Job) -> bool:
    """Once the LP is solved, only where it is nearly all triangles, since decimation has few other cycles."""
    root = job.side.relaxation if job.side.is_relaxed else None
    return _has_prices(job) and (root is None or float(root.shares @ (root.pool.lengths > 3)) < 0.05 * root.value)


def _may_split(job: Job) -> bool:
    root = job.side.relaxation if job.side.is_relaxed else None
    return job.wants_bound and root is not None and len(root.shares) <= tuning.MOST_SPLIT_COLUMNS


def _may_cut(job: Job) -> bool:
    """Once the LP has done what it can, or beside a slow one. A window is not cut again."""
    part, side = job.part, job.side
    is_due = side.is_relaxed or (part.m > tuning.MOST_LP_ARCS // 10 and not side.needs_proof)
    return job.wants_bound and is_due and part.tau_word == 0 and part.n > 2 * windows.SHORTEST


def _cost_of_a_tree(job: Job) -> int:
    """It solves the LP thousands of times."""
    return 50 * len(job.side.relaxation.shares) ** 2 if job.side.relaxation else 0


def _may_branch(job: Job) -> bool:
    part = job.part
    is_ready = part.has_room_for_lp if part.is_weighted else part.nu.is_relaxed
    return job.wants_tau and is_ready and not part.has_ended_its_tree


def _may_anneal(job: Job) -> bool:
    """A tree anneals by itself."""
    return _wants_a_ranking(job) and not (_may_branch(job) and job.goals == {"tau"})


def _is_within_the_recurrence(job: Job) -> bool:
    part = job.part
    return job.wants_tau and not part.tau_word and part.n <= tuning.RECURRENCE_UP_TO and not part.is_weighted


# Each of these runs to its end, in turn, whatever the clock says. So no result is worse than theirs.
FLOOR = (
    Step("tiny", tiny.settle, _is_tiny),
    Step("degrees", greedy.by_degrees, _may_be_even),
    Step("narrow", narrow.rank, _is_thin, packs=False),
    Step("first ranking", ranking.first_ranking, _has_an_open_goal, packs=False, renumbers=True),
    Step("greedy", greedy.pack, _is_open),
)

STEPS = (
    Step("walk", walk.walk, _may_walk),
    Step("climb", climb.climb, _may_climb, share=3),
    Step("anneal", ranking.anneal, _may_anneal, packs=False),
    Step("anneal core", narrow.anneal_the_core, _may_have_a_core, lambda job: 10_000 * job.part.n, 0.5, packs=False),
    Step("lp", relaxing.relax, _may_relax, lambda job: 400 * job.part.m, share=4),
    Step("decimate", decimation.Decimations, _may_decimate, share=3),
    Step("dive", dive.Dives, _has_prices, lambda job: 20_000 * job.side.size, share=3),
    Step("second dive", dive.Dives, lambda job: _has_prices(job) and not _may_decimate(job), share=3),
    Step("split", split.split, _may_split, _cost_of_a_tree, share=3),
    Step("windows", windows.cut, _may_cut, lambda job: _cost_of_a_tree(job) // 50 + 100 * job.part.m),
    Step("tree", ranking.branch, _may_branch, share=2, packs=False, takes_both_cores=True),
    Step("recurrence", ranking.recur, _is_within_the_recurrence, lambda job: 2 * job.part.n << job.part.n, packs=False),
)
