"""`tourpack convert`."""

import sys
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Annotated

import typer

from tourpack_ilp.cli.options import Inputs
from tourpack_ilp.cli.output import Exit, Status, warn
from tourpack_ilp.cli.reading import instances, reads_input
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions, write
from tourpack_ilp.formats.files import check_target, write_atomically
from tourpack_ilp.formats.writers import ONE_A_LINE, WRITERS, writer_for, writer_named
from tourpack_ilp.graph import Graph

To = Annotated[
    str | None,
    typer.Option("--to", metavar="FORMAT", help=f"{', '.join(WRITERS)}. Default: by the output's name, else digraph6."),
]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here, not to standard output.")
]


class _Watched(Status):
    """Remembers bad input, after which no output file may be left to pass for complete."""

    is_bad = False

    def note(self, status: Exit) -> None:
        super().note(status)
        self.is_bad = True


@reads_input
def convert(inputs: Inputs, options: ReadOptions, to: To = None, output: Output = None) -> None:
    """Write instances in another format.

    digraph6 and gentourng hold any number of instances, but no labels. The other formats hold one.
    """
    output = None if output == Path("-") else output
    format = writer_named(to) if to else writer_for(output)
    if output:
        check_target(output, inputs)
    status = _Watched()
    graphs = (instance.graph for instance in instances(inputs, options, status, quiet=False, tell=warn))
    texts = _texts(graphs, format, status)
    if output:
        write_atomically(output, _all_or_nothing(texts, status, output), inputs)
    else:
        sys.stdout.buffer.writelines(text.encode() for text in texts)
        sys.stdout.buffer.flush()
    status.exit()


def _texts(graphs: Iterator[Graph], format: str, status: Status) -> Iterator[str]:
    first = list(islice(graphs, 2))
    if len(first) > 1 and format not in ONE_A_LINE:
        raise InputError(f"the input has several instances, and {format} holds one: use --to digraph6")
    for graph in chain(first, graphs):
        try:
            if format == "gentourng" and graph.n == 1 and len(first) > 1:
                raise InputError("one vertex is an empty line, which is lost among others: use digraph6", graph.name)
            yield write(graph, format)
        except InputError as error:
            status.error(error)


def _all_or_nothing(texts: Iterator[str], status: _Watched, output: Path) -> Iterator[str]:
    yield from texts
    if status.is_bad:
        raise InputError("not written, because some of the input is bad", str(output))
