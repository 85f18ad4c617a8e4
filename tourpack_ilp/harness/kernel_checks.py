"""The audit's checks of the two kernels: each stays within its bound, keeps the answer, and lifts packings."""

from collections.abc import Callable
from functools import partial

from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.cases import Case, Samples, summary
from tourpack_ilp.harness.verdicts import judged, require
from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper import linear_kernel, quadratic_kernel
from tourpack_ilp.paper.reduction import Reduction
from tourpack_ilp.paper.triangles import disjoint_triangles
from tourpack_ilp.results import Answer, Check

Kernelise = Callable[[Graph, int], Reduction]

# The oracle is asked only about kernels that it settles in a moment.
_ORACLE_VERTICES = 300
_ORACLE_K = 50


def kernel_checks(whole: Case, samples: Samples, deadline: Deadline) -> list[Check]:
    check = partial(_check, whole, samples, deadline)
    return [
        judged("linear-kernel", lambda: check(linear_kernel.linear_kernel, lambda k: 12 * (k - 1))),
        judged("quadratic-kernel", lambda: check(quadratic_kernel.quadratic_kernel, lambda k: 24 * (k * k - 1))),
    ]


def _check(
    whole: Case, samples: Samples, deadline: Deadline, kernelise: Kernelise, bound: Callable[[int], int]
) -> tuple[str, int]:
    agreed: list[Case] = []
    sizes: list[str] = []
    unknown = 0
    for case in [whole] if not whole.too_large else []:
        for k in case.questions:
            if not deadline.expired:
                kernel = kernelise(case.tournament, k)
                agreed += [case] * _agrees(case, k, kernel, bound)
                sizes += [f"; at k = {k}, {kernel.tournament.n} vertices ≤ {bound(kernel.k)}"] * (kernel.answer is None)
        unknown = 2 - len(agreed)
    for case in samples() if len(agreed) < 2 and not deadline.expired else []:
        for k in case.questions:
            agreed += [case] * _agrees(case, k, kernelise(case.tournament, k), bound)
    return summary(agreed, unknown, deadline) + "".join(sizes), 0


def _agrees(case: Case, k: int, kernel: Reduction, bound: Callable[[int], int]) -> bool:
    """True if the kernel is right, False if its answer cannot be told. A wrong one is a fault."""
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
    answer = "yes" if len(triangles) >= kernel.k else _answer(case, k, kernel)
    require(answer in (case.nu.reaches(k), "unknown"), f"{at} the kernel's answer is {answer}")
    return answer != "unknown"


def _answer(case: Case, k: int, kernel: Reduction) -> Answer:
    """Does the kernel have `kernel.k` cycles? From what the exact side knows of the input, or else from the oracle."""
    small = kernel.tournament
    if small.n == 0:
        return "no"
    if kernel.k == k > case.nu.upper and small == case.tournament.induced(kernel.vertices):
        return "no"
    place = {v: i for i, v in enumerate(kernel.vertices)}
    kept = [[place[v] for v in cycle] for cycle in case.cycles if all(v in place for v in cycle)]
    if len(kept) >= kernel.k and small.is_packing(kept):
        return "yes"
    if small.n <= _ORACLE_VERTICES and kernel.k <= _ORACLE_K:
        return case.oracle(small).reaches(kernel.k)
    return "unknown"
