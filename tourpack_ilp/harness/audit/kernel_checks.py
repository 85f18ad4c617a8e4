"""The audit's checks of the three kernels: each keeps the answer, lifts packings, and leaves no rule to apply."""

from collections.abc import Callable

from tourpack_ilp.graph import cycle_arcs
from tourpack_ilp.harness.audit import matchings
from tourpack_ilp.harness.audit.cases import WHOLE_SHARE, Case, Samples, described, thinned_cases, timed
from tourpack_ilp.harness.audit.verdicts import Fault, OutOfReach, Trial, require, require_time
from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper import linear_kernel, quadratic_kernel, triangle_kernel
from tourpack_ilp.paper.budget import Budget, Exhausted
from tourpack_ilp.paper.reduction import Reduction, by_theorem_4
from tourpack_ilp.paper.triangles import disjoint_triangles
from tourpack_ilp.results import Answer

_BOUNDS: dict[str, Callable[[int], int]] = {
    "linear-kernel": lambda k: 12 * (k - 1),
    "quadratic-kernel": lambda k: 24 * (k * k - 1),
    "triangle-kernel": lambda k: 4 * (k - 1),
}
_UNTIMED_VERTICES = 100
_RETRACED_VERTICES = 400  # past this, finding the kernel's ranking again is left to the thinned tournaments

# The oracle is asked only about kernels that it settles in a moment.
_ORACLE_VERTICES = 300
_ORACLE_K = 50


def kernel_check(name: str, trial: Trial, whole: Case, samples: Samples, deadline: Deadline, seed: int) -> str:
    """On the whole tournament or, where a share of the time does not settle that, on small parts. Then thinned."""
    detail = _whole_or_parts(name, trial, whole, samples, deadline)
    if whole.triangles:
        trial.once(name, matchings.self_test)
    trial.further(lambda: _on_thinned(name, whole, deadline, seed))
    return detail


def _on_thinned(name: str, whole: Case, deadline: Deadline, seed: int) -> None:
    require_time(deadline)
    for case in thinned_cases(whole, seed):
        for k in case.questions:
            _compare(name, case, k, deadline)


def _whole_or_parts(name: str, trial: Trial, whole: Case, samples: Samples, deadline: Deadline) -> str:
    share = deadline.share(WHOLE_SHARE)
    try:
        return f"it keeps the answers to “is {whole.symbol} ≥ k?”: " + ", and ".join(
            _compare(name, whole, k, share) for k in whole.questions
        )
    except (OutOfReach, Exhausted) as reason:
        why = "its share of the time ran out" if share.expired else reason
    require_time(deadline)
    trial.scope = "part"
    agreed = [_compare(name, case, k, deadline) for case in samples() for k in case.questions]
    return f"it keeps {len(agreed)} answers on {described(samples(), whole)}. On the {whole.title}, {why}"


def _kerneliser(name: str) -> Callable[..., Reduction]:
    if name == "triangle-kernel":
        return triangle_kernel.triangle_kernel
    return linear_kernel.linear_kernel if name == "linear-kernel" else quadratic_kernel.quadratic_kernel


def _compare(name: str, case: Case, k: int, deadline: Deadline) -> str:
    require_time(deadline)
    if case.too_large:
        raise OutOfReach("the kernel would take too long")
    kernel = timed(_kerneliser(name), case.tournament, k, deadline=deadline, beyond=_UNTIMED_VERTICES)
    small, at = kernel.tournament, case.at(k)
    require(small.is_tournament and 0 <= kernel.k <= k, f"{at} the kernel is no tournament with k at most {k}")
    most = max(0, _BOUNDS[name](kernel.k))
    require(small.n <= most, f"{at} the kernel has {small.n} vertices, more than {most}")
    require(small.labels == case.tournament.named(kernel.vertices), f"{at} the kernel has lost its labels")
    triangles = list(disjoint_triangles(small))
    lifted = kernel.lift(triangles)
    lifts = case.is_packing(lifted) and len(lifted) >= len(triangles) + k - kernel.k
    require(lifts, f"{at} a packing of the kernel does not lift to the input")
    require(len(lifted) <= case.nu.upper, f"{at} the kernel lifts to {len(lifted)} cycles")
    answer = "yes" if len(triangles) >= kernel.k else _answer(case, kernel)
    if answer == "unknown":
        raise OutOfReach(f"at k = {k}, {case.symbol} of the kernel's {small.n} vertices is out of reach")
    require(answer == case.nu.reaches(k), f"{at} the kernel's answer is {answer}")
    require(kernel.answer == (None if small.n else answer), f"{at} the kernel calls its answer {kernel.answer}")
    if case.triangles:
        if kernel.k and case.tournament.n <= _RETRACED_VERTICES:
            matchings.judge_kept(case.tournament, kernel.vertices, at)
    elif small.n and name == "linear-kernel":
        _rules_are_spent(kernel, at, Budget(deadline))
    elif small.n and case.tournament.n <= _RETRACED_VERTICES:
        _keeps_what_theorem_10_keeps(case, kernel, at, Budget(deadline))
    return f"{answer} at k = {k} ({f'{small.n} ≤ {most} vertices left' if small.n else 'its rules settle that'})"


