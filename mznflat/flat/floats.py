"""Float sums, bounds and comparisons. Operands are floats or variables."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.bounds import corner, float_high, float_low, least_of, most_of, sure_bound
from mznflat.flat.calls import FlatCall, define, state_call
from mznflat.flat.clauses import all_of, any_of
from mznflat.flat.core.model import ROOT, FlatModel
from mznflat.flat.core.sharing import Key
from mznflat.flat.core.variables import FALSE, TRUE, FloatVar, Formula, Lit, Vector, current
from mznflat.flat.exact import compare_exactly
from mznflat.flat.formulas import compute, formula_of, nearest_float, refuse_infinity, relation_holds
from mznflat.flat.operations import FLOAT_EQ, FLOAT_LE, FLOAT_LIN_EQ, FLOAT_LIN_LE, FLOAT_LIN_LT, FLOAT_LT, FLOAT_NE
from mznflat.flat.waiting import Waiting, is_open, settled, take_ready
from mznflat.values.exact_floats import ExactFloat
from mznflat.values.intervals import add_bounds, divide_bounds, multiply_bounds
from mznflat.values.rationals import Rational, float_for, loosened, rational_of
from mznflat.values.sets import FloatSet

# Relative to the greatest value of a sum, far more than its rounding errors.
ROUNDING_ROOM: Final = 1e-12
ROOM_WITHOUT_BOUNDS: Final = 1e-9
# A bound that is this many times the room gets as much from the relative slack that it is written with.
NEAR_ZERO: Final = 1e7
# In `s[t] = 0.97 * s[t - 1] + u[t]`, each step adds two digits to every coefficient of the exact sum.
MOST_FACTORS_ADOPTED: Final = 8
COMPARISONS: Final = {each.symbol: each for each in (FLOAT_EQ, FLOAT_NE, FLOAT_LE, FLOAT_LT)}
LINEAR_COMPARISONS: Final = {each.symbol: each for each in (FLOAT_LIN_EQ, FLOAT_LIN_LE, FLOAT_LIN_LT)}


def compute_fixed(operation: str, values: list[Any]) -> Any:
    """Compute an operation on variables that are fixed by now, as its formula would have."""
    number = compute(operation, values)
    result = float_for(number) if isinstance(number, Rational) else number
    if not all(math.isfinite(value) for value in values) and not math.isnan(result):
        return result
    finite(result)
    return result


def finite(value: float) -> float:
    if math.isinf(value) or math.isnan(value):
        raise Fault("overflow in a float operation")
    return value


class FloatSum:
    def __init__(self) -> None:
        self.terms: dict[FloatVar, float] = {}
        self.constant = 0.0

    def add(self, value: Any, coefficient: float) -> None:
        if not isinstance(value, FloatVar):
            self._add_constant(value, coefficient)
        elif value.low == value.high and (value.definition is None or value.low_stated):
            self._add_constant(value.low, coefficient)
        elif value.terms is not None and value.family.introduced and not value.low_stated and not value.high_stated:
            self._add_constant(value.constant, coefficient)
            for variable, inner in value.terms.items():
                self.add(variable, coefficient * inner)
        else:
            total = self.terms.get(value, 0.0) + coefficient
            if total == 0.0:
                self.terms.pop(value, None)
            else:
                self.terms[value] = total

    def _add_constant(self, value: Any, coefficient: float) -> None:
        """Add a constant with one rounding, so that `f + 0.2 <= 0.3` allows 0.1, as it does if `f` is fixed first."""
        if value == 0.0 or (self.constant == 0.0 and abs(coefficient) == 1.0):
            self.constant += coefficient * float_low(value)
        else:
            self.constant = nearest_float(compute("++", [self.constant, compute("*", [coefficient, value])]))

    def bound(self, upper: bool) -> float:
        """A bound of the terms, without the constant."""
        total = 0.0
        for variable, coefficient in self.terms.items():
            end = variable.high if (coefficient > 0) == upper else variable.low
            total = add_bounds(total, multiply_bounds(coefficient, end, upper), upper)
        return total


def define_float_sum(model: FlatModel, total: FloatSum) -> Any:
    if not total.terms:
        return total.constant
    if list(total.terms.values()) == [1.0] and total.constant == 0.0:
        return next(iter(total.terms))
    key = ("float_sum", total.constant, *total.terms, *total.terms.values())
    return model.shared.floats.get(key) or _new_sum(model, key, total)


def _new_sum(model: FlatModel, key: Key, total: FloatSum) -> FloatVar:
    constant = finite(total.constant)
    low, high = add_bounds(total.bound(False), constant, False), add_bounds(total.bound(True), constant, True)
    result = model.new_float(model.floats, low, high)
    result.terms, result.constant = total.terms, constant
    coefficients: list[Any] = [finite(coefficient) for coefficient in total.terms.values()]
    arguments = [Vector([*coefficients, -1.0]), Vector([*total.terms, result]), 0.0 - constant]
    define(model, key, FlatCall(FLOAT_LIN_EQ, arguments, TRUE), result)
    return result


def _define_formula(
    model: FlatModel, total: FloatSum, formula: Formula, values: list[Any], low: float, high: float
) -> FloatVar:
    """The variable for a formula, which a solver with floats computes as `total`.

    `low` and `high` enclose its exact value. Its bounds enclose both.
    """
    key = ("formula", formula.operation, *values)
    result = model.shared.floats.get(key)
    if result is None:
        result = _new_sum(model, key, total)
        result.formula = formula
        result.infer(min(loosened(low, False), result.low), max(loosened(high, True), result.high))
    return result


def _define_open_sum(model: FlatModel, total: FloatSum, operation: str, operands: list[Any]) -> Any:
    """The value of a sum or a multiple that has no formula yet."""
    serial = model.serial
    result = define_float_sum(model, total)
    if model.serial != serial:
        Waiting(operation, operands, result, None).waits()
    return result


def add_floats(model: FlatModel, operands: list[Any], signs: str) -> Any:
    """Add up floats. `signs` has a `+` or `-` for each operand."""
    values = [current(operand) for operand in operands]
    total = FloatSum()
    varies = False
    for at, value in enumerate(values):
        total.add(value, 1.0 if signs[at] == "+" else -1.0)
        varies = varies or isinstance(value, FloatVar)
    if not varies:
        return compute_fixed(signs, values) if values else 0.0
    formula = formula_of(signs, values)
    if formula is None:
        return _define_open_sum(model, total, signs, values)
    if signs == "+":
        return values[0]
    low = high = 0.0
    for at, value in enumerate(values):
        low = add_bounds(low, sure_bound(value, False) if signs[at] == "+" else -sure_bound(value, True), False)
        high = add_bounds(high, sure_bound(value, True) if signs[at] == "+" else -sure_bound(value, False), True)
    return _define_formula(model, total, formula, values, low, high)


def scale_float(model: FlatModel, variable: FloatVar, factor: Any, operation: str) -> Any:
    """Multiply or divide by a constant. `operation` is `*`, or `/` for a factor whose reciprocal is exact."""
    total = FloatSum()
    if operation == "*" or math.isinf(factor):
        total.add(variable, factor if operation == "*" else 0.0)
    else:
        total.add(variable, Rational(1, 1).over(rational_of(factor)).nearest_float())
    formula = formula_of(operation, [variable, factor])
    if factor == 1.0:
        return variable
    gives_zero = factor == 0.0 if operation == "*" else math.isinf(factor)
    if formula is None:
        return _define_open_sum(model, total, operation, [variable, factor])
    if gives_zero and not formula.infinite:
        return define_float_sum(model, total)
    low, high = [corner(variable, factor, operation == "/", upper, True) for upper in (False, True)]
    return _define_formula(model, total, formula, [variable, factor], low, high)


class FloatComparison(FlatCall):
    """A comparison of two floats. It is stated anew once a variable is fixed, so that fixed floats need no solver."""

    def operands(self) -> list[Any]:
        return self.arguments

    def revise(self, model: FlatModel) -> None:
        left, right = current(self.arguments[0]), current(self.arguments[1])
        if self.operation is FLOAT_EQ and self.control is TRUE and (_has_adopted(left) or _has_adopted(right)):
            # Integers would decide the equation, but it is all that gives the solver that variable's value.
            return
        if any(isinstance(each, FloatVar) and each.low == each.high for each in self.arguments):
            control = model.replace(self)
            model.unify_lits(control, compare_floats(model, left, self.operation.symbol, right, control is TRUE))


def _has_adopted(value: Any) -> bool:
    """Whether it is a variable that has its formula from an equation, and not from a definition."""
    return isinstance(value, FloatVar) and value.formula is not None and value.definition is None


class FloatLinear(FlatCall):
    """A linear comparison of floats at the root. It is dropped once its terms are fixed and it holds."""

    def operands(self) -> list[Any]:
        terms: Vector = self.arguments[1]
        return terms.items

    def revise(self, model: FlatModel) -> None:
        excess: float = -self.arguments[2]
        for coefficient, term in zip(self.arguments[0].items, self.arguments[1].items, strict=True):
            if term.low < term.high:
                return
            excess += coefficient * term.low
        if relation_holds(excess, self.operation.symbol, 0.0):
            model.drop(self)


def terms_of(comparison: FlatCall) -> tuple[list[Any], list[Any], float]:
    """The coefficients, the operands and the right side of a comparison of floats, linear or not."""
    arguments = comparison.arguments
    return (
        ([1.0, -1.0], arguments, 0.0) if len(arguments) == 2 else (arguments[0].items, arguments[1].items, arguments[2])
    )


def compare_floats(model: FlatModel, left: Any, relation: str, right: Any, root: bool) -> Lit:
    """Compare two floats. `relation` is eq, ne, le or lt. With `root` that is posted, unless FALSE comes back."""
    left, right = settled(left), settled(right)
    if not isinstance(left, FloatVar) and not isinstance(right, FloatVar):
        return TRUE if relation_holds(left, relation, right) else FALSE
    difference = formula_of("+-", [left, right])
    if difference is None:
        return _compare_for_now(model, left, relation, right, root)
    lit = compare_exactly(model, difference, relation, root)
    if lit is None and difference.infinite:
        raise refuse_infinity()
    return compare_in_floats(model, left, relation, right, root) if lit is None else lit


def _compare_for_now(model: FlatModel, left: Any, relation: str, right: Any, root: bool) -> Lit:
    """Leave a comparison to the solver's floats, unless its sides get formulas later."""
    if root and relation == "eq":
        for variable, value in ((left, right), (right, left)):
            if isinstance(variable, FloatVar) and variable.formula is None and variable.definition is None:
                return _equate(model, variable, value)
    mark = model.count()
    lit = compare_in_floats(model, left, relation, right, root)
    stated = model.constraints()[-1] if model.count() > mark else None
    if isinstance(stated, (FloatComparison, FloatLinear)):
        Waiting(relation, [left, right], lit, stated).waits()
    return lit


