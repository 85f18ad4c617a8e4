"""Why an audit's answer is right, in sentences that claim no more than was proved."""

from tourpack_ilp.harness.audit.expectations import EXPECTED
from tourpack_ilp.report.values import in_a_line
from tourpack_ilp.results import Audit
from tourpack_ilp.words import counted

_NEAR_CHANCE = 0.9  # of the mean: a large graph has too few trials for their least to go by


def reasons(audit: Audit) -> list[str]:
    failed = [check.name for check in audit.checks if check.verdict == "fail"]
    if failed == [EXPECTED]:
        return [f"The audit found {in_a_line(audit)}. Its proofs contradict what was expected, as the last check says."]
    if failed:
        return [
            f"Do not rely on this answer: {counted(len(failed), 'check')} failed ({', '.join(failed)}).",
            f"The run reported {in_a_line(audit)}.",
        ]
    if not audit.certified:
        return ["Nothing is certified here. The checks below say why."]
    if audit.tau.upper == 0:
        sentences = ["ν = τ = 0: this ranking has no upset, so there is no cycle."]
    elif audit.nu.lower == audit.tau.upper:
        sentences = [
            f"ν = τ = {audit.nu.lower:,}: {_packing(audit.nu.lower)}, and this ranking has only "
            f"{counted(audit.tau.upper, 'upset')}. Every cycle needs an upset of its own, so both are optimal."
        ]
    else:
        sentences = [_nu(audit), _tau(audit)]
    return [*sentences, *filter(None, (without_short_cycles(audit), _missing_pairs(audit), trivially_met(audit)))]


def extras(audit: Audit) -> list[str]:
    """ν₃ and τ by weight, where they were asked for, and what keeps the audit from passing."""
    sentences = []
    if audit.nu3 and audit.certified and audit.verdict != "fail":
        found = counted(audit.nu3.lower, "triangle")
        proof = f"the checker accepted a proof that there are at most {audit.nu3.upper:,}"
        sentences.append(f"ν₃ = {audit.nu3}: the search found {found} with no arc in common, and {proof}.")
    if (tau := audit.weighted_tau) and audit.verdict != "fail":
        proof = f"the checker accepted a proof that none costs less than {tau.lower}"
        sentences.append(f"τ by weight = {tau}: the ranking by weight costs {tau.upper}, and {proof}.")
    return sentences + [f"The audit is {why_inconclusive(audit)}."] * (audit.verdict == "inconclusive")


def why_inconclusive(audit: Audit) -> str:
    return f"inconclusive: {'; '.join(audit.why_inconclusive)}"


def without_short_cycles(audit: Audit) -> str | None:
    if not audit.graph.short_cycles:
        return None
    loops = sum(len(cycle) == 1 for cycle in audit.graph.short_cycles)
    counts = {"loop": loops, "2-cycle": len(audit.graph.short_cycles) - loops}
    kinds = " and ".join(
        f"its {kind}" if count == 1 else f"its {count:,} {kind}s" for kind, count in counts.items() if count
    )
    return (
        f"The graph's ν and τ count {kinds}. "
        "The paper's checks and the second opinions ran on what is left without loops and 2-cycles."
    )


def trivially_met(audit: Audit) -> str | None:
    if audit.theorem_4 is None or not audit.bound_is_trivial:
        return None
    arcs = "arcs that are left" if audit.graph.short_cycles else "arcs"
    return (
        f"The bound 6(k−1) + Λ = {audit.theorem_4.bound:,} is trivially met: with Λ = "
        f"{counted(audit.theorem_4.missing_pairs, 'missing pair')}, it exceeds the number of {arcs}, {audit.graph.m:,}."
    )


def _missing_pairs(audit: Audit) -> str | None:
    pairs = audit.n * (audit.n - 1) // 2
    if not (missing := pairs - audit.graph.m):
        return None
    subject = "What is left" if audit.graph.short_cycles else "This"
    return (
        f"{subject} is not a tournament: there is no arc for {missing:,} of its {counted(pairs, 'pair')}. "
        "The argument above does not need one, and the paper's bound holds with that number, Λ, added. "
        "The paper's other results are checked on the completion, in which the higher-ranked side wins each such pair."
    )


def against_chance(audit: Audit) -> str | None:
    """How the best ranking's upsets compare with those of coin flips. docs/audit.md has the rule as a table."""
    chance, upsets = audit.coin_flips, audit.tau.upper
    if chance is None or audit.verdict == "fail":
        return None
    if 2 * upsets <= chance.mean:
        amount = "far fewer than by chance" if upsets < chance.least else "few, but chance can give as few"
    elif upsets < min(chance.least, _NEAR_CHANCE * chance.mean):
        amount = "fewer than by chance"
    else:
        is_more = _NEAR_CHANCE * audit.tau.lower > chance.mean + 1
        amount = "more than by chance" if is_more else "about as many as by chance"
    found = (
        f"The best ranking {'' if audit.tau.exact and audit.tau_certified else 'found '}has {counted(upsets, 'upset')}"
    )
    mean = f"{chance.mean:.1f}" if chance.mean < 10 else f"{chance.mean:.0f}"
    return f"{found}: {amount}. Coin flips would give about {mean}."


def _packing(cycles: int) -> str:
    if cycles < 2:
        return "here is a cycle" if cycles else "no cycle has been found"
    return f"these {cycles:,} cycles share no arc"


def _nu(audit: Audit) -> str:
    nu = audit.nu
    argument = f"{_packing(nu.lower)}, and {audit.proof}."
    if nu.exact:
        return f"ν = {nu.lower:,}: {argument}"
    return f"ν is between {nu.lower:,} and {nu.upper:,}: {argument} The run ended before it closed the gap."


def _tau(audit: Audit) -> str:
    tau = audit.tau
    claim = f"τ = {tau.upper:,}" if tau.exact else f"τ is between {tau.lower:,} and {tau.upper:,}"
    claim += "" if audit.tau_certified else " (not certified)"
    floor = "fewer" if tau.exact else f"fewer than {tau.lower:,}"
    if tau.lower <= audit.nu.lower:
        why = f"none has {floor}, since every cycle needs an upset of its own"
    elif audit.tau_certified:
        why = f"the checker accepted a proof that none has {floor}"
    else:
        why = f"a search says that none has {floor}, which the checker has not confirmed"
    gap = " So ν < τ here." if audit.nu.upper < tau.lower and audit.tau_certified else ""
    return f"{claim}: this ranking has {counted(tau.upper, 'upset')}, and {why}.{gap}"
