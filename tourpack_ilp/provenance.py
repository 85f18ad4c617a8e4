"""How a graph came from a file."""

from typing import Any, NamedTuple


class Reading(NamedTuple):
    """`summary` is the "read as" line. `level_pairs` counts the pairs that had no arc before `ties` dealt with them.

    `example` is one row as it was understood, such as "line 2: Ash beats Birch". A stream of nauty's has none.
    """

    format: str
    summary: str
    ties: str
    level_pairs: int
    notes: tuple[str, ...] = ()
    example: str = ""

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"notes": list(self.notes)}
