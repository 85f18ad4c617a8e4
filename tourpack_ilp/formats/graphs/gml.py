"""GML, through networkx."""

import re

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.network import UNDIRECTED, Network
from tourpack_ilp.formats.graphs.via_networkx import LINE, network_of, parsing, with_lines
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.text.source import Source

_TOKEN = re.compile(r'"[^"]*"|#.*|\b(graph|node|edge)\s*\[')


def read(source: Source) -> Network:
    import networkx as nx

    # networkx takes ASCII alone, and refuses a repeated edge without saying where unless the graph is a multigraph.
    text = source.text().replace("\xa0", " ").encode("ascii", "xmlcharrefreplace").decode()
    text = re.sub(r'("[^"]*")|\bmultigraph\s+\d', lambda match: match[1] or "", text)
    text = re.sub(r'("[^"]*")|\bkey(?=\s+["\d])', lambda match: match[1] or "key_", text)  # else it names the edge
    starts = [match for match in _TOKEN.finditer(text) if match[1]]
    check_vertices(sum(match[1] == "node" for match in starts))
    text = with_lines(text, starts, lambda match, line: " multigraph 1 " if match[1] == "graph" else f" {LINE} {line} ")
    with parsing("GML"):
        network = nx.parse_gml(text, label=None)
    if not network.is_directed():
        raise InputError(f"{UNDIRECTED}: a directed GML graph has the line `directed 1`")
    return network_of(source, network, "GML")