def _equate(model: FlatModel, variable: FloatVar, value: Any) -> Lit:
    """Post that a variable without a definition has a value. The equation stays, for a solver that has to show it."""
    if isinstance(value, ExactFloat):
        model.post(is_float_member(model, value, FloatSet([(variable.low, variable.high)])))
        variable.exact = value
    if isinstance(value, FloatVar):
        if value.definition is None and value.formula is None:
            Waiting("+", [variable], value, None).waits()
        if not Waiting("+", [value], variable, None).waits():
            _adopt_formula(model, variable, "+", [value])
    lit = compare_in_floats(model, variable, "eq", value, True)
    decided = [variable] if lit is TRUE and not is_open(variable) else []
    while decided:
        for waiting in take_ready(decided.pop()):
            operands = [settled(operand) for operand in waiting.operands]
            if waiting.stated is not None:
                _restate(model, waiting, operands)
            elif waiting.result.definition is None and not isinstance(operands[0], FloatVar):
                # It was equated to a variable that now has a value, so it has that value and needs no formula.
                model.post(compare_floats(model, waiting.result, "eq", operands[0], True))
            elif waiting.result.formula is None and waiting.result.exact is None:
                _adopt_formula(model, waiting.result, waiting.operation, operands)
                decided.append(waiting.result)
            else:
                model.post(compare_floats(model, waiting.result, "eq", operands[0], True))
    return lit


