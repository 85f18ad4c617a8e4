"""Graphviz DOT, by its grammar: node lists, subgraphs, ports and default attributes.

The parser is ours because pydot refuses `a -> b, c` and takes 2 ms for each edge, and pygraphviz brings 100 MB of
libraries and gives no lines.
"""

from dataclasses import dataclass, field
from itertools import pairwise, product

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.dot_tokens import END, NAME, tokens
from tourpack_ilp.formats.graphs.network import UNDIRECTED, Edge, Network, labels_of
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.text.escapes import is_marked, unescape
from tourpack_ilp.formats.text.names import declared
from tourpack_ilp.formats.text.source import Source

_MOST_DEPTH = 100
_SPARE_EDGES = 10**6  # beyond one for each character, which only an edge between two large subgraphs can pass

Attributes = dict[str, str]


@dataclass
class _Subgraph:
    """`own` has the defaults for edges that were set in it, which hold again if it is opened again by its name."""

    members: dict[int, None] = field(default_factory=dict)
    own: Attributes = field(default_factory=dict)
    named: dict[str, "_Subgraph"] = field(default_factory=dict)


class _Parser:
    def __init__(self, text: str) -> None:
        self.index: dict[str, int] = {}
        self.nodes: list[tuple[int, Attributes]] = []
        self.edges: dict[object, Edge] = {}
        self._tokens, self._room, self._depth = tokens(text), len(text) + _SPARE_EDGES, 0
        self._kind, self._text, self._line = next(self._tokens)
        self._is_strict = self._skip("strict")
        if self._kind == "graph":
            raise InputError(UNDIRECTED)
        self._take("digraph", "DOT's `digraph {`")
        self._skip(NAME)
        self._body(_Subgraph(), {})
        self._skip(";")
        if self._kind in ("strict", "graph", "digraph"):
            raise InputError("a second graph: a DOT file must hold exactly one", line=self._line)
        if self._kind != END:
            raise self._unexpected("nothing after the closing brace")

    def _unexpected(self, wanted: str) -> InputError:
        found = "the end of the file" if self._kind == END else shown(self._text)
        return InputError(f"expected {wanted}, and found {found}", line=self._line)

    def _take(self, kind: str, wanted: str) -> str:
        if self._kind != kind:
            raise self._unexpected(wanted)
        text = self._text
        self._kind, self._text, self._line = next(self._tokens)
        return text

    def _skip(self, kind: str) -> bool:
        if is_there := self._kind == kind:
            self._kind, self._text, self._line = next(self._tokens)
        return is_there

    def _body(self, scope: _Subgraph, inherited: Attributes) -> None:
        self._take("{", "an opening brace")
        self._depth += 1
        if self._depth > _MOST_DEPTH:
            raise InputError(f"subgraphs are nested more than {_MOST_DEPTH} deep", line=self._line)
        defaults = inherited | scope.own
        while not self._skip("}"):
            if (kind := self._kind) in ("graph", "node", "edge"):
                self._skip(kind)
                if self._kind != "[":
                    raise self._unexpected(f"the attributes of `{kind}`, which as a name needs double quotes")
                attributes = self._attributes()
                if kind == "edge":
                    scope.own |= attributes
                    defaults = defaults | attributes
            else:
                self._statement(scope, defaults)
            if not self._skip(";"):
                self._skip(",")
        self._depth -= 1

    def _statement(self, scope: _Subgraph, defaults: Attributes) -> None:
        line, are_nodes = self._line, self._kind == NAME
        groups = [self._group(scope, defaults, may_assign=True)]
        while self._skip("->"):
            groups.append(self._group(scope, defaults))
        if self._kind == "--":
            raise InputError("an edge of a digraph is written ->, and this one has no direction", line=self._line)
        attributes = self._attributes()
        if len(groups) == 1 and are_nodes:
            for v in groups[0]:
                self.nodes[v][1].update(attributes)
        data = defaults | attributes if attributes else defaults
        for tails, heads in pairwise(groups):
            self._room -= len(tails) * len(heads)
            if self._room < 0:
                raise InputError(f"the subgraphs stand for more than {_SPARE_EDGES:,} edges", line=line)
            for u, v in product(tails, heads):
                # A strict graph has one edge for each pair, and any graph one for each key.
                key = (u, v) if self._is_strict else (u, v, data["key"]) if "key" in attributes else len(self.edges)
                known = self.edges.get(key)
                self.edges[key] = known._replace(data={**known.data, **attributes}) if known else Edge(u, v, line, data)

    def _group(
        self, scope: _Subgraph, defaults: Attributes, *, may_assign: bool = False
    ) -> dict[int, None] | list[int]:
        """One end of an edge: a subgraph, or nodes with commas between them."""
        if self._kind in ("subgraph", "{"):
            is_named = self._skip("subgraph") and self._kind == NAME
            inner = scope.named.setdefault(self._take(NAME, "a name"), _Subgraph()) if is_named else _Subgraph()
            self._body(inner, defaults)
            scope.members |= inner.members
            return inner.members
        line, name = self._line, self._take(NAME, "a node, an edge or the closing brace" if may_assign else "a node")
        if may_assign and self._skip("="):
            self._take(NAME, "a value")
            return []
        group = [self._node(scope, name, line)]
        while self._skip(","):
            line = self._line
            group.append(self._node(scope, self._take(NAME, "a node after the comma"), line))
        return group

    def _node(self, scope: _Subgraph, name: str, line: int) -> int:
        while self._skip(":"):
            self._take(NAME, "a port")
        if (v := self.index.get(name)) is None:
            v = self.index[name] = check_vertices(len(self.nodes) + 1, line) - 1
            self.nodes.append((line, {}))
        scope.members[v] = None
        return v

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._skip("["):
            while not self._skip("]"):
                name = self._take(NAME, "an attribute or the closing bracket")
                attributes[name] = self._take(NAME, "a value") if self._skip("=") else "true"
                if not self._skip(","):
                    self._skip(";")
        return attributes


def read(source: Source) -> Network:
    text = source.text()
    parser = _Parser(text)
    for edge in parser.edges.values():
        if edge.data.get("dir") in ("back", "both", "none"):
            raise InputError("an edge is drawn against its direction, or without one", line=edge.line)
        if "invis" in edge.data.get("style", ""):
            raise InputError(
                "an edge is invisible, so it may only serve the layout: remove it or its style", line=edge.line
            )
    names = labels_of({name: parser.nodes[v][1] for name, v in parser.index.items()})
    labels = map(unescape if is_marked(text, "dot") else str, names)
    entries = zip((line for line, _ in parser.nodes), labels, strict=True)
    return Network("DOT", declared(source, entries), list(parser.edges.values()), list(parser.index), any_weight=True)
