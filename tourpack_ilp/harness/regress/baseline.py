"""A run beside an earlier one's `--json` output: what newly fails, what is mended, and what is clearly slower."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.judge import Trial
from tourpack_ilp.results import Json

Change = Literal["newly fails", "still fails", "mended", "slower"]

# A solver is clearly slower if it takes this many times as long and also this many seconds more. Less is often noise.
_SLOWER_TIMES = 2
_SLOWER_SECONDS = 0.1
_NO_FAILURE = ("pass", "inconclusive")
_MOST_LISTED = 20


class Baseline:
    """`key` is the field that has the right answer in this run's records, such as "tau"."""

    def __init__(self, path: Path, key: str) -> None:
        self._path = path
        self._records = {record["name"]: record for record in _records(path, key)}
        # That run saved its shrunk failures, and this one starts with them.
        self._saved = {
            Path(record["shrunk"]["saved"]).name: record
            for record in self._records.values()
            if isinstance(record.get("shrunk"), dict) and isinstance(record["shrunk"].get("saved"), str)
        }
        self._changes: dict[Change, list[str]] = {"newly fails": [], "mended": [], "slower": [], "still fails": []}

    def change(self, graph: Graph, trial: Trial) -> Change | None:
        """An instance that the baseline lacks can only newly fail. So does a time-out that became a wrong answer."""
        own, verdict = self._records.get(graph.name), trial.finding.verdict
        old = own or self._saved.get(Path(graph.name).parent.name)
        failed = old is not None and old["verdict"] not in _NO_FAILURE
        if trial.finding.failed:
            return (
                "still fails"
                if old and failed and (old["verdict"] != "timeout" or verdict == "timeout")
                else "newly fails"
            )
        if failed:
            return "mended" if verdict == "pass" else None
        before = own and own.get("seconds")
        if isinstance(before, int | float) and trial.seconds > max(_SLOWER_TIMES * before, before + _SLOWER_SECONDS):
            return "slower"
        return None

    def add(self, graph: Graph, trial: Trial) -> Change | None:
        if change := self.change(graph, trial):
            detail = f"{trial.finding.verdict}: {trial.detail}"
            if change == "slower":
                detail = f"{trial.seconds:.2f} s, from {self._records[graph.name]['seconds']:.2f} s"
            self._changes[change].append(f"{graph.name}: {detail}")
        return change

    def lines(self) -> Iterator[str]:
        new, mended, slower, old = (len(names) for names in self._changes.values())
        counts = f"{new:,} newly failing, {mended:,} mended, {slower:,} slower, {old:,} failing as before"
        yield f"Against {self._path}: {counts}."
        for change, names in self._changes.items():
            if change != "still fails":
                yield from (f"  {change:11}  {name}" for name in names[:_MOST_LISTED])
                if len(names) > _MOST_LISTED:
                    yield f"  {change:11}  and {len(names) - _MOST_LISTED:,} more, which --json marks in `change`"


def _records(path: Path, key: str) -> list[Json]:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the baseline: {error.strerror}", str(path)) from None
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace")
    records = []
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            record = None
        match record:
            case {"name": str(), "verdict": str(), "shrunk": _} if key in record:
                records.append(record)
            case {"name": str(), "verdict": str(), "shrunk": _}:
                raise InputError(f"this baseline is of another problem: it has no `{key}`", str(path), number)
            case _:
                raise InputError("this is not a line of `tourpack regress --json`", str(path), number)
    if not records:
        raise InputError(
            "the baseline is empty. Write this run's output to another file, as `>` empties its own.", str(path)
        )
    return records
