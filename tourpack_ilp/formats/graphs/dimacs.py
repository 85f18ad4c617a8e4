"""DIMACS: `c` comments, a line `p NAME n m`, then `a u v` or `e u v` for each arc, numbered from 1, and its weight."""

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import check_count, vertex_from_one
from tourpack_ilp.formats.graphs.network import Edge, Network
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import check_vertices, whole
from tourpack_ilp.formats.text.source import Source

_FLOW = ("lower", "capacity", "cost")  # the three numbers of an arc in a minimum-cost flow problem, `p min`
_NO_DATA: dict[str, str] = {}


def read(source: Source) -> Network:
    split = ((line, text.split()) for line, text in enumerate(source.lines(), 1))
    rows = ((line, words) for line, words in split if words and words[0].lower() not in ("c", "n", "#", "%"))
    start, words = next(rows, (1, []))
    if len(words) not in (3, 4) or words[0].lower() != "p":
        raise InputError("expected the DIMACS line `p NAME n m`", line=start)
    n = check_vertices(whole(words[-2], "the number of vertices", start), start)
    m = whole(words[-1], "the number of arcs", start)
    edges, undirected = [], None
    for line, words in rows:
        ends = words[1:3] if words[0].lower() in ("a", "e") else words
        if len(ends) != 2:
            raise InputError(f"expected an arc `a u v` and found {shown(' '.join(words))}", line=line)
        if words[0].lower() != "a" and not undirected:
            undirected = line
            source.note(line, "DIMACS edges have no direction: each is read as an arc from its first vertex")
        data = dict(zip(_FLOW if len(words) == 6 else ["weight"], words[3:], strict=False)) if words[3:] else _NO_DATA
        edges.append(Edge(vertex_from_one(ends[0], n, line), vertex_from_one(ends[1], n, line), line, data))
    check_count(source, start, m, len(edges))
    amounts = [name for name in _FLOW if any(edge.data.get(name, "0") != "0" for edge in edges)]
    return Network("DIMACS", [str(v + 1) for v in range(n)], edges, any_weight=True, amounts=amounts)
