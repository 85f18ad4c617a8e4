"""Which of some instances a certificate is about. The graph decides, and the name only chooses among equal graphs."""

import os
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from tourpack_ilp.certificate import is_about
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Json


class Matcher:
    def __init__(self, graphs: list[Graph]) -> None:
        self.graphs = graphs
        self._taken: set[int] = set()
        self._by_name: defaultdict[str, list[int]] = defaultdict(list)
        self._by_file_name: defaultdict[str, list[int]] = defaultdict(list)
        self._by_labels: defaultdict[tuple[str, ...], list[int]] = defaultdict(list)
        for index, graph in enumerate(graphs):
            self._by_name[graph.name].append(index)
            self._by_file_name[os.path.basename(graph.name)].append(index)
            self._by_labels[graph.labels].append(index)

    def named(self, name: str) -> Graph | None:
        """The instance of this name, or else of its last part: a folder may have moved."""
        return next((self.graphs[index] for index in self._named(name)), None)

    def match(self, instance: Json) -> Graph | None:
        """The graph of a valid certificate's `instance`. Of several, one of its name, or else one not yet matched."""
        for search in (lambda: self._named(instance["name"]), lambda: self._candidates(instance)):
            for index in sorted(search(), key=self._taken.__contains__):
                if is_about(instance, self.graphs[index]):
                    self._taken.add(index)
                    return self.graphs[index]
        return None

    def _named(self, name: str) -> list[int]:
        return self._by_name.get(name) or self._by_file_name.get(os.path.basename(name), [])

    def _candidates(self, instance: Json) -> Iterator[int]:
        """Under the same labels, equal graphs have equal digraph6 lines. That spares a long stream a scan for each."""
        theirs = tuple(instance["labels"])
        for labels, indices in self._by_labels.items():
            if labels == theirs and "digraph6" in instance and len(indices) > 1:
                yield from self._by_line.get((labels, instance["digraph6"]), ())
            elif len(labels) == len(theirs):
                yield from indices

    @cached_property
    def _by_line(self) -> dict[tuple[tuple[str, ...], str], list[int]]:
        lines = defaultdict(list)
        for index, graph in enumerate(self.graphs):
            lines[graph.labels, graph.digraph6()].append(index)
        return lines
