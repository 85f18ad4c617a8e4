"""`make mutation`: how many small faults in paper/ and opinions/ does the audit of the corpus catch?

cosmic-ray makes the mutants. Its own runner would start a whole audit for each, so this one forks instead: the engine
answers once, and a mutant meets only the checks that run its line, cheapest first, until one fails.
"""

import argparse
import ast
import importlib
import importlib.util
import multiprocessing
import os
import random
import signal
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from types import FrameType
from typing import Any

from tourpack_ilp import Audit, Bounds, Check, Graph, api, audit, read_all
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline

PACKAGE = Path(__file__).resolve().parent.parent / "tourpack_ilp"
FOLDERS = ("paper", "opinions")

# cosmic-ray would put each operator in place of each other, and most of those mutants just crash. These are slips.
_SLIPS = {
    "ReplaceBinaryOperator": "Add_Sub Sub_Add Mul_Add FloorDiv_Mul Div_Mul BitOr_BitAnd BitAnd_BitOr BitXor_BitOr",
    "ReplaceComparisonOperator": "Lt_LtE LtE_Lt Gt_GtE GtE_Gt Eq_NotEq NotEq_Eq Is_IsNot IsNot_Is",
    "ReplaceUnaryOperator": "Delete_Not Delete_Invert Delete_USub",
}
_OPERATORS = (
    *(f"{kind}_{slip}" for kind, slips in _SLIPS.items() for slip in slips.split()),
    *("AddNot", "NumberReplacer", "ZeroIterationForLoop", "ReplaceBreakWithContinue", "ReplaceContinueWithBreak"),
    *("ReplaceTrueWithFalse", "ReplaceFalseWithTrue", "ReplaceAndWithOr", "ReplaceOrWithAnd"),
)
_OF_THE_ENGINE = ("certificate", "nu-at-most-tau", "triangle-bounds")  # these checks run no mutant
_RELOADED = tuple(f"tourpack_ilp.{name}" for name in (*FOLDERS, "harness.audit"))
_SLOWER, _SPARE_SECONDS = 3, 1.0  # a check that takes more CPU time than this against its traced run is stopped

Line = tuple[Path, int]


@dataclass(frozen=True)
class Mutant:
    path: Path
    line: int
    operator: str
    occurrence: int

    def source(self) -> str:
        operator = importlib.import_module("cosmic_ray.plugins").get_operator(f"core/{self.operator}")
        mutate = importlib.import_module("cosmic_ray.mutating").mutate_code
        return str(mutate(self.path.read_text(encoding="utf-8"), operator(), self.occurrence))

    def compiles(self) -> bool:
        with suppress(SyntaxError):
            return bool(ast.parse(self.source()))
        return False


@dataclass(frozen=True)
class Unit:
    """One check on one instance, as it went on the true code."""

    instance: int
    check: Check
    seconds: float
    lines: frozenset[Line]


