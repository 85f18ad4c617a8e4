"""The lines of nauty's gentourng: the upper triangle of a tournament, row by row, with 1 where the row wins."""

import math
from functools import cache
from itertools import combinations

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.small import MAX_SMALL, Decoder
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.graph import Graph


def order_of(length: int) -> int | None:
    """The n with n(n−1)/2 = length, if there is one."""
    n = (1 + math.isqrt(1 + 8 * length)) // 2
    return n if n * (n - 1) // 2 == length else None


@cache
def _decoder(n: int) -> Decoder:
    return Decoder(n, [((v, u), (u, v)) for u, v in combinations(range(n), 2)], group=8)


def decode(bits: str, name: str = "graph") -> Graph:
    """The tournament of one line. The empty line is the tournament on one vertex.

    >>> list(decode("101").arcs())
    [(0, 1), (1, 2), (2, 0)]
    """
    if bits.count("0") + bits.count("1") != len(bits):
        raise InputError(f"not a gentourng line, which has only 0 and 1: {shown(bits)}")
    n = order_of(len(bits))
    if n is None:
        raise InputError(f"not a tournament: a gentourng line has n(n-1)/2 bits (1, 3, 6, 10, ...), not {len(bits)}")
    if n <= MAX_SMALL:
        groups = (int(bits or "0", 2) << -len(bits) % 8).to_bytes((len(bits) + 7) // 8, "big")
        if graph := _decoder(n).graph(groups, name):
            return graph
    check_vertices(n)
    rows, start = [], 0
    for u in range(n):
        rows.append("0" * (u + 1) + bits[start : (start := start + n - 1 - u)])
    upper = "".join(rows)
    out = [int(rows[u][::-1], 2) | int(upper[u::n][::-1], 2) ^ ((1 << u) - 1) for u in range(n)]
    return Graph(tuple(out), (), name)


def encode(graph: Graph) -> str:
    if not graph.n or not graph.is_tournament:
        raise InputError("gentourng bits hold only tournaments with a vertex or more: use digraph6", graph.name)
    return "".join(f"{row:0{graph.n}b}"[::-1][u + 1 :] for u, row in enumerate(graph.out))
