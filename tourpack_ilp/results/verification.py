"""The result of `verify`."""

from dataclasses import dataclass, field
from typing import Literal

from tourpack_ilp.results.base import Json


@dataclass(frozen=True)
class Verification:
    """The checker's word on a certificate: what it proves, or why it proves nothing.

    `instance` names the graph that it was found to be about, where any were given, and `matched_by` says how their
    vertices were matched. `claims` has a sentence for each claim of a valid certificate, with the places and the
    winners by the instance's labels. `notes` say what the verdict leaves out, such as an instance without a proof.
    """

    valid: bool
    reason: str
    name: str | None = None
    n: int | None = None
    instance: str | None = None
    claims: tuple[str, ...] = field(default=(), repr=False, compare=False)
    notes: tuple[str, ...] = field(default=(), repr=False, compare=False)
    matched_by: Literal["label", "position"] | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> Json:
        matched = {} if self.instance is None else {"instance": self.instance, "matched_by": self.matched_by}
        claims = {"claims": list(self.claims)} if self.claims else {}
        notes = {"notes": list(self.notes)} if self.notes else {}
        verdict = {"name": self.name, "n": self.n, "valid": self.valid, "reason": self.reason}
        return {**verdict, **matched, **claims, **notes}
