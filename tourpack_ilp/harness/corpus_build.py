"""Rebuild the corpus: `python -m tourpack_ilp.harness.corpus_build [--cores] [FOLDER]`.

With `--cores` it makes a new stock of cores for the hunt instead, which takes about 20 minutes.
"""

import sys
from functools import partial
from pathlib import Path

from tourpack_ilp import api, corpus
from tourpack_ilp.corpus.build import rebuild
from tourpack_ilp.formats.files import write_atomically
from tourpack_ilp.harness.regress.hunt import cores

if __name__ == "__main__":
    root = next((Path(word) for word in sys.argv[1:] if word != "--cores"), corpus.root())
    if "--cores" in sys.argv:
        (root / corpus.CORES).mkdir(parents=True, exist_ok=True)
        write_atomically(root / cores.STOCK, cores.stock_lines())
    else:
        rebuild(root, api.nu_and_tau, partial(api.solve, triangles=True), partial(api.fas, weighted=True))
