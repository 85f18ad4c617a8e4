"""`--draw`, as `solve` and `fas` share it."""

from __future__ import annotations

from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING

from tourpack_ilp.cli.output import Status
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.files import check_target, write_atomically

if TYPE_CHECKING:
    from tourpack_ilp.results import Ranking, Solution

# A program that opens a file by one of these endings would take SVG for a damaged picture.
_OTHER_FORMATS = {
    *("apng", "avif", "bmp", "gif", "heic", "ico", "jpeg", "jpg", "jxl", "png", "ppm", "tif", "tiff", "webp"),
    *("ai", "docx", "dot", "emf", "eps", "gv", "gz", "pdf", "pgf", "pptx", "ps", "svgz", "tex", "tikz", "wmf"),
}


def require_different(targets: dict[str, Path | None]) -> None:
    """Refuse two options that would write one file."""
    named = [(option, path) for option, path in targets.items() if path]
    for (option, path), (other, its_path) in combinations(named, 2):
        if path.resolve() == its_path.resolve():
            raise InputError(f"{option} and {other} name the same file")


class Picture:
    """Draws the first result offered. A path that will not do is refused before any search starts."""

    def __init__(self, path: Path | None, certificate: Path | None, inputs: list[str], status: Status) -> None:
        require_different({"--certificate": certificate, "--draw": path})
        if path and path.suffix[1:].lower() in _OTHER_FORMATS:
            advice = f"name the file {path.with_suffix('.svg').name}, and convert that if you need {path.suffix}"
            raise InputError(f"--draw writes only SVG: {advice}", str(path))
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
