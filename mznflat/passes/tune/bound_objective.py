"""Add one implied constraint: the objective is at least a bound, plus what each choice costs beyond its best.

    minimise cost = 3a + 5b,  a + b >= 1     gains     cost >= 3 + 2b

A solver bounds a sum by the least value of each term, as if the terms were independent. The linear relaxation finds a
weighted sum of constraints that knows better. Any weights give a true constraint, and it is added up in exact integers.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Final

from mznflat.flat.arithmetic import bool_to_int
from mznflat.flat.bounds import reach_of
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.uses import needed_constraints
from mznflat.flat.core.variables import TRUE, IntVar, Var, Vector
from mznflat.flat.operations import INT_LIN_LE
from mznflat.flat.sums import Sum
from mznflat.passes.tune.relaxation import Relaxation
from mznflat.passes.tune.scopes import objective_of
from mznflat.passes.tune.simplex import Column, minimize
from mznflat.passes.tune.tabled import add_tabled, is_among, is_compact
from mznflat.values.numbers import HALF_NARROW

# The budget, which `effort` multiplies.
MOST_CONSTRAINTS: Final = 20_000
MOST_ENTRIES: Final = 20_000
MOST_STEPS: Final = 3_000_000
PATIENCE: Final = 600_000
# Weights are multiples of one over this, which has every small divisor.
DENOMINATOR: Final = 720_720
# The objective gets the first of these as its coefficient at which rounding down loses little of the costs.
SCALES: Final = (1, 2, 3, 4, 6, 12, 24)
LOST_PART: Final = 50
# Chuffed takes memory for each value from the least of a look-up to the greatest.
DEAREST_ENTRY: Final = 50_000


class _Cost:
    """What a variable adds to the bound: an amount for each of its `arguments`, the least of which is zero.

    Without arguments, it has one amount, for each unit that it lies from its `best` value.
    """

    def __init__(self, variable: Var, arguments: list[int], amounts: list[int], best: int) -> None:
        self.variable = variable
        self.arguments = arguments
        self.amounts = amounts
        self.best = best


class _Bound:
    """The weighted rows added up: `unit * objective >= least + costs`. A maximised objective is negated."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.least = 0
        self.costs: list[_Cost] = []
        totals: dict[Column, int] = {}
        for row in relaxation.rows:
            weight = row.weight() * DENOMINATOR
            whole = round(weight) if math.isfinite(weight) else 0
            if whole != 0:
                self.least -= whole * row.limit
                for at, column in enumerate(row.columns):
                    totals[column] = totals.get(column, 0) + whole * row.coefficients[at]
        self.unit = -totals.get(relaxation.cost, 0)
        for variable, column in relaxation.wholes.items():
            if variable not in relaxation.splits:
                self._add_whole(variable, totals.get(column, 0))
        for integer, columns in relaxation.splits.items():
            whole_column = relaxation.wholes.get(integer)
            slope = 0 if whole_column is None else totals.get(whole_column, 0)
            arguments = list(columns)
            steps = [0, 1] if len(arguments) == 2 else arguments
            amounts = [totals.get(columns[each], 0) + slope * steps[at] for at, each in enumerate(arguments)]
            self._add_table(integer, arguments, amounts)

    def _add_whole(self, variable: Var, slope: int) -> None:
        if slope == 0:
            return
        if not isinstance(variable, IntVar):
            self._add_table(variable, [0, 1], [0, slope])
        elif variable.count_values() == 2:
            self._add_table(variable, [variable.low, variable.high], [0, slope])
        else:
            best = variable.low if slope > 0 else variable.high
            self.least += slope * best
            self.costs.append(_Cost(variable, [], [abs(slope)], best))

    def _add_table(self, variable: Var, arguments: list[int], amounts: list[int]) -> None:
        least = min(amounts)
        self.least += least
        if least < max(amounts):
            self.costs.append(_Cost(variable, arguments, [amount - least for amount in amounts], 0))

    def round_to_small_unit(self) -> None:
        """Scale to a small `unit`. Each cost is rounded down; all terms are then whole, so `least` is rounded up."""
        unit, amounts = self.unit, [amount for cost in self.costs for amount in cost.amounts]
        whole = sum(amounts)
        scale = SCALES[-1]
        for each in SCALES:
            if LOST_PART * sum([each * amount % unit for amount in amounts]) <= each * whole:
                scale = each
                break
        for cost in self.costs:
            cost.amounts = [scale * amount // unit for amount in cost.amounts]
        self.unit, self.least = scale, -(-scale * self.least // unit)


def _add_cost(model: FlatModel, total: Sum, cost: _Cost, dearest: int) -> None:
    """Add a variable's cost to the sum, capped at `dearest`, which is enough to rule a value out.

    Where its search is free, Chuffed tries the high side of an integer first. So it gets savings, and not costs.
    """
    variable, sign = cost.variable, -1 if model.capabilities.learns else 1
    amounts = [min(amount, dearest) for amount in cost.amounts]
    if isinstance(variable, IntVar) and not cost.arguments:
        slope = amounts[0] if cost.best == variable.low else -amounts[0]
        total.add(variable, slope)
        total.constant -= slope * cost.best
    elif sign < 0 and len(set(amounts)) == 2:
        is_free = is_among(model, variable, [each for at, each in enumerate(cost.arguments) if amounts[at] == 0])
        total.add(bool_to_int(model, is_free), -max(amounts))
        total.constant += max(amounts)
    elif len(set(amounts)) == 2:
        add_tabled(model, total, variable, cost.arguments, amounts)
    elif max(amounts) > 0 and is_compact(variable):
        signed = Sum(MIXED)
        add_tabled(model, signed, variable, cost.arguments, [sign * min(amount, DEAREST_ENTRY) for amount in amounts])
        if sign < 0:
            signed.negate()
        total.add_sum(signed)


def _state(model: FlatModel, bound: _Bound, objective: IntVar, sense: int) -> None:
    model.origin = model.goal.objective_span
    total = Sum(MIXED)
    total.add(objective, -sense * bound.unit)
    total.constant = bound.least
    dearest = max(bound.unit * max(sense * objective.low, sense * objective.high) - bound.least + 1, 1)
    for cost in bound.costs:
        _add_cost(model, total, cost, dearest)
    total.merge()
    magnitude = abs(total.constant)
    for at, variable in enumerate(total.variables):
        magnitude += abs(total.coefficients[at]) * reach_of(variable)
    if total.variables and magnitude < HALF_NARROW:
        # As a call, the passes that follow leave its terms as they are.
        arguments = [Vector(list(total.coefficients)), Vector(list(total.variables)), -total.constant]
        model.add(FlatCall(INT_LIN_LE, arguments, TRUE), None)
        model.objective_bound = sense * -(-bound.least // bound.unit)


def bound_objective(model: FlatModel) -> None:
    effort = 1 if model.level < 2 else 10
    objective, sense = objective_of(model)
    if objective is None or objective.count_values() <= 2 or reach_of(objective) >= HALF_NARROW:
        return
    if model.count() > effort * MOST_CONSTRAINTS:
        return
    relaxation = Relaxation(objective, sense, model.capabilities.distinct_arguments)
    for constraint in needed_constraints(model):
        relaxation.relax(constraint)
        if relaxation.size > effort * MOST_ENTRIES:
            return
    relaxation.finish()
    minimize(relaxation.cost, effort * MOST_STEPS, effort * PATIENCE)
    bound = _Bound(relaxation)
    if bound.unit > 0:
        bound.round_to_small_unit()
        if bound.least > bound.unit * min(sense * objective.low, sense * objective.high):
            _state(model, bound, objective, sense)
