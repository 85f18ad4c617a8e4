"""`solve`, `fas` and `verify`. Whatever a search returns is checked here before anyone sees it."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from tourpack_ilp import checker
from tourpack_ilp.certificate import Evidence, judge, load
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.formats import read
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline
from tourpack_ilp.results import Bounds, DecidedBy, Json, Outcome, Ranking, Solution, Verification
from tourpack_ilp.words import counted

if TYPE_CHECKING:
    from tourpack_ilp.exact.engine import Engine

METHODS = ("auto", "cp-sat", "mip", "dag-paths", "colour-coding")
PAPER_METHODS = METHODS[3:]


def warm_up() -> None:
    from tourpack_ilp.exact import engine

    engine.warm_up()


def method_named(name: str) -> str:
    method = "colour-coding" if name == "color-coding" else name
    if method not in METHODS:
        raise InputError(f"there is no method {name!r}: choose from {', '.join(METHODS)}")
    return method


def checked_k(k: int | None) -> int | None:
    try:
        if k is None or operator.index(k) >= 0:
            return None if k is None else int(k)
    except TypeError:
        pass
    raise InputError(f"k must be a whole number, 0 or more, not {k!r}")


def start(graph: Graph, time_limit: float, seed: int) -> tuple[Engine, Deadline]:
    """The engine after its cheap proof, and a deadline that leaves out the loading of compiled code."""
    from tourpack_ilp.exact import engine

    engine.warm_up()
    deadline = Deadline.after(time_limit)
    return engine.Engine(graph, seed, deadline), deadline


def solve(
    graph: Any,
    k: int | None = None,
    *,
    method: str = "auto",
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    shortcuts: bool = True,
    progress: Callable[[Bounds], None] | None = None,
) -> Solution:
    """The largest number ν of arc-disjoint cycles or, with `k`, whether there are k of them.

    `graph` is a `Graph`, a `networkx.DiGraph` or a numpy matrix. At the time limit the result is an interval.
    Only the method "auto" is certified, and only it calls `progress` as the bounds close. `shortcuts=False` sends the
    instance straight to the search of "dag-paths" or "colour-coding".

    >>> solve(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])).nu
    Bounds(lower=1, upper=1)
    """
    graph, k, method = as_graph(graph), checked_k(k), method_named(method)
    if method != "auto":
        outcome = run_method(method, graph, k, time_limit, seed, shortcuts=shortcuts)
        decided_by = None if k is None or outcome.nu.reaches(k) == "unknown" else outcome.decided_by
        cycles = tuple(map(graph.named, outcome.cycles))
        return Solution(graph, outcome.nu, cycles, False, method, outcome.detail, k, decided_by)
    engine, deadline = start(graph, time_limit, seed)
    engine.pack(deadline, k, progress)
    evidence = engine.evidence(nu=True, tau=False)
    return _solution(graph, evidence, _accepted(graph, evidence), k, engine.searched)


def run_method(
    method: str,
    graph: Graph,
    k: int | None,
    time_limit: float,
    seed: int,
    *,
    shortcuts: bool = True,
    quick: bool = False,
) -> Outcome:
    """What a named method says, with its cycles checked. Its upper bound is its own word."""
    if method in PAPER_METHODS:
        from tourpack_ilp.paper import methods

        outcome = methods.run(method, graph, k, Deadline.after(time_limit), seed, shortcuts)
    else:
        warm_up()
        if method == "cp-sat":
            from tourpack_ilp.exact.cpsat import solve as solve_model
        else:
            from tourpack_ilp.exact.mip import solve as solve_model
        outcome = solve_model(graph, k, Deadline.after(time_limit), seed, quick=quick)
    if not graph.is_packing(outcome.cycles):
        raise SolverError(f"{method} returned cycles that are not arc-disjoint cycles of {graph.name}")
    return outcome


def fas(
    graph: Any,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Callable[[Bounds], None] | None = None,
) -> Ranking:
    """The size τ of a smallest feedback arc set, with a ranking that has that many upsets.

    `certified` is false where the lower bound rests on the subset recurrence or on a solver. The certificate then
    claims the weaker bound that the checker can confirm.

    >>> fas(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])).tau
    Bounds(lower=1, upper=1)
    """
    graph = as_graph(graph)
    engine, deadline = start(graph, time_limit, seed)
    engine.rank(deadline, watcher=progress)
    evidence = engine.evidence(nu=False, tau=True)
    return _ranking(graph, engine, evidence, _accepted(graph, evidence))


def nu_and_tau(graph: Graph, *, time_limit: float = DEFAULT_TIME_LIMIT, seed: int = 0) -> tuple[Solution, Ranking]:
    """`solve` and `fas` in one search, with one certificate."""
    engine, evidence = _both(graph, time_limit, seed)
    certificate = _accepted(graph, evidence)
    return _solution(graph, evidence, certificate), _ranking(graph, engine, evidence, certificate)


def values(graph: Graph, *, time_limit: float, seed: int) -> tuple[Bounds, Bounds, bool]:
    """ν as the checker accepted it, τ, and whether it accepted that too: `nu_and_tau` without the witnesses."""
    from tourpack_ilp.exact.engine import cheap_evidence

    if evidence := cheap_evidence(graph, seed):
        tau = evidence.tau
    else:
        engine, evidence = _both(graph, time_limit, seed)
        tau = engine.tau
    _accepted(graph, evidence)
    assert evidence.nu is not None and tau is not None
    return evidence.nu, tau, tau == evidence.tau


def _both(graph: Graph, time_limit: float, seed: int) -> tuple[Engine, Evidence]:
    engine, deadline = start(graph, time_limit, seed)
    engine.pack(deadline.share(0.7))
    engine.rank(deadline)
    engine.pack(deadline)
    return engine, engine.evidence(nu=True, tau=True)


def _accepted(graph: Graph, evidence: Evidence) -> Json:
    certificate = evidence.certificate(graph)
    try:
        checker.check(certificate)
    except checker.Invalid as reason:
        raise SolverError(f"{graph.name}: the checker rejected the search's proof: {reason}") from None
    return certificate


def _solution(
    graph: Graph, evidence: Evidence, certificate: Json, k: int | None = None, searched: bool = False
) -> Solution:
    nu = evidence.nu
    assert nu is not None
    decided_by: DecidedBy | None = None
    if k is not None and nu.reaches(k) == "yes":
        decided_by = "search" if searched or sum(len(cycle) == 3 for cycle in evidence.cycles) < k else "triangles"
    elif k is not None and nu.reaches(k) == "no":
        decided_by = "search" if searched or evidence.parts else "fas"
    cycles, order = tuple(map(graph.named, evidence.cycles)), graph.named(evidence.order)
    return Solution(graph, nu, cycles, True, "auto", evidence.reason(), k, decided_by, order, certificate)


def _ranking(graph: Graph, engine: Engine, evidence: Evidence, certificate: Json) -> Ranking:
    tau, arcs = engine.tau, tuple(map(graph.named, graph.back_arcs(evidence.order)))
    return Ranking(
        graph, tau, graph.named(evidence.order), arcs, tau == evidence.tau, _tau_reason(engine, evidence), certificate
    )


def _tau_reason(engine: Engine, evidence: Evidence) -> str:
    """Why no ranking has fewer upsets than the lower bound on τ."""
    if engine.tau != evidence.tau:
        return f"the lower bound is the word of {' and '.join(engine.tau_sources)}; the checker confirms {evidence.tau}"
    if evidence.fractional:
        return f"it takes {counted(engine.tau.lower, 'arc')} to meet a fractional packing of cycles"
    return f"it takes {counted(engine.tau.lower, 'arc')} to meet as many arc-disjoint cycles"


def verify(certificate: Any, instance: Any = None) -> Verification:
    """Run the checker on a certificate: a dict, or the path of a file that holds one.

    With `instance`, a graph or the path of one, the certificate must also be about that graph.
    """
    if isinstance(instance, str | os.PathLike):
        instance = read(instance, ties="drop")
    graphs = None if instance is None else [as_graph(instance)]
    if not isinstance(certificate, str | os.PathLike):
        return judge(certificate, graphs[0] if graphs else None)
    verdicts = list(verify_file(certificate, graphs))
    if len(verdicts) > 1 and all(verdicts):
        return Verification(True, f"all {len(verdicts)} certificates hold")
    return next((verdict for verdict in verdicts if not verdict), verdicts[0])


def verify_file(path: str | os.PathLike[str], graphs: list[Graph] | None = None) -> Iterator[Verification]:
    """A verdict on each certificate of a file. They must match `graphs` one for one, in order."""
    count = 0
    try:
        for count, certificate in enumerate(load(path), 1):
            if graphs is not None and count > len(graphs):
                raise checker.Invalid(f"there are more certificates than the {len(graphs)} instances")
            yield judge(certificate, None if graphs is None else graphs[count - 1])
        checker.require(count >= len(graphs or ()), "there are fewer certificates than instances")
    except checker.Invalid as reason:
        yield Verification(False, str(reason))