def mutants(path: Path) -> Iterator[Mutant]:
    """Those within the bodies of functions, but for the text of messages. What stands outside is tuning and types."""
    trees, plugins = importlib.import_module("cosmic_ray.ast"), importlib.import_module("cosmic_ray.plugins")
    parsed = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    bodies = [(f.body[0].lineno, f.end_lineno or 0) for f in parsed if isinstance(f, ast.FunctionDef)]
    nodes = list(trees.ast_nodes(trees.get_ast_from_path(path)))
    for name in _OPERATORS:
        operator = plugins.get_operator(f"core/{name}")()
        places = ((node, start[0]) for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, (node, line) in enumerate(places):
            if any(first <= line <= last for first, last in bodies) and not node.search_ancestor("fstring"):
                yield Mutant(path, line, name, occurrence)


class Bench:
    """The instances with the engine's answers, and the audit's checks of paper/ and opinions/ on them."""

    def __init__(self, paths: list[str]) -> None:
        self.audits: list[Audit] = [audit(graph, triangles=True) for path in paths for graph in read_all(path)]
        if failed := [result.name for result in self.audits if result.verdict != "pass"]:
            sys.exit(f"without any mutant, these do not pass: {', '.join(failed)}")
        self._answers: dict[tuple[Graph, bool], Bounds] = {}

    def _oracle(self, graph: Graph, triangles: bool) -> Bounds:
        if (graph, triangles) not in self._answers:
            self._answers[graph, triangles] = api.solve(graph, triangles=triangles).nu
        return self._answers[graph, triangles]

    def run(self, instance: int, name: str) -> Check:
        """With all its questions, as in the first audit of a process."""
        from tourpack_ilp.harness.audit.opinion_checks import MODULES, Claim, opinion_check
        from tourpack_ilp.harness.audit.paper_checks import PaperChecks
        from tourpack_ilp.harness.audit.sparse_check import sparse_check
        from tourpack_ilp.harness.audit.tau_checks import TauClaim, tau_check

        result, deadline = self.audits[instance], Deadline.after(DEFAULT_TIME_LIMIT)
        graph, number, triangles = result.graph, result.graph.labels.index, name.startswith("triangle")
        nu, packing = (result.nu3, result.triangles) if triangles and result.nu3 else (result.nu, result.cycles)
        cycles, order = [tuple(map(number, cycle)) for cycle in packing], list(map(number, result.order))
        claim = Claim(graph, nu, cycles, order, triangles)
        if name in MODULES:
            return opinion_check(name, claim, deadline, 0)
        if name == "tau-ilp":
            return tau_check([TauClaim(graph, result.tau, order)], deadline, 0)
        if name == "sparse":
            return sparse_check(claim, result.nu3) or Check(name, "skipped", "it calls the tournament not sparse")
        oracle = partial(self._oracle, triangles=triangles)
        return PaperChecks(graph, cycles, nu, result.tau, deadline, 0, oracle, order, triangles=triangles).run(name)

    def units(self) -> list[Unit]:
        units = [
            self._traced(instance, check.name)
            for instance, result in enumerate(self.audits)
            for check in result.checks
            if check.name not in _OF_THE_ENGINE
        ]
        return sorted(units, key=lambda unit: unit.seconds)

    def _traced(self, instance: int, name: str) -> Unit:
        lines: set[tuple[str, int]] = set()
        folders = tuple(str(PACKAGE / folder) for folder in FOLDERS)

        def note(frame: FrameType, *_: object) -> Any:
            lines.add((frame.f_code.co_filename, frame.f_lineno))
            return note

        def enter(frame: FrameType, *_: object) -> Any:
            return note if frame.f_code.co_filename.startswith(folders) else None

        started = time.process_time()
        threading.settrace(enter)
        sys.settrace(enter)
        check = self.run(instance, name)
        sys.settrace(None)
        threading.settrace(None)
        return Unit(instance, check, time.process_time() - started, frozenset((Path(f), n) for f, n in lines))

    def fate(self, mutant: Mutant, source: str, units: list[Unit]) -> str:
        """Call this in a process of its own."""
        silence = os.open(os.devnull, os.O_WRONLY)  # PDLP prints a line for each broken model
        os.dup2(silence, 1)
        os.dup2(silence, 2)
        for name in [name for name in sys.modules if name.startswith(_RELOADED)]:
            del sys.modules[name]
        name = f"tourpack_ilp.{mutant.path.parent.name}.{mutant.path.stem}"
        spec = importlib.util.find_spec(name)
        assert spec is not None
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        exec(compile(source, mutant.path, "exec"), module.__dict__)
        fate = "survived"
        for unit in units:
            signal.setitimer(signal.ITIMER_PROF, _SLOWER * unit.seconds + _SPARE_SECONDS)
            check = self.run(unit.instance, unit.check.name)
            if check.verdict == "fail":
                return "failed a check"
            if (check.verdict, check.scope) != (unit.check.verdict, unit.check.scope):
                fate = "changed a scope or skipped a check"
        return fate


def forked(work: Callable[..., str], *arguments: object) -> str:
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=lambda: theirs.send(work(*arguments)))
    child.start()
    theirs.close()
    fate = None
    with suppress(EOFError):
        fate = ours.recv() if ours.poll(2 * DEFAULT_TIME_LIMIT) else "hung or ran far longer"
    child.kill()
    child.join()
    return fate or ("hung or ran far longer" if child.exitcode == -signal.SIGPROF else "ended the process")


def main(instances: list[str], sample: int | None, seed: int, only: str) -> None:
    paths = [path for folder in FOLDERS for path in sorted((PACKAGE / folder).glob("*.py")) if only in str(path)]
    every = [mutant for path in paths for mutant in mutants(path)]
    random.Random(seed).shuffle(every)
    chosen = list(islice(filter(Mutant.compiles, every), sample))
    bench = Bench(instances)
    units, fates = bench.units(), Counter[str]()
    for mutant in sorted(chosen, key=lambda mutant: (mutant.path, mutant.line)):
        source = mutant.source()
        reaching = [unit for unit in units if (mutant.path, mutant.line) in unit.lines]
        fate = forked(bench.fate, mutant, source, reaching) if reaching else "never ran"
        fates[fate] += 1
        if fate != "failed a check":
            changed = source.splitlines()[mutant.line - 1].strip()
            print(f"{fate}: {mutant.path.relative_to(PACKAGE)}:{mutant.line}: {changed}", flush=True)
    print(f"\n{len(chosen)} of {len(every)} mutants, on {len(bench.audits)} instances:")
    for fate, count in fates.most_common():
        print(f"{count:6} {count / len(chosen):4.0%} {fate}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+")
    parser.add_argument("--sample", type=int, help="how many mutants to draw; by default all")
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    parser.add_argument("--only", default="", metavar="TEXT", help="mutate only the files with this in their path")
    main(**vars(parser.parse_args()))
