"""Give a variable without bounds those that every branch of a disjunction at the root implies.

After `x in 1..3 \\/ x = 9`, or `if b then x in 1..3 else x = 9 endif`, a `var int: x` is within 1..9.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.arithmetic import Membership
from mznflat.flat.clauses import Clause, post_clause
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import FALSE, IntVar, Lit
from mznflat.flat.linear import EQUAL, Linear
from mznflat.values.numbers import INFINITY, MINUS_INFINITY, is_infinite, overflows

# Clauses can share their parts, so reading them as a tree needs a limit.
DEEPEST: Final = 100
STEPS_PER_BRANCH: Final = 400

Bounds = dict[IntVar, tuple[int, int]]


def post_disjunction(model: FlatModel, lits: list[Lit]) -> None:
    """Post a clause of the model's, with the bounds that it implies. Takes over `lits`."""
    if model.has_unbounded_variables:
        bound_by_branches(model, lits)
    post_clause(model, lits)


def bound_by_branches(model: FlatModel, lits: list[Lit]) -> None:
    """Bound variables, given that one of these literals has to hold."""
    for variable, (low, high) in _Reader(STEPS_PER_BRANCH * len(lits)).either(lits, 0).items():
        model.constrain_bounds(variable, low, high)


class _Reader:
    """Finds the bounds that literals imply, for the variables that lack one."""

    def __init__(self, steps: int) -> None:
        self.steps_left = steps

    def either(self, lits: list[Lit], depth: int) -> Bounds:
        common: Bounds | None = None
        for lit in lits:
            if lit.find() is not FALSE:
                implied = self._implied(lit.find(), depth)
                common = implied if common is None else _hull(common, implied)
                if not common:
                    break
        return common or {}

    def _implied(self, lit: Lit, depth: int) -> Bounds:
        definition = lit.base().definition
        if definition is None or definition.dead or depth > DEEPEST:
            return {}
        self.steps_left -= len(definition.operands())
        if self.steps_left < 0:
            return {}
        holds = definition.control_literal().find() is lit
        if isinstance(definition, Linear):
            return _of_comparison(definition, holds)
        if isinstance(definition, Membership) and holds and not definition.variable.find().bounded:
            return {definition.variable.find(): (definition.members.low, definition.members.high)}
        if not isinstance(definition, Clause):
            return {}
        if holds:
            return self.either(definition.lits, depth + 1)
        return self._all([each.negated() for each in definition.lits], depth + 1)

    def _all(self, lits: list[Lit], depth: int) -> Bounds:
        bounds = self.either(_branches_of_conditional(lits[0], lits[1]), depth) if len(lits) == 2 else {}
        for lit in lits:
            for variable, (low, high) in self._implied(lit, depth).items():
                least, most = bounds.get(variable, (low, high))
                bounds[variable] = (max(low, least), min(high, most))
        return bounds


def _hull(first: Bounds, second: Bounds) -> Bounds:
    hull: Bounds = {}
    for variable, (low, high) in first.items():
        if variable in second:
            least, most = second[variable]
            hull[variable] = (min(low, least), max(high, most))
    return hull


def _disjuncts(lit: Lit) -> list[Lit]:
    definition = lit.base().definition
    if isinstance(definition, Clause) and not definition.dead and definition.control.find() is lit:
        return [each.find() for each in definition.lits]
    return [lit]


def _branches_of_conditional(first: Lit, second: Lit) -> list[Lit]:
    """Find `p` and `q` in the clauses `not c \\/ p` and `c \\/ q`. Any other pair gives nothing."""
    left, right = _disjuncts(first), _disjuncts(second)
    others = set(right)
    for condition in left:
        if condition.opposite in others:
            rest = [each for each in right if each is not condition.opposite]
            return [each for each in left if each is not condition] + rest
    return []


def _of_comparison(comparison: Linear, holds: bool) -> Bounds:
    """Find the bounds that a comparison gives a variable without any, if all its other variables have bounds."""
    if comparison.relation == EQUAL and not holds:
        return {}
    sought: IntVar | None = None
    factor, low, high = 0, comparison.constant, comparison.constant
    for at, term in enumerate(comparison.variables):
        variable, coefficient = term.find(), comparison.coefficients[at]
        if variable.bounded:
            low -= coefficient * (variable.high if coefficient > 0 else variable.low)
            high -= coefficient * (variable.low if coefficient > 0 else variable.high)
        elif sought is None:
            sought, factor = variable, coefficient
        else:
            return {}
    if sought is None or overflows(low) or overflows(high + 1):
        return {}
    if comparison.relation != EQUAL:
        low, high = (MINUS_INFINITY, high) if holds else (low + 1, INFINITY)
    # So far these are the bounds of `factor * sought`.
    if factor < 0:
        factor, low, high = -factor, -high, -low
    return {sought: (low if is_infinite(low) else -(-low // factor), high if is_infinite(high) else high // factor)}
