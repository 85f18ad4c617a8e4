"""Propositions 5 and 8: colourings of m arcs with ℓ colours, at random and as a perfect hash family."""

import math
import random
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

Colouring = Sequence[int]  # the colour of each arc, by its number


def perfect_family(m: int, colours: int) -> Iterator[Colouring]:
    """Colourings of which one gives any ℓ arcs or fewer distinct colours: all cuts of the arc list into ℓ runs.

    >>> list(perfect_family(4, 2))
    [[0, 1, 1, 1], [0, 0, 1, 1], [0, 0, 0, 1]]
    """
    if m <= colours:
        yield range(m)
        return
    for cuts in combinations(range(1, m), colours - 1):
        yield [colour for colour, run in enumerate(pairwise((0, *cuts, m))) for _ in range(*run)]


def random_colourings(m: int, colours: int, seed: int) -> Iterator[Colouring]:
    rng = random.Random(seed)
    while True:
        yield rng.choices(range(colours), k=m)


def chance_of_missing(colours: int, trials: int) -> float:
    """At most how likely it is that no random colouring gave ℓ given arcs distinct colours: (1 − ℓ!/ℓ^ℓ)^trials."""
    if trials == 0:
        return 1.0
    colourful = math.exp(math.lgamma(colours + 1) - colours * math.log(colours))
    return math.exp(trials * math.log1p(-colourful))
