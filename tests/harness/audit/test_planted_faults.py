"""Faults that leave most answers right. Each is planted in the source, and must fail its check on a corpus instance."""

import importlib
import inspect
import math
import textwrap

import pytest

from tourpack_ilp import audit, corpus
from tourpack_ilp.harness.audit import opinion_checks

SMALL, SPARSE = "hard/nu-below-tau-1.txt", "traps/few-cycles.d6:1"
CAP = "2 * k + 1 if part.graph.is_tournament else part.graph.n"

# The check, the instance, the function, and the text to replace in it.
FAULTS = {
    "cp-sat always says infeasible": (
        ("cp-sat", SMALL, "opinions.cpsat:_Attempt._reaches"),
        ("self._solve(model, chosen, pool, work)[1]", "False"),
    ),
    "cp-sat gives the hint's size as its bound": (
        ("cp-sat", SMALL, "opinions.cpsat:_Attempt._by_prices"),
        ("self._confirmed =", "self.upper = len(hint); self._confirmed ="),
    ),
    "cp-sat caps cycles at length 4": (("cp-sat", SMALL, "opinions.cpsat:_Attempt.__init__"), (CAP, "4")),
    "cp-sat caps cycles at length 4 in tournaments": (
        ("cp-sat", SMALL, "opinions.cpsat:_Attempt.__init__"),
        ("2 * k + 1", "4"),
    ),
    "cp-sat covers arcs that may stay free": (
        ("cp-sat", "hard/lp-gap-13.txt", "opinions.cpsat:_Attempt._settle_goal"),
        ("priced.prices > spare", "priced.prices > 0"),
    ),
    "cp-sat never builds the model that the LP leaves": (
        ("cp-sat", SMALL, "opinions.cpsat:_Attempt._settle_goal"),
        ("while not deadline.expired", "while False"),
    ),
    "cp-sat takes unknown for infeasible": (
        ("cp-sat", SMALL, "opinions.cpsat:_Attempt._solve"),
        ("False if status == cp_model.INFEASIBLE else None", "False"),
    ),
    "cp-sat takes a model that it did not solve for empty": (
        ("cp-sat", "traps/nu-below-tau.d6:1", "opinions.cpsat:_Attempt._most"),
        ("if found else goal", "if found else 0"),
    ),
    "cp-sat takes its first solution for the best": (
        ("cp-sat", "traps/nu-below-tau.d6:1", "opinions.cpsat:_Attempt._most"),
        ("solver.best_objective_bound", "solver.objective_value"),
    ),
    "cp-sat calls its packing optimal when it gives up": (
        ("cp-sat", SMALL, "opinions.cpsat:_Attempt.run"),
        ('self._why += f", and {reason}"', "self.upper = len(self.best)"),
    ),
    "cp-sat takes too many cycles for none": (
        ("cp-sat", SMALL, "opinions.cpsat:_Attempt._settle_goal"),
        ("self._effort.most_cycles, deadline)", "self._effort.most_cycles, deadline) or []"),
    ),
    "cp-sat takes a list that was cut short for whole": (
        ("cp-sat", SMALL, "opinions.cycles:Priced.all_up_to"),
        ("deadline.expired):\n            return None", "deadline.expired):\n            break"),
    ),
    "mip calls a run that was cut short optimal": (
        ("mip", SMALL, "opinions.mip:_solve_part"),
        (
            "-least if least is not None and -least < k else part.upsets",
            "len(cycles) if len(cycles) < k else part.upsets",
        ),
    ),
    "a component that is too large counts as having no cycle": (
        ("mip", SMALL, "opinions.componentwise:by_component"),
        ("Outcome((), part.upsets,", "Outcome((), 0,"),
    ),
    "a component that the time did not reach counts as having no cycle": (
        ("mip", SMALL, "opinions.componentwise:by_component"),
        (
            "if wanted <= 0 or deadline.expired:",
            "if wanted <= 0 or deadline.expired:\n            upper -= part.upsets * deadline.expired",
        ),
    ),
    "colour coding says no at its work limit": (
        ("colour-coding", SMALL, "paper.colour_coding:by_colourings"),
        ("Outcome(finder.best, upper, None,", "Outcome(finder.best, k - 1, 'search',"),
    ),
    "dag paths says no at its work limit": (
        ("dag-paths", SMALL, "paper.dag_paths:search"),
        ("size, None, detail)", "k - 1, 'search', detail)"),
    ),
    "a search that has no time to begin says no": (
        ("dag-paths", SMALL, "paper.methods:run_within"),
        ("decided_by, detail = None, f", "attempt.upper = len(attempt.cycles); decided_by, detail = None, f"),
    ),
    "mip reads no cycle from its flows": (("mip", SMALL, "opinions.mip:_solve_part"), ("> 0.5", "> 1.5")),
    "mip forgets the other components": (
        ("mip", SMALL, "opinions.componentwise:by_component"),
        ("in components]", "in components[-1:]]"),
    ),
    "rule 2 is never applied": (
        ("linear-kernel", "traps/rule-2.d6:1", "paper.linear_kernel:linear_kernel"),
        ("order is None or", "True or"),
    ),
    "rule 2 never finds an arc": (("linear-kernel", SPARSE, "paper.linear_kernel:rule_2"), ("not triangles", "True")),
    "the quadratic kernel returns its input": (
        ("quadratic-kernel", SPARSE, "paper.quadratic_kernel:quadratic_kernel"),
        ("if order is None", "if True"),
    ),
    "the quadratic kernel keeps too few": (
        ("quadratic-kernel", SPARSE, "paper.quadratic_kernel:quadratic_kernel"),
        ("min(2 * k + 1,", "min(k,"),
    ),
    "lemma 1 never shortens": (("lemma-1", SMALL, "paper.short_cycles:shorten_in_place"), ("> 3", "> 10**9")),
    "lemma 1 stops at length 4": (("lemma-1", SMALL, "paper.short_cycles:shorten_in_place"), ("> 3", "> 4")),
    "lemma 3 takes any pivot": (("theorem-4", SMALL, "paper.triangle_free:pivot"), ("first == 0", "True")),
    "lemma 3 takes a pivot that is one off": (
        ("theorem-4", "hard/nu-below-tau-2.txt", "paper.triangle_free:pivot"),
        ("== 0", "<= 1"),
    ),
    "colour coding always gives up": (
        ("colour-coding", SMALL, "paper.colourful:ColourfulCycles._cycles"),
        ("> self._entries", "> 0"),
    ),
    "dag paths takes a trail for a cycle": (
        ("dag-paths", SMALL, "paper.dag_paths:first_cycle"),
        ("v in seen", "False"),
    ),
    "colour coding stops at length 4": (
        ("colour-coding", SMALL, "paper.colourful:ColourfulCycles.found_under"),
        ("2 * self._k + 1,", "2 * self._k + 1, 4,"),
    ),
    "colour coding is blind to 4-cycles": (
        ("colour-coding", "traps/long-cycles.d6:3", "paper.colourful:ColourfulCycles._cycles"),
        ("cycles.setdefault(", "length == 4 or cycles.setdefault("),
    ),
    "the perfect family has a gap": (
        ("colour-coding", SMALL, "paper.colourings:perfect_family"),
        ("range(1, m)", "range(2, m)"),
    ),
    "dag paths never skips a feedback arc": (
        ("dag-paths", "traps/nu-below-tau.d6:1", "paper.dag_paths:_Guesser._next_cycle"),
        ("spare - extra + 1", "1"),
    ),
    "dag paths gives each cycle one feedback arc": (
        ("dag-paths", "traps/two-upsets.d6", "paper.dag_paths:_Guesser._next_cycle"),
        ("range(spare + 1)", "range(1)"),
    ),
    "dag paths routes only paths of two arcs": (
        ("dag-paths", SMALL, "paper.pebbling:Router._heads"),
        ("chain(members(near), members(heads ^ near))", "members(heads & self._into[target])"),
    ),
    "tau-ilp ignores the weights": (
        ("tau-ilp", SMALL, "opinions.rankings:_Model.__init__"),
        ("weights.ravel()[self._arcs]", "np.ones(count)"),
    ),
    "tau-ilp asks two upsets of a long cycle": (
        ("tau-ilp", SMALL, "opinions.rankings:_Model._add"),
        ("least, most = np.ones(len(cycles)),", "least, most = np.array([len(c) // 2 for c in cycles], float),"),
    ),
    "tau-ilp rounds a whole bound up": (
        ("tau-ilp", "hard/needs-a-4-cycle.txt", "opinions.rankings:_Model._solve_lp"),
        ("- self._slack", "+ self._slack"),
    ),
    "tau-ilp never solves in integers": (
        ("tau-ilp", "hard/needs-a-4-cycle.txt", "opinions.rankings:_Model._solve_in_integers"),
        ("self.cycles > self", "self.cycles < self"),
    ),
    "tau-ilp returns its ranking backwards": (
        ("tau-ilp", SMALL, "opinions.rankings:_Model.best_order"),
        ("in kept]", "in kept[::-1]]"),
    ),
    "tau-ilp takes any ranking for the best at a limit": (
        ("tau-ilp", SMALL, "opinions.rankings:solve_within"),
        ("Ranked(model.lower, None,", "Ranked(int(np.tril(weights).sum()), None,"),
    ),
    "the sparse method forgets closed chains": (
        ("sparse", SPARSE, "paper.sparse:sparse_packing"),
        ("Outcome(triangles, len(triangles),", "Outcome(triangles, len(spans),"),
    ),
    "the sparse method misses rings": (("sparse", SPARSE, "paper.sparse:_ring"), ("next(rings, None)", "None")),
    "the sparse method lets two upsets choose each other": (
        ("sparse", SPARSE, "paper.sparse:choices"),
        ("options & ~chosen_by[e]", "options"),
    ),
    "the sparse method settles nothing from a free upset": (
        ("sparse", SPARSE, "paper.sparse:choices"),
        ("settle(list(free))", "waiting &= ~sum(1 << e for e in free)"),
    ),
    "no tournament is called sparse": (
        ("sparse", SMALL, "paper.sparse_ranking:sparse_ranking"),
        ("upsets.bit_count() <= 1", "upsets.bit_count() < 1"),
    ),
    "too many tournaments are called sparse": (
        ("sparse", SMALL, "paper.sparse_ranking:sparse_ranking"),
        ("upsets.bit_count() <= 1", "upsets.bit_count() <= 3"),
    ),
    "the triangle kernel returns its input": (
        ("triangle-kernel", SMALL, "paper.triangle_kernel:triangle_kernel"),
        ("sorted(inside | partners.keys())", "range(tournament.n)"),
    ),
    "the triangle kernel drops the matched vertices": (
        ("triangle-kernel", SPARSE, "paper.triangle_kernel:triangle_kernel"),
        ("inside | partners.keys()", "inside"),
    ),
    "the triangle kernel says yes one short": (
        ("triangle-kernel", SPARSE, "paper.triangle_kernel:triangle_kernel"),
        ("instance.keeping(kept)", "instance.taking(packing * 2)"),
    ),
    "the triangle kernel matches greedily": (
        ("triangle-kernel", SMALL, "paper.triangle_kernel:largest_matching"),
        ("queue.append(arc_of[w])", "pass"),
    ),
    "colour coding for triangles has a colour too few": (
        ("triangle-colours", SMALL, "paper.triangle_colour_coding:search"),
        ("finder.arcs, 3 * k, seed", "finder.arcs, 3 * k - 1, seed"),
    ),
    "colour coding for triangles lets two arcs share a colour": (
        ("triangle-colours", SMALL, "paper.triangle_colour_coding:ColourfulTriangles.found_under"),
        ("bit_count() == 3", "bit_count() >= 2"),
    ),
    "colour coding for triangles says no at its limit": (
        ("triangle-colours", SMALL, "paper.triangle_colour_coding:search"),
        ("tournament.m // 3, None,", "0, 'search',"),
    ),
    "cp-sat for triangles stops at first fit": (
        ("triangle-cp-sat", SMALL, "opinions.triangles:solve_within"),
        ("if len(best) == goal:", "if upper := len(best):"),
    ),
    "cp-sat for triangles takes a list that was cut short for whole": (
        ("triangle-cp-sat", SMALL, "opinions.triangles:solve_within"),
        ('Outcome(tuple(best), upper, "search"', 'Outcome(tuple(best), len(best), "search"'),
    ),
}


def plant(monkeypatch, where, old, new):
    module_name, path = where.split(":")
    module = importlib.import_module(f"tourpack_ilp.{module_name}")
    function = module
    for name in path.split("."):
        function = getattr(function, name)
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(old) == 1
    made = {}
    exec(source.replace(old, new), vars(module), made)
    monkeypatch.setattr(function, "__code__", made[function.__name__].__code__)


@pytest.mark.parametrize("fault", FAULTS)
def test_the_audit_fails(monkeypatch, fault):
    monkeypatch.setattr(opinion_checks, "_WITHHELD_SECONDS", math.inf)  # so that no clock decides
    (name, instance, where), change = FAULTS[fault]
    [graph] = [entry.graph for entry in corpus.entries() if entry.graph.name == instance]
    plant(monkeypatch, where, *change)
    result = audit(graph, time_limit=math.inf, triangles=name.startswith("triangle"))
    [check] = [check for check in result.checks if check.name == name]
    assert check.verdict == "fail"
    assert "crashed" not in check.detail
