"""`verify`: the checker, on a certificate, a file of them, or a report."""

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from tourpack_ilp.api.claims import in_words
from tourpack_ilp.api.confirming import SecondChecker
from tourpack_ilp.api.embedded import Report, is_page
from tourpack_ilp.api.matching import Matcher
from tourpack_ilp.api.results_table import Proved, compare
from tourpack_ilp.certificate import is_weighted, judge, load
from tourpack_ilp.checker import MAX_BYTES, MAX_WORK, Invalid
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import read_all
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Json, Verification

# The graphs that certificates must be about. Only a certificate can say whether they are to be read with weights.
Instances = Callable[[bool], list[Graph]]

_OF_ANY_PAGE = "This checks only the report's certificates, each of which proves the bounds above for its own graph"
_OF_A_PAGE_1 = (
    f"{_OF_ANY_PAGE}. It does not check the page's text, figures or pictures, and it does not repeat the audit's other "
    "checks."
)
_OF_A_PAGE = (
    f"{_OF_ANY_PAGE}, and that the page's table shows those bounds. It does not check the page's text or pictures, and "
    "it does not repeat the audit's other checks, on which a verdict also rests."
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
    The result's `notes` are those that the command prints.
    """

    def graphs(weighted: bool) -> list[Graph]:
        if isinstance(instance, str | os.PathLike):
            return list(read_all(instance, ties="drop", weighted=weighted, digraph=digraph))
        return [as_graph(instance, weighted=weighted, digraph=digraph)]

    notes: list[str] = []
    instances = None if instance is None else graphs
    if isinstance(certificate, str | os.PathLike):
        verdicts = list(verify_file(certificate, instances, max_work, notes.append, checker))
    else:
        judging = _Judging(instances, max_work, checker)
        verdicts = list(judging.verdicts([certificate]))
        notes += judging.uncovered()
    if len(verdicts) > 1 and all(verdicts):
        result = Verification(True, f"all {len(verdicts)} certificates hold")
    else:
        result = next((verdict for verdict in verdicts if not verdict), verdicts[0])
    return replace(result, notes=(*(note for verdict in verdicts for note in verdict.notes), *notes))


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
    judging, unproved = _Judging(instances, max_work, checker), []
    with _as_a_file(os.fspath(path)) as file:
        report = Report(file) if is_page(file) else None
        try:
            yield from judging.verdicts(report.certificates() if report else load(file))
            if report and report.table and judging.proofs is not None:
                unproved = compare(report.table, judging.proofs)
        except Invalid as reason:
            yield Verification(False, str(reason))
    for name in unproved:
        note(f"{name}: note: the report has a row for this instance, but no certificate")
    for line in judging.uncovered():
        note(line)
    if report:
        advice = "" if instances else " To check that those graphs are your data, add --instance FILE."
        note((_OF_A_PAGE if report.table else _OF_A_PAGE_1) + advice)


class _Judging:
    """The verdicts on some certificates. `proofs` has what each proves, or is None if one was rejected."""

    def __init__(self, instances: Instances | None, max_work: int, checker: str | os.PathLike[str] | None) -> None:
        self.proofs: list[Proved] | None = []
        self._instances, self._max_work = instances, max_work
        self._second = None if checker is None else SecondChecker(checker, max_work)
        self._matchers: dict[bool, Matcher] = {}
        self._covered: set[str | None] = set()

    def verdicts(self, certificates: Iterable[Any]) -> Iterator[Verification]:
        """A file of numbers is so many JSON documents, none with a name. They get one verdict between them."""
        judged = ((each, self._judged(each, following)) for each, following in _with_the_next(certificates))
        nameless: set[str] = set()
        for verdict in self._second.confirmed(judged) if self._second else (verdict for _, verdict in judged):
            if verdict:
                self._covered.add(verdict.instance)
            elif verdict.name is None:
                if verdict.reason in nameless:
                    continue
                nameless.add(verdict.reason)
            yield verdict

    def uncovered(self) -> list[str]:
        names = dict.fromkeys(graph.name for matcher in self._matchers.values() for graph in matcher.graphs)
        return [
            f"{name}: note: no valid certificate is about this instance" for name in names if name not in self._covered
        ]

    def _judged(self, certificate: Any, following: Any) -> Verification:
        verdict = judge(certificate, None, self._max_work)
        # A weighted audit writes two certificates for an instance, and has read it with its weights for both.
        weighted = is_weighted(certificate)
        is_first_of_two = is_weighted(following) and following["instance"].get("name") == verdict.name
        matcher = self._matcher(weighted or is_first_of_two)
        if not verdict:
            self.proofs = None
            return verdict
        if self.proofs is not None:
            self.proofs.append(Proved.by(certificate))
        if matcher is None:
            return replace(verdict, claims=in_words(certificate, certificate["instance"]["labels"]))
        graph = matcher.match(certificate["instance"])
        if graph is None and is_first_of_two and (usual := self._matcher(weighted)):
            graph = usual.match(certificate["instance"])
        return _unmatched(verdict, certificate, matcher) if graph is None else _matched(verdict, certificate, graph)

    def _matcher(self, weighted: bool) -> Matcher | None:
        if self._instances and weighted not in self._matchers:
            self._matchers[weighted] = Matcher(self._instances(weighted))
        return self._matchers.get(weighted)


def _with_the_next(certificates: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    """Each with the one after it, or with None. Where a file breaks off, those before the break still count."""
    held: list[Any] = []
    try:
        for certificate in certificates:
            if held:
                yield held.pop(), certificate
            held.append(certificate)
    except (Invalid, InputError):
        yield from ((last, None) for last in held)
        raise
    yield from ((last, None) for last in held)


def _matched(verdict: Verification, certificate: Json, graph: Graph) -> Verification:
    labels = certificate["instance"]["labels"]
    if sorted(labels) == sorted(graph.labels):
        return replace(verdict, instance=graph.name, claims=in_words(certificate, labels), matched_by="label")
    theirs, ours = next(pair for pair in zip(labels, graph.labels, strict=True) if pair[0] != pair[1])
    note = (
        f"Vertices were matched by position, and have the labels of {graph.name} here: "
        f"its {ours!r} is the certificate's {theirs!r}, and so on."
    )
    claims = in_words(certificate, graph.labels)
    return replace(verdict, instance=graph.name, claims=claims, matched_by="position", notes=(note,))


def _unmatched(verdict: Verification, certificate: Json, matcher: Matcher) -> Verification:
    meant = matcher.graphs[0] if len(matcher.graphs) == 1 else matcher.named(certificate["instance"]["name"])
    if meant is None:
        graph_of = "graph and weights" if is_weighted(certificate) else "graph"
        reason = f"none of the {len(matcher.graphs)} instances has this certificate's {graph_of}"
        return replace(verdict, valid=False, reason=reason)
    other = "another graph, or other weights, than" if is_weighted(certificate) else "another graph than"
    return replace(verdict, valid=False, reason=f"the certificate is about {other} {meant.name}")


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