def _adopt_formula(model: FlatModel, variable: FloatVar, operation: str, operands: list[Any]) -> None:
    """Give a variable a formula, whose integers then decide it and take over its stated bounds.

    One far along a recurrence stays a float variable, if the solver has those.
    """
    formula = formula_of(operation, operands)
    is_long = formula is not None and formula.factors > MOST_FACTORS_ADOPTED and not formula.infinite
    if is_long and variable.definition is None and model.capabilities.floats:
        return
    low = variable.low if variable.low_stated else -math.inf
    high = variable.high if variable.high_stated else math.inf
    variable.formula = formula
    if low < high:
        ends = (
            _apart(least_of(operands[0]), most_of(operands[0])) if operation == "+" else (variable.low, variable.high)
        )
        variable.redeclare(ends[0], ends[1], False)
    if not math.isinf(low):
        model.post(compare_floats(model, low, "le", variable, True))
    if not math.isinf(high):
        model.post(compare_floats(model, variable, "le", high, True))
    if not variable.low_stated and not variable.high_stated:
        _note_implied_bounds(variable, low, high)


def _apart(low: float, high: float) -> tuple[float, float]:
    """Move equal bounds a step apart: an equation is what fixes their variable, so they must not."""
    return (math.nextafter(low, -math.inf), math.nextafter(high, math.inf)) if low == high else (low, high)


