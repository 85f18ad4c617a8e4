"""An audit as JUnit XML: a test for each instance, and an error for each problem outside them."""

from collections.abc import Sequence

from tourpack_ilp.report import values
from tourpack_ilp.report.junit import JunitCase, junit_xml
from tourpack_ilp.report.reasons import why_inconclusive
from tourpack_ilp.results import Audit
from tourpack_ilp.words import counted


def audit_xml(audits: Sequence[Audit], problems: Sequence[str]) -> str:
    errors = [JunitCase(problem.partition("\n")[0], "error", problem) for problem in problems]
    return junit_xml("tourpack audit", [*errors, *map(_case, audits)])


def _case(audit: Audit) -> JunitCase:
    lines = [values.in_a_line(audit)]
    if not (audit.certified and audit.tau_certified):
        lines.append(values.MEANING_OF_THE_MARK)
    if audit.same_as is not None:
        lines.append(f"The same graph as {audit.same_as}.")
    if reused := sum(check.reused for check in audit.checks):
        lines.append(f"Reused from the store: {counted(reused, 'cross-check')}.")
    output = "\n".join(lines)
    if audit.verdict == "inconclusive":
        return JunitCase(audit.name, "skipped", why_inconclusive(audit), audit.seconds, output)
    failed = "\n".join(f"{check.name}: {check.detail}" for check in audit.checks if check.verdict == "fail")
    return JunitCase(audit.name, audit.verdict, failed, audit.seconds, output)
