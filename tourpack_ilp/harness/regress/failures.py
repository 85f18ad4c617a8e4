"""A failure as people read it, and as a folder that the next run starts from."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from tourpack_ilp.corpus import weighing
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.files import write_atomically
from tourpack_ilp.formats.graphs.digraph6 import decode
from tourpack_ilp.formats.writers import write
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress import oracle
from tourpack_ilp.harness.regress.invocation import invocation
from tourpack_ilp.harness.regress.judge import PROOF_SECONDS, Judge, Trial
from tourpack_ilp.harness.regress.oracle import JSON_KEYS, describe
from tourpack_ilp.harness.regress.process import LOG_LINE
from tourpack_ilp.harness.regress.replies import Question, arc_count
from tourpack_ilp.harness.regress.solvers import Command
from tourpack_ilp.results import Json
from tourpack_ilp.words import counted

FORMAT = "tourpack-failure"
VERSION = 3  # a failure is saved in the first version that can hold it, so that an earlier release reads all it can
_RECORD = "failure.json"
_WIDEST = 400
_MOST_ARCS_SHOWN = 66
_STDERR_LINES = 4


@dataclass(frozen=True)
class Failure:
    """The smallest instance found of one kind of failure. `folder` and `replay` are there once it is saved.

    Under `weighted`, the graph has its `weights`.
    """

    _trial: Trial
    _question: Question
    _how: str = ""
    folder: Path | None = None
    replay: str | None = None
    _advice: str = ""

    @property
    def graph(self) -> Graph:
        return self._trial.graph

    @property
    def n(self) -> int:
        return self.graph.n

    @property
    def k(self) -> int | None:
        return self._trial.k

    @property
    def verdict(self) -> str:
        return self._trial.finding.verdict

    @property
    def detail(self) -> str:
        return self._trial.finding.detail

    def __repr__(self) -> str:
        return f"<Failure {self.verdict} on {counted(self.n, 'vertex', 'vertices')}: {self.detail}>"

    def __str__(self) -> str:
        lines = [f"{self.verdict}, {self._how}: {self.detail}", *explain(self._trial, self._question)]
        if self.replay:
            lines += [f"  saved     {self.folder}", f"  replay    {self.replay}"]
        return "\n".join([*lines, *[self._advice] * bool(self._advice)])

    def to_json(self) -> Json:
        saved = self.folder and str(self.folder)
        record = {"n": self.n, "digraph6": self.graph.digraph6(), "detail": self.detail, "saved": saved}
        return record | _weights(self.graph)


def explain(trial: Trial, question: Question) -> list[str]:
    """The instance, the right answer and the solver's own words, in a few indented lines and its own numbering."""
    graph, attempt, first = trial.graph, trial.attempt, question.first
    arcs = (f"{u}→{v}" + f":{weight}" * question.weighted for (u, v), weight in question.weights.items())
    witness = "".join(f" ({' '.join(str(v + first) for v in row)})" for row in trial.answer.witness)
    rows = [
        ("digraph6", graph.digraph6()),
        ("arcs", " ".join(arcs) if graph.n <= 12 or arc_count(graph) <= _MOST_ARCS_SHOWN else ""),
        ("expected", describe(trial.answer, question) + (witness and f":{witness}")),
        ("output", " / ".join(_without_logs(attempt.stdout).strip().splitlines())),
        *(("stderr", line) for line in attempt.stderr.strip().splitlines()[-_STDERR_LINES:]),
    ]
    return [f"  {key:9} {text[:_WIDEST]}{'…' * (len(text) > _WIDEST)}" for key, text in rows if text]


def _without_logs(output: str) -> str:
    """Logs would crowd the answer out of its line. They stay where there is nothing else."""
    return LOG_LINE.sub(b"", output.encode(errors="replace")).decode().strip() or output


def _weights(graph: Graph) -> Json:
    if graph.weights is None:
        return {}
    return {"weights": [[*arc, weight] for arc, weight in weighing.weights_of(graph).items()]}


def json_key(judge: Judge) -> str:
    """The field that has the right answer."""
    return JSON_KEYS[judge.optimum]


