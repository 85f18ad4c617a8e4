"""Going on from earlier certificates: each part takes the best packing, ranking and proofs that any has for it."""

from collections.abc import Iterator

from tourpack_ilp.certificate import Start
from tourpack_ilp.engine.shared.budget import NOTHING, Load
from tourpack_ilp.engine.shared.network import Lists
from tourpack_ilp.engine.shared.part import Bound, Part
from tourpack_ilp.engine.whole import Whole
from tourpack_ilp.graph import Cycle


def offer(whole: Whole, start: Start) -> None:
    """A proof is taken where it is about just a part's vertices. api/combining.py deals with the others."""
    evidence = start.evidence
    whole.offer_order(evidence.order, whole.all_parts)
    for parts in {id(parts): parts for parts in (whole.parts, whole.triangle_parts)}.values():
        for part, own in (*_shared_out(evidence.cycles, parts), *_shared_out(evidence.triangle_cycles, parts)):
            with whole.changing(part):
                part.offer_packing(own)
    sides = {(side.name, frozenset(part.names.tolist())): side for part in whole.all_parts for side in part.sides}
    for name, vertices, value, fields in start.proofs:
        if side := sides.get(("nu" if name == "tau" else name, vertices)):
            with whole.changing(part := side.part):
                if name == "tau":
                    part.offer_tree(Bound(value, Load.of_tree(fields, 0), fields.copy))
                else:
                    is_quick = fields["proof"]["rule"] == "degrees"
                    side.offer_proof(Bound(value, NOTHING if is_quick else Load.of_weights(100 * part.m), fields.copy))
    whole.known.append(evidence)


def _shared_out(cycles: list[Cycle], parts: list[Part]) -> Iterator[tuple[Part, Lists]]:
    """The cycles of each part. One that uses an arc of a 2-cycle may belong to none."""
    places = {v: (i, number) for i, part in enumerate(parts) for number, v in enumerate(part.names.tolist())}
    owned: list[list[Cycle]] = [[] for _ in parts]
    for cycle in cycles:
        owners, numbers = zip(*(places.get(v, (-1, 0)) for v in cycle), strict=True)
        if len(cycle) > 2 and min(owners) == max(owners) >= 0:
            owned[owners[0]].append(numbers)
    for part, own in zip(parts, map(Lists.of, owned), strict=True):
        yield part, own.take(own.sums((part.margins(own.entries, own.following()) == 0) * 1) == 0)
