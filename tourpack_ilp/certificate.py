"""From what a search found to a certificate that the checker has accepted, and from a certificate to a verdict."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tourpack_ilp import checker
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.limits import collector_paused
from tourpack_ilp.results import Bounds, Json, Verification
from tourpack_ilp.weights import WholeWeights
from tourpack_ilp.words import counted

_CELLS_PER_ARC = 72  # an arc in a list takes 12 characters, and digraph6 has 6 cells of the matrix in one
_ALWAYS_A_MATRIX = 100  # vertices: up to here digraph6 is under 2 kB, and every version of the checker reads it


@dataclass(frozen=True)
class Goals:
    """What to prove. `winners` and `places` need `tau`, and `weighted` goes with those three alone.

    With `k`, it is enough to know whether ν (or without that goal ν₃) is at least k. With `quick_tau`, τ gets only
    about a second of work once the other goals are settled. With `any_tau`, an earlier certificate's bounds on τ will
    do, however wide.
    """

    nu: bool = False
    nu3: bool = False
    tau: bool = False
    winners: bool = False
    places: bool = False
    weighted: bool = False
    k: int | None = None
    quick_tau: bool = False
    any_tau: bool = False

    @property
    def numbers(self) -> list[str]:
        """The names of the numbers that are asked for."""
        return [name for name in ("nu", "nu3", "tau") if getattr(self, name)]

    def is_met(self, name: str, bounds: Bounds) -> bool:
        """Whether these bounds on one of those numbers are all that was asked."""
        is_decided = self.k is not None and name == self.numbers[0] != "tau" and bounds.reaches(self.k) != "unknown"
        return bounds.exact or is_decided


@dataclass
class Evidence:
    """A certificate but for its instance, field by field. Nothing here is checked yet."""

    nu: Bounds | None = None
    tau: Bounds | None = None
    cycles: list[Cycle] = field(default_factory=list)
    order: list[int] = field(default_factory=list)
    parts: list[Json] = field(default_factory=list)
    ranking: list[Json] = field(default_factory=list)
    optima: Json | None = None
    weights: WholeWeights | None = None
    places: Json | None = None
    nu3: Bounds | None = None
    triangles: list[Json] = field(default_factory=list)
    why_open: str = ""  # where more time would not narrow the bounds, the reason
    triangle_cycles: list[Cycle] = field(default_factory=list)  # where `cycles` has too few triangles for `nu3`
    fractional: list[Json] = field(default_factory=list)  # of an earlier certificate, in the place of `ranking`
    least_version: int = 1

    @classmethod
    @collector_paused()
    def of(cls, certificate: Json, weights: WholeWeights | None = None) -> "Evidence":
        """Of a certificate that the checker has accepted. The two share their proofs."""
        evidence = cls(order=certificate["order"], weights=weights, least_version=1 + ("ranking" in certificate))
        for name, value in certificate.items():
            if name in ("nu", "nu3", "tau"):
                setattr(evidence, name, Bounds(**value))
            elif name in ("cycles", "triangle_cycles"):
                setattr(evidence, name, list(map(tuple, value)))
            elif name in ("parts", "ranking", "optima", "places", "triangles", "fractional"):
                setattr(evidence, name, value)
        return evidence

    @property
    def packed_triangles(self) -> list[Cycle]:
        """Those behind the lower bound on ν₃."""
        return [cycle for cycle in self.triangle_cycles or self.cycles if len(cycle) == 3]

    def settles(self, goals: Goals) -> bool:
        """Whether nothing that is asked for is left open."""
        for name in goals.numbers:
            claim = getattr(self, name)
            if claim is None or not (goals.is_met(name, claim) or (name == "tau" and goals.any_tau)):
                return False
        return not any(self._undecided(goals))

    def claims_all_it_shows(self, cost: int) -> bool:
        """Whether no claim is weaker than the packings and the ranking make it. That ranking has this cost."""
        nu, nu3, tau, cycles = self.nu, self.nu3, self.tau, len(self.cycles)
        return (
            (not nu or (nu.lower == cycles and nu.upper <= cost))
            and (not nu3 or (nu3.lower == len(self.packed_triangles) and nu3.upper <= (nu.upper if nu else cost)))
            and (not tau or (tau.lower >= cycles and tau.upper == cost))
        )

    def has_more_than(self, other: "Evidence", goals: Goals) -> bool:
        """Whether it says something about the goals that the other does not."""
        for name in goals.numbers:
            own, theirs = getattr(self, name), getattr(other, name)
            if own and (theirs is None or own.lower > theirs.lower or own.upper < theirs.upper):
                return True
        return any(map(int.__lt__, self._undecided(goals), other._undecided(goals)))

    def _undecided(self, goals: Goals) -> tuple[int, int]:
        """The questions about winners that are open, and the ranges of places."""
        n, optima = len(self.order), self.optima
        winners = n - len(optima["winners"]) - len(optima["losers"]) + (optima["unique"] is None) if optima else n + 1
        return winners * goals.winners, (len(self.places["open"]) if self.places else n + 1) * goals.places

    def certificate(self, graph: Graph) -> Json:
        """In the lowest version that is enough, so that older checkers accept it where they can."""
        instance = {"name": graph.name, "labels": list(graph.labels), **_arcs(graph, self.weights)}
        version = self._version(instance)
        certificate: Json = {"format": checker.FORMAT, "version": version, "instance": instance}
        for name, claim in (("nu", self.nu), ("nu3", self.nu3), ("tau", self.tau)):
            if claim:
                certificate[name] = claim.to_json()
        certificate["cycles"], certificate["order"] = list(map(list, self.cycles)), self.order
        if self.parts:
            certificate["parts"] = self.parts
        if self.ranking and version == 1:
            certificate["fractional"] = [_fractional(part["proof"]) for part in self.ranking]
        elif self.ranking:
            certificate["ranking"] = self.ranking
        for name in ("fractional", "optima", "triangles", "places"):
            if claims := getattr(self, name):
                certificate[name] = claims
        if self.triangle_cycles:
            certificate["triangle_cycles"] = list(map(list, self.triangle_cycles))
        return certificate

    def _version(self, instance: Json) -> int:
        if self.triangle_cycles:
            return 4
        has_loops = self.weights and any(u == v for u, v, _ in self.weights.entries)
        if self.nu3 or self.places or "arcs" in instance or has_loops:
            return 3
        trees = [tree for part in self.ranking for tree in (part, *part.get("refuted", ()))]
        if any("cuts" in tree for tree in trees):
            return 3
        if self.weights or self.optima or any("pair" in tree["proof"] for tree in trees):
            return 2
        return self.least_version if self.ranking else 1

    def tau_reason(self) -> str:
        """Why no ranking costs less than the lower bound on τ."""
        assert self.tau is not None
        less = "less" if self.tau.exact else "less than the lower bound"
        cases = sum(_branches(part["proof"]) for part in self.ranking) + 1
        cuts = sum(len(part.get("cuts", ())) for part in self.ranking)
        means = "a packing of cycles" + f" with {counted(cuts, 'cut')}" * bool(cuts)
        if cases > 1:
            return f"in each of {cases:,} cases, {means} shows that no ranking costs {less}"
        if self.ranking or self.fractional:
            return f"{means} shows that no ranking costs {less}"
        if self.weights and self.tau.lower:
            return "every ranking goes against one direction of each pair, and the lighter ones weigh that much"
        if self.tau.upper == 0:
            return "the graph has no cycle"
        cycles = counted(len(self.cycles), "arc-disjoint cycle")
        return f"the graph has {cycles}, and each needs an upset of its own"

    def reason(self, triangles: bool = False) -> str:
        """Why there are no more cycles than the upper bound on ν, or with `triangles` no more of those."""
        claim, packed, parts = self.nu, "cycle", self.parts
        if triangles or claim is None:
            claim, packed, parts = self.nu3, "triangle", self.triangles or self.parts
        assert claim is not None
        upper, proofs = claim.upper, [part["proof"] for part in parts]
        if upper == 0 and packed == "triangle":
            return "the graph has no triangle"
        if not proofs:
            return f"a ranking has only {counted(upper, 'upset')}"
        if splits := sum(map(_splits, proofs)):
            return f"arc weights and {counted(splits, 'case split')} bound the number of {packed}s by {upper}"
        means = "the vertex degrees" if all(proof["rule"] == "degrees" for proof in proofs) else "arc weights"
        return f"{means} bound the number of {packed}s by {upper}"


class Valued(NamedTuple):
    """A proof about the graph on some vertices: that "nu" or "nu3" is at most `value` there, or "tau" at least."""

    name: str
    vertices: frozenset[int]
    value: int
    fields: Json


class Start(NamedTuple):
    """What an accepted certificate gives a new search."""

    evidence: Evidence
    proofs: list[Valued]


@collector_paused()
def whole_weights(graph: Graph) -> WholeWeights:
    """The graph's weights, or 1 for each arc where it has none."""
    if graph.weights is None:
        return WholeWeights(1, [(u, v, 1) for u, v in graph.all_arcs()])
    return graph.weights.whole(graph.labels, graph.name)