def save(trial: Trial, judge: Judge, failures: Path, digraph: bool) -> tuple[Path, str]:
    """Write the failure's folder. Returns it, and the way to run the failure again.

    `digraph` says that the solver was to take any digraph.
    """
    graph, code = trial.graph, trial.graph.digraph6()
    asked = ({} if trial.k is None else {"k": trial.k}) | _weights(graph)
    if judge.triangles and trial.k is not None:
        asked["triangles"] = True
    digest = hashlib.sha256(" ".join([judge.problem, code, *map(str, asked.values())]).encode()).hexdigest()[:8]
    folder = failures / f"{trial.finding.verdict}-n{graph.n}-{digest}"
    # An election has 2-cycles, which a solver with weights must take without being told.
    by_votes = judge.weighted and all(len(cycle) == 2 for cycle in graph.short_cycles)
    needs_digraph = not graph.is_tournament and (digraph or (bool(graph.short_cycles) and not by_votes))
    if judge.weighted or "triangles" in asked or (needs_digraph and not graph.short_cycles):
        version, asked["digraph"] = 3, needs_digraph
    else:
        version = 2 if judge.problem == "triangles" or graph.short_cycles else 1
    instance = folder / _instance_name(graph)
    level_pairs = not (graph.is_tournament or needs_digraph or judge.weighted)
    replay = invocation(judge, failures, instance, level_pairs, digraph=needs_digraph)
    record = {
        "format": FORMAT,
        "version": version,
        "problem": judge.problem,
        "verdict": trial.finding.verdict,
        "detail": trial.finding.detail,
        "n": graph.n,
        **asked,
        "digraph6": code,
        json_key(judge): trial.answer.bounds.to_json(),
        "certified": trial.answer.certified,
        "witness": trial.answer.witness,
        "stdout": trial.attempt.stdout,
        "stderr": trial.attempt.stderr,
        "replay": replay,
    }
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot save the failure here: {error.strerror}", str(failures)) from None
    write_atomically(instance, write(graph, "dimacs", weighted=True) if judge.weighted else code + "\n")
    if isinstance(judge.solver, Command):
        write_atomically(folder / f"input{judge.solver.suffix}", judge.solver.input(graph, trial.k))
    certificate = trial.answer.certificate or oracle.certificate(graph, judge.optimum, PROOF_SECONDS, judge.seed)
    write_atomically(folder / "certificate.json", json.dumps(certificate) + "\n")
    fields = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    write_atomically(folder / _RECORD, f"{{\n{fields}\n}}\n")
    return folder, replay


def _instance_name(graph: Graph) -> str:
    return "instance.d6" if graph.weights is None else "instance.dimacs"


@dataclass(frozen=True)
class Saved:
    """The instance of a saved failure. `digraph` if it is only for a solver that takes any digraph."""

    graph: Graph
    digraph: bool
    is_timeout: bool


def saved(failures: Path, judge: Judge) -> Iterator[Saved | InputError]:
    """This problem's saved failures, smallest first. Their stored answers are not trusted."""
    found = {}
    for path in sorted(failures.glob(f"*/{_RECORD}")):
        try:
            record = json.loads(path.read_bytes())
            if record.get("format") != FORMAT or record.get("version") not in range(1, VERSION + 1):
                raise ValueError(f"this release reads versions 1 to {VERSION} of {FORMAT}")
            if record["problem"] == judge.problem:
                graph = _graph(record, path)
                digraph = bool(record.get("digraph", graph.short_cycles))
                found[weighing.key(graph)] = Saved(graph, digraph, record.get("verdict") == "timeout")
        except (OSError, ValueError, KeyError, AttributeError, TypeError, RecursionError) as error:
            yield InputError(f"cannot read this saved failure ({error}): mend it or delete its folder", str(path))
    yield from sorted(found.values(), key=lambda failure: failure.graph.n)


def _graph(record: Json, path: Path) -> Graph:
    graph = decode(record["digraph6"], str(path), digraph=True)
    if "weights" in record:
        weights = {(u, v): weight for u, v, weight in record["weights"]}
        if list(weights) != list(graph.all_arcs()) or not all(type(w) is int and w > 0 for w in weights.values()):
            raise ValueError("its weights are not whole numbers on its arcs")
        graph = weighing.with_whole_weights(weighing.weighed(graph.n, weights))
    return replace(graph, name=str(path.with_name(_instance_name(graph))))
