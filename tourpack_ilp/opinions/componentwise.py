"""Running a named method on each strong component, and adding up what it says."""

from collections.abc import Callable

import numpy as np

from tourpack_ilp.engine.shared.jit import generator
from tourpack_ilp.engine.shared.part import Part, ranked_part
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Outcome

Method = Callable[[Part, int, Deadline], Outcome]


def by_component(graph: Graph, k: int | None, deadline: Deadline, seed: int, method: Method) -> Outcome:
    """Ask `method` for as many cycles as each component could add, smallest component first, until there are k."""
    matrix, rng = graph.matrix(), generator(seed)
    components = sorted((np.array(c) for c in graph.strong_components() if len(c) > 1), key=len)
    parts = [ranked_part(matrix.take(names, 0).take(names, 1), names, rng, deadline) for names in components]
    cycles: list[Cycle] = []
    upper = sum(part.upsets for part in parts)
    detail = "no model was needed" if k == 0 or not parts else "the time ran out before a model was built"
    unsettled = None
    for index, part in enumerate(parts):
        wanted = part.upsets if k is None else min(part.upsets, k - len(cycles))
        if wanted <= 0 or deadline.expired:
            break
        outcome = method(part, wanted, deadline if index == len(parts) - 1 else deadline.share(0.5))
        cycles += part.named(list(outcome.cycles))
        upper -= part.upsets - outcome.upper
        detail = outcome.detail + (f" (the largest of {index + 1} strong components)" if index else "")
        if len(outcome.cycles) < min(wanted, outcome.upper):
            unsettled = outcome.detail
    return Outcome(tuple(cycles), upper, "search", unsettled or detail)
