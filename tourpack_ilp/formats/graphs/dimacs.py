"""DIMACS: `c` comments, a line `p NAME n m`, then `a u v` or `e u v` for each arc, numbered from 1."""

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import Arcs, check_count, vertex_from_one
from tourpack_ilp.formats.records import Parsed, ReadOptions, shown
from tourpack_ilp.formats.sizes import check_vertices, whole
from tourpack_ilp.formats.text.source import Source


def read(source: Source, _: ReadOptions) -> Parsed:
    split = ((line, text.split()) for line, text in enumerate(source.lines(), 1))
    rows = ((line, words) for line, words in split if words and words[0].lower() not in ("c", "n", "#", "%"))
    start, words = next(rows, (1, []))
    if len(words) not in (3, 4) or words[0].lower() != "p":
        raise InputError("expected the DIMACS line `p NAME n m`", line=start)
    n = check_vertices(whole(words[-2], "the number of vertices", start), start)
    m = whole(words[-1], "the number of arcs", start)
    arcs, count, undirected = Arcs(source, [str(v + 1) for v in range(n)]), 0, None
    for line, words in rows:
        ends = words[1:3] if words[0].lower() in ("a", "e") else words
        if len(ends) != 2:
            raise InputError(f"expected an arc `a u v` and found {shown(' '.join(words))}", line=line)
        if words[0].lower() != "a" and not undirected:
            undirected = line
            source.note(line, "DIMACS edges have no direction: each is read as an arc from its first vertex")
        arcs.add(vertex_from_one(ends[0], n, line), vertex_from_one(ends[1], n, line), line)
        count += 1
    check_count(source, start, m, count)
    return arcs.parsed("DIMACS")
