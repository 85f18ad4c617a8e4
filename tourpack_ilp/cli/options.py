"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer


def _seconds(value: float) -> float:
    if not value >= 0:
        raise typer.BadParameter(f"must be zero or more seconds, not {value}")
    return value


Inputs = Annotated[list[str], typer.Argument(metavar="INPUT", help="Files, folders, or - for standard input.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, one object a line, and nothing else.")]
TimeLimit = Annotated[
    float, typer.Option("--time-limit", metavar="SECONDS", callback=_seconds, help="Limit for each instance.")
]
Seed = Annotated[int, typer.Option("--seed", metavar="S", help="Seed of every random choice.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", "-j", metavar="N", min=1, help="Worker processes. Default: one for each core.")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster (the dask extra).")
]
Junit = Annotated[Path | None, typer.Option("--junit", metavar="FILE", help="Also write the verdicts as JUnit XML.")]
CertificateFile = Annotated[
    Path | None, typer.Option("--certificate", metavar="FILE", help="Write the proof here, one line for each instance.")
]
StoreFolder = Annotated[
    Path | None,
    typer.Option("--store", metavar="DIR", help="Keep what is proved in this folder, and go on from what it holds."),
]
