"""Packings that need no LP: a walk towards the bound of the ranking, and a climb towards that of the degrees."""

from collections.abc import Generator

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.climb import Climb
from tourpack_ilp.engine.packing.walk import Walk
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.limits import Deadline


def cheap_proof(part: Part, deadline: Deadline) -> None:
    """Look for one cycle through each upset of the ranking. Failing that, bound ν by the degrees.

    A cycle enters and leaves three vertices or more. In a dense random tournament the LP knows no better bound.
    """
    if part.upsets and part.adjacent is not None:
        walk(part, min(60 * part.upsets * part.n, tuning.MOST_CHEAP_WORK), deadline)
    if part.gap and part.n > tuning.SMALL:
        part.offer_proof({"rule": "degrees"}, int(np.minimum(*part.degrees).sum()) // 3)


def walk(part: Part, work: int, deadline: Deadline) -> None:
    assert part.adjacent is not None
    _run(part, Walk(part.adjacent, part.order, part.rng), work, deadline)


def plain_packings(part: Part, deadline: Deadline) -> Generator[None, None, None]:
    """A short search of a dense part, and then longer ones that go on from it, without end."""
    assert part.adjacent is not None
    work = min(tuning.FIRST_CLIMB * part.upper, tuning.MOST_SEARCH_WORK)
    packer: Climb | Walk
    if part.needs_proof:
        packer = Climb(part.adjacent, None, part.rng)
    else:
        if part.upsets > tuning.SLOW_LP_FROM:  # a walk packs more, but only after many seconds
            _run(part, Climb(part.adjacent, part.order, part.rng), work // 2, deadline)
        packer, work = Walk(part.adjacent, part.order, part.rng), min(200 * part.n * part.upsets, tuning.FIRST_WALK)
    while True:
        _run(part, packer, work, deadline)
        work = 5 * tuning.MOST_SEARCH_WORK
        yield


def _run(part: Part, packer: Climb | Walk, work: int, deadline: Deadline) -> None:
    packer.run(part.upper, work, deadline)
    if packer.size > len(part.cycles):
        part.offer_packing(packer.cycles())
