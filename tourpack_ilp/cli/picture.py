"""`--draw`, as `solve` and `fas` share it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from tourpack_ilp.cli.output import Status
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.files import check_target, write_atomically

if TYPE_CHECKING:
    from tourpack_ilp.results import Ranking, Solution


class Picture:
    """Draws the first result offered. A path that will not do is refused before any search starts."""

    def __init__(self, path: Path | None, certificate: Path | None, inputs: list[str], status: Status) -> None:
        if path and certificate and certificate.resolve() == path.resolve():
            raise InputError("--certificate and --draw name the same file")
        if path:
            check_target(path, inputs)
        self._path, self._inputs, self._status = path, inputs, status
        self._offered = 0

    def offer(self, result: Solution | Ranking) -> None:
        self._offered += 1
        if self._path and self._offered == 1:
            write_atomically(self._path, result._repr_svg_(), self._inputs)
        elif self._path and self._offered == 2:
            self._status.error(f"{self._path} shows only the first instance: use `tourpack audit --report` to see many")
