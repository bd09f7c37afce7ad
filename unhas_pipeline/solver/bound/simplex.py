"""A dense simplex method for the least `costs @ x` with `matrix @ x = least` and `x >= 0`.

The programmes have about a hundred dense rows, and the tree solves thousands a second, each a few
pivots from the last. HiGHS takes longer than that to set one up. The bound holds for any duals, so
an inaccurate answer can only weaken it.

The first columns are the rows' slacks, minus the identity. Costs are of the order of 1.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from unhas_pipeline.solver.tabu.kernel.jit import compiled, entry_point

_FEASIBLE, _OPTIMAL, _LEAST_PIVOT, _ZERO = 1e-9, 1e-9, 1e-7, 1e-12
_PIVOTS_PER_ROW = 30


class Programme(NamedTuple):
    """What is to be solved."""

    matrix: Any
    least: Any
    costs: Any


class Basis(NamedTuple):
    """A vertex of the linear programme. It has one position for each row."""

    columns: Any
    values: Any
    inverse: Any
    """By row and position."""
    reduced_costs: Any
    duals: Any
    pivot_row: Any
    pivot_column: Any
    """These two are scratch space."""

    @classmethod
    def blank(cls, programme: Programme) -> "Basis":
        """Room for a vertex of the programme."""
        rows, columns = programme.matrix.shape
        shapes = rows, (rows, rows), columns, rows, columns, rows
        return cls(np.empty(rows, np.int64), *map(np.empty, shapes))


@entry_point
def solve(programme: Programme, start: Any, basis: Basis, stop: Any) -> bool:
    """Go from the columns marked in `start` to an optimum, and say whether it was reached."""
    _invert(programme, start, basis)
    _price(programme, basis)
    pivots = _PIVOTS_PER_ROW * len(programme.least)
    _dual_simplex(programme, basis, pivots, math.inf, stop)
    _price(programme, basis)
    solved = _primal_simplex(programme, basis, pivots, stop)
    _price(programme, basis)
    return solved


@entry_point
def rise_with_row(
    programme: Programme, optimum: Basis, trial: Basis, pivots: int, enough: float, stop: Any
) -> float:
    """How far some pivots raise the cost, once the last row, which was empty, has been filled."""
    last = len(programme.least) - 1
    for column in range(len(optimum.reduced_costs)):
        trial.reduced_costs[column] = optimum.reduced_costs[column]
    for row in range(last + 1):
        trial.columns[row], trial.values[row] = optimum.columns[row], optimum.values[row]
        for position in range(last + 1):
            trial.inverse[row, position] = optimum.inverse[row, position]
    trial.values[last] = -programme.least[last]
    for position in range(last):
        entry = programme.matrix[last, trial.columns[position]]
        if entry != 0:
            trial.values[last] += entry * trial.values[position]
            for row in range(last):
                trial.inverse[row, last] += entry * trial.inverse[row, position]
    return _dual_simplex(programme, trial, pivots, enough, stop)


@compiled
def _invert(programme: Programme, start: Any, basis: Basis) -> None:
    """Pivot the marked columns in for the unmarked slacks, leaving out any that are dependent."""
    rows = len(programme.least)
    for row in range(rows):
        _clear(basis.inverse[row])
        basis.columns[row], basis.values[row] = row, -programme.least[row]
        basis.inverse[row, row] = -1.0
    for column in range(rows, len(start)):
        if start[column]:
            _fill_pivot_column(programme, basis, column)
            leaving, largest = -1, _LEAST_PIVOT
            for row in range(rows):
                size = abs(basis.pivot_column[row])
                if basis.columns[row] == row and not start[row] and size > largest:
                    leaving, largest = row, size
            if leaving >= 0:
                _exchange(basis, leaving, column)


@compiled
def _price(programme: Programme, basis: Basis) -> None:
    for column in range(len(programme.costs)):
        basis.reduced_costs[column] = programme.costs[column]
    for row in range(len(programme.least)):
        dual = 0.0
        for position in range(len(programme.least)):
            dual += basis.inverse[row, position] * programme.costs[basis.columns[position]]
        basis.duals[row] = dual
        _add(basis.reduced_costs, -dual, programme.matrix[row])


@compiled
def _dual_simplex(
    programme: Programme, basis: Basis, pivots: int, enough: float, stop: Any
) -> float:
    """Pivot towards feasibility, and return the rise in cost. Reduced costs count as at least 0."""
    rise = 0.0
    for _ in range(pivots):
        leaving = _steepest_infeasible(basis)
        if leaving < 0 or rise >= enough or stop[0]:
            break
        _fill_pivot_row(programme, basis, leaving)
        entering = _least_ratio(basis.reduced_costs, basis.pivot_row, -1.0, _OPTIMAL)
        if entering < 0:
            return enough
        step = max(basis.reduced_costs[entering], 0.0) / -basis.pivot_row[entering]
        rise -= step * basis.values[leaving]
        _add(basis.reduced_costs, step, basis.pivot_row)
        _fill_pivot_column(programme, basis, entering)
        _exchange(basis, leaving, entering)
    return min(rise, enough)


@compiled
def _primal_simplex(programme: Programme, basis: Basis, pivots: int, stop: Any) -> bool:
    for _ in range(pivots):
        entering, lowest = -1, -_OPTIMAL
        for column in range(len(programme.costs)):
            if basis.reduced_costs[column] < lowest:
                entering, lowest = column, basis.reduced_costs[column]
        if entering < 0:
            return True
        _fill_pivot_column(programme, basis, entering)
        leaving = _least_ratio(basis.values, basis.pivot_column, 1.0, _FEASIBLE)
        if leaving < 0 or stop[0]:
            break
        _fill_pivot_row(programme, basis, leaving)
        _add(basis.reduced_costs, -lowest / basis.pivot_column[leaving], basis.pivot_row)
        basis.values[leaving] = max(basis.values[leaving], 0.0)
        _exchange(basis, leaving, entering)
    return False


@compiled
def _steepest_infeasible(basis: Basis) -> int:
    lengths, rows = basis.pivot_column, len(basis.values)
    _clear(lengths)
    for row in range(rows):
        for position in range(rows):
            lengths[position] += basis.inverse[row, position] * basis.inverse[row, position]
    chosen, steepest = -1, 0.0
    for position in range(rows):
        value = basis.values[position]
        if value < -_FEASIBLE and value * value > steepest * lengths[position]:
            chosen, steepest = position, value * value / lengths[position]
    return chosen


@compiled
def _least_ratio(room: Any, rates: Any, sign: float, tolerance: float) -> int:
    """Harris's ratio test: of those that run out of room about first, the one that moves most."""
    limit = 1e30
    for at in range(len(room)):
        left, rate = max(room[at], 0.0) + tolerance, sign * rates[at]
        if left < limit * rate and rate > _LEAST_PIVOT:
            limit = left / rate
    chosen, fastest = -1, _LEAST_PIVOT
    for at in range(len(room)):
        rate = sign * rates[at]
        if max(room[at], _ZERO) <= limit * rate and rate > fastest:
            chosen, fastest = at, rate
    return chosen


