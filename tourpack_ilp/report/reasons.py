"""Why an audit's answer is right, in sentences that claim no more than was proved."""

from tourpack_ilp.results import Audit
from tourpack_ilp.words import counted

_NEAR_CHANCE = 0.9  # of the mean: a large graph has too few trials for their least to go by


def reasons(audit: Audit) -> list[str]:
    failed = [check.name for check in audit.checks if check.verdict == "fail"]
    if failed:
        return [
            f"Do not rely on this answer: {counted(len(failed), 'check')} failed ({', '.join(failed)}).",
            f"The run reported ν = {audit.nu} and τ = {audit.tau}.",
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
    if not audit.graph.is_tournament:
        pairs = audit.n * (audit.n - 1) // 2
        sentences.append(
            f"This is not a tournament: there is no arc for {pairs - audit.graph.m:,} of its {counted(pairs, 'pair')}. "
            "The argument above holds all the same, and so does the paper's bound once those pairs are added to it. "
            "Its other results are checked on the completion, in which the higher-ranked side wins each such pair."
        )
    return sentences


def against_chance(audit: Audit) -> str | None:
    """Whether the best ranking's upsets are many. They are a lot if some trial of coin flips gave no more."""
    chance, upsets = audit.coin_flips, audit.tau.upper
    if chance is None or audit.verdict == "fail":
        return None
    if 2 * upsets <= chance.mean:
        amount = "few" if upsets < chance.least else "few, but within chance"
    else:
        amount = "a lot" if upsets >= min(chance.least, _NEAR_CHANCE * chance.mean) else "below chance"
    found = counted(upsets, "upset") if audit.tau.exact else f"At most {counted(upsets, 'upset')}"
    mean = f"{chance.mean:.1f}" if chance.mean < 10 else f"{chance.mean:.0f}"
    return f"{found}: {amount}. Coin flips on the same pairs: {mean} (an estimate)."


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
    floor = "fewer" if tau.exact else f"fewer than {tau.lower:,}"
    if tau.lower <= audit.nu.lower:
        why = f"none has {floor}, since every cycle needs an upset of its own"
    elif audit.tau_certified:
        why = f"the checker accepted a proof that none has {floor}"
    else:
        why = f"a search says that none has {floor}, which the checker has not confirmed"
    gap = " So ν < τ here." if audit.nu.upper < tau.lower and audit.tau_certified else ""
    return f"{claim}: this ranking has {counted(tau.upper, 'upset')}, and {why}.{gap}"
