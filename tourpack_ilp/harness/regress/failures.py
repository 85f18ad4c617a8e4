"""A failure as people read it, and as a folder that the next run starts from."""

from __future__ import annotations

import hashlib
import json
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.files import write_atomically
from tourpack_ilp.formats.graphs.digraph6 import decode
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.judge import Judge, Trial
from tourpack_ilp.harness.regress.oracle import JSON_KEYS, describe, stored_certificate
from tourpack_ilp.harness.regress.process import LOG_LINE
from tourpack_ilp.harness.regress.replies import Problem
from tourpack_ilp.harness.regress.solvers import PROTOCOL, Command
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT
from tourpack_ilp.results import Json
from tourpack_ilp.words import counted

FORMAT = "tourpack-failure"
VERSION = 2  # it adds the problem "triangles", and instances with loops and 2-cycles
DEFAULT_FOLDER = Path("tourpack-failures")
_RECORD = "failure.json"
_INSTANCE = "instance.d6"
_WIDEST = 400
_STDERR_LINES = 4


@dataclass(frozen=True)
class Failure:
    """The smallest instance found of one kind of failure. `folder` and `replay` are there once it is saved."""

    _trial: Trial
    _problem: Problem
    _caveat: str = ""
    folder: Path | None = None
    replay: str | None = None
    _first: int = 0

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
        lines = [f"{self.verdict}, shrunk to n = {self.n}{self._caveat}: {self.detail}"]
        lines += explain(self._trial, self._problem, self._first)
        if self.replay:
            lines += [f"  saved     {self.folder}", f"  replay    {self.replay}"]
        return "\n".join(lines)

    def to_json(self) -> Json:
        saved = self.folder and str(self.folder)
        return {"n": self.n, "digraph6": self.graph.digraph6(), "detail": self.detail, "saved": saved}


def explain(trial: Trial, problem: Problem, first: int) -> list[str]:
    """The instance, the right answer and the solver's own words, in a few indented lines and its own numbering."""
    graph, attempt = trial.graph, trial.attempt
    witness = "".join(f" ({' '.join(str(v + first) for v in row)})" for row in trial.answer.witness)
    rows = [
        ("digraph6", graph.digraph6()),
        ("arcs", " ".join(f"{u + first}→{v + first}" for u, v in graph.all_arcs()) if graph.n <= 12 else ""),
        ("expected", describe(trial.answer, problem) + (witness and f":{witness}")),
        ("output", " / ".join(_without_logs(attempt.stdout).strip().splitlines())),
        *(("stderr", line) for line in attempt.stderr.strip().splitlines()[-_STDERR_LINES:]),
    ]
    return [f"  {key:9} {text[:_WIDEST]}{'…' * (len(text) > _WIDEST)}" for key, text in rows if text]


def _without_logs(output: str) -> str:
    """Logs would crowd the answer out of its line. They stay where there is nothing else."""
    return LOG_LINE.sub(b"", output.encode(errors="replace")).decode().strip() or output


def save(trial: Trial, judge: Judge, failures: Path) -> tuple[Path, str]:
    """Write the failure's folder. Returns it, and the way to run the failure again."""
    graph, code = trial.graph, trial.graph.digraph6()
    asked = {} if trial.k is None else {"k": trial.k}
    digest = hashlib.sha256(" ".join([judge.problem, code, *map(str, asked.values())]).encode()).hexdigest()[:8]
    folder = failures / f"{trial.finding.verdict}-n{graph.n}-{digest}"
    replay = _replay(judge, graph, folder / _INSTANCE, failures)
    record = {
        "format": FORMAT,
        "version": 2 if judge.problem == "triangles" or graph.short_cycles else 1,
        "problem": judge.problem,
        "verdict": trial.finding.verdict,
        "detail": trial.finding.detail,
        "n": graph.n,
        **asked,
        "digraph6": code,
        JSON_KEYS[judge.problem]: trial.answer.bounds.to_json(),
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
    write_atomically(folder / _INSTANCE, code + "\n")
    if isinstance(judge.solver, Command):
        write_atomically(folder / f"input{judge.solver.suffix}", judge.solver.input(graph, trial.k))
    write_atomically(folder / "certificate.json", json.dumps(_certificate(trial, judge)) + "\n")
    fields = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    write_atomically(folder / _RECORD, f"{{\n{fields}\n}}\n")
    return folder, replay


def saved(failures: Path, problem: Problem) -> Iterator[Graph | InputError]:
    """The instances of this problem's saved failures, smallest first. Their stored answers are not trusted."""
    graphs = {}
    for path in sorted(failures.glob(f"*/{_RECORD}")):
        try:
            record = json.loads(path.read_bytes())
            if record.get("format") != FORMAT or record.get("version") not in range(1, VERSION + 1):
                raise ValueError(f"this release reads versions 1 to {VERSION} of {FORMAT}")
            if record["problem"] == problem:
                graphs[record["digraph6"]] = decode(record["digraph6"], str(path.with_name(_INSTANCE)), digraph=True)
        except (OSError, ValueError, KeyError, AttributeError, TypeError, RecursionError) as error:
            yield InputError(f"cannot read this saved failure ({error}): mend it or delete its folder", str(path))
    yield from sorted(graphs.values(), key=lambda graph: graph.n)


def _certificate(trial: Trial, judge: Judge) -> Json | None:
    stored = stored_certificate(trial.graph, judge.problem)
    return stored or trial.answer.certificate or judge.answer(trial.graph).certificate


def _replay(judge: Judge, graph: Graph, instance: Path, failures: Path) -> str:
    settings = {
        "problem": judge.problem != "cycles" and judge.problem,
        "heuristic": judge.heuristic,
        "solver_format": isinstance(judge.solver, Command) and judge.solver.format != PROTOCOL and judge.solver.format,
        "one_based": judge.solver.first == 1,
        "anytime": isinstance(judge.solver, Command) and judge.solver.anytime,
        "time_limit": judge.time_limit != DEFAULT_TIME_LIMIT and judge.time_limit,
        "seed": judge.seed,
        "digraph": bool(graph.short_cycles),
    }
    settings = {key: value for key, value in settings.items() if value}
    if judge.max_gap is not None:
        settings["max_gap"] = judge.max_gap
    if not isinstance(judge.solver, Command):
        keywords = "".join(f", {key}={value!r}" for key, value in settings.items())
        path = repr(str(instance))
        source = path if graph.is_tournament or graph.short_cycles else f"tourpack_ilp.read({path}, ties='drop')"
        return f"tourpack_ilp.regress(solver, {source}{keywords})"
    words = ["tourpack", "regress", "--solver", shlex.join(judge.solver.words)]
    for key, value in settings.items():
        words += ["--" + key.replace("_", "-"), *([] if value is True else [str(value)])]
    if not (graph.is_tournament or graph.short_cycles):
        words += ["--ties", "drop"]
    if failures != DEFAULT_FOLDER:
        words += ["--failures", str(failures)]
    return shlex.join([*words, str(instance)])
