"""What each proof in an accepted certificate is worth, so that a search can go on from it part by part."""

from collections.abc import Callable, Iterator
from functools import cached_property

from tourpack_ilp import checker
from tourpack_ilp.certificate import Evidence, Start, Valued
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Json


def start_of(graph: Graph, certificate: Json, evidence: Evidence, with_triangles: bool) -> Start:
    """`evidence` is that of the certificate, which is about this numbered graph."""
    rules = _Rules(graph, certificate, evidence)
    triangles = _valued("nu3", evidence.triangles * with_triangles, evidence, rules.of_triangles, None)
    cycles = _valued("nu", evidence.parts, evidence, rules.of_cycles, rules.claimed_of_cycles())
    trees = _valued("tau", evidence.ranking, evidence, rules.of_rankings, rules.claimed_of_rankings())
    return Start(evidence, [*triangles, *cycles, *trees, *_fractional(graph, evidence)])


def _valued(
    name: str, entries: list[Json], evidence: Evidence, value_of: Callable[[Json], int], total: int | None
) -> Iterator[Valued]:
    """`value_of` takes as long as checking. With a claimed `total`, the longest stretch has what the others leave."""
    values: list[int] = []
    for entry in sorted(entries, key=lambda entry: entry["stop"] - entry["start"]):
        is_last = len(values) == len(entries) - 1
        values.append(total - sum(values) if is_last and total is not None else value_of(entry))
        fields: Json = {key: entry[key] for key in ("cuts", "proof") if key in entry}
        yield Valued(name, frozenset(checker.stretch(entry, evidence.order)), values[-1], fields)


def _fractional(graph: Graph, evidence: Evidence) -> Iterator[Valued]:
    """Version 1 has a fractional packing in the place of a tree of one leaf."""
    if not evidence.fractional or graph.short_cycles:
        return
    components = [frozenset(component) for component in graph.strong_components()]
    owner = {v: component for component in components for v in component}
    for packing in evidence.fractional:
        cycles, scale = packing["cycles"], packing["capacity"]
        if len(owners := {owner[cycle[0]] for _, cycle in cycles}) == 1:
            fields = {"proof": {"scale": scale, "sequences": [[times, *cycle] for times, cycle in cycles]}}
            yield Valued("tau", owners.pop(), checker.ceiling(sum(times for times, _ in cycles), scale), fields)


class _Rules:
    """The checker's rules, for one stretch at a time."""

    def __init__(self, graph: Graph, certificate: Json, evidence: Evidence) -> None:
        self._graph, self._certificate, self._evidence = graph, certificate, evidence
        self._out, self._into, self._work = list(graph.out), list(graph.into), checker.Work(checker.MAX_INTEGER)

    @cached_property
    def _instance(self) -> checker.Instance:
        return checker.read_instance(self._certificate["instance"], checker.VERSION, needs_arcs=False)

    @cached_property
    def _without_loops(self) -> list[checker.Rows]:
        return [[row & ~(1 << v) for v, row in enumerate(rows)] for rows in (self._instance.out, self._instance.into)]

    def _stretch(self, entry: Json) -> list[int]:
        return checker.stretch(entry, self._evidence.order)

    def of_cycles(self, entry: Json) -> int:
        return checker.part_bound(entry["proof"], self._stretch(entry), self._out, self._into, self._work)

    def of_triangles(self, entry: Json) -> int:
        stretch, (out, into) = self._stretch(entry), self._without_loops
        if entry["proof"]["rule"] == "degrees":
            return checker.degree_bound(stretch, out, into)
        triangles = checker.triangles_within(stretch, out, into, self._work)
        return checker.triangle_tree_bound(entry["proof"], triangles, self._work)

    def of_rankings(self, entry: Json) -> int:
        return checker.branch_bound(entry, [checker.EVERY_RANKING], self._instance, self._work)

    def claimed_of_cycles(self) -> int | None:
        """What the claim on ν says of the stretches together."""
        evidence = self._evidence
        if not evidence.nu or not evidence.parts:
            return None
        inside = sum(checker.back_arcs(self._stretch(entry), self._out) for entry in evidence.parts)
        return evidence.nu.upper - self._graph.count_back_arcs(evidence.order) + inside

    def claimed_of_rankings(self) -> int | None:
        """The same for τ, where only the trees can be behind that claim."""
        evidence = self._evidence
        if (
            not evidence.tau
            or not evidence.ranking
            or evidence.fractional
            or evidence.tau.lower <= len(evidence.cycles)
        ):
            return None
        floor = checker.floor(self._instance) if evidence.weights else len(self._graph.short_cycles)
        return evidence.tau.lower - floor
