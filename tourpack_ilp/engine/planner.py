"""Runs the steps of plan.py on the parts of a graph, until the goals are met or the time is up.

A turn goes to the part that has had the least work. There it goes to the two steps that are furthest behind their
share, one on each core. Turns are measured in work, and what they find is offered only when both have ended. So timing
decides nothing, and a seed fixes the result unless the limit cuts in.
"""

import heapq
import time
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from tourpack_ilp.certificate import Goals
from tourpack_ilp.engine import plan, tuning
from tourpack_ilp.engine.shared.budget import Budget
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.engine.whole import Whole
from tourpack_ilp.native.jit import generator
from tourpack_ilp.results import Bounds

Tallies = dict[str, Counter[str]]  # for each step: its "work", its "microseconds", and how far it moved each bound


@dataclass(eq=False)
class _Task:
    """`due` is the work that the step has had, over its share. It is None until the step first applies."""

    step: plan.Step
    job: Job
    above: Job | None  # for a window, the job that cut it
    slices: Slices | None = None
    due: float | None = None
    is_over: bool = False
    seconds: float = 0.0  # of its last turn

    @property
    def may_run(self) -> bool:
        return not self.is_over and (not self.above or self.above.wants_bound) and self.step.applies(self.job)

    def turn(self, work: float, obeys_the_clock: bool) -> list[Found]:
        self.slices, job, found = self.slices or iter(self.step.run(self.job)), self.job, []
        started = time.perf_counter()
        for latest in self.slices:
            found.append(latest)
            work -= latest.work
            is_enough = latest.proof or latest.size >= job.most or (latest.tree or [-1])[0] >= job.part.upsets
            if obeys_the_clock and (work <= 0 or is_enough or job.deadline.expired):
                break
        else:
            self.is_over = True
        self.seconds = time.perf_counter() - started
        return found


