"""GraphML, through networkx."""

from itertools import count
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.network import Network
from tourpack_ilp.formats.graphs.via_networkx import LINE, network_of, parsing
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.text.escapes import is_marked, unescape
from tourpack_ilp.formats.text.source import Source

_GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"


class _Tree:
    """Parses the XML without entities, and gives each node and edge its line as data."""

    def __init__(self) -> None:
        self._builder, self._parser = TreeBuilder(), expat.ParserCreate(namespace_separator="}")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = lambda name: self._builder.end(self._tag(name))
        self._parser.CharacterDataHandler = self._builder.data
        self._parser.EntityDeclHandler = self._refuse_entity
        self._nodes: set[str] = set()
        self._graphs = 0
        self._edges = count()

    def parse(self, text: str) -> Element:
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            raise InputError(f"not valid XML: {expat.ErrorString(error.code)}", line=error.lineno) from None
        return self._builder.close()

    def _refuse_entity(self, *_: Any) -> None:
        raise InputError("XML entity declarations are not read", line=self._parser.CurrentLineNumber)

    @staticmethod
    def _tag(name: str) -> str:
        return "{" + name if "}" in name else _GRAPHML + name

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag, line = self._tag(name).removeprefix(_GRAPHML), self._parser.CurrentLineNumber
        self._graphs += tag == "graph"
        if self._graphs > 1:
            raise InputError("a second graph: a GraphML file must hold exactly one", line=line)
        if tag in ("hyperedge", "locator"):
            raise InputError(f"a {tag} is not read: each arc must be an edge in this file", line=line)
        for needed in {"node": ("id",), "edge": ("source", "target")}.get(tag, ()):
            if needed not in attributes:
                raise InputError(f"this {tag} has no {needed}", line=line)
        if tag == "node":
            if attributes["id"] in self._nodes:
                raise InputError(f"two nodes have the id {shown(attributes['id'])}", line=line)
            self._nodes.add(attributes["id"])
            check_vertices(len(self._nodes), line)
        if tag == "edge":
            attributes["id"] = str(next(self._edges))  # networkx would merge two that share an id, or else a `key`
            if attributes.get("directed") in ("0", "1"):  # XML Schema's other spelling of a boolean
                attributes["directed"] = "true" if attributes["directed"] == "1" else "false"
        self._builder.start(self._tag(name), attributes)
        if tag in ("node", "edge"):
            self._builder.start(f"{_GRAPHML}data", {"key": LINE})
            self._builder.data(str(line))
            self._builder.end(f"{_GRAPHML}data")


def _take_defaults(root: Element) -> dict[str, dict[str, str]]:
    """The default of each attribute of nodes and of edges. networkx would leave them unused."""
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    for key in root.findall(f"{_GRAPHML}key"):
        name = key.attrib.setdefault("attr.name", key.get("id", ""))
        for default in key.findall(f"{_GRAPHML}default"):
            key.remove(default)
            for kind, values in defaults.items():
                if key.get("for", "all") in (kind, "all") and (text := (default.text or "").strip()):
                    values[name] = text
    return defaults


def read(source: Source) -> Network:
    from networkx.readwrite.graphml import GraphMLReader

    root = _Tree().parse(source.text().lstrip())
    graph = root.find(f"{_GRAPHML}graph")
    if graph is None:
        raise InputError("the GraphML file holds no graph")
    if (edges := graph.findall(f"{_GRAPHML}edge")) and all(edge.get("directed") == "true" for edge in edges):
        graph.set("edgedefault", "directed")
    defaults = _take_defaults(root)
    root.append(Element(f"{_GRAPHML}key", {"id": LINE, "for": "all", "attr.name": LINE, "attr.type": "int"}))
    with parsing("GraphML"):
        reader = GraphMLReader(force_multigraph=True)
        network = reader.make_graph(graph, *reader.find_graphml_keys(root))
    for kind, entries in (("node", network.nodes(data=True)), ("edge", network.edges(data=True))):
        for *_, data in entries if defaults[kind] else ():
            data.update(defaults[kind] | data)
    return network_of(source, network, "GraphML", unescape if is_marked(source.head, "graphml") else str)
