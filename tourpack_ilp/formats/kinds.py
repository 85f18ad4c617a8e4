"""The names of the formats."""

# What no content marks is a grid of cells: a results table, a matrix or an edge list.
GRID = "grid"
STREAM = "stream"

FORMATS = (
    *("digraph6", "gentourng", "preflib", "results", "matrix"),
    *("edges", "pairs", "nm", "dimacs", "pace"),
    *("graphml", "gml", "json", "dot"),
)
ALIASES = {"d6": "digraph6", "bits": "gentourng", "edgelist": "edges", "edge-list": "edges", "matrix-csv": "matrix"}
ALIASES |= {"wmd": "preflib", "node-link": "json"}
CONTAINERS = ("csv", "tsv", "xlsx", "xls", "ods")  # each may hold several formats, so the content still decides
