"""The names of the formats."""

# What no content marks is a grid of cells: a results table, a matrix, an edge list or a table of lists.
GRID = "grid"
STREAM = "stream"

LISTS = ("choices", "ranks", "scores")
MATRICES = ("matrix", "pivot", "lolib")
ARC_LISTS = ("pairs", "nm", "adjlist", "multiline-adjlist")

FORMATS = (
    *("digraph6", "disparse6", "gentourng", "preflib", "abif", "blt", *LISTS),
    *("results", "pgn", "matrix", "pivot", "lolib", "mtx", "npy"),
    *("edges", "pairs", "nm", "adjlist", "multiline-adjlist", "dimacs", "pace"),
    *("graphml", "gml", "json", "dot", "pajek", "dl", "tgf"),
)
ALIASES = {
    "d6": "digraph6",
    "ds6": "disparse6",
    "bits": "gentourng",
    "edgelist": "edges",
    "edge-list": "edges",
    "matrix-csv": "matrix",
}
ALIASES |= {"wmd": "preflib", "node-link": "json", "jsonl": "json", "ndjson": "json", "net": "pajek"}
CONTAINERS = ("csv", "tsv", "xlsx", "xls", "ods")  # each may hold several formats, so the content still decides
