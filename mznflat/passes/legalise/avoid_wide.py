"""Restate constraints without numbers past 32 bits, where there is a way to.

    before: x * y - x * z <= 7        5000000000 * a + b <= 5000000003, with b in 0..9
    after:  x * (y - z) <= 7          10 * a + b <= 13

A product that is only compared is factored, or followed just far enough to decide the comparison. A huge coefficient
shrinks to one that decides the same, and variables are counted from their least values.
"""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.flat.arithmetic import multiply
from mznflat.flat.bounds import reach_of
from mznflat.flat.calls import FlatFunction
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.uses import needed_parts
from mznflat.flat.core.variables import FALSE, TRUE, Constraint, IntVar, Lit, current, is_narrow
from mznflat.flat.linear import AT_MOST, EQUAL, Linear, LinearDefinition, add_ints, affine, define_sum, state_linear
from mznflat.flat.operations import INT_TIMES
from mznflat.flat.ranges import operands_of, range_of
from mznflat.flat.saturation import LARGEST_LIMIT, SATURATING, can_saturate, saturated, saturated_operand
from mznflat.flat.sums import Sum
from mznflat.passes.legalise.wide_parts import wide_constraints
from mznflat.values.numbers import LARGEST_NARROW, is_wide, lower_bound, upper_bound
from mznflat.values.sets import IntSet, int_range

# A comparison of a sum with zero, and its control, after the constraint that it came from.
Statement = tuple[Constraint, Sum, int, Lit]


def avoid_wide(model: FlatModel) -> None:
    needed = wide_constraints(model)
    # Domains first, so that a wide result is no longer written for the sake of its own.
    taken: dict[IntVar, IntSet] = {}
    statements = [statement for constraint in needed for statement in _take_domain(model, constraint, taken)]
    for origin, total, relation, control in statements:
        model.resume(origin)
        _restate(model, total, relation, control, False)
    for constraint in needed:
        model.resume(constraint)
        if constraint.dead or isinstance(constraint, LinearDefinition):
            continue
        if isinstance(constraint, Linear):
            total = constraint.terms(-constraint.constant)
            if _can_improve(total) or constraint.is_stale():
                control = model.replace(constraint)
                _restate(model, total, constraint.relation, control, constraint.defines is not None)
        elif isinstance(constraint, FlatFunction):
            _saturate_operands(model, constraint)
    # What still uses such a result may rely on its domain, as a division does on the signs of its operands.
    for variable in needed_parts(model)[1] if taken else []:
        if isinstance(variable, IntVar) and variable in taken:
            model.constrain(variable, taken[variable])


def _take_domain(model: FlatModel, definition: Constraint, taken: dict[IntVar, IntSet]) -> list[Statement]:
    """Turn the domain of a wide result into comparisons, so that its definition need not be written."""
    known = range_of(definition) if definition.required and not definition.dead else None
    if known is None or is_narrow(known.result) or not isinstance(known.result, IntVar):
        return []
    result: IntVar = known.result
    if isinstance(definition, FlatFunction) and definition.operation not in SATURATING:
        return []
    computed = int_range(lower_bound(known.low), upper_bound(known.high))
    if definition.defines is None:
        return _take_equation(model, definition, result, computed)
    if result.definition is not definition or len(result.domain().bounds) > 8:
        return []
    statements: list[Statement] = []
    stated = result.domain()
    if stated.low > computed.low:
        statements.append((definition, _difference(result, stated.low - 1), AT_MOST, FALSE))
    if stated.high < computed.high:
        statements.append((definition, _difference(result, stated.high), AT_MOST, TRUE))
    holes = int_range(stated.low, stated.high).diff(stated)
    limits = [total.constant for _, total, _, _ in statements] + holes.bounds
    if holes.size() > 8 or any(abs(limit) >= LARGEST_LIMIT for limit in limits) or not can_saturate(result):
        return []
    statements += [(definition, _difference(result, hole), EQUAL, FALSE) for hole in holes.members()]
    # A constraint may have been dropped as entailed by the domain, which these comparisons still enforce.
    taken[result] = stated
    result.redeclare(computed)
    model.release(definition)
    return statements


def _take_equation(model: FlatModel, product: Constraint, result: IntVar, computed: IntSet) -> list[Statement]:
    """Give a product a result of its own again, where an equation has merged it with another product's."""
    if not isinstance(product, FlatFunction) or product.operation is not INT_TIMES or _factors(result) is None:
        return []
    own = product.arguments[-1] = model.new_int(model.ints, computed)
    model.redirect(product, own)
    total = _difference(result, 0)
    total.add_variable(own, -1)
    return [(product, total, EQUAL, TRUE)]


def _difference(variable: IntVar, constant: int) -> Sum:
    total = Sum(MIXED)
    total.add_variable(variable, 1)
    total.constant -= constant
    return total


def _saturate_operands(model: FlatModel, function: FlatFunction) -> None:
    """Cut off the wide operands of a function with a narrow result, just past the reach of that result."""
    result = current(function.arguments[-1])
    if function.operation not in SATURATING or not is_narrow(result):
        return
    limit = reach_of(result) + 1
    wide = [current(operand) for operand in operands_of(function) if not is_narrow(operand)]
    if wide and limit <= LARGEST_LIMIT and all(not isinstance(each, IntVar) or can_saturate(each) for each in wide):
        function.arguments = [saturated_operand(model, argument, limit) for argument in function.arguments]


