"""JUnit XML, which continuous-integration servers show as a list of tests."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal
from xml.etree import ElementTree

from tourpack_ilp.words import printable

JunitStatus = Literal["pass", "fail", "error", "skipped"]

_TAGS = {"fail": "failure", "error": "error", "skipped": "skipped"}


@dataclass(frozen=True)
class JunitCase:
    name: str
    status: JunitStatus
    message: str = ""
    seconds: float = 0.0
    output: str = ""


def junit_xml(suite: str, cases: Iterable[JunitCase]) -> str:
    """One suite. A message's first line is its headline, and the whole of it is the body."""
    cases = list(cases)
    counts = Counter(case.status for case in cases)
    totals = {
        "name": _legal(suite),
        "tests": str(len(cases)),
        "failures": str(counts["fail"]),
        "errors": str(counts["error"]),
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    # junit-10.xsd, by which Jenkins validates, allows this count on a suite but not on the root.
    element = ElementTree.SubElement(root, "testsuite", totals, skipped=str(counts["skipped"]))
    element.extend(_element(suite, case) for case in cases)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _element(suite: str, case: JunitCase) -> ElementTree.Element:
    element = ElementTree.Element(
        "testcase", classname=_legal(suite), name=_legal(case.name), time=f"{case.seconds:.3f}"
    )
    if case.status != "pass":
        message = _legal(case.message)
        ElementTree.SubElement(element, _TAGS[case.status], message=message.partition("\n")[0]).text = message
    if case.output:
        ElementTree.SubElement(element, "system-out").text = _legal(case.output)
    return element


def _legal(text: str) -> str:
    """XML has no way to write most control characters, so spell them out."""
    return "\n".join(map(printable, text.split("\n")))
