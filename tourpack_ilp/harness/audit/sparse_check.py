"""The audit's check `sparse`: on a tournament with a ranking whose upsets share no vertex, ν and ν₃ by that method.

The method itself says which tournaments those are, and a wrong "no" would make the check vanish. So it is put to the
test on every tournament, and shows on the others only if it does not pass.
"""

import random
from collections.abc import Sequence

from tourpack_ilp.graph import Arc, Graph
from tourpack_ilp.harness.audit.opinion_checks import Claim
from tourpack_ilp.harness.audit.self_tests import SelfTests
from tourpack_ilp.harness.audit.verdicts import Fault, Trial, judged, require
from tourpack_ilp.paper import sparse, sparse_ranking
from tourpack_ilp.results import Bounds, Check, Outcome

# Each way in which upsets can lie, as pairs of places, with ν. A typical instance has only the first.
SHAPES: dict[str, tuple[list[Arc], int]] = {
    "a free upset": ([(0, 2)], 1),
    "an upset between neighbours": ([(0, 3), (1, 2)], 1),
    "a closed chain of two": ([(0, 2), (1, 3)], 1),
    "a closed chain of three": ([(0, 2), (1, 4), (3, 5)], 2),
    "a closed chain of four": ([(0, 2), (1, 4), (3, 6), (5, 7)], 3),
    "a chain with a free upset in the middle": ([(0, 2), (1, 5), (4, 6)], 3),
    "a chain with a free upset at the end": ([(0, 2), (1, 4), (3, 6)], 3),
    "a ring": ([(0, 3), (1, 4), (2, 5)], 3),
    "a ring with a tail": ([(0, 3), (1, 4), (2, 6), (5, 7)], 4),
    "a chain inside an upset": ([(0, 5), (1, 3), (2, 4)], 2),
    "a chain inside a chain": ([(0, 2), (1, 7), (3, 5), (4, 6)], 3),
}
_NUMBERINGS = 3  # of each shape and its mirror image
_NOT_SPARSE = Graph((106, 124, 25, 48, 97, 68, 12))  # its 7 vertices hold only three such upsets, and τ is 5


def sparse_check(claim: Claim, nu3: Bounds | None, self_tests: SelfTests | None = None) -> Check | None:
    """It takes less than a second at any size, and runs whatever the clock says."""

    def check(trial: Trial) -> str:
        detail = ""
        if outcome := _solved(claim.graph, claim.order, "the whole graph"):
            for symbol, proved in (("ν", claim.nu), ("ν₃", nu3 or outcome.nu)):
                says = f"it says {symbol} = {outcome.nu}, but the certificate proves {symbol} = {proved}"
                require(outcome.nu.overlaps(proved), says)
            agrees = " too" if claim.nu.exact else f", within the proved {claim.nu}"
            detail = f"it finds ν = ν₃ = {outcome.nu}{agrees}: {outcome.detail}"
        trial.once("sparse", _self_test)
        return detail

    result = judged("sparse", check, "whole", self_tests)
    return result if result.detail else None


def _solved(tournament: Graph, ours: Sequence[int], name: str) -> Outcome | None:
    """None where the method finds no such ranking, and `ours` is none either."""
    if (order := sparse_ranking.sparse_ranking(tournament)) is None:
        require(
            not _is_sparse(tournament, ours), f"it calls {name} not sparse, but our ranking's upsets share no vertex"
        )
        return None
    require(_is_sparse(tournament, order), f"it calls {name} sparse, by an order that does not show it")
    outcome = sparse.sparse_packing(tournament)
    is_packing = tournament.is_packing(outcome.cycles) and all(len(cycle) == 3 for cycle in outcome.cycles)
    require(is_packing, f"on {name}, its cycles are not arc-disjoint triangles")
    require(len(outcome.cycles) == outcome.upper, f"on {name}, it packs {len(outcome.cycles)} of {outcome.upper}")
    return outcome


def _is_sparse(tournament: Graph, order: Sequence[int]) -> bool:
    if sorted(order) != list(range(tournament.n)) or 2 * tournament.count_back_arcs(order) > tournament.n:
        return False
    ends = [v for upset in tournament.back_arcs(order) for v in upset]
    return len(set(ends)) == len(ends)


def with_upsets(upsets: Sequence[Arc]) -> Graph:
    """The tournament in which the earlier of two places wins, but for these pairs."""
    n = 1 + max(map(max, upsets))
    return Graph(tuple((1 << n) - (2 << u) for u in range(n))).flipped(upsets)


def _self_test() -> None:
    """Each shape, and all of them in a row, whose values add up."""
    rng, row = random.Random(0), list[Arc]()
    for upsets, _ in SHAPES.values():
        first = 1 + max(map(max, row), default=-1)
        row += [(first + a, first + b) for a, b in upsets]
    for upsets, nu in (*SHAPES.values(), (row, sum(nu for _, nu in SHAPES.values()))):
        plain = with_upsets(upsets)
        for graph, step in ((plain, 1), (plain.reversed(), -1)) * _NUMBERINGS:
            numbering = rng.sample(range(graph.n), graph.n)
            shuffled, order = graph.induced(numbering), sorted(range(graph.n), key=numbering.__getitem__)[::step]
            outcome = _solved(shuffled, order, shuffled.digraph6())
            if outcome is None or outcome.upper != nu:
                raise Fault(f"on {shuffled.digraph6()}, where ν = {nu}, it says ν = {outcome and outcome.nu}")
    _solved(_NOT_SPARSE, range(_NOT_SPARSE.n), _NOT_SPARSE.digraph6())
