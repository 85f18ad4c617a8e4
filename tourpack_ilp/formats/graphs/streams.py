"""Files with one instance a line, in digraph6 or gentourng bits, read in constant memory."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs import digraph6, gentourng
from tourpack_ilp.formats.records import Instance, ReadOptions
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.formats.ties import settle
from tourpack_ilp.graph import Graph
from tourpack_ilp.provenance import Reading

# Comments, and what gentourng says on standard error.
REMARKS = ("#", ">A ", ">Z ")


class EmptyInputError(InputError):
    """An input with no instance in it, and nothing else either."""


class Line(NamedTuple):
    """An instance that is not yet decoded, and so is cheap to send to a worker."""

    text: str
    format: str
    source: str
    number: int
    alone: bool
    ties: str
    weighted: bool = False
    digraph: bool = False

    def _decoded(self) -> Graph:
        name = self.source if self.alone else f"{self.source}:{self.number}"
        if self.format != "gentourng":
            return digraph6.decode(self.text, name, weighted=self.weighted, digraph=self.digraph)
        return gentourng.decode(self.text, name)

    def graph(self) -> Graph | InputError:
        """The graph of `read`, but sooner, since nothing is said of how a tournament was read."""
        with suppress(InputError):
            if (graph := self._decoded()).is_tournament or (self.digraph and self.ties == "drop"):
                return graph
        instance = self.read()
        return instance if isinstance(instance, InputError) else instance.graph

    def read(self) -> Instance | InputError:
        try:
            given = self._decoded()
            graph, how, level = settle(given, self.ties, digraph=self.digraph, may_be_digraph=True)
        except InputError as error:
            return InputError(error.cause, self.source, self.number)
        several = "" if self.alone else f", one instance a line; line {self.number} has"
        dialect = " in GAP's old dialect" if self.text[:1] == "+" else ""
        summary = f"read as {self.format}{dialect}{several or ':'} {how}"
        reading = Reading(self.format, summary, self.ties, level, (), "", _typed(self.format, self.ties, self.digraph))
        return Instance(graph.described(given.weights, reading), self.source, self.number, reading.summary)


@cache
def _typed(format: str, ties: str, digraph: bool) -> tuple[str, ...]:
    return tuple(ReadOptions(ties, format, digraph=digraph).typed())


def lines_of(source: Source, options: ReadOptions) -> Iterator[Line | InputError]:
    """Each line comes out once the next has been seen, since only then is it known whether it stands alone."""

    def line(text: str, number: int, alone: bool) -> Line:
        found = "gentourng" if text[:1] in "01" else "disparse6" if text[:1] == "." else "digraph6"
        return Line(
            text, options.format or found, source.name, number, alone, options.ties, options.weighted, options.digraph
        )

    held, held_at, before, ended, number = "", 0, "", True, 0
    for number, raw in enumerate(source.stream(), 1):
        text = raw.strip()
        if not text or text.startswith(REMARKS) or text == digraph6.HEADER:
            continue
        if held:
            yield line(held, held_at, False)
        before, held, held_at, ended = held, text, number, raw.endswith("\n")
    if not ended and len(held) < len(before) and held[0] in "01":
        yield InputError("the last line is short and has no line end: the file seems cut off", source.name, held_at)
    elif held:
        yield line(held, held_at, not before)
    elif source.head == "\n" and number == 1:
        yield line("", 1, True)
    else:
        raise EmptyInputError("the file is empty")
