"""Let the objective add up the negations of its penalties, so that Chuffed's free search tries small penalties first.

    minimise abs(x) + abs(y)     becomes     minimise -u - v,  u = -abs(x),  v = -abs(y)

That search picks a term that recent failures were explained by, and takes an integer's high side. Were the terms the
penalties themselves, each solution would be barely better than the last.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.bounds import reach_of
from mznflat.flat.calls import FlatCall, FlatFunction
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import TRUE, IntVar, Vector, current
from mznflat.flat.linear import Linear, LinearDefinition
from mznflat.flat.operations import ARRAY_INT_ELEMENT, INT_ABS, INT_MAX, INT_MIN, INT_TIMES
from mznflat.flat.sums import Sum
from mznflat.passes.kinds import kinds_of
from mznflat.passes.tune.scopes import is_written, objective_of
from mznflat.values.numbers import LARGEST_NUMBERED
from mznflat.values.sets import IntSet

PENALTIES: Final = frozenset([INT_ABS, INT_TIMES, INT_MAX, INT_MIN])
# The negation of a wider look-up would need a literal for each bound that is ever met.
WIDEST_LOOK_UP: Final = 1000


class _Mirrors:
    def __init__(self, model: FlatModel, penalties: set[IntVar]) -> None:
        self.model = model
        self.penalties = penalties
        self.equations: dict[IntVar, list[Linear]] = {}
        self.seen: set[Linear] = set()
        for each in kinds_of(model).sums_and_calls:
            if isinstance(each, Linear) and each.is_equation() and each.control.find() is TRUE and is_written(each):
                for variable in [each.result] if isinstance(each, LinearDefinition) else each.variables:
                    self.equations.setdefault(variable.find(), []).append(each)

    def follow(self, objective: IntVar, sense: int) -> None:
        """Mirror the penalties in the sums that make up the objective. A direction of 1 means that less is better."""
        pending = [(objective, sense)]
        while pending:
            total, direction = pending.pop()
            fresh = [linear for linear in self.equations.get(total, []) if linear not in self.seen]
            if fresh and (len(fresh) == 1 or total is objective) and fresh[0].annotations is None:
                self.seen.add(fresh[0])
                pending += self._mirror_terms(fresh[0], total, direction)

    def _mirror_terms(self, linear: Linear, total: IntVar, direction: int) -> list[tuple[IntVar, int]]:
        """Negate the penalties of one sum, and return its other terms with their directions."""
        variables, coefficients = [variable.find() for variable in linear.variables], list(linear.coefficients)
        if not isinstance(linear, LinearDefinition) and coefficients[variables.index(total)] > 0:
            direction = -direction
        others: list[tuple[IntVar, int]] = []
        for at, variable in enumerate(variables):
            own = direction if coefficients[at] > 0 else -direction
            if variable is not total and variable not in self.penalties:
                others.append((variable, own))
            elif variable is not total and own > 0:
                self.model.origin = linear.origin
                variables[at], coefficients[at] = self._negation(variable), -coefficients[at]
        linear.set_terms(coefficients, variables, linear.constant)
        return others

    def _negation(self, variable: IntVar) -> IntVar:
        model, total = self.model, Sum(MIXED)
        total.add(variable, -1)
        negation = model.new_int(model.ints, IntSet([-bound for bound in reversed(variable.domain().bounds)]))
        model.add(LinearDefinition(total, negation), negation)
        return negation


def _penalty_of(model: FlatModel, call: FlatCall) -> IntVar | None:
    """Return the result of a call if it is worth mirroring."""
    is_penalty, first = call.operation in PENALTIES, call.arguments[0] if call.arguments else None
    if isinstance(call, FlatFunction) and (is_penalty or call.operation is ARRAY_INT_ELEMENT):
        result = current(call.arguments[-1])
    elif call.operation.name == model.capabilities.table and isinstance(first, Vector) and first.items:
        result = current(first.items[-1])
    else:
        return None
    if not isinstance(result, IntVar) or result.count_values() <= 2 or reach_of(result) >= LARGEST_NUMBERED:
        return None
    return result if is_penalty or result.high - result.low <= WIDEST_LOOK_UP else None


def mirror_costs(model: FlatModel) -> None:
    objective, sense = objective_of(model)
    if objective is None:
        return
    results = [_penalty_of(model, call) for call in kinds_of(model).calls if is_written(call)]
    penalties = {result for result in results if result is not None}
    if penalties:
        _Mirrors(model, penalties).follow(objective, sense)
