"""Asking a second checker: any program that takes a file of certificates, and prints and exits as checker.py does."""

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from tourpack_ilp.checker import MAX_WORK, Invalid
from tourpack_ilp.errors import InputError
from tourpack_ilp.results import Verification

_BATCH_BYTES = 2**20  # a small certificate takes far less time to check than a program takes to start
_ADVICE = "In a copy of tourpack's source, `make verified` builds one as build/verified-checker."


class SecondChecker:
    def __init__(self, path: str | os.PathLike[str], max_work: int) -> None:
        self._name = os.fspath(path)
        program = os.path.abspath(path) if os.path.isfile(path) else shutil.which(self._name)
        if program is None:
            raise InputError(f"there is no such program.\n{_ADVICE}", self._name)
        if not os.access(program, os.X_OK):
            raise InputError(f"this file is not a program that can be run.\n{_ADVICE}", self._name)
        self._command = [program] if max_work == MAX_WORK else [program, "--max-work", str(max_work)]

    def confirmed(self, judged: Iterable[tuple[Any, Verification]]) -> Iterator[Verification]:
        """Each verdict, which stays valid only if the program accepts its certificate too.

        The program is given only what our own checker has accepted, and so what is within the limit on work.
        """
        for batch in _batches(judged):
            texts = [text for text, verdict in batch if verdict]
            accepts_all = len(texts) > 1 and self._objection(texts) is None
            for text, verdict in batch:
                if not verdict:
                    yield verdict
                elif not accepts_all and (objection := self._objection([text])):
                    reason = f"tourpack's checker accepts it, but {self._name} {objection}"
                    yield replace(verdict, valid=False, reason=reason, claims=())
                else:
                    yield replace(verdict, reason=f"{verdict.reason}; {self._name} agrees")

    def _objection(self, texts: list[str]) -> str | None:
        """To accept is to exit with 0 and to say "valid" once for each, so a program that checks nothing does not."""
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "certificates.jsonl"
            file.write_text("\n".join(texts) + "\n", encoding="ascii")
            try:
                done = subprocess.run([*self._command, file], stdin=subprocess.DEVNULL, capture_output=True)
            except OSError as error:
                raise InputError(f"cannot be run: {error.strerror}.\n{_ADVICE}", self._name) from None
        lines = done.stdout.decode(errors="replace").splitlines()
        if refusals := [line for line in lines if line.startswith("invalid:")]:
            return f"does not:{refusals[0].removeprefix('invalid:')}"
        if done.returncode != 0:
            ending = f"exited with {done.returncode}" if done.returncode > 0 else f"got signal {-done.returncode}"
            return ": ".join([ending, *done.stderr.decode(errors="replace").strip().splitlines()[-1:]])
        if sum(line.startswith("valid:") for line in lines) != len(texts):
            return 'did not answer with one line that starts "valid:"'
        return None


def _batches(judged: Iterable[tuple[Any, Verification]]) -> Iterator[list[tuple[str, Verification]]]:
    """Each verdict beside its certificate as JSON. Where a file breaks off, those before the break still count."""
    batch: list[tuple[str, Verification]] = []
    size = 0
    try:
        for certificate, verdict in judged:
            text = json.dumps(certificate, separators=(",", ":")) if verdict else ""
            batch.append((text, verdict))
            size += len(text)
            if size >= _BATCH_BYTES:
                yield batch
                batch, size = [], 0
    except (Invalid, InputError):
        yield batch
        raise
    yield batch
