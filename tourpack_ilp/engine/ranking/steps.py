"""Closing the gap on τ for one part: better rankings from above; the LP, the recurrence or a MIP from below."""

from collections.abc import Iterator

import highspy
import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.cycles import Pool, price
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.ordering import best_order, improve_order
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.engine.shared.relaxing import lp_is_in_reach, solve_lp
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native import highs
from tourpack_ilp.native.threads import Overrun


def close_tau(part: Part, deadline: Deadline, *, quick: bool) -> Iterator[None]:
    """Steps towards τ, and towards a proof of it that the checker takes. `quick` keeps to those that take a moment."""
    if part.least_tau < part.upsets:
        if part.n <= tuning.RECURRENCE_UP_TO - 4 * quick:
            part.offer_order(best_order(part.adjacent))
            part.tau_lower, part.tau_source = part.upsets, "the subset recurrence"
        else:
            _anneal(part, deadline.share(0.2))
        yield
    if lp_is_in_reach(part) and not quick:
        solve_lp(part, deadline.share(0.6))
    _round_lp(part)
    yield
    for _ in range(1 if quick else 4):
        if part.least_tau < part.upsets:
            _anneal(part, deadline)
            yield
    if part.least_tau < part.upsets and part.relaxation is not None:
        gap, columns = part.upsets - part.least_tau, len(part.relaxation.pool)
        if not quick and gap <= tuning.MOST_GAP and columns <= tuning.MOST_COLUMNS:
            yield from _cover_cycles(part, part.relaxation.pool, highspy.kHighsIInf, deadline)
        elif gap <= tuning.QUICK_GAP and columns <= tuning.QUICK_COLUMNS:
            yield from _cover_cycles(part, part.relaxation.pool, tuning.QUICK_NODES, deadline)
    while part.least_tau < part.upsets and not quick:
        _anneal(part, deadline)
        yield


def _anneal(part: Part, deadline: Deadline) -> None:
    sweeps = max(10, min(20 * part.n, 40_000_000 // part.n**2))
    part.offer_order(improve_order(part.adjacent, part.order, sweeps, 0.5 * (sweeps > 50), part.rng, deadline))


def _round_lp(part: Part) -> None:
    """Turn the LP's shares into whole multiplicities, with the smallest capacity that proves as much as any."""
    if part.relaxation is None or part.relaxation.value <= part.certified_tau + 1e-4:
        return
    pool, shares = part.relaxation.pool, part.relaxation.shares
    for scale in tuning.CAPACITIES:
        times = np.rint(np.maximum(shares, 0) * scale).astype(np.int64)
        capacity = max(1, int(np.bincount(pool.arcs, np.repeat(times, pool.lengths)).max()))
        if (bound := -(-int(times.sum()) // capacity)) > part.certified_tau:
            used = np.flatnonzero(times)
            cycles = zip(times[used].tolist(), part.named(pool.take(used).cycles()), strict=True)
            part.fractional = {"capacity": capacity, "cycles": [[count, list(cycle)] for count, cycle in cycles]}
            part.fractional_bound = bound
        if bound >= part.relaxation.value - 1e-4:
            break


def _cover_cycles(part: Part, cycles: Pool, nodes: int, deadline: Deadline) -> Iterator[None]:
    """Find the fewest arcs that meet the listed cycles. While they leave a cycle, list it too and solve again."""
    n = part.n
    while part.least_tau < part.upsets:
        arcs, model = _cover_model(part, cycles, nodes)
        try:
            highs.run(model, deadline)
        except Overrun:
            return
        if (least := highs.least_objective(model)) is None:
            return
        if least > part.least_tau:
            part.tau_lower, part.tau_source = least, "HiGHS"
        rest = part.adjacent.copy()
        rest.ravel()[arcs[np.array(model.getSolution().col_value) > 0.5]] = False
        order = np.concatenate([np.array(component) for component in Graph.from_matrix(rest).strong_components()])
        part.offer_order(improve_order(part.adjacent, order, 10, 0, part.rng, deadline))
        yield
        missed = price(np.where(rest, 1.0, np.inf), n + 1.0, 10, deadline)
        if missed is None or not len(missed[0]) or model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return
        cycles += missed[0]


def _cover_model(part: Part, cycles: Pool, nodes: int) -> tuple[Array, highspy.Highs]:
    """The arcs, and a model with a 0/1 variable for each that starts from the upsets of the best ranking."""
    arcs, columns = np.unique(cycles.arcs, return_inverse=True)
    count, rows = len(arcs), len(cycles)
    model = highs.quiet_highs(mip_rel_gap=0.0, mip_max_nodes=nodes, mip_heuristic_effort=0.0)
    model.addCols(count, np.ones(count), np.zeros(count), np.ones(count), 0, [], [], [])
    model.changeColsIntegrality(count, np.arange(count), np.full(count, highspy.HighsVarType.kInteger))
    model.addRows(
        rows, np.ones(rows), np.full(rows, np.inf), len(columns), cycles.starts[:-1], columns, np.ones(len(columns))
    )
    place = np.argsort(part.order)
    model.setSolution(count, np.arange(count), (place[arcs // part.n] > place[arcs % part.n]).astype(float))
    return arcs, model
