"""The check `expected`: an owner's claims against what is certified. An uncertified value settles nothing."""

import os
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.expected import Claim, Expected
from tourpack_ilp.harness.audit.naming import Names
from tourpack_ilp.results import Audit, Bounds, Check, Json
from tourpack_ilp.words import counted

EXPECTED = "expected"

_SYMBOLS = {"nu": "ν", "nu3": "ν₃", "tau": "τ", "weighted_tau": "τ by weight"}
_MOST_SHOWN = 200  # vertices of a witness. Its certificate has it whole.


class Expectations:
    """The claims of a table, by the instances that they are about."""

    def __init__(self, table: Expected, sources: Mapping[str, str], failed: Callable[[InputError], object]) -> None:
        """`sources` has the file of each instance. `failed` is told of each name that does not fit exactly one."""
        self._claims: defaultdict[str, list[Claim]] = defaultdict(list)
        names = Names(sources)
        for entry in table.entries:
            try:
                name = names.meant_by(entry.name, os.path.dirname(table.source))
            except InputError as error:
                failed(InputError(error.cause, table.source, entry.line))
            else:
                self._claims[name] += entry.claims
        self.unclaimed = [name for name in sources if not self._claims.get(name)]

    def judged(self, audit: Audit) -> Audit:
        """The audit with one more check, if the table speaks of it. The audit must have its certificates."""
        if not (claims := self._claims.get(audit.name)):
            return audit
        verdicts = [(claim, _holds(claim, _certified(audit, claim.value))) for claim in claims]
        if refuted := [claim for claim, holds in verdicts if holds is False]:
            check = Check(EXPECTED, "fail", "; ".join(_refutation(claim, audit) for claim in refuted))
        elif unsettled := [claim for claim, holds in verdicts if holds is None]:
            check = Check(
                EXPECTED, "skipped", "; ".join(_doubt(claim, audit) for claim in unsettled), inconclusive=True
            )
        else:
            check = Check(EXPECTED, "pass", f"{' and '.join(map(_stated, claims))}, as the table says")
        return replace(audit, checks=(*audit.checks, check))


def _certified(audit: Audit, value: str) -> Bounds | None:
    if value == "weighted_tau":
        return audit.weighted_tau
    certificate: Json = audit.certificate or {}
    return Bounds(**certificate[value]) if value in certificate else None


def _holds(claim: Claim, proved: Bounds | None) -> bool | None:
    if proved is None:
        return None
    if claim.upper < proved.lower or proved.upper < claim.lower:
        return False
    return True if claim.lower <= proved.lower and proved.upper <= claim.upper else None


def _stated(claim: Claim) -> str:
    return f"{_SYMBOLS[claim.value]} {claim}"


def _doubt(claim: Claim, audit: Audit) -> str:
    proved = _certified(audit, claim.value)
    known = f"only {proved} is certified" if proved else "nothing is certified"
    return f"line {claim.line} says {_stated(claim)}, and {known}"


def _refutation(claim: Claim, audit: Audit) -> str:
    proved = _certified(audit, claim.value)
    assert proved is not None
    is_too_low = claim.upper < proved.lower
    if claim.value in ("nu", "nu3"):
        noun, packing = ("cycle", audit.cycles) if claim.value == "nu" else ("triangle", audit.triangles)
        witness = f"the certificate proves that there are at most {counted(proved.upper, noun)} with no arc in common"
        if is_too_low:
            cycles = [" → ".join((*cycle, cycle[0])) for cycle in packing]
            witness = f"here are {counted(len(cycles), noun)} with no arc in common: {_some(cycles, _MOST_SHOWN // 4)}"
    elif is_too_low:
        witness = f"the certificate proves that no ranking costs less than {proved.lower}"
    else:
        order = audit.order if claim.value == "tau" else audit.weighted_order
        witness = f"this ranking costs only {proved.upper}: {_some(order, _MOST_SHOWN)}"
    weights = audit.graph.weights if claim.value == "tau" and not audit.weighted_tau else None
    has_margins = weights is not None and any(weight != 1 for _, _, weight in weights.entries())
    advice = " (if that is by weight, add --weighted)" * has_margins
    return f"line {claim.line} says {_stated(claim)}{advice}, but {_SYMBOLS[claim.value]} = {proved}: {witness}"


def _some(items: Sequence[str], most: int) -> str:
    return ", ".join(items[:most]) + f", and {len(items) - most:,} more" * (len(items) > most)
