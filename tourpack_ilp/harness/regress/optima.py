"""The verdict on a claimed optimum, for the problems `cycles`, `triangles` and `fas`."""

from fractions import Fraction

from tourpack_ilp.errors import SolverError
from tourpack_ilp.harness.regress.oracle import Answer, describe
from tourpack_ilp.harness.regress.replies import Claim, Finding, Question, arc_count
from tourpack_ilp.harness.regress.witnesses import witness_fault


def assess_claim(question: Question, answer: Answer, claim: Claim, heuristic: bool, max_gap: float | None) -> Finding:
    if claim.witness is not None and (fault := witness_fault(question, claim.value, claim.witness)):
        return fault
    graph, bounds, value, known = question.graph, answer.bounds, claim.value, describe(answer, question)
    said = f"answered {value}, but {known}"
    # A witness reaches one end of the bounds, and a proof forbids anything past the other.
    reached, limit, sign = (
        (bounds.lower, bounds.upper, 1) if question.problem != "fas" else (bounds.upper, bounds.lower, -1)
    )
    if sign * value > sign * limit:
        if claim.witness is not None:
            raise SolverError(f"{graph.name}: the solver's witness is valid and refutes tourpack: it {said}")
        return Finding("wrong", "impossible", said)
    most = sum(question.weights.values()) if question.weighted else arc_count(graph)
    if not 0 <= value <= most or (sign * value < sign * reached and not heuristic):
        return Finding("wrong", "suboptimal", said)

    def too_far_from(optimum: int) -> bool:
        return max_gap is not None and 100 * sign * (optimum - value) > Fraction(str(max_gap)) * optimum

    if too_far_from(reached):
        return Finding("wrong", "gap", f"{said}, so the gap is more than {max_gap:g}%")
    attained = claim.witness is not None or sign * value <= sign * reached
    if attained and (heuristic or value == limit) and not too_far_from(limit):
        return Finding("pass", "", f"answered {value}, and {known}")
    doubt = f", so the gap may be more than {max_gap:g}%" if too_far_from(limit) else ""
    return Finding("inconclusive", "", f"answered {value}, and all we know is {known}{doubt}")
