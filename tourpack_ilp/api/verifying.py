"""`verify`: the checker, on a certificate, a file of them, or a report."""

import functools
import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from tourpack_ilp.api.claims import in_words
from tourpack_ilp.api.confirming import SecondChecker
from tourpack_ilp.api.embedded import certificates_of_page, is_page
from tourpack_ilp.api.matching import Matcher
from tourpack_ilp.certificate import is_weighted, judge, load
from tourpack_ilp.checker import MAX_BYTES, MAX_WORK, Invalid
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import read_all
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Verification

# The graphs that certificates must be about. Only a certificate can say whether they are to be read with weights.
Instances = Callable[[bool], list[Graph]]

_OF_A_PAGE = (
    "This checks only the report's certificates, each of which proves the bounds above for the graph inside it. "
    "It does not check the page's text, figures or pictures, and it does not repeat the audit's other checks."
)


def verify(
    certificate: Any,
    instance: Any = None,
    *,
    digraph: bool = False,
    max_work: int = MAX_WORK,
    checker: str | os.PathLike[str] | None = None,
) -> Verification:
    """Run the checker on a certificate: a dict, or the path of a file of certificates or of an audit's report.

    With `instance`, a graph or the path of one or more, each certificate must also be about such a graph, and about its
    weights if it has any. With `digraph`, the instance is read with its loops and 2-cycles. A certificate that takes
    more than `max_work` steps to check is refused. `checker` is the path of a second checker, which must accept it too.
    """

    def graphs(weighted: bool) -> list[Graph]:
        if isinstance(instance, str | os.PathLike):
            return list(read_all(instance, ties="drop", weighted=weighted, digraph=digraph))
        return [as_graph(instance, weighted=weighted, digraph=digraph)]

    if not isinstance(certificate, str | os.PathLike):
        matcher = None if instance is None else Matcher(graphs(is_weighted(certificate)))
        return next(_confirmed([(certificate, _judged(certificate, matcher, max_work))], checker, max_work))
    verdicts = list(verify_file(certificate, None if instance is None else graphs, max_work, checker=checker))
    if len(verdicts) > 1 and all(verdicts):
        return Verification(True, f"all {len(verdicts)} certificates hold")
    return next((verdict for verdict in verdicts if not verdict), verdicts[0])


def verify_file(
    path: str | os.PathLike[str],
    instances: Instances | None = None,
    max_work: int = MAX_WORK,
    note: Callable[[str], object] = lambda _: None,
    checker: str | os.PathLike[str] | None = None,
) -> Iterator[Verification]:
    """A verdict on each certificate of a file or report. Each must be about one of the instances, in any order.

    `note` is told what the verdicts leave out: each instance without a certificate, and the rest of a report.
    """
    matchers = instances and functools.cache(lambda weighted: Matcher(instances(weighted)))
    uncovered: dict[str, bool] = {}
    used: list[Matcher] = []

    def judged(certificates: Iterable[Any]) -> Iterator[tuple[Any, Verification]]:
        for certificate in certificates:
            matcher = matchers(is_weighted(certificate)) if matchers else None
            if matcher and matcher not in used:
                used.append(matcher)
                for graph in matcher.graphs:
                    uncovered.setdefault(graph.name, True)
            yield certificate, _judged(certificate, matcher, max_work)

    with _as_a_file(os.fspath(path)) as file:
        is_report = is_page(file)
        certificates = certificates_of_page(file) if is_report else load(file)
        try:
            for verdict in _confirmed(judged(certificates), checker, max_work):
                if verdict:
                    uncovered[verdict.instance or ""] = False
                yield verdict
        except Invalid as reason:
            yield Verification(False, str(reason))
    for name in filter(uncovered.get, uncovered):
        note(f"{name}: note: no valid certificate is about this instance")
    if is_report:
        note(_OF_A_PAGE + ("" if instances else " To check that those graphs are your data, add --instance FILE."))


def _judged(certificate: Any, matcher: Matcher | None, max_work: int) -> Verification:
    verdict = judge(certificate, None, max_work)
    if not verdict:
        return verdict
    if matcher is None:
        return replace(verdict, claims=in_words(certificate))
    if graph := matcher.match(certificate["instance"]):
        return replace(verdict, instance=graph.name, claims=in_words(certificate))
    meant = matcher.graphs[0] if len(matcher.graphs) == 1 else matcher.named(certificate["instance"]["name"])
    if meant is None:
        graph_of = "graph and weights" if is_weighted(certificate) else "graph"
        reason = f"none of the {len(matcher.graphs)} instances has this certificate's {graph_of}"
        return replace(verdict, valid=False, reason=reason)
    other = "another graph, or other weights, than" if is_weighted(certificate) else "another graph than"
    return replace(verdict, valid=False, reason=f"the certificate is about {other} {meant.name}")


def _confirmed(
    judged: Iterable[tuple[Any, Verification]], checker: str | os.PathLike[str] | None, max_work: int
) -> Iterator[Verification]:
    if checker is None:
        return (verdict for _, verdict in judged)
    return SecondChecker(checker, max_work).confirmed(judged)


@contextmanager
def _as_a_file(source: str) -> Iterator[str]:
    """A pipe can be read only once, and its beginning says how to read it. So it is copied first."""
    if source != "-" and (os.path.isfile(source) or os.path.isdir(source) or not os.access(source, os.R_OK)):
        yield source
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = os.path.join(folder, "certificates")
        with open(0 if source == "-" else source, "rb", closefd=source != "-") as pipe, open(copy, "wb") as file:
            file.write(pipe.read(MAX_BYTES + 1))
        try:
            yield copy
        except InputError as error:
            raise InputError(error.cause, source, error.line) if error.source == copy else error from None
