"""`tourpack fas`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tourpack_ilp.cli.batch import Reader, read_within, results
from tourpack_ilp.cli.options import AsJson, CertificateFile, Inputs, Jobs, Seed, StoreFolder, TimeLimit
from tourpack_ilp.cli.output import Exit, Status, say, say_json, warn
from tourpack_ilp.cli.picture import Picture
from tourpack_ilp.cli.ranking_csv import table_file
from tourpack_ilp.cli.ranking_text import ranking_lines
from tourpack_ilp.cli.reading import reads_input
from tourpack_ilp.cli.writing import Outputs
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT

if TYPE_CHECKING:
    from tourpack_ilp.graph import Graph

_WEIGHTED = "Minimise the games, votes or weight against the ranking, and not the number of pairs."


@reads_input
def fas(
    inputs: Inputs,
    options: ReadOptions,
    weighted: Annotated[bool, typer.Option("--weighted", help=_WEIGHTED)] = False,
    winners: Annotated[
        bool, typer.Option("--winners", help="Also prove who can come first, and whether one ranking alone is best.")
    ] = False,
    places: Annotated[
        bool, typer.Option("--places", help="Also prove each side's best and worst place over all best rankings.")
    ] = False,
    certificate: CertificateFile = None,
    csv: Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Also write the table as CSV.")] = None,
    draw: Annotated[
        Path | None, typer.Option("--draw", metavar="FILE.svg", help="Draw the ranking and upsets of one instance.")
    ] = None,
    store: StoreFolder = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Find τ, the size of a smallest feedback arc set, with a ranking."""
    from tourpack_ilp import api
    from tourpack_ilp.store import Store

    if weighted and options.ties == "order":
        warn("--ties order does not apply with --weighted: a level pair costs the same in either order.")
    status = Status()
    outputs = Outputs(inputs, status)
    keep, keep_rows = outputs.certificates(certificate), table_file(csv, outputs)
    picture = Picture(draw, outputs, status)
    graphs = Reader(inputs, replace(options, weighted=True, ties="drop") if weighted else options, status)
    search = partial(api.fas, weighted=weighted, winners=winners, places=places, store=store and Store(store).folder)
    has_pointed = weighted
    with outputs:
        instances, time_limit = read_within(graphs, time_limit)
        search = partial(search, time_limit=time_limit, seed=seed)
        for ranking in results(search, instances, "τ", jobs, status):
            keep(ranking.certificate)
            if ranking.certificate is None and (certificate or store):
                warn(f"{ranking.name}: no certificate is kept, since the checker was not run.")
            keep_rows(ranking)
            picture.offer(ranking)
            if as_json:
                say_json(ranking.to_json())
            else:
                graphs.introduce(ranking.graph)
                say(*ranking_lines(ranking))
            if not has_pointed and (what := _dropped_margins(ranking.graph)):
                has_pointed = True
                (warn if as_json else say)(f"Each pair counted once, whatever its margin: --weighted counts {what}.")
            if (
                not ranking.tau.exact
                or ranking.certificate is None
                or ranking.undecided
                or ranking.open_places
                or (winners and ranking.unique is None)
            ):
                status.note(Exit.UNPROVED)
    status.exit()


def _dropped_margins(graph: Graph) -> str:
    """What the graph's weights are, where they say more than its arcs."""
    weights = graph.weights
    if weights is None or weights.refusal or all(w == 1 and graph.has_arc(u, v) for u, v, w in weights.entries()):
        return ""
    return weights.what
