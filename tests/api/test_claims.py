"""Every claim of a version 3 certificate is put in words, and none of a certificate that is rejected."""

import json

import networkx as nx

from tests.support import hard, tourpack
from tourpack_ilp import audit, solve, verify


def three_sides(**changes):
    """Ash beat Birch 4 to 1, Birch beat Cedar twice, and Cedar beat Ash twice. Ash, Birch is in both best rankings."""
    weights = [[0, 1, 4], [1, 0, 1], [1, 2, 2], [2, 0, 2]]
    leaf = {"scale": 1, "sequences": [[2, 0, 1, 2]]}
    refuted = [{"cases": [[1, 0]], "proof": {"scale": 1, "sequences": []}}]
    return {
        "format": "tourpack-certificate",
        "version": 3,
        "instance": {"name": "trees", "labels": ["Ash", "Birch", "Cedar\n"], "scale": 4, "weights": weights},
        "tau": {"lower": 3, "upper": 3},
        "cycles": [],
        "order": [0, 1, 2],
        "ranking": [{"start": 0, "stop": 3, "proof": leaf, "refuted": refuted}],
        "optima": {"orders": [[2, 0, 1]], "winners": [0, 2], "losers": [1], "unique": False},
        "places": {"ranges": [[1, 2], [2, 3], [1, 3]], "open": [1], "orders": [[2, 0, 1]], "proofs": []},
    } | changes


def test_weights_winners_and_places_are_printed_by_label():
    verdict, *claims = tourpack("verify", "-", stdin=json.dumps(three_sides())).stdout.splitlines()
    assert verdict.startswith("trees: valid: proves tau = 3 by weight")
    assert claims == [
        "  The least total weight of arcs whose removal leaves no cycle is 0.75.",
        "  First in some best ranking: Ash, Cedar\\n.",
        "  No other vertex is first in any best ranking.",
        "  There is more than one best ranking.",
        "  Ash has a place from 1 to 2 in every best ranking. Both ends occur.",
        "  Cedar\\n has a place from 1 to 3 in every best ranking. Both ends occur.",
        "  Birch has a place from 2 to 3 in every best ranking. The true range may be narrower.",
    ]


def test_what_is_left_open_is_not_claimed():
    optima = {"orders": [], "winners": [0], "losers": [1], "unique": None}
    result = verify(three_sides(optima=optima, tau={"lower": 1, "upper": 4}))
    assert result.to_json()["claims"][:4] == [
        "The least total weight of arcs whose removal leaves no cycle is at least 0.25 and at most 1.",
        "First in some best ranking: Ash.",
        "First in no best ranking: Birch.",
        "Ash has a place from 1 to 2 in every best ranking. Both ends occur.",
    ]


def test_a_digraph_and_its_short_cycles():
    result = audit(nx.DiGraph([(0, 1), (1, 0), (1, 2), (2, 1), (3, 3)]), digraph=True)
    assert verify(result.certificate).claims == (
        "The largest number of cycles that share no arc is 3.",
        "The smallest number of arcs whose removal leaves no cycle is 3.",
        "The graph has 1 loop and 2 pairs with an arc each way. Each of these is a cycle, but no triangle.",
    )


def test_a_rejected_certificate_claims_nothing():
    assert verify(three_sides(tau={"lower": 4, "upper": 4})).claims == ()
    certificate = solve(hard("needs-a-4-cycle"), triangles=True).certificate
    assert verify(certificate).claims == ("The largest number of triangles that share no arc is 2.",)
    assert verify(certificate, hard("nu-below-tau-1")).claims == ()
