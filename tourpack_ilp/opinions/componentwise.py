"""Running a named method on each strong component, and adding up what it says."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from tourpack_ilp import orders
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.opinions.libraries import NoAnswer
from tourpack_ilp.results import Outcome


@dataclass(frozen=True)
class Component:
    """A strong component, numbered by a ranking with `upsets` upsets. Its vertex v is the input's `names[v]`."""

    graph: Graph
    names: list[int]
    upsets: int
    hint: list[Cycle]


Method = Callable[[Component, int, Deadline], Outcome]


def by_component(
    graph: Graph,
    k: int | None,
    deadline: Deadline,
    seed: int,
    method: Method,
    hint: Sequence[Cycle] = (),
    shortcuts: bool = True,
) -> Outcome:
    """Ask `method` for as many cycles as each component could add, smallest component first, until there are k.

    A good ranking often settles the bound by itself. Without `shortcuts` a rough one is taken, so that the method must.
    """
    ranking = deadline.share(0.3)
    components = sorted((vertices for vertices in graph.strong_components() if len(vertices) > 1), key=len)
    home = {v: vertices[0] for vertices in components for v in vertices}
    hints = defaultdict[int | None, list[Cycle]](list)
    for cycle in hint:
        hints[home.get(cycle[0])].append(cycle)
    parts = [_ranked(graph, vertices, hints[vertices[0]], ranking, seed, shortcuts) for vertices in components]
    cycles: list[Cycle] = []
    upper = sum(part.upsets for part in parts)
    detail = "no model was needed" if k == 0 or not parts else "the time ran out before a model was built"
    unsettled = None
    for index, part in enumerate(parts):
        wanted = part.upsets if k is None else min(part.upsets, k - len(cycles))
        if wanted <= 0 or deadline.expired:
            break
        try:
            outcome = method(part, wanted, deadline if index == len(parts) - 1 else deadline.share(0.5))
        except NoAnswer as reason:
            outcome = Outcome((), part.upsets, detail=str(reason))
        cycles += (tuple(part.names[v] for v in cycle) for cycle in outcome.cycles)
        upper -= part.upsets - outcome.nu.upper
        detail = outcome.detail + (f" (the largest of {index + 1} strong components)" if index else "")
        if len(outcome.cycles) < min(wanted, outcome.upper):
            unsettled = outcome.detail
    return Outcome(tuple(cycles), upper, "search", unsettled or detail)


def _ranked(
    graph: Graph, vertices: list[int], hint: Sequence[Cycle], deadline: Deadline, seed: int, shake: bool
) -> Component:
    def poll() -> None:
        if deadline.expired:
            raise TimeoutError

    part = graph if len(vertices) == graph.n else graph.induced(vertices)
    inside = set(vertices)
    cycles = [cycle for cycle in hint if inside.issuperset(cycle)]
    order = orders.score_order(part)
    with suppress(TimeoutError):
        order = orders.improved(part, order, poll)
        if shake:
            order = orders.shaken(part, order, poll, seed, enough=len(cycles))
    names = [vertices[v] for v in order]
    place = {v: i for i, v in enumerate(names)}
    cycles = [tuple(place[v] for v in cycle) for cycle in cycles]
    return Component(part.induced(order), names, part.count_back_arcs(order), cycles)
