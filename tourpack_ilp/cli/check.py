"""`tourpack check`."""

from __future__ import annotations

from dataclasses import replace
from enum import StrEnum
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Annotated

import typer

from tourpack_ilp.cli.batch import Reader, read_within, results
from tourpack_ilp.cli.options import AsJson, CertificateFile, Seed, StoreFolder, TimeLimit
from tourpack_ilp.cli.output import Exit, Status, say, say_json, shortened
from tourpack_ilp.cli.reading import reads_input
from tourpack_ilp.cli.writing import Outputs
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT

if TYPE_CHECKING:
    from tourpack_ilp.results import Judgement

_EXITS = {"optimal": Exit.DONE, "suboptimal": Exit.FAILED, "invalid": Exit.FAILED, "inconclusive": Exit.UNPROVED}
_SYMBOLS = {"cycles": "ν", "triangles": "ν₃", "fas": "τ"}
_SOLUTION = "A file with a cycle or an arc on each line, or with a ranking. - is standard input."
_PROBLEM = "What it solves. A ranking or a set of arcs needs fas."
_MOST_SHOWN = 200  # lines of a better solution


class Problem(StrEnum):
    CYCLES = "cycles"
    TRIANGLES = "triangles"
    FAS = "fas"


@reads_input
def check(
    instance: Annotated[str, typer.Argument(metavar="INSTANCE", help="A file with one graph, or FILE:LINE.")],
    solution: Annotated[str, typer.Argument(metavar="SOLUTION", help=_SOLUTION)],
    options: ReadOptions,
    problem: Annotated[Problem, typer.Option("--problem", help=_PROBLEM)] = Problem.CYCLES,
    weighted: Annotated[bool, typer.Option("--weighted", help="With fas: count the weight of the upsets.")] = False,
    one_based: Annotated[bool, typer.Option("--one-based", help="The solution numbers the vertices from 1.")] = False,
    certificate: CertificateFile = None,
    store: StoreFolder = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    """Judge a solution from elsewhere: is it valid, and is it optimal?"""
    from tourpack_ilp.harness.check import judged, require_problem
    from tourpack_ilp.harness.check.forms import of_text, read_text

    require_problem(problem.value, weighted)
    if instance == solution == "-":
        raise InputError("the instance and the solution cannot both be standard input")
    status = Status()
    outputs = Outputs([instance, solution], status)
    keep, text = outputs.certificates(certificate), read_text(solution)
    reader = Reader([instance], replace(options, weighted=True, ties="drop") if weighted else options, status)
    with outputs:
        found, time_limit = read_within(reader, time_limit)
        graphs = list(islice(found, 2))
        if len(graphs) > 1:
            raise InputError(f"holds several graphs: name one, such as {graphs[0].name}", instance)
        if graphs and not status.problem_count:
            search = partial(
                judged, problem=problem.value, weighted=weighted, one_based=one_based, seed=seed, store=store
            )
            search = partial(search, solution=of_text(text, graphs[0], problem.value), time_limit=time_limit)
            for judgement in results(search, graphs, _SYMBOLS[problem.value], 1, status):
                keep(judgement.certificate)
                status.note(_EXITS[judgement.verdict])
                if as_json:
                    say_json(judgement.to_json())
                else:
                    reader.introduce(judgement.graph)
                    say(*_lines(judgement, "stdin" if solution == "-" else solution))
        elif not status.problem_count:
            raise InputError("holds no graph", instance)
    status.exit()


def _lines(judgement: Judgement, name: str) -> list[str]:
    from tourpack_ilp.harness.check.forms import line_of

    where = f"line {judgement.line}: " if judgement.line else ""
    lines = [f"{name}: {judgement.verdict}: {where}{judgement.detail}"]
    if judgement.verdict == "inconclusive":
        lines.append("  We found nothing better, and no proof that there is none. A longer --time-limit may help.")
    if (better := judgement.better) is None:
        return lines
    if not better:
        return [*lines, "  The graph has no cycle, so no arc need go."]
    if ranking := [vertex for vertex in better if isinstance(vertex, str)]:
        return [*lines, "  A better ranking:", f"    {line_of(ranking)}"]
    rows = shortened(list(map(line_of, better)), "lines", _MOST_SHOWN)
    return [*lines, "  A better solution:", *(f"    {row}" for row in rows)]