def _rules_are_spent(kernel: Reduction, at: str, budget: Budget) -> None:
    """By Lemma 11, Rule 2 applies to a strong component with more than twice as many vertices as upsets."""
    small = kernel.tournament
    components = small.strong_components()
    require(min(map(len, components)) > 1, f"{at} Rule 1 still applies: a vertex of the kernel is on no cycle")
    if small.n > _RETRACED_VERTICES:
        return
    order = _ranking(Reduction.of(small, kernel.k), at, budget)
    upsets = small.back_arcs(order)
    for inside in map(set, components):
        count = sum(u in inside for u, _ in upsets)
        sizes = f"a strong component of the kernel has {len(inside)} vertices and only {count} upsets"
        require(len(inside) <= 2 * count, f"{at} Rule 2 still applies: {sizes}")
    require(linear_kernel.rule_2(kernel, order, budget) is None, f"{at} Rule 2 still applies to the kernel")


def _keeps_what_theorem_10_keeps(case: Case, kernel: Reduction, at: str, budget: Budget) -> None:
    """The ends of the upsets, and each other vertex that is among the first 2k+1 such out-neighbours of an end."""
    tournament = case.tournament
    order = _ranking(Reduction.of(tournament, kernel.k), at, budget)
    ends = {v for arc in tournament.back_arcs(order) for v in arc}
    wanted, others = set(ends), [v for v in order if v not in ends]
    for end in ends:
        wanted.update([v for v in others if tournament.has_arc(end, v)][: 2 * kernel.k + 1])
    kept = set(kernel.vertices)
    require(kept <= wanted, f"{at} the kernel keeps {len(kept - wanted)} vertices that Theorem 10 deletes")
    require(wanted <= kept, f"{at} the kernel deletes {len(wanted - kept)} vertices that Theorem 10 keeps")


def _ranking(instance: Reduction, at: str, budget: Budget) -> list[int]:
    """The one that a kernel works from. No choice in it is random, so this finds the same."""
    _, order = by_theorem_4(instance, budget)
    if order is None:
        raise Fault(f"{at} the kernel stops though Theorem 4 finds its {instance.k} triangles")
    return order


def _answer(case: Case, kernel: Reduction) -> Answer:
    """Does the kernel have `kernel.k` cycles? From what the engine knows of the input, or else from the oracle."""
    small = kernel.tournament
    if small.n == 0 or (len(kernel.set_aside) + kernel.k > case.nu.upper and _every_packing_lifts(case, kernel)):
        return "no"
    place = {v: i for i, v in enumerate(kernel.vertices)}
    kept = [c for cycle in case.cycles if small.is_packing([c := [place.get(v, -1) for v in cycle]])]
    if len(kept) >= kernel.k and small.is_packing(kept):
        return "yes"
    if small.n <= _ORACLE_VERTICES and kernel.k <= _ORACLE_K:
        return case.oracle(small).reaches(kernel.k)
    return "unknown"


def _every_packing_lifts(case: Case, kernel: Reduction) -> bool:
    """Whether each arc on a cycle of the kernel is an arc of the input that no cycle set aside has used."""
    unused = case.tournament.without(arc for cycle in kernel.set_aside for arc in cycle_arcs(cycle))
    parts = [part for part in kernel.tournament.strong_components() if len(part) > 1]
    return all(kernel.tournament.induced(part) == unused.induced([kernel.vertices[v] for v in part]) for part in parts)
