"""The verbs, each in a module. Whatever a search returns is checked here before anyone sees it.

The solvers are imported by the functions that need them, so that `verify` and `--help` start quickly.
"""

from tourpack_ilp.api.both import nu_and_tau, triangle_value, values
from tourpack_ilp.api.kernels import kernel
from tourpack_ilp.api.methods import method_named, run_method
from tourpack_ilp.api.proving import Proof, prove, quick_upsets
from tourpack_ilp.api.ranking import fas, in_units, number_in_units
from tourpack_ilp.api.solving import checked_k, solve
from tourpack_ilp.api.verifying import verify, verify_file
from tourpack_ilp.api.warming import warm_up
from tourpack_ilp.certificate import Goals

__all__ = [
    "Goals",
    "Proof",
    "checked_k",
    "fas",
    "in_units",
    "kernel",
    "method_named",
    "nu_and_tau",
    "number_in_units",
    "prove",
    "quick_upsets",
    "run_method",
    "solve",
    "triangle_value",
    "values",
    "verify",
    "verify_file",
    "warm_up",
]