def _note_implied_bounds(variable: FloatVar, low: float, high: float) -> None:
    """Narrow the variable of a formula to bounds that constraints on its integers imply.

    A solver may compute `0.7 + 0.1 - 0.8` as just below zero, so a bound near zero leaves room for that.
    """
    size = max(abs(variable.low), abs(variable.high))
    room = ROOM_WITHOUT_BOUNDS if math.isinf(size) else ROUNDING_ROOM * size
    known = variable.implied
    variable.implied = (low, high) if known is None else (max(low, known[0]), min(high, known[1]))
    least = max(variable.low, low - room if abs(low) < NEAR_ZERO * room else low)
    most = min(variable.high, high + room if abs(high) < NEAR_ZERO * room else high)
    if least <= most:
        variable.infer(least, most)


def _restate(model: FlatModel, waiting: Waiting, sides: list[Any]) -> None:
    """Put an exact comparison in the place of one that was left to the solver's floats."""
    stated, difference = waiting.stated, formula_of("+-", sides)
    if stated is None or stated.dead or difference is None:
        return
    origin, annotations = model.origin, model.annotations
    model.resume(stated)
    lit = compare_exactly(model, difference, waiting.operation, waiting.result.find() is TRUE)
    if lit is not None:
        model.replace(stated)
        model.unify_lits(waiting.result, lit)
    model.origin, model.annotations = origin, annotations