def _can_improve(total: Sum) -> bool:
    if any(not is_narrow(variable) and variable.definition is not None for variable in total.variables):
        return True
    return all(is_narrow(variable) for variable in total.variables) and _has_wide_literal(total)


def _has_wide_literal(total: Sum) -> bool:
    return abs(total.constant) >= LARGEST_NARROW or any(is_wide(coefficient) for coefficient in total.coefficients)


def _restate(model: FlatModel, total: Sum, relation: int, control: Lit, defining: bool) -> None:
    total = _factored(model, _expanded(total))
    wide = [at for at, variable in enumerate(total.variables) if not is_narrow(variable)]
    if len(wide) == 1:
        total = _with_saturated_term(model, total, wide[0])
    if all(is_narrow(variable) for variable in total.variables) and _has_wide_literal(total):
        total = _counted_from_least_values(model, _with_lesser_coefficient(total, relation))
    state_linear(model, total, relation, control, defining)


def _expanded(total: Sum) -> Sum:
    """Put the terms of each wide sum in the place of its result."""
    expanded = Sum(MIXED)
    expanded.constant = total.constant
    variables, coefficients = total.take_terms()
    while variables:
        variable, coefficient = variables.pop().find(), coefficients.pop()
        definition = variable.definition
        if isinstance(definition, LinearDefinition) and not definition.dead and not is_narrow(variable):
            expanded.constant += coefficient * definition.constant
            variables += definition.variables
            coefficients += [coefficient * inner for inner in definition.coefficients]
        else:
            expanded.add_variable(variable, coefficient)
    expanded.merge()
    return expanded


def _factors(variable: IntVar) -> list[Any] | None:
    definition = variable.definition
    if isinstance(definition, FlatFunction) and definition.operation is INT_TIMES and not definition.dead:
        return [current(operand) for operand in definition.arguments[:2]]
    return None


def _factored(model: FlatModel, total: Sum) -> Sum:
    """Make one product of the sum's wide products, if they have a common factor or are a difference of squares."""
    factored, coefficients = Sum(MIXED), []
    factored.constant = total.constant
    products: list[list[Any]] = []
    for at, variable in enumerate(total.variables):
        factors = None if is_narrow(variable) else _factors(variable)
        if factors is None:
            factored.add_variable(variable, total.coefficients[at])
        else:
            products.append(factors)
            coefficients.append(total.coefficients[at])
    if len(products) < 2:
        return total
    for common in products[0]:
        if all(common is left or common is right for left, right in products):
            rest = Sum(MIXED)
            for at, factors in enumerate(products):
                rest.add(factors[1] if factors[0] is common else factors[0], coefficients[at])
            factored.add(multiply(model, common, define_sum(model, _expanded(rest))), 1)
            return factored
    if len(products) == 2 and sum(coefficients) == 0 and all(left is right for left, right in products):
        first, second = products[0][0], products[1][0]
        product = multiply(model, add_ints(model, first, second, -1), add_ints(model, first, second, 1))
        factored.add(product, coefficients[0])
        return factored
    return total


def _without_term(total: Sum, left_out: int) -> Sum:
    rest = Sum(MIXED)
    rest.constant = total.constant
    for at, variable in enumerate(total.variables):
        if at != left_out:
            rest.add_variable(variable, total.coefficients[at])
    rest.measure()
    return rest


def _with_saturated_term(model: FlatModel, total: Sum, at: int) -> Sum:
    """Cut off a wide term where it outweighs all the others: from there on, it alone decides the sign of the sum."""
    variable, coefficient, rest = total.variables[at], total.coefficients[at], _without_term(total, at)
    limit = max(abs(rest.low + rest.constant), abs(rest.high + rest.constant)) // abs(coefficient) + 1
    if limit > LARGEST_LIMIT or not can_saturate(variable):
        return total
    rest.add(saturated(model, variable, limit), coefficient)
    return rest


def _with_lesser_coefficient(total: Sum, relation: int) -> Sum:
    """Shrink a coefficient that outweighs the whole range of the other terms to one just past that range."""
    if not total.variables:
        return total
    at = max([(abs(coefficient), at) for at, coefficient in enumerate(total.coefficients)])[1]
    coefficient, rest = total.coefficients[at], _without_term(total, at)
    step = rest.high - rest.low + 1
    if abs(coefficient) <= step:
        return total
    # At `steps` steps the other terms may be `room` above their least; at one more or less, they do not matter.
    steps, room = divmod(-rest.constant - rest.low, abs(coefficient))
    if room >= step and relation == EQUAL:
        never = Sum(MIXED)
        never.constant = 1
        return never
    rest.constant = -rest.low - min(room, step - 1) - steps * step
    rest.add_variable(total.variables[at], step if coefficient > 0 else -step)
    return rest


def _counted_from_least_values(model: FlatModel, total: Sum) -> Sum:
    """Restate the sum over variables that start at zero, if that takes its wide constant away."""
    constant = total.constant + sum([each.low * total.coefficients[at] for at, each in enumerate(total.variables)])
    fits = all(not is_wide(each.high - each.low) for each in total.variables)
    if abs(total.constant) < LARGEST_NARROW or abs(constant) >= LARGEST_NARROW or not fits:
        return total
    shifted = Sum(MIXED)
    shifted.constant = constant
    for at, variable in enumerate(total.variables):
        distance = affine(model, variable, 1, -variable.low)
        if isinstance(distance, IntVar) and distance is not variable:
            # Its definition would otherwise be put back into the sum.
            model.keep_definition(distance)
        shifted.add(distance, total.coefficients[at])
    return shifted