def _arcs(graph: Graph, weights: WholeWeights | None) -> Json:
    if weights is not None:
        return {"scale": weights.scale, "weights": list(map(list, weights.entries))}
    if graph.short_cycles or (graph.n > _ALWAYS_A_MATRIX and _CELLS_PER_ARC * graph.m < graph.n**2):
        return {"arcs": list(map(list, graph.all_arcs()))}
    return {"digraph6": graph.digraph6()}


def _fractional(leaf: Json) -> Json:
    return {"capacity": leaf["scale"], "cycles": [[times, cycle] for times, *cycle in leaf["sequences"]]}


def _branches(proof: Json) -> int:
    return 1 + _branches(proof["before"]) + _branches(proof["after"]) if "pair" in proof else 0


def _splits(proof: Json | None) -> int:
    if proof is None or proof["rule"] != "split":
        return 0
    return 1 + _splits(proof["without"]) + sum(_splits(child) for _, child in proof["then"])


@collector_paused()
def judge(certificate: Any, graph: Graph | None = None, max_work: int = checker.MAX_WORK) -> Verification:
    """Run the checker. With `graph`, the certificate must also be about that graph."""
    try:
        proved = checker.check(certificate, max_work)
    except checker.Invalid as reason:
        return Verification(False, str(reason), *_name_and_size(certificate))
    if graph is not None and not is_about(certificate["instance"], graph):
        other = "another graph, or other weights, than" if is_weighted(certificate) else "another graph than"
        return Verification(False, f"the certificate is about {other} {graph.name}", *_name_and_size(certificate))
    return Verification(True, f"proves {proved}", *_name_and_size(certificate))


