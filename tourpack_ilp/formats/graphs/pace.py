"""PACE 2022 adjacency lists: a line `n m 0`, then line i lists the vertices that i beats, numbered from 1."""

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import Arcs, as_games, check_count, vertex_from_one
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.sizes import check_vertices, whole
from tourpack_ilp.formats.text.source import Source


def read(source: Source, options: ReadOptions) -> Parsed:
    rows = ((line, text.split()) for line, text in enumerate(source.lines(), 1) if text.lstrip()[:1] not in ("%", "#"))
    start, words = next((row for row in rows if row[1]), (1, []))
    if len(words) < 2 or words[2:] not in ([], ["0"]):
        raise InputError("expected the PACE line `n m 0`", line=start)
    n = check_vertices(whole(words[0], "the number of vertices", start), start)
    arcs, count = Arcs(source, [str(v + 1) for v in range(n)], as_games(), weighted=options.weighted), 0
    for u, (line, heads) in enumerate(rows):
        if heads and u >= n:
            raise InputError(
                f"the header gives {n} vertices, but this is list {u + 1} (a blank line is a list)", line=line
            )
        for head in heads:
            arcs.add(u, vertex_from_one(head, n, line), line)
        count += len(heads)
    check_count(source, start, whole(words[1], "the number of arcs", start), count)
    return arcs.parsed("PACE adjacency lists", "pace")
