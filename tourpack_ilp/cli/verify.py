"""`tourpack verify`."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from tourpack_ilp.cli.options import AsJson
from tourpack_ilp.cli.output import Exit, Status, say, say_json, warn
from tourpack_ilp.cli.reading import instances, reads_input
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.graph import Graph
from tourpack_ilp.words import counted

if TYPE_CHECKING:
    from tourpack_ilp.results import Verification


@reads_input
def verify(
    certificate: Annotated[
        str, typer.Argument(metavar="CERTIFICATE", help="A file of certificates, an audit's report, or -.")
    ],
    options: ReadOptions,
    instance: Annotated[
        str | None,
        typer.Option(
            "--instance", metavar="FILE", help="Also check that each proof is about a graph of this file or folder."
        ),
    ] = None,
    max_work: Annotated[
        int | None,
        typer.Option("--max-work", metavar="STEPS", min=1, help="Raise the limit on the work for one certificate."),
    ] = None,
    checker: Annotated[
        str | None,
        typer.Option(
            "--checker", metavar="PATH", help="Also run this checker, such as build/verified-checker. Both must accept."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check certificates, or those in a report, and print what they prove."""
    from tourpack_ilp.api import verify_file
    from tourpack_ilp.checker import MAX_WORK

    status = Status()

    def graphs(weighted: bool) -> list[Graph]:
        reading = replace(options, weighted=True, ties="drop") if weighted else options
        found = [item.graph for item in instances([str(instance)], reading, status, quiet=as_json)]
        if not found:
            status.exit()
        return found

    wanted = None if instance is None else graphs
    for verdict in verify_file(certificate, wanted, max_work or MAX_WORK, warn if as_json else say, checker):
        named = replace(verdict, name=verdict.name or certificate)
        if as_json:
            say_json(named.to_json())
        else:
            say(*_lines(named))
        status.note(Exit.DONE if verdict else Exit.FAILED)
    status.exit()


def _lines(verdict: "Verification") -> list[str]:
    other = f" (the graph of {verdict.instance})" if verdict.instance not in (None, verdict.name) else ""
    # The checker counts the winners, and a bare number would read as a label.
    reason = re.sub(r"\d+(?= can come first)", lambda count: counted(int(count[0]), "side"), verdict.reason)
    by_label = ["Vertices were matched by label."] * (verdict.matched_by == "label" and verdict.valid)
    below = (*verdict.claims, *by_label, *verdict.notes)
    return [f"{verdict.name}{other}: {'valid' if verdict else 'INVALID'}: {reason}", *(f"  {line}" for line in below)]
