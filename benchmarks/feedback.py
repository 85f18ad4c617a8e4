"""`fas` against igraph's exact method, on the files of the outside data that igraph finishes in 60 s."""

from collections.abc import Iterator
from multiprocessing import TimeoutError, get_context

from benchmarks.measure import DATA, NO_DATA, Row, outside_files, timed
from tourpack_ilp import Bounds, Graph, api, read

LIMIT = 60


def run() -> Iterator[Row]:
    work = "`fas` against igraph's exact method"
    if DATA is None:
        yield work, NO_DATA
        return
    api.warm_up()
    files = equal = 0
    ours = theirs = 0.0
    for path in outside_files():
        graph = read(path, ties="drop")
        ranking, seconds = timed(api.fas, graph, time_limit=LIMIT)
        try:
            with get_context("spawn").Pool(1) as pool:
                tau, its_seconds = pool.apply_async(_by_igraph, [graph]).get(LIMIT + 2)
        except TimeoutError:
            yield f"{path.name}, which igraph does not finish", f"τ = {ranking.tau} in {seconds:.1f} s"
            continue
        files, equal = files + 1, equal + (ranking.tau == Bounds(tau, tau))
        ours, theirs = ours + seconds, theirs + its_seconds
    yield work, f"equal on {equal} of {files} files; {ours:.1f} s against {theirs:.1f} s"


def _by_igraph(graph: Graph) -> tuple[int, float]:
    import igraph

    peer = igraph.Graph(n=graph.n, edges=list(graph.arcs()), directed=True)
    arcs, seconds = timed(peer.feedback_arc_set, method="ip")
    return len(arcs), seconds
