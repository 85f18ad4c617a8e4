"""`--draw`, as `solve` and `fas` share it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from tourpack_ilp.cli.output import Status
from tourpack_ilp.cli.writing import Outputs
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.files import Kind

if TYPE_CHECKING:
    from tourpack_ilp.results import Ranking, Solution

# A program that opens a file by one of these endings would take SVG for a damaged picture.
_OTHER_FORMATS = {
    *("apng", "avif", "bmp", "gif", "heic", "ico", "jpeg", "jpg", "jxl", "png", "ppm", "tif", "tiff", "webp"),
    *("ai", "docx", "dot", "emf", "eps", "gv", "gz", "pdf", "pgf", "pptx", "ps", "svgz", "tex", "tikz", "wmf"),
}


class Picture:
    """Draws the first result offered. A path that will not do is refused before any search starts."""

    def __init__(self, path: Path | None, outputs: Outputs, status: Status) -> None:
        self._path, self._status = path, status
        self._first: Solution | Ranking | None = None
        self._offered = 0
        outputs.add("--draw", path, Kind.PICTURE, lambda: None if self._first is None else self._first._repr_svg_())
        if path and path.suffix[1:].lower() in _OTHER_FORMATS:
            advice = f"name the file {path.with_suffix('.svg').name}, and convert that if you need {path.suffix}"
            raise InputError(f"--draw writes only SVG: {advice}", str(path))

    def offer(self, result: Solution | Ranking) -> None:
        self._offered += 1
        if self._path and self._offered == 1:
            self._first = result
        elif self._path and self._offered == 2:
            self._status.error(f"{self._path} shows only the first instance: use `tourpack audit --report` to see many")
