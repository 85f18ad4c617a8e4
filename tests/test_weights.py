"""Weights are scaled exactly, or refused by name."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from tourpack_ilp import Bounds, InputError, fas
from tourpack_ilp.weights import Weights


def test_decimals_add_up_exactly():
    ranking = fas([[0, 0.3, 0.2], [0.1, 0, 5], [7, 0, 0]], weighted=True)
    assert ranking.tau == Bounds(0.5, 0.5)
    assert fas([[0, 0.1, 0.2], [5, 0, 0], [5, 0, 0]], weighted=True).to_json()["tau"] == {"lower": 0.3, "upper": 0.3}


@pytest.mark.parametrize("weight", [0.1, Decimal("0.10"), Fraction(1, 10)])
def test_every_kind_of_number_gives_the_same(weight):
    assert Weights("", {0: {1: weight}}).whole("ab") == (10, [(0, 1, 1)])
    assert Weights("", np.array([[9, weight], [0, 9]], np.float32)).whole("ab") == (10, [(0, 1, 1)])


@pytest.mark.parametrize(
    ("weight", "cause"),
    [
        (-1, "'a' over 'b' is negative"),
        (np.nan, "not finite"),
        (np.inf, "not finite"),
        (1e13, "too large"),
        (1 / 3, "fewer digits"),
    ],
)
def test_what_cannot_be_used_is_refused(weight, cause):
    with pytest.raises(InputError, match=cause):
        Weights("", {0: {1: weight}}).whole("ab")


@pytest.mark.parametrize("denominator", [1, 2, 8, 10, 250, 10**6, 10**10])
def test_a_matrix_of_decimals_is_scaled_as_its_fractions_are(denominator):
    for seed in range(10):
        numerators = np.random.default_rng(seed).integers(0, 10 ** (1 + seed), (3, 3))
        exact = {(u, v): Fraction(int(w), denominator) for (u, v), w in np.ndenumerate(numerators) if w and u != v}
        scale = math.lcm(*(weight.denominator for weight in exact.values()))
        expected = scale, [(u, v, weight * scale) for (u, v), weight in exact.items()]
        matrix = numerators / denominator
        assert Weights("", matrix).whole("abc") == expected
        assert Weights("", {u: dict(enumerate(row)) for u, row in enumerate(matrix.tolist())}).whole("abc") == expected


@pytest.mark.parametrize("weight", [-1, np.nan, np.inf, 1e13, 1 / 3, 0.1 + 0.2, 1e-13, 6e11])
def test_a_matrix_is_refused_likewise(weight):
    with pytest.raises(InputError):
        Weights("", np.array([[0, weight], [weight, 0]], float)).whole("ab")
