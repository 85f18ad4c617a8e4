"""The verdicts of `regress`, as JUnit names them."""

from tourpack_ilp.harness.regress.cases import Case
from tourpack_ilp.harness.regress.replies import Verdict
from tourpack_ilp.report.junit import JunitCase, JunitStatus

_JUNIT: dict[Verdict, JunitStatus] = {
    "pass": "pass",
    "wrong": "fail",
    "invalid": "fail",
    "crash": "error",
    "timeout": "error",
    "inconclusive": "skipped",
}


def junit_case(case: Case) -> JunitCase:
    message = f"{case.verdict}: {case.detail}" + (f"\n{case.shrunk}" if case.shrunk else "")
    return JunitCase(case.name, _JUNIT[case.verdict], message, case.seconds)


def cut_short_case(reason: str) -> JunitCase:
    """An error, so that a run which did not finish is never shown as all green."""
    return JunitCase("cut short", "error", f"the run was cut short: {reason}")
