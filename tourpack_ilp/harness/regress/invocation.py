"""How to run the same solver under the same rules again: as a command line, or for a function as a call."""

import shlex
from pathlib import Path

from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.solvers import PROTOCOL, Command
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT

DEFAULT_FOLDER = Path("tourpack-failures")


def invocation(
    judge: Judge, failures: Path | None, instance: Path | None = None, level_pairs: bool = False, **more: object
) -> str:
    """`more` are further options, by their names in Python. `level_pairs` if the instance is read with them dropped."""
    settings = {
        "problem": judge.problem != "cycles" and judge.problem,
        "weighted": judge.weighted,
        "triangles": judge.triangles,
        "heuristic": judge.heuristic,
        "solver_format": judge.format != PROTOCOL and judge.format,
        "one_based": judge.solver.first == 1,
        "anytime": isinstance(judge.solver, Command) and judge.solver.anytime,
        "time_limit": judge.time_limit != DEFAULT_TIME_LIMIT and judge.time_limit,
        "seed": judge.seed,
        **more,
    }
    settings = {key: value for key, value in settings.items() if value}
    if judge.max_gap is not None:
        settings["max_gap"] = judge.max_gap
    if not isinstance(judge.solver, Command):
        source = f"tourpack_ilp.read({str(instance)!r}, ties='drop')" if level_pairs else repr(str(instance))
        arguments = ["solver", *[source] * bool(instance), *(f"{key}={value!r}" for key, value in settings.items())]
        return f"tourpack_ilp.regress({', '.join(arguments)})"
    words = ["tourpack", "regress", "--solver", shlex.join(judge.solver.words)]
    for key, value in settings.items():
        words += ["--" + key.replace("_", "-"), *([] if value is True else [str(value)])]
    if level_pairs:
        words += ["--ties", "drop"]
    if failures and failures != DEFAULT_FOLDER:
        words += ["--failures", _word(failures)]
    return shlex.join([*words, *([_word(instance)] if instance else [])])


def _word(path: Path) -> str:
    """A path that cannot be taken for an option."""
    return f"./{path}" if str(path).startswith("-") else str(path)
