"""`tourpack fas`."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from tourpack_ilp.cli.batch import Reader, certificate_file, results
from tourpack_ilp.cli.options import AsJson, CertificateFile, Inputs, Jobs, Seed, TimeLimit
from tourpack_ilp.cli.output import Exit, Status, say, say_json, shortened
from tourpack_ilp.cli.reading import reads_input
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT

if TYPE_CHECKING:
    from tourpack_ilp.results import Ranking


@reads_input
def fas(
    inputs: Inputs,
    options: ReadOptions,
    certificate: CertificateFile = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Find τ, the size of a smallest feedback arc set, with a ranking."""
    from tourpack_ilp import api

    status = Status()
    graphs = Reader(inputs, options, status)
    with certificate_file(certificate, inputs) as keep:
        for ranking in results(partial(api.fas, time_limit=time_limit, seed=seed), graphs, "τ", jobs, status):
            keep(ranking.certificate)
            if as_json:
                say_json(ranking.to_json())
            else:
                graphs.introduce(ranking.graph)
                say(*_lines(ranking))
            if not ranking.tau.exact:
                status.note(Exit.UNPROVED)
    status.exit()


def _lines(ranking: Ranking) -> list[str]:
    standing = "certified" if ranking.certified else "not certified"
    upsets = shortened([" → ".join(arc) for arc in ranking.arcs], "upsets")
    return [
        f"{ranking.name}: τ = {ranking.tau} ({standing}: {ranking.detail})",
        f"  ranking: {', '.join(ranking.order)}",
        f"  upsets: {', '.join(upsets) or 'none'}",
    ]