def is_weighted(certificate: Any) -> bool:
    match certificate:
        case {"instance": {"weights": _}}:
            return True
    return False


def _name_and_size(certificate: Any) -> tuple[str | None, int | None]:
    match certificate:
        case {"instance": {"name": str(name), "labels": list(labels)}}:
            return name, len(labels)
    return None, None


def is_about(instance: Json, graph: Graph) -> bool:
    """Vertices are matched by label, or by position where one side has no labels of its own."""
    labels = instance["labels"]
    if sorted(labels) == sorted(graph.labels):
        place = {label: v for v, label in enumerate(graph.labels)}
        ours = [place[label] for label in labels]
    elif len(labels) == graph.n and [str(v) for v in range(graph.n)] in (labels, list(graph.labels)):
        ours = list(range(graph.n))
    else:
        return False
    if "digraph6" in instance:
        return bool(instance["digraph6"] == graph.induced(ours).digraph6())
    if "arcs" in instance:
        return sorted((ours[u], ours[v]) for u, v in instance["arcs"]) == list(graph.all_arcs())
    scale, entries = whole_weights(graph)
    theirs = sorted((ours[u], ours[v], w * scale) for u, v, w in instance["weights"] if w)
    return theirs == [(u, v, w * instance["scale"]) for u, v, w in entries]


def load(path: str | os.PathLike[str]) -> Iterator[Any]:
    """The certificates of a file, or of standard input for "-". Raises checker.Invalid on JSON that it refuses."""
    source = os.fspath(path)
    try:
        yield from checker.load(os.dup(0) if source == "-" else source)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", source) from None
    except ValueError as error:
        raise InputError(f"not JSON: {getattr(error, 'msg', error)}", source, getattr(error, "lineno", None)) from None
