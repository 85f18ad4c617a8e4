"""The audit's checks of the two kernels: each stays within its bound, keeps the answer, and lifts packings."""

from collections.abc import Callable
from functools import partial

from tourpack_ilp.graph import cycle_arcs
from tourpack_ilp.harness.audit.cases import WHOLE_SHARE, Case, Samples, described, timed
from tourpack_ilp.harness.audit.verdicts import OutOfReach, Trial, require, require_time
from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper import linear_kernel, quadratic_kernel
from tourpack_ilp.paper.budget import Exhausted
from tourpack_ilp.paper.reduction import Reduction
from tourpack_ilp.paper.triangles import disjoint_triangles
from tourpack_ilp.results import Answer

Kernelise = Callable[..., Reduction]
Bound = Callable[[int], int]

_BOUNDS: dict[str, Bound] = {"linear-kernel": lambda k: 12 * (k - 1), "quadratic-kernel": lambda k: 24 * (k * k - 1)}
_UNTIMED_VERTICES = 100

# The oracle is asked only about kernels that it settles in a moment.
_ORACLE_VERTICES = 300
_ORACLE_K = 50


def kernel_check(name: str, trial: Trial, whole: Case, samples: Samples, deadline: Deadline) -> str:
    """On the whole tournament or, where a share of the time does not settle that, on small parts."""
    kernelise: Kernelise = linear_kernel.linear_kernel if name == "linear-kernel" else quadratic_kernel.quadratic_kernel
    compare = partial(_compare, kernelise=kernelise, bound=_BOUNDS[name])
    share = deadline.share(WHOLE_SHARE)
    try:
        return "; ".join(compare(whole, k, share) for k in whole.questions)
    except (OutOfReach, Exhausted) as reason:
        why = "its share of the time ran out" if share.expired else reason
    require_time(deadline)
    trial.scope = "part"
    agreed = [compare(case, k, deadline) for case in samples() for k in case.questions]
    return f"{len(agreed)} comparisons agree on {described(samples(), whole)}. On the {whole.kind}, {why}"


def _compare(case: Case, k: int, deadline: Deadline, kernelise: Kernelise, bound: Bound) -> str:
    require_time(deadline)
    if case.too_large:
        raise OutOfReach("the kernel would take too long")
    kernel = timed(kernelise, case.tournament, k, deadline=deadline, beyond=_UNTIMED_VERTICES)
    small, at = kernel.tournament, case.at(k)
    require(small.is_tournament and 0 <= kernel.k <= k, f"{at} the kernel is no tournament with k at most {k}")
    most = max(0, bound(kernel.k))
    require(small.n <= most, f"{at} the kernel has {small.n} vertices, more than {most}")
    require(small.labels == case.tournament.named(kernel.vertices), f"{at} the kernel has lost its labels")
    triangles = list(disjoint_triangles(small))
    lifted = kernel.lift(triangles)
    lifts = case.tournament.is_packing(lifted) and len(lifted) >= len(triangles) + k - kernel.k
    require(lifts, f"{at} a packing of the kernel does not lift to the input")
    require(len(lifted) <= case.nu.upper, f"{at} the kernel lifts to {len(lifted)} cycles")
    answer = "yes" if len(triangles) >= kernel.k else _answer(case, kernel)
    if answer == "unknown":
        raise OutOfReach(f"at k = {k}, ν of the kernel's {small.n} vertices is out of reach")
    require(answer == case.nu.reaches(k), f"{at} the kernel's answer is {answer}")
    return f"k = {k}: {answer}, " + (f"{small.n} vertices ≤ {most}" if small.n else "outright")


def _answer(case: Case, kernel: Reduction) -> Answer:
    """Does the kernel have `kernel.k` cycles? From what the exact side knows of the input, or else from the oracle."""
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
