"""From what a reader found to an instance."""

from tourpack_ilp.formats.records import Instance, Parsed, ReadOptions
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.formats.ties import settle
from tourpack_ilp.graph import Graph
from tourpack_ilp.provenance import Reading


def instance_of(source: Source, parsed: Parsed, format: str, options: ReadOptions) -> Instance:
    source.stop_at_faults()
    graph, how, level = settle(Graph(tuple(parsed.out), tuple(parsed.labels), source.name), options.ties)
    reading = Reading(parsed.format or format, f"read as {parsed.how}, {how}", options.ties, level, source.report())
    return Instance(graph.described(parsed.weights, reading), source.name, None, reading.summary, reading.notes)
