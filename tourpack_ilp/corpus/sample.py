"""One graph of a family, for programs."""

import operator

from tourpack_ilp.corpus import generators
from tourpack_ilp.corpus.weighing import weight_range
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph


def generate(
    family: str,
    n: int,
    seed: int = 0,
    *,
    shuffle: bool = False,
    weights: int | str | tuple[int, int] | None = None,
    **parameters: int,
) -> Graph:
    """The graph that `tourpack generate FAMILY -n N --seed S` prints.

    `parameters` are the family's own: `upsets`, `band`, `voters` or `arcs`. `shuffle` renumbers the vertices at random.
    `weights` is the largest weight of an arc, or the least and the largest.

    >>> generate("upsets", 20, seed=1, upsets=5)
    <Graph 'upsets-n20-seed1-1': 20 vertices, 190 arcs>
    """
    if family.lower() in generators.EXHAUSTIVE:
        advice = f"run `tourpack generate {family}`, and read that with read_all"
        raise InputError(f"`{family}` is many tournaments or digraphs: {advice}")
    if "count" in parameters:
        raise InputError("generate gives one tournament or digraph: change the seed for another")
    whole = {name: _whole(name, value) for name, value in parameters.items()}
    span = None if weights is None else weight_range(weights)
    n, seed = _whole("n", n), _whole("seed", seed)
    return next(generators.generate(family, n, 1, seed, shuffle=shuffle, weights=span, **whole))


def _whole(name: str, value: int) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r}") from None
