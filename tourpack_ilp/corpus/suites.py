"""The named parts of the corpus that a solver is run on."""

from tourpack_ilp import corpus
from tourpack_ilp.errors import InputError

SUITES = ("default", "quick", "full")

# Under the faults that they catch, which tests/corpus/test_suites.py plants.
_QUICK = (
    # No cycle, one cycle, vertices on no cycle, cycles that share an arc, and several strong components.
    *("exhaustive/n3.d6:1", "exhaustive/n3.d6:2", "exhaustive/n4.d6:2", "exhaustive/n4.d6:3", "exhaustive/n4.d6:4"),
    *("families/transitive.d6:1", "families/banded.d6:2", "families/chain.d6:3", "families/chain.d6:5"),
    # Short cycles alone, and a greedy choice.
    *("hard/needs-a-4-cycle.txt", "traps/long-cycles.d6:1", "traps/long-cycles.d6:6", "families/carousel.d6:1"),
    *("families/regular.d6:1", "families/blow-up.d6:1", "traps/greedy.d6:1", "traps/greedy.d6:6"),
    # ν taken for τ, or the LP bound for either.
    *("hard/nu-below-tau-1.txt", "hard/nu-below-tau-2.txt", "hard/tau-minus-nu-2.txt"),
    *("hard/lp-gap-10a.txt", "hard/lp-gap-13.txt", "hard/lp-gap-17.txt", "hard/lp-gap-22.txt"),
    # A kernel's rules.
    *("traps/rule-2.d6:1", "traps/rule-2.d6:3", "traps/rule-2.d6:6", "families/sparse.d6:5"),
    # A kernel's size, and a search that allows a cycle only one upset, or only two other arcs.
    *("traps/few-cycles.d6:1", "traps/two-upsets.d6", "traps/long-paths.d6:1"),
    # Arrays and bit masks that are too small.
    *("families/banded.d6:7", "families/sparse.d6:7", "families/chain.d6:6"),
    # A local search in place of an exact one.
    *("families/random.d6:8", "families/random.d6:10", "families/voters.d6:8"),
    *(f"deceptive/few-upsets.d6:{line}" for line in range(1, 14)),
)
# A strong local search for ν needs these to go wrong. For τ they would only time out a plain exact solver.
_QUICK_FOR_NU = ("deceptive/many-upsets.d6:7", "deceptive/many-upsets.d6:9", "deceptive/many-upsets.d6:10")


def check(suite: str) -> None:
    if suite not in SUITES:
        raise InputError(f"the suite is default, quick or full, not {suite!r}")


def members(suite: str, problem: str = "cycles") -> list[corpus.Entry]:
    """The entries that a suite draws on, smallest first. `largest` says how far up it goes unless told otherwise."""
    check(suite)
    quick = _QUICK if problem == "fas" else _QUICK + _QUICK_FOR_NU
    return [entry for entry in corpus.entries() if suite != "quick" or entry.graph.name in quick]


def largest(suite: str) -> int:
    return corpus.DEFAULT_MAX_N if suite == "default" else members(suite)[-1].graph.n
