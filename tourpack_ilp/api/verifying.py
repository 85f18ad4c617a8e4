"""`verify`: the checker, on a certificate or a file of them."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from tourpack_ilp import checker
from tourpack_ilp.certificate import judge, load
from tourpack_ilp.formats import read
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Verification

if TYPE_CHECKING:
    pass


def verify(certificate: Any, instance: Any = None) -> Verification:
    """Run the checker on a certificate: a dict, or the path of a file that holds one.

    With `instance`, a graph or the path of one, the certificate must also be about that graph.
    """
    if isinstance(instance, str | os.PathLike):
        instance = read(instance, ties="drop")
    graphs = None if instance is None else [as_graph(instance)]
    if not isinstance(certificate, str | os.PathLike):
        return judge(certificate, graphs[0] if graphs else None)
    verdicts = list(verify_file(certificate, graphs))
    if len(verdicts) > 1 and all(verdicts):
        return Verification(True, f"all {len(verdicts)} certificates hold")
    return next((verdict for verdict in verdicts if not verdict), verdicts[0])


def verify_file(path: str | os.PathLike[str], graphs: list[Graph] | None = None) -> Iterator[Verification]:
    """A verdict on each certificate of a file. They must match `graphs` one for one, in order."""
    count = 0
    try:
        for count, certificate in enumerate(load(path), 1):
            if graphs is not None and count > len(graphs):
                raise checker.Invalid(f"there are more certificates than the {len(graphs)} instances")
            yield judge(certificate, None if graphs is None else graphs[count - 1])
        checker.require(count >= len(graphs or ()), "there are fewer certificates than instances")
    except checker.Invalid as reason:
        yield Verification(False, str(reason))
