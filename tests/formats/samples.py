"""One small tournament, and helpers that read a text and give its arcs by label."""

import re
import shlex

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import Instance, ReadOptions, read_inputs
from tourpack_ilp.formats.records import keywords_of

GAMES = [
    ("Ajax", "Köln"),
    ("Köln", "Man Utd"),
    ("Man Utd", "Ajax"),
    ("Ajax", "007"),
    ("007", "Köln"),
    ("Man Utd", "007"),
]
ARCS = set(GAMES)


def arcs_of(graph):
    return {(graph.labels[u], graph.labels[v]) for u, v in graph.arcs()}


def pairs(text):
    """`"ab bc"` as a set of arcs."""
    return {tuple(pair) for pair in text.split()}


def table(header, row, flipped=None):
    """GAMES as a table. `row` has {w} and {l}; every second game uses `flipped`, where given."""
    rows = [
        (flipped if flipped and i % 2 else row).format(w=won, l=lost, i=i + 1) for i, (won, lost) in enumerate(GAMES)
    ]
    return "\n".join([header] * bool(header) + rows) + "\n"


class Reader:
    def __init__(self, folder):
        self.folder = folder

    def items(self, content, name="input.txt", **options):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_inputs([path], ReadOptions(**{"ties": "drop"} | options)))

    def instance(self, content, name="input.txt", **options):
        (item,) = self.items(content, name, **options)
        assert isinstance(item, Instance), str(item)
        self.assert_repeats(item, weighted=options.get("weighted", False))
        return item

    def assert_repeats(self, item, *, weighted):
        """The options of a reading give the same graph again."""
        options = ReadOptions(weighted=weighted).plus(shlex.join(item.graph.reading.options))
        (again,) = read_inputs([item.source], options)
        assert isinstance(again, Instance), f"{item.graph.reading.options}: {again}"
        assert (again.graph, again.graph.labels) == (item.graph, item.graph.labels)

    def arcs(self, content, name="input.txt", **options):
        return arcs_of(self.instance(content, name, **options).graph)

    def notes(self, content, name="input.txt", **options):
        return "\n".join(self.instance(content, name, **options).notes)

    def error(self, content, name="input.txt", **options):
        (item,) = self.items(content, name, **options)
        assert isinstance(item, InputError), item.how
        assert str(item).startswith(str(self.folder / name))
        return str(item)

    def answers(self, content, name="input.txt", **options):
        """The arcs that a file gives at once, or by each way through the options that its messages offer."""
        (item,) = self.items(content, name, **options)
        if isinstance(item, Instance):
            return [arcs_of(item.graph)]
        offers = offered(str(item))
        assert not any(offer.items() <= options.items() for offer in offers), f"asked again: {item}"
        assert offers or not options, f"{options} was offered, but: {item}"
        return [arcs for offer in offers for arcs in self.answers(content, name, **options | offer)]


def offered(message):
    """The options at the end of each line that offers some, as keywords. --digraph is left out."""
    offers = map(keywords_of, dict.fromkeys(re.findall(r"(?m)^  .*: (--\w.*)$", message)))
    return [offer for offer in offers if "digraph" not in offer]
