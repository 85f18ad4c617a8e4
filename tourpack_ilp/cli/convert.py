"""`tourpack convert`."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import Annotated

import typer

from tourpack_ilp.cli.options import Inputs
from tourpack_ilp.cli.output import Exit, Status, say_file, warn
from tourpack_ilp.cli.reading import instances, reads_input
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions, write
from tourpack_ilp.formats.files import Kind, check_target, write_atomically
from tourpack_ilp.formats.writers import ONE_A_LINE, WITH_WEIGHTS, WITHOUT_LOOPS, WRITERS, writer_for, writer_named
from tourpack_ilp.graph import Graph

To = Annotated[
    str | None,
    typer.Option("--to", metavar="FORMAT", help=f"{', '.join(WRITERS)}. Default: by the output's name, else digraph6."),
]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here, not to standard output.")
]
Weighted = Annotated[bool, typer.Option("--weighted", help="Keep the weights that `fas --weighted` uses.")]


class _Watched(Status):
    """Remembers bad input, after which no output file may be left to pass for complete."""

    is_bad = False

    def note(self, status: Exit) -> None:
        super().note(status)
        self.is_bad = True


@reads_input
def convert(
    inputs: Inputs, options: ReadOptions, to: To = None, output: Output = None, weighted: Weighted = False
) -> None:
    """Write instances in another format.

    digraph6 and gentourng hold any number of instances, but no labels. The other formats hold one.

    lolib and preflib always keep weights, and with --weighted so do all but digraph6, gentourng and pace. A pair may
    then have both its arcs, each with its games or votes.
    """
    output = None if output == Path("-") else output
    format = writer_named(to) if to else writer_for(output)
    if weighted and format not in WITH_WEIGHTS:
        raise InputError(f"{format} has no place for weights: choose --to from {', '.join(WITH_WEIGHTS)}")
    weighted = weighted or format in WITHOUT_LOOPS
    if weighted:
        options = replace(options, weighted=True, ties="drop")
    if output:
        check_target(output, inputs)
    status = _Watched()
    graphs = (instance.graph for instance in instances(inputs, options, status, quiet=False, tell=warn))
    texts = _texts(graphs, format, weighted, status)
    if output:
        write_atomically(output, _all_or_nothing(texts, status, output), inputs, kind=Kind.INSTANCE, tell=warn)
    else:
        say_file(texts)
    status.exit()


def _texts(graphs: Iterator[Graph], format: str, weighted: bool, status: Status) -> Iterator[str]:
    first = list(islice(graphs, 2))
    if len(first) > 1 and format not in ONE_A_LINE:
        raise InputError(f"the input has several instances, and {format} holds one: use --to digraph6")
    for graph in chain(first, graphs):
        try:
            if format == "gentourng" and graph.n == 1 and len(first) > 1:
                raise InputError("one vertex is an empty line, which is lost among others: use digraph6", graph.name)
            if not weighted and format in WITH_WEIGHTS and graph.weights and graph.weights.what == "arc weights":
                warn(f"{graph.name}: written without its weights. --weighted keeps them.")
            yield write(graph, format, weighted=weighted)
        except InputError as error:
            status.error(error)


def _all_or_nothing(texts: Iterator[str], status: _Watched, output: Path) -> Iterator[str]:
    yield from texts
    if status.is_bad:
        raise InputError("not written, because some of the input is bad", str(output))
