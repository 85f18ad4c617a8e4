"""The result of `verify`."""

from dataclasses import dataclass, field

from tourpack_ilp.results.base import Json


@dataclass(frozen=True)
class Verification:
    """The checker's word on a certificate: what it proves, or why it proves nothing.

    `instance` names the graph that it was found to be about, where any were given. `claims` has a sentence for
    each claim of a valid certificate from version 3, with the places and the winners by their labels.
    """

    valid: bool
    reason: str
    name: str | None = None
    n: int | None = None
    instance: str | None = None
    claims: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> Json:
        matched = {} if self.instance is None else {"instance": self.instance}
        claims = {"claims": list(self.claims)} if self.claims else {}
        return {"name": self.name, "n": self.n, "valid": self.valid, "reason": self.reason, **matched, **claims}
