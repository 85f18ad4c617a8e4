"""Questions to the user. Each offer is a line that ends in options, which can be added to the command as they stand."""

import re
import shlex
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tourpack_ilp.errors import InputError


class Offer(NamedTuple):
    """One way to read a file. Where no option reads it so, `options` is empty and `meaning` says what to do.

    Without a meaning, the gate shows what it makes of a row on which the readings differ.
    """

    meaning: str
    options: str = ""

    def __str__(self) -> str:
        return "  " + ": ".join(filter(None, self))


FULL_DIAGONAL = "the diagonal is not empty, so this may not be a matrix of wins"

HIGHER_WINS = Offer("If the higher number wins", "--better high")
LOWER_WINS = Offer("If the lower number wins", "--better low")
BY_ROWS = Offer("If each row is a list", "--lists rows")
BY_COLUMNS = Offer("If each column is a list", "--lists columns")
AS_CHOICES = Offer("If each row runs from the best to the worst", "--format choices")
AS_MATRIX = Offer("If it is a matrix of wins", "--format matrix")
AS_ADJACENCY = Offer("If each vertex is followed by those that it beats", "--format adjlist")
AS_DIGRAPH = Offer("To take the arcs as they are, with loops and 2-cycles", "--digraph")


class QuestionError(InputError):
    """What a guess cannot decide. The gate tries the offers, and raises `refusal` with those that work."""

    problem: str
    offers: tuple[Offer, ...]
    is_fault: bool  # the offers are ways round a fault, and not readings of which one is right
    refusal: type[InputError] = InputError


def question(problem: str, *offers: Offer, line: int | None = None, is_fault: bool = False) -> QuestionError:
    error = QuestionError(with_offers(problem, offers), line=line)
    error.problem, error.offers, error.is_fault = problem, offers, is_fault
    return error


def with_offers(problem: str, offers: Iterable[Offer]) -> str:
    return "\n".join([problem, *dict.fromkeys(map(str, offers))])


def quoted(text: str) -> str:
    """The value of an option, safe to paste into a shell."""
    if re.fullmatch(r"[\w,=./+-]*\w", text):
        return text
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'


def typed(options: Mapping[str, str]) -> str:
    return " ".join(f"--{name} {quoted(value)}" for name, value in options.items() if value)
