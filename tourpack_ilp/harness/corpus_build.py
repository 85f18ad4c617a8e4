"""Rebuild the corpus: `python -m tourpack_ilp.harness.corpus_build [FOLDER]`."""

import sys
from functools import partial
from pathlib import Path

from tourpack_ilp import api, corpus
from tourpack_ilp.corpus.build import rebuild

if __name__ == "__main__":
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else corpus.root()
    rebuild(root, api.nu_and_tau, partial(api.solve, triangles=True))
