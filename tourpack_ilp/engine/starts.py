"""Going on from earlier certificates: each part takes the best packing, ranking and proofs that any has for it.

A proof is taken where its stretch has just the part's vertices. api/combining.py deals with the others.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from tourpack_ilp import checker
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.engine.shared.budget import NOTHING, Load
from tourpack_ilp.engine.shared.network import Lists
from tourpack_ilp.engine.shared.part import Bound, Part
from tourpack_ilp.engine.whole import Whole
from tourpack_ilp.graph import Cycle
from tourpack_ilp.results import Bounds, Json


def offer(whole: Whole, certificate: Json, with_triangles: bool) -> None:
    """The checker has accepted it, and it is about the same numbered graph and the same weights."""
    start = Evidence.of(certificate)
    instance = cache(partial(checker.read_instance, certificate["instance"], checker.VERSION, False))
    whole.offer_order(start.order, whole.all_parts)
    for cycles in filter(None, (start.cycles, start.triangle_cycles)):
        for part, own in _shared_out(cycles, whole.parts, whole.n):
            with whole.changing(part):
                part.offer_packing(own, with_triangles and whole.triangle_parts is whole.parts)
    if whole.triangle_parts is not whole.parts:
        for part, own in _shared_out(start.packed_triangles, whole.triangle_parts, whole.n):
            with whole.changing(part):
                part.offer_packing(own, with_triangles)
    for part, bound in (*_trees(whole, start, instance), *_fractional(whole, start)):
        with whole.changing(part):
            part.offer_tree(bound)
    for part, bound in _weights(whole, start):
        with whole.changing(part):
            part.nu.offer_proof(bound)
    for part, bound in _triangle_weights(whole, start, instance) if with_triangles else ():
        with whole.changing(part):
            part.nu3.offer_proof(bound)
    for name in ("nu", "nu3", "tau"):
        if claim := getattr(start, name):
            known = whole.known.get(name, claim)
            whole.known[name] = Bounds(max(claim.lower, known.lower), min(claim.upper, known.upper))


def _owners(parts: list[Part], n: int) -> tuple[np.ndarray, np.ndarray]:
    """For each vertex, its part or −1, and its number there."""
    owner, number = np.full(n, -1), np.zeros(n, np.int32)
    for i, part in enumerate(parts):
        owner[part.names], number[part.names] = i, np.arange(part.n)
    return owner, number


def _shared_out(cycles: list[Cycle], parts: list[Part], n: int) -> Iterator[tuple[Part, Lists]]:
    """The cycles of each part. One that uses an arc of a 2-cycle may belong to none."""
    listed, (owner, number) = Lists.of([cycle for cycle in cycles if len(cycle) > 2]), _owners(parts, n)
    owners = owner[listed.entries[listed.starts[:-1]]]
    by_owner = np.argsort(owners, kind="stable")
    stops = np.searchsorted(owners[by_owner], np.arange(len(parts) + 1))
    for i, part in enumerate(parts):
        own = listed.take(by_owner[stops[i] : stops[i + 1]])
        is_inside = owner[own.entries] == i
        own = own._replace(entries=number[own.entries] * is_inside)
        is_arc = is_inside & (part.margins(own.entries, own.following()) > 0)
        yield part, own.take(np.flatnonzero(own.sums(~is_arc * 1) == 0))


def _fitting(
    entries: list[Json], order: list[int], parts: list[Part], value_of: Callable[[Json], int], total: int | None
) -> Iterator[tuple[Part, int, Json]]:
    """Each entry that is about a part, with the number that it proves and its fields.

    `value_of` takes as long as checking does. So where the numbers are known to add up to `total`, or to better, that
    of the longest stretch is what the others leave.
    """
    by_vertices = {frozenset(part.names.tolist()): part for part in parts} if entries else {}
    values: list[int] = []
    for entry in sorted(entries, key=lambda entry: entry["stop"] - entry["start"]):
        values.append(total - sum(values) if total is not None and len(values) == len(entries) - 1 else value_of(entry))
        if part := by_vertices.get(frozenset(checker.stretch(entry, order))):
            yield part, values[-1], {key: entry[key] for key in ("cuts", "proof") if key in entry}


def _trees(whole: Whole, start: Evidence, instance: Callable[[], checker.Instance]) -> Iterator[tuple[Part, Bound]]:
    def value_of(entry: Json) -> int:
        return checker.branch_bound(entry, [checker.EVERY_RANKING], instance(), checker.Work(checker.MAX_INTEGER))

    is_by_trees = start.tau and start.tau.lower > len(start.cycles) and not start.fractional
    total = start.tau.lower - whole.floor if start.tau and is_by_trees else None
    for part, value, fields in _fitting(start.ranking, start.order, whole.parts, value_of, total):
        yield part, Bound(value, Load.of_tree(fields, 0), fields.copy)


def _fractional(whole: Whole, start: Evidence) -> Iterator[tuple[Part, Bound]]:
    """Version 1 has a fractional packing in the place of a tree of one leaf."""
    owner, _ = _owners(whole.parts, whole.n)
    for packing in start.fractional:
        cycles = packing["cycles"]
        owners = set(owner[[v for _, cycle in cycles for v in cycle]].tolist())
        if len(owners) == 1 and -1 not in owners and not whole.floor:
            fields = {"proof": {"scale": packing["capacity"], "sequences": [[y, *cycle] for y, cycle in cycles]}}
            value = checker.ceiling(sum(y for y, _ in cycles), packing["capacity"])
            yield whole.parts[owners.pop()], Bound(value, Load.of_tree(fields, 0), fields.copy)


def _weights(whole: Whole, start: Evidence) -> Iterator[tuple[Part, Bound]]:
    out, into, order = list(whole.majority.out), list(whole.majority.into), start.order

    def value_of(entry: Json) -> int:
        work = checker.Work(checker.MAX_INTEGER)
        return checker.part_bound(entry["proof"], checker.stretch(entry, order), out, into, work)

    inside = sum(checker.back_arcs(checker.stretch(entry, order), out) for entry in start.parts)
    total = start.nu.upper - whole.floor - checker.back_arcs(order, out) + inside if start.nu else None
    for part, value, fields in _fitting(start.parts, order, whole.parts, value_of, total):
        is_light = fields["proof"]["rule"] == "degrees"
        yield part, Bound(value, NOTHING if is_light else Load.of_weights(100 * part.m), fields.copy)


def _triangle_weights(
    whole: Whole, start: Evidence, instance: Callable[[], checker.Instance]
) -> Iterator[tuple[Part, Bound]]:
    if not start.triangles:
        return
    out, into = ([row & ~(1 << v) for v, row in enumerate(rows)] for rows in (instance().out, instance().into))

    def value_of(entry: Json) -> int:
        stretch, work = checker.stretch(entry, start.order), checker.Work(checker.MAX_INTEGER)
        if entry["proof"]["rule"] == "degrees":
            return checker.degree_bound(stretch, out, into)
        return checker.triangle_tree_bound(entry["proof"], checker.triangles_within(stretch, out, into, work), work)

    for part, value, fields in _fitting(start.triangles, start.order, whole.triangle_parts, value_of, None):
        is_light = fields["proof"]["rule"] == "degrees"
        yield part, Bound(value, NOTHING if is_light else Load.of_triangles(10 * value, part.m), fields.copy)
