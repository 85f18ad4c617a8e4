"""`tourpack solve`."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tourpack_ilp.cli.batch import Reader, read_within, results
from tourpack_ilp.cli.explain import explain
from tourpack_ilp.cli.options import AsJson, CertificateFile, Inputs, Jobs, Seed, StoreFolder, TimeLimit
from tourpack_ilp.cli.output import Exit, Status, say, say_json, shortened, warn
from tourpack_ilp.cli.picture import Picture
from tourpack_ilp.cli.reading import reads_input
from tourpack_ilp.cli.writing import Outputs
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline

if TYPE_CHECKING:
    from tourpack_ilp.graph import Graph
    from tourpack_ilp.results import Solution

_METHODS = "auto (the certified one), cp-sat, mip, dag-paths, colour-coding or sparse."
_EXPLAIN_SECONDS = 0.25  # for an explanation, even after a search that took all the time


@reads_input
def solve(
    inputs: Inputs,
    options: ReadOptions,
    k: Annotated[
        int | None, typer.Option("-k", metavar="K", help="Only ask: are there K cycles (or triangles)?")
    ] = None,
    triangles: Annotated[
        bool, typer.Option("--triangles", help="Find ν₃, the most arc-disjoint triangles. It may be less than ν.")
    ] = False,
    method: Annotated[str, typer.Option("--method", metavar="METHOD", help=_METHODS)] = "auto",
    no_shortcuts: Annotated[
        bool, typer.Option("--no-shortcuts", help="Go straight to the search of dag-paths or colour-coding.")
    ] = False,
    explained: Annotated[bool, typer.Option("--explain", help="Tell the run in the paper's steps.")] = False,
    certificate: CertificateFile = None,
    draw: Annotated[
        Path | None, typer.Option("--draw", metavar="FILE.svg", help="Draw the ranking and cycles of one instance.")
    ] = None,
    store: StoreFolder = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Find ν, the largest number of arc-disjoint cycles, with the cycles."""
    from tourpack_ilp import api
    from tourpack_ilp.store import Store

    method, k = api.method_named(method, triangles), api.checked_k(k)
    if (certificate or store) and method != "auto":
        raise InputError(f"--method {method} answers on its own word and makes no certificate: use --method auto")
    if triangles and explained:
        raise InputError("--explain follows the paper's steps for cycles of any length, so it cannot take --triangles")
    status = Status()
    outputs = Outputs(inputs, status)
    keep, picture = outputs.certificates(certificate), Picture(draw, outputs, status)
    search = partial(
        _solved,
        explained=explained,
        k=k,
        triangles=triangles,
        method=method,
        seed=seed,
        store=store and Store(store).folder,
        shortcuts=not no_shortcuts,
    )
    graphs = Reader(inputs, options, status)
    with outputs:
        instances, time_limit = read_within(graphs, time_limit)
        search = partial(search, time_limit=time_limit)
        for solution, steps in results(search, instances, "ν₃" if triangles else "ν", jobs, status):
            keep(solution.certificate)
            picture.offer(solution)
            if not as_json:
                graphs.introduce(solution.graph)
            _show(solution, steps, as_json)
            if not solution.is_settled:
                status.note(Exit.UNPROVED)
    status.exit()


def _solved(graph: Graph, *, explained: bool, time_limit: float, **options: Any) -> tuple[Solution, list[str]]:
    """The solution and its explanation, which has what the search left of the time limit."""
    from tourpack_ilp import api

    deadline = Deadline.after(time_limit)
    solution = api.solve(graph, time_limit=time_limit, **options)
    return solution, explain(solution, Deadline.after(max(deadline.remaining, _EXPLAIN_SECONDS))) if explained else []


def _show(solution: Solution, steps: list[str], as_json: bool) -> None:
    if as_json:
        say_json(solution.to_json())
        for step in steps:
            warn(step)
        return
    standing = "certified" if solution.certified else f"by {solution.method}, not certified"
    packed = "triangles" if solution.triangles else "cycles"
    answer = "" if solution.k is None else f"{solution.k} {packed}? {solution.answer}. "
    cycles = shortened([" → ".join((*cycle, cycle[0])) for cycle in solution.cycles], packed)
    headline = f"{solution.name}: {answer}{solution.symbol} = {solution.nu} ({standing}: {solution.detail})"
    say(headline, *(f"  {line}" for line in [*_advice(solution), *steps, *cycles]))


def _advice(solution: Solution) -> list[str]:
    """Whether to wait longer. A named method says in its `detail` what stopped it."""
    if solution.is_settled or not solution.certified:
        return []
    if solution.why_open:
        return [f"More time is unlikely to settle this: {solution.why_open}."]
    return ["The search was stopped before it settled this. A longer --time-limit may help."]
