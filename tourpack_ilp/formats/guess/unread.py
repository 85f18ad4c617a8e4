"""Formats that are known but not read. Each is refused by its name, with what to do."""

import re

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.network import UNDIRECTED
from tourpack_ilp.formats.records import NotAnInstanceError
from tourpack_ilp.formats.text.source import Source

_AS_CSV = "which tourpack does not read: save the table as CSV"
_AS_GRAPHML = "which tourpack does not read: save the graph as GraphML or as an edge list"
_BINARY = {
    b"\xfd7zXZ": "compressed with xz: unpack it, or use gzip",
    b"BZh91AY": "compressed with bzip2: unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it, or use gzip",
    b"PAR1\x15": f"a Parquet file, {_AS_CSV}",
}
# These are as often something else that lies in a folder, and are passed over there.
_OTHER_BINARY = {
    b"SQLite format 3\0": f"an SQLite database, {_AS_CSV}",
    b"ARROW1\0": f"an Arrow or Feather file, {_AS_CSV}",
    b"\x89HDF\r\n": f"an HDF5 file, {_AS_CSV}",
    b"MATLAB 5.0 MAT": f"a MATLAB file, {_AS_CSV}",
    b"<stata_dta>": f"a Stata file, {_AS_CSV}",
    b"$FL2@(#)": f"an SPSS file, {_AS_CSV}",
    **dict.fromkeys((b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"), f"an R data file, {_AS_CSV}"),
    **dict.fromkeys((b"\x80\x04\x95", b"\x80\x05\x95"), f"a Python pickle, {_AS_CSV}"),
    b"%PDF-": f"a PDF file, {_AS_CSV}",
}
_TEXT = {
    r"(?m)^001 [ \d]{4} .{38,}$": "FIDE's tournament report (TRF), which tourpack does not read: export PGN or CSV",
    r"\A>>(graph|sparse)6<<": "graph6 and sparse6 hold undirected graphs: use digraph6 (gentourng -z)",
    r"\A%[ \t]*sym\b|(?im:^[#%][ \t]*undirected\b)": f"by its header {UNDIRECTED}",
    r"\A%[ \t]*bip\b": "the header says that the network links two kinds of vertices, so it is not who beat whom",
    r"(?m)^LEDA\.GRAPH$": f"LEDA's graph format, {_AS_GRAPHML}",
    r"(?m)^nodedef> ?name": f"GDF, {_AS_GRAPHML}",
    r"(?im)^@relation\s": f"Weka's ARFF, {_AS_CSV}",
}
_OTHER_TEXT = {
    r"\A\s*(<\?xml[^>]*>\s*)?<gexf\b": f"GEXF, {_AS_GRAPHML}",
    r"\A\s*<(\?xml|!DOCTYPE|!doctype|html|svg|table)": "markup, but not GraphML",
}


def refuse_binary(source: Source) -> None:
    for refusal, causes in ((InputError, _BINARY), (NotAnInstanceError, _OTHER_BINARY)):
        for magic, cause in causes.items():
            if source.magic.startswith(magic):
                raise refusal(cause)


def refuse_text(source: Source) -> None:
    head = ">>graph6<<" if source.suffix in (".g6", ".s6") else source.head
    for refusal, causes in ((InputError, _TEXT), (NotAnInstanceError, _OTHER_TEXT)):
        for mark, cause in causes.items():
            if source.suffix != ".graphml" and re.search(mark, head):
                raise refusal(cause)
