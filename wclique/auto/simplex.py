"""The linear bound: the most weight if vertices may be taken in part, and each row allows one vertex in all.

A row is a set of vertices that exclude each other, such as the bids on one good. The dual simplex method finds a price
for each row. It works in floats, but the bound is then added up in whole numbers, and holds for any prices at all.
So rounding can make the bound loose, but never wrong. See Neumaier and Shcherbina, "Safe bounds in linear and
mixed-integer linear programming", 2004; and Forrest and Goldfarb, "Steepest-edge simplex algorithms", 1992.
"""

from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints
from wclique._base.compiling import compiled, inlined

HEAVIEST = 2**40  # weights are scaled to this, which leaves room for their sums
_ZERO = 1e-11
_TOLERANCE = 1e-11
_SMALLEST_PIVOT = 1e-6


class Packing(NamedTuple):
    """The variables are the vertices, and then a slack for each row. All lie between 0 and 1."""

    rows_of: Adjacency  # each variable
    w: Ints  # scaled, and rounded up
    profit: Array  # w as floats of at most about 1


class Basis(NamedTuple):
    """Any basis will do as a start, since each other variable can stand at whichever end suits its profit."""

    variables: Ints
    inverse: Array  # transposed: [row, place in the basis]
    norms: Array  # [place]: the squared length of its row of the inverse
    prices: Array


def slack_basis(n: int, rows: int) -> Basis:
    return Basis(np.arange(n, n + rows), np.eye(rows), np.ones(rows), np.zeros(rows))


@compiled
def relax(packing: Packing, basis: Basis, free: Array, supply: Array, needed: int, work: int) -> tuple[Array, int]:
    """Pivot until the basis is optimal, or the bound is below what is needed. Returns x, and the work that is left.

    Only the `free` variables may be above 0, and a row whose `supply` is 0 is used up.
    """
    variables, inverse, norms, prices = basis
    starts, rows_of = packing.rows_of
    rows = len(prices)
    live = np.flatnonzero(free)
    x = np.zeros(len(free))
    gain = np.zeros(len(free))  # the reduced profit
    side = np.zeros(len(free))  # 1 for a variable that stands at 0, -1 for one at 1, and 0 in the basis
    side[live] = 1
    side[variables] = 0
    left = supply.astype(np.float64)
    bound = (prices * left).sum()
    for j in live:
        gain[j] = packing.profit[j] - _total(packing, j, prices)
        if side[j] and gain[j] > _TOLERANCE:
            side[j] = -1
            bound += gain[j]
            for row in rows_of[starts[j] : starts[j + 1]]:
                left[row] -= 1
    values = np.zeros(rows)
    for row in range(rows):
        if left[row]:
            _add(values, left[row], inverse[row])
    slopes = np.zeros(len(free))
    column = np.zeros(rows)
    while work > 0 and bound * HEAVIEST >= needed * (1 - _SMALLEST_PIVOT):
        place, excess = _leaving(basis, values, free)
        if place < 0:
            break
        direction = np.sign(excess)
        ray = inverse[:, place] * direction
        for j in live:
            slopes[j] = _total(packing, j, ray) if side[j] else 0
        entering = _entering(live, slopes, gain, side)
        if entering < 0:
            break
        step = min(0.0, gain[entering] / slopes[entering])
        bound += step * abs(excess)
        _add(prices, step, ray)
        _add(gain, -step, slopes)
        column[:] = 0
        for row in rows_of[starts[entering] : starts[entering + 1]]:
            _add(column, 1.0, inverse[row])
        leaving = variables[place]
        gain[leaving] = -step * direction
        side[leaving] = -direction * free[leaving]
        moved = excess / column[place]
        _add(values, -moved, column)
        values[place] = moved + (side[entering] < 0)
        side[entering] = 0
        variables[place] = entering
        factor = direction / column[place]
        column[place] -= 1
        for row in range(rows):
            if abs(ray[row]) > _ZERO:
                _eliminate(inverse[row], norms, ray[row] * factor, column)
                work -= 2 + rows // 8
        work -= 2 * (rows + len(live)) + len(rows_of) * len(live) // len(free) // 2
    x[side < 0] = 1
    x[variables] = values
    return x, work


