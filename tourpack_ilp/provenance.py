"""How a graph came from a file."""

from typing import Any, NamedTuple


class Reading(NamedTuple):
    """`summary` is the "read as" line. `level_pairs` counts the pairs that had no arc before `ties` dealt with them.

    `example` is one row as it was understood, such as "line 2: Ash beats Birch". A stream of nauty's has none.
    `options` repeat the reading with no guess, and are as they would be typed. `left_out` names each line and column
    of a table that took no part.
    """

    format: str
    summary: str
    ties: str
    level_pairs: int
    notes: tuple[str, ...] = ()
    example: str = ""
    options: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {name: list(getattr(self, name)) for name in ("notes", "options", "left_out")}
