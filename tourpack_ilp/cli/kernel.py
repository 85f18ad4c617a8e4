"""`tourpack kernel`."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from tourpack_ilp.cli.options import AsJson, Inputs
from tourpack_ilp.cli.output import Status, say, say_json
from tourpack_ilp.cli.reading import instances, reads_input
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions

if TYPE_CHECKING:
    from tourpack_ilp.results import Kernel

_SHOWN = 60  # vertices: a larger kernel is printed only as JSON


class Kind(StrEnum):
    LINEAR = "linear"
    QUADRATIC = "quadratic"


@reads_input
def kernel(
    inputs: Inputs,
    options: ReadOptions,
    k: Annotated[int, typer.Option("-k", metavar="K", min=0, help="The number of cycles (or triangles) asked for.")],
    kind: Annotated[Kind, typer.Option("--kind", help="At most 12(K-1) vertices, or at most 24(K²-1).")] = Kind.LINEAR,
    triangles: Annotated[
        bool, typer.Option("--triangles", help="Ask for K triangles. Leaves at most 4(K-1) vertices.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Shrink "are there K arc-disjoint cycles?" to an equivalent small instance, by the paper's kernels."""
    from tourpack_ilp import api
    from tourpack_ilp.api.kernels import check_kind

    check_kind(kind.value, triangles)
    status = Status()
    for instance in instances(inputs, options, status, quiet=as_json):
        try:
            reduced = api.kernel(instance.graph, k, kind.value, triangles=triangles)
        except InputError as error:
            status.error(error)
            continue
        if as_json:
            say_json(reduced.to_json())
        else:
            say(*_lines(reduced))
    status.exit()


def _lines(reduced: "Kernel") -> list[str]:
    small = reduced.kernel
    lines = [f"{reduced.name}: n = {reduced.n}, k = {reduced.k}", *(f"  {step}" for step in reduced.trace)]
    symbol, kind = ("ν₃", "triangle") if reduced.triangles else ("ν", reduced.kind)
    if reduced.answer:
        return [*lines, f"  answer: {reduced.answer}, {symbol} {'≥' if reduced.answer == 'yes' else '<'} {reduced.k}"]
    lines.append(f"  {kind} kernel: n = {small.n}, k = {reduced.kernel_k}")
    if small.n > _SHOWN:
        return [*lines, "  --json gives its vertices and arcs"]
    return [*lines, f"  vertices: {', '.join(small.labels)}", f"  digraph6: {small.digraph6()}"]
