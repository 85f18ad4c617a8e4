"""`verify`: the checker, on a certificate or a file of them."""

import functools
import os
from collections.abc import Callable, Iterator
from typing import Any

from tourpack_ilp import checker
from tourpack_ilp.certificate import is_weighted, judge, load
from tourpack_ilp.formats import read
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Verification

# The graphs that certificates must be about. Only a certificate can say whether they are to be read with weights.
Instances = Callable[[bool], list[Graph]]


def verify(certificate: Any, instance: Any = None, *, max_work: int = checker.MAX_WORK) -> Verification:
    """Run the checker on a certificate: a dict, or the path of a file that holds one.

    With `instance`, a graph or the path of one, the certificate must also be about that graph, and about its weights if
    it has any. A certificate that takes more than `max_work` steps to check is refused.
    """

    def graphs(weighted: bool) -> list[Graph]:
        is_path = isinstance(instance, str | os.PathLike)
        return [read(instance, ties="drop", weighted=weighted) if is_path else as_graph(instance, weighted=weighted)]

    if not isinstance(certificate, str | os.PathLike):
        return judge(certificate, None if instance is None else graphs(is_weighted(certificate))[0], max_work)
    verdicts = list(verify_file(certificate, None if instance is None else graphs, max_work))
    if len(verdicts) > 1 and all(verdicts):
        return Verification(True, f"all {len(verdicts)} certificates hold")
    return next((verdict for verdict in verdicts if not verdict), verdicts[0])


def verify_file(
    path: str | os.PathLike[str], instances: Instances | None = None, max_work: int = checker.MAX_WORK
) -> Iterator[Verification]:
    """A verdict on each certificate of a file. They must match the instances one for one, in order."""
    read_once = instances and functools.cache(instances)
    count, graphs = 0, None
    try:
        for count, certificate in enumerate(load(path), 1):
            graphs = read_once(is_weighted(certificate)) if read_once else None
            if graphs is not None and count > len(graphs):
                raise checker.Invalid(f"there are more certificates than the {len(graphs)} instances")
            yield judge(certificate, None if graphs is None else graphs[count - 1], max_work)
        checker.require(count >= len(graphs or ()), "there are fewer certificates than instances")
    except checker.Invalid as reason:
        yield Verification(False, str(reason))