@compiled
def _fill_pivot_row(programme: Programme, basis: Basis, position: int) -> None:
    _clear(basis.pivot_row)
    for row in range(len(programme.least)):
        _add(basis.pivot_row, basis.inverse[row, position], programme.matrix[row])


@compiled
def _fill_pivot_column(programme: Programme, basis: Basis, column: int) -> None:
    _clear(basis.pivot_column)
    for row in range(len(programme.least)):
        _add(basis.pivot_column, programme.matrix[row, column], basis.inverse[row])


@compiled
def _exchange(basis: Basis, position: int, column: int) -> None:
    """Put the pivot column in a position."""
    pivot = basis.pivot_column[position]
    for row in range(len(basis.values)):
        share = basis.inverse[row, position] / pivot
        _add(basis.inverse[row], -share, basis.pivot_column)
        basis.inverse[row, position] = share
    value = basis.values[position] / pivot
    _add(basis.values, -value, basis.pivot_column)
    basis.columns[position], basis.values[position] = column, value


@compiled
def _add(target: Any, factor: float, source: Any) -> None:
    if abs(factor) > _ZERO:
        for at in range(len(target)):
            target[at] += factor * source[at]


@compiled
def _clear(target: Any) -> None:
    for at in range(len(target)):
        target[at] = 0.0
