"""Node-link JSON, as networkx and D3 write it, through networkx."""

import json
import re
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.network import LINE, UNDIRECTED, parsed, parsing, with_lines
from tourpack_ilp.formats.records import NotAnInstanceError, Parsed, ReadOptions
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.text.source import Source

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"?|\{(\s*\})?')


def _load(source: Source) -> Any:
    text = source.text()
    if re.search(r'"format"\s*:\s*"tourpack-certificate"', text):
        raise NotAnInstanceError("a certificate, not an instance: `tourpack verify` checks it")
    if not re.search(r'"(nodes|links|edges)"\s*:', text):
        raise NotAnInstanceError('JSON, but not a node-link graph with "nodes" and "edges"')
    starts = (match for match in _TOKEN.finditer(text) if match[0] == "{")
    try:
        return json.loads(with_lines(text, starts, lambda _, line: f'"{LINE}":{line},'))
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg}", line=error.lineno) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None


def read(source: Source, options: ReadOptions) -> Parsed:
    import networkx as nx

    data = _load(source)
    keys = [key for key in ("edges", "links") if isinstance(data, dict) and isinstance(data.get(key), list)]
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
    return parsed(source, network, "node-link JSON", options.weight)