def compare_in_floats(model: FlatModel, left: Any, relation: str, right: Any, root: bool) -> Lit:
    """Like `compare_floats`, but with the solver's floats, also where integers decide both sides."""
    total = FloatSum()
    total.add(left, 1.0)
    total.add(right, -1.0)
    limit = 0.0 - total.constant
    if not total.terms or math.isinf(limit):
        return compare_floats(model, 0.0, relation, limit, root)
    margin = 1e-9 * max(1.0, abs(limit))
    if total.bound(False) > limit + margin:
        return TRUE if relation == "ne" else FALSE
    if total.bound(True) < limit - margin:
        return FALSE if relation == "eq" else TRUE
    variables: list[Any] = list(total.terms)
    coefficients: list[Any] = list(total.terms.values())
    if len(variables) == 1 and abs(coefficients[0]) == 1.0 and variables[0].low_stated and variables[0].high_stated:
        if relation == "le" and total.bound(True) <= limit:
            return TRUE
        if relation == "lt" and total.bound(False) >= limit:
            return FALSE
    two_sided = sorted(coefficients) == [-1.0, 1.0] and limit == 0.0
    if root and relation != "ne":
        if len(variables) == 1 and abs(coefficients[0]) == 1.0 and _narrow(model, total, relation, limit):
            return TRUE
        if two_sided:
            ordered = variables if coefficients[0] > 0 else variables[::-1]
            state_call(model, COMPARISONS[relation], ordered, True, FloatComparison)
        else:
            arguments = [Vector(coefficients), Vector(variables), limit]
            model.add(FloatLinear(LINEAR_COMPARISONS[relation], arguments, TRUE), None)
        if relation == "eq":
            bound_unbounded(total, limit)
        return TRUE
    # Gecode lets a tie count both ways in `float_lin_le_reif`, and has no `float_lin_ne`: name the sum.
    if two_sided:
        sides = variables if coefficients[0] > 0 else [variables[1], variables[0]]
    elif coefficients == [-1.0]:
        sides = [0.0 - limit, variables[0]]
    else:
        total.constant = 0.0
        sides = [define_float_sum(model, total), limit]
    if relation == "ne" and not root:
        return state_call(model, FLOAT_EQ, sides, False, FloatComparison).negated()
    return state_call(model, COMPARISONS[relation], sides, root, FloatComparison)


def _narrow(model: FlatModel, total: FloatSum, relation: str, limit: float) -> bool:
    """Put a comparison of one variable into its bounds; whether that says it all."""
    variable, coefficient = next(iter(total.terms.items()))
    value = limit * coefficient + 0.0
    low = value if relation == "eq" or coefficient < 0 else -math.inf
    high = value if relation == "eq" or coefficient > 0 else math.inf
    if variable.definition is not None and (low > variable.high or high < variable.low):
        return False
    model.constrain_float(variable, low, high)
    return relation != "lt"


def bound_unbounded(total: FloatSum, limit: float) -> None:
    """Give bounds to the one variable of the equation `total = limit` that has none."""
    unbounded = [variable for variable in total.terms if math.isinf(variable.low) or math.isinf(variable.high)]
    if len(unbounded) == 1:
        variable = unbounded[0]
        coefficient = total.terms.pop(variable)
        ends = [
            divide_bounds(add_bounds(limit, -total.bound(not most), most), coefficient, most == (coefficient > 0))
            for most in (False, True)
        ]
        low, high = _apart(min(ends), max(ends))
        if math.isinf(variable.low) and low < variable.high:
            variable.infer(low, variable.high)
        if math.isinf(variable.high) and high > variable.low:
            variable.infer(variable.low, high)


def is_surely_at_most(left: Any, right: Any) -> bool:
    """Whether the bounds show that `left <= right`."""
    if float_high(left) != float_low(right):
        return float_high(left) < float_low(right)
    most: Any = left
    least: Any = right
    if isinstance(left, FloatVar):
        most = left.high
    if isinstance(right, FloatVar):
        least = right.low
    return relation_holds(most, "le", least)


def is_float_member(model: FlatModel, value: Any, members: FloatSet) -> Lit:
    choices = []
    for low, high in members.intervals:
        if low == high:
            choices.append(compare_floats(model, value, "eq", low, False))
        else:
            above = TRUE if is_surely_at_most(low, value) else compare_floats(model, low, "le", value, False)
            below = TRUE if is_surely_at_most(value, high) else compare_floats(model, value, "le", high, False)
            choices.append(all_of(model, [above, below]))
    return any_of(model, choices)


def require_float_member(model: FlatModel, context: int, value: Any, members: FloatSet, why: str) -> None:
    if context != ROOT or not isinstance(value, FloatVar) or members.low > value.high or value.low > members.high:
        model.require(context, is_float_member(model, value, members), why)
    elif value.formula is None:
        model.constrain_float(value, members.low, members.high)
        model.require(context, is_float_member(model, value, members), why)
    else:
        model.require(context, is_float_member(model, value, members), why)
        # What was just posted implies these bounds, so they need no float variable.
        _note_implied_bounds(value, members.low, members.high)
