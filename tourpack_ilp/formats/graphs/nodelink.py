"""Node-link JSON, as networkx and D3 write it, through networkx."""

from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.network import UNDIRECTED, Network
from tourpack_ilp.formats.graphs.via_networkx import LINE, network_of, parsing
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.text.source import Source


def read(source: Source, data: dict[str, Any]) -> Network:
    """Each object in `data` has its line under the key LINE."""
    import networkx as nx

    if isinstance(data.get("adjacency"), list):  # the successors of each node in turn
        with parsing("adjacency JSON"):
            lists = zip(data["nodes"], data["adjacency"], strict=True)
            arcs = [head | {"source": tail["id"], "target": head["id"]} for tail, heads in lists for head in heads]
            data = data | {"edges": arcs}
    keys = [key for key in ("edges", "links") if isinstance(data.get(key), list)]
    if len(keys) != 1 or not isinstance(nodes := data.get("nodes"), list):
        raise InputError('a node-link graph has a list "nodes" and one list "edges" or "links"')
    check_vertices(len(nodes))
    if "directed" not in data:
        source.note(None, 'the graph does not say "directed": each edge is read as an arc from source to target')
    elif data["directed"] not in (True, "true"):
        raise InputError(UNDIRECTED)
    with parsing("node-link JSON"):
        nodes = [{LINE: None} | (node if isinstance(node, dict) else {"id": node}) for node in nodes]
        edges = [edge | {"key": None} for edge in data[keys[0]]]  # networkx would merge two that share a key
        if all("id" not in node for node in nodes) and any(isinstance(edge["source"], str) for edge in edges):
            nodes = [node | {"id": node["name"]} for node in nodes]
        network = nx.node_link_graph(
            {"directed": True, "multigraph": True, "nodes": nodes, "edges": edges}, edges="edges"
        )
    if len(network) < len(nodes):
        raise InputError("two nodes have the same id")
    return network_of(source, network, "node-link JSON")