@inlined
def _leaving(basis: Basis, values: Array, free: Array) -> tuple[int, float]:
    """The place whose value lies furthest outside its range, by the steepest edge; and by how much."""
    chosen = -1
    steepest = 0.0
    chosen_excess = 0.0
    for place in range(len(values)):
        excess = min(values[place], 0.0) + max(values[place] - free[basis.variables[place]], 0.0)
        norm = max(basis.norms[place], _SMALLEST_PIVOT)
        if abs(excess) > _SMALLEST_PIVOT and excess**2 > steepest * norm:
            chosen = place
            steepest = excess**2 / norm
            chosen_excess = excess
    return chosen, chosen_excess


@inlined
def _entering(live: Ints, slopes: Array, gain: Array, side: Array) -> int:
    """Harris's test: of the variables whose gain would change sign about first, the one with the largest pivot."""
    longest = np.inf
    for j in live:
        slope = slopes[j] * side[j]
        if slope > _SMALLEST_PIVOT:
            longest = min(longest, (_TOLERANCE - gain[j] * side[j]) / slope)
    chosen = -1
    largest = _SMALLEST_PIVOT
    for j in live:
        slope = slopes[j] * side[j]
        if slope > largest and -gain[j] * side[j] <= longest * slope:
            chosen = j
            largest = slope
    return chosen


@compiled
def tighten(packing: Packing, prices: Array, free: Array, supply: Array, needed: int) -> int:
    """The exact bound: a clique pays for each row at most once, and gains what its vertices weigh beyond their rows.

    A vertex stops being `free` if its rows cost so much that no clique with it reaches what is needed.
    """
    whole = np.zeros(len(prices), np.int64)
    for row in range(len(prices)):
        if prices[row] > 0 and supply[row]:
            whole[row] = min(prices[row], 2.0) * HEAVIEST
    gain = np.zeros(len(packing.w), np.int64)
    bound = whole.sum()
    for v in range(len(gain)):
        if free[v]:
            gain[v] = packing.w[v] - _total(packing, v, whole)
            bound += max(0, gain[v])
    for v in range(len(gain)):
        if bound + min(0, gain[v]) < needed:
            free[v] = False
    return int(bound)


@compiled
def round_off(packing: Packing, x: Array, free: Array, supply: Array) -> Ints:
    """A clique of free vertices: those with the largest x first, and then any that still fit."""
    starts, rows_of = packing.rows_of
    used = 1.0 - supply
    taken = np.zeros(len(packing.w), np.bool_)
    for least in (0.9, 0.6, 0.45, 0.3, 0.1, -np.inf):
        for v in range(len(taken)):
            if free[v] and not taken[v] and x[v] >= least:
                taken[v] = _total(packing, v, used) == 0
                if taken[v]:
                    for row in rows_of[starts[v] : starts[v + 1]]:
                        used[row] = 1
    return np.flatnonzero(taken)


@inlined
def _total(packing: Packing, j: int | np.integer, by_row: Array) -> float:
    starts, rows = packing.rows_of
    total = by_row.dtype.type(0)
    for place in range(np.uint64(starts[np.uint64(j)]), np.uint64(starts[np.uint64(j + 1)])):
        total += by_row[np.uint32(rows[place])]
    return total


@inlined
def _add(target: Array, factor: float, source: Array) -> None:
    for place in range(len(target)):
        target[place] += factor * source[place]


@inlined
def _eliminate(entries: Array, norms: Array, factor: float, column: Array) -> None:
    for place in range(len(entries)):
        before = entries[place]
        after = before - factor * column[place]
        entries[place] = after
        norms[place] += after * after - before * before
