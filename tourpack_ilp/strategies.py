"""Hypothesis strategies, for property tests of code that takes tournaments. They need the `hypothesis` extra."""

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph

try:
    from hypothesis import strategies as st
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "tourpack_ilp.strategies needs Hypothesis: install tourpack with its hypothesis extra "
        "(in a clone, pip install '.[hypothesis]')",
        name=error.name,
    ) from None

__all__ = ["tournaments"]

# Single arcs shrink best, but each draw costs time and a byte of an example's 8 KiB. Later vertices draw whole rows.
_ARC_BY_ARC = 12
_LARGEST = 200


def tournaments(min_n: int = 1, max_n: int | None = None) -> st.SearchStrategy[Graph]:
    """Tournaments with `min_n` to `max_n` vertices: by default up to 10, or `min_n` if that is more.

    Every numbered tournament can occur. One shrinks by losing any of its vertices, and by turning arcs towards the
    transitive tournament in which each vertex beats all later ones.

    >>> from hypothesis import find
    >>> find(tournaments(), lambda graph: len(graph.strong_components()) < graph.n).n
    3
    """
    max_n = max(10, min_n) if max_n is None else max_n
    if not 0 <= min_n <= max_n <= _LARGEST:
        raise InputError(f"the sizes must keep 0 ≤ min_n ≤ max_n ≤ {_LARGEST}, not {min_n} and {max_n}")
    return _tournaments(min_n, max_n)


@st.composite
def _tournaments(draw: st.DrawFn, min_n: int, max_n: int) -> Graph:
    # A smaller n can only lose the last vertices. A mark for each lets any one go, and leaves the other arcs alone.
    n = draw(st.integers(min_n, max_n))
    unmarked, arcs = [], []
    for v in range(n):
        if not draw(st.integers(0, 15)):
            unmarked.append(v)
        if v < _ARC_BY_ARC:
            upsets = sum(draw(st.booleans()) << u for u in range(v))
        else:
            upsets = int.from_bytes(draw(st.binary(min_size=(v + 7) // 8, max_size=(v + 7) // 8)))
        arcs += [(v, u) if upsets >> u & 1 else (u, v) for u in range(v)]
    kept = sorted(set(range(n)).difference(unmarked[: n - min_n]))
    return Graph(Graph.from_arcs(n, arcs).induced(kept).out, name="tournament")
