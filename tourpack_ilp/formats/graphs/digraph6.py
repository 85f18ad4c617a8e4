"""nauty's digraph6: `&`, the number of vertices, then the adjacency matrix row by row, six bits to a character.

GAP's Digraphs package once wrote `+` and then the matrix column by column. Its disparse6 has `.`, the number of
vertices, and two lists of arcs as in sparse6: those to a lower vertex, and after a vertex n those to a higher one.
"""

import binascii
import re
from functools import cache

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.small import MAX_SMALL, Decoder
from tourpack_ilp.formats.questions import AS_DIGRAPH, with_offers
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.graph import BASE64_ALPHABET, Graph, members, transposed
from tourpack_ilp.weights import Weights

HEADER = ">>digraph6<<"
_LINE = re.compile(r"([&+.])(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")
_TO_BASE64 = bytes.maketrans(bytes(range(63, 127)), BASE64_ALPHABET)
_TO_DIGITS = bytes.maketrans(bytes(range(63, 127)), bytes(range(64)))
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


@cache
def _decoder(n: int) -> Decoder:
    return Decoder(n, [(None, (u, v)) for u in range(n) for v in range(n)], group=6)


def decode(text: str, name: str = "graph", *, weighted: bool = False, digraph: bool = False) -> Graph:
    """The graph of one digraph6 line. If `weighted`, a pair may have both directions, and then has no arc.

    A `digraph` keeps its loops and 2-cycles.

    >>> list(decode("&BP_").arcs()), list(decode("+BP_").arcs())
    ([(0, 1), (1, 2), (2, 0)], [(0, 2), (1, 0), (2, 1)])
    """
    match = _LINE.fullmatch(text.strip().removeprefix(HEADER))
    if not match:
        raise InputError(f"not digraph6, which is & and then characters from ? to ~: {shown(text)}")
    mark, size, body = match.groups()
    n = 0
    for digit in size[len(size) // 4 :]:
        n = n << 6 | ord(digit) - 63
    if mark == ".":
        return _graph(_sparse_rows(check_vertices(n), body), name, weighted=weighted, digraph=digraph)
    length = (check_vertices(n) * n + 5) // 6
    if len(body) != length:
        raise InputError(f"digraph6 for {n} vertices has {length} characters after the size, and this has {len(body)}")
    if body and (ord(body[-1]) - 63) % (1 << -n * n % 6):
        raise InputError("the digraph6 line is damaged: it has bits set beyond its matrix")
    if n <= MAX_SMALL and mark == "&" and (graph := _decoder(n).graph(body.encode().translate(_TO_DIGITS), name)):
        return graph
    cells = binascii.a2b_base64(body.encode().translate(_TO_BASE64) + b"A" * (-length % 4)).translate(_MIRRORED)
    mask = (1 << n) - 1
    starts = range(0, n * n, n)
    out = [int.from_bytes(cells[at >> 3 : (at + n + 7) >> 3], "little") >> (at & 7) & mask for at in starts]
    return _graph(tuple(out if mark == "&" else transposed(out)), name, weighted=weighted, digraph=digraph)


def _sparse_rows(n: int, body: str) -> tuple[int, ...]:
    """Each group of bits says whether to go on to the next vertex, and then names another."""
    bits, width = "".join(f"{ord(character) - 63:06b}" for character in body), max(n.bit_length(), 1) + 1
    out, v, is_upward = [0] * n, 0, False
    for at in range(0, len(bits) - width + 1, width):
        v, x = v + int(bits[at]), int(bits[at + 1 : at + width], 2)
        if x >= n and is_upward:
            break
        if x >= n:
            v, is_upward = 0, True
        elif x > v:
            v = x
        elif v < n:
            out[x if is_upward else v] |= 1 << (v if is_upward else x)
    if not is_upward:
        raise InputError("the disparse6 line is cut short")
    return tuple(out)


def _graph(rows: tuple[int, ...], name: str, *, weighted: bool, digraph: bool) -> Graph:
    try:
        return Graph(rows, (), name)
    except InputError as error:
        if not digraph and not (weighted and not any(row >> u & 1 for u, row in enumerate(rows))):
            raise InputError(with_offers(error.cause, [AS_DIGRAPH])) from None
    graph = Graph.from_arcs(
        len(rows), ((u, v) for u, row in enumerate(rows) for v in members(row)), (), name, digraph=True
    )
    if digraph:
        return graph
    return graph.oriented().described(
        Weights("arcs", {u: dict.fromkeys(members(row), 1) for u, row in enumerate(rows)})
    )