class _Queue:
    """The steps of one part. `gaps` has the part's gap after each turn, with the work up to then."""

    def __init__(self, part: Part, tasks: Iterator[_Task], share: float) -> None:
        self.part, self.tasks, self.share = part, list(tasks), share
        self.work, self.now = 0, 0.0
        self.gaps: list[tuple[int, int]] = []

    def __lt__(self, other: "_Queue") -> bool:
        return self.work / self.share < other.work / other.share

    def next_tasks(self) -> list[_Task]:
        """The one or two whose turn it is. Each is told how long that turn is."""
        waiting = [(self._due(task), task) for task in self.tasks if task.may_run]
        waiting.sort(key=lambda entry: entry[0])
        if not waiting:
            return []
        (self.now, first), work = waiting[0], min(tuning.FIRST_TURN + self.work // 8, tuning.LONGEST_TURN)
        chosen = [first]
        if work >= tuning.SHARED_FROM and not first.step.takes_both_cores:
            near = (task for due, task in waiting[1:] if task.slices or due <= 4 * self.now + work)
            chosen += [task for task in near if not task.step.takes_both_cores][:1]
        for task in chosen:
            task.job.work = work
        return chosen

    def _due(self, task: _Task) -> float:
        """A step that has had to wait does not make up for it."""
        task.due = self.now + task.step.cost(task.job) / task.step.share if task.due is None else task.due
        task.due = max(task.due, self.now)
        return task.due

    def has_stalled(self) -> bool:
        """Whether the second half of the work has closed less than a tenth of the gap."""
        halfway = [gap for work, gap in self.gaps if 2 * work <= self.work]
        return bool(halfway) and self.gaps[-1][1] >= 0.9 * halfway[-1]


class Planner:
    """`searched` says whether it went beyond the floor."""

    def __init__(self, whole: Whole, goals: Goals, budget: Budget, watcher: Callable[[Bounds], None] | None) -> None:
        self._whole, self._goals, self._budget, self._watcher = whole, goals, budget, watcher
        self._open = {name for name in goals.numbers if not goals.is_met(name, whole.bounds(name))}
        self.tallies: Tallies = defaultdict(Counter)
        self.searched = False
        self._waiting, self._count = list[_Queue](), 0

    def lay_the_floor(self) -> None:
        for part in self._whole.all_parts if self._open else ():
            self._begin(part)
        self._review()

    def _begin(self, part: Part, above: Job | None = None) -> None:
        """Lay its floor, and let it wait for its turns if that is not enough."""
        self._count += 1
        for task in self._tasks(plan.FLOOR, part, above):
            if task.may_run:
                self._offer(task, task.turn(0, obeys_the_clock=False))
                if task.step.renumbers:
                    part.renumber()
        if self._whole.gap_of(part, self._open):
            share = tuning.WINDOW_SHARE if above else 1.0
            heapq.heappush(self._waiting, _Queue(part, self._tasks(plan.STEPS, part, above), share))

    def search(self) -> None:
        waiting = self._waiting
        allowed = tuning.QUICK_WORK  # for a quick τ, once it is all that is left
        with ThreadPoolExecutor(1) as other_core:
            while waiting and self._open and allowed > 0 and not self._budget.deadline.expired:
                queue = heapq.heappop(waiting)
                if tasks := queue.next_tasks():
                    work = self._take_turn(queue, tasks, other_core)
                    allowed -= work if self._goals.quick_tau and self._open == {"tau"} else 0
                    heapq.heappush(waiting, queue)
                    self._review()
        for queue in waiting:  # what the limit cut short may still be on its way
            if not queue.has_stalled():
                queue.part.obstacle = queue.part.nu.obstacle = queue.part.nu3.obstacle = ""

    def _take_turn(self, queue: _Queue, tasks: list[_Task], other_core: ThreadPoolExecutor) -> int:
        """Returns its work."""
        self.searched = True
        beside = [other_core.submit(task.turn, task.job.work, True) for task in tasks[1:]]
        found = [tasks[0].turn(tasks[0].job.work, True), *(turn.result() for turn in beside)]
        before = queue.work
        for task, slices in zip(tasks, found, strict=True):
            work = sum(each.work for each in slices)
            self._offer(task, slices)
            task.due = (task.due or 0) + work / task.step.share
            queue.work += work
        queue.gaps.append((queue.work, self._whole.gap_of(queue.part, self._open)))
        return queue.work - before

    def _tasks(self, steps: tuple[plan.Step, ...], part: Part, above: Job | None) -> Iterator[_Task]:
        """Each has a random stream of its own, so that a step that is switched off does not change the others."""
        for step in steps:
            for side in part.sides if step.packs else part.sides[: not above]:
                rng = generator(self._budget.seed, self._count << 32 | zlib.crc32(f"{step.name} {side.name}".encode()))
                job = Job(part, side, {side.name} if above else self._open, self._budget, rng, self._whole.n)
                yield _Task(step, job, above)

    def _offer(self, task: _Task, slices: list[Found]) -> None:
        part, side = task.job.part, task.job.side
        with self._whole.changing(part, task.above.side if task.above else None) as moves:
            for found in slices:
                if found.order is not None:
                    part.offer_order(found.order)
                part.tau_word = part.upsets if found.is_best else part.tau_word
                if found.proof:
                    side.offer_proof(found.proof)
                if found.tree:
                    part.offer_tree(found.tree)
                side.relaxation = found.relaxation or side.relaxation
            last = next((found for found in reversed(slices) if found.packing), None)
            if last and last.packing and last.size > side.size:
                part.offer_packing(last.packing())
        for window in slices[-1].windows if slices else ():
            side.windows.append(window)
            self._begin(window.part, task.job)
        side.is_relaxed |= task.is_over and task.step.name == "lp"
        if task.is_over:
            task.slices = None  # lets go of its memory
        work = sum(found.work for found in slices)
        self.tallies[task.step.name].update(moves, work=work, microseconds=int(task.seconds * 1e6))

    def _review(self) -> None:
        self._open -= {name for name in self._open if self._goals.is_met(name, self._whole.bounds(name))}
        if self._watcher:
            self._watcher(self._whole.bounds(self._goals.numbers[0]))
