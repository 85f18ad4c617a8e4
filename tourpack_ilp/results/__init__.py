"""Result records. The public ones speak in labels, and `to_json` gives the line that `--json` prints."""

from tourpack_ilp.results.base import Answer, Bounds, Finding, Json, Labelled, Record
from tourpack_ilp.results.checking import Audit, Check, CoinFlips, FasWitness, Scope
from tourpack_ilp.results.judgement import Judgement
from tourpack_ilp.results.packing import DecidedBy, Kernel, Outcome, Solution
from tourpack_ilp.results.ranking import Ranking
from tourpack_ilp.results.verification import Verification

__all__ = [
    "Answer",
    "Audit",
    "Bounds",
    "Check",
    "CoinFlips",
    "DecidedBy",
    "FasWitness",
    "Finding",
    "Json",
    "Judgement",
    "Kernel",
    "Labelled",
    "Outcome",
    "Ranking",
    "Record",
    "Scope",
    "Solution",
    "Verification",
]
