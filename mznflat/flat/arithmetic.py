"""Non-linear integer functions other than division, and membership of a fixed set. Operands are ints or variables."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault
from mznflat.flat.bounds import extremum_range, magnitude_range, product_range
from mznflat.flat.calls import FlatCall, FlatFunction, define
from mznflat.flat.clauses import all_of, any_of
from mznflat.flat.core.model import ROOT, FlatModel
from mznflat.flat.core.sharing import Key, mix
from mznflat.flat.core.variables import (
    FALSE,
    TRUE,
    IntVar,
    Lit,
    Vector,
    current,
    domain_of,
    high_of,
    is_narrow,
    low_of,
    to_lit,
)
from mznflat.flat.linear import AT_MOST, EQUAL, LinearDefinition, add_ints, affine, compare_ints
from mznflat.flat.operations import (
    BOOL2INT,
    INT_ABS,
    INT_MAX,
    INT_MIN,
    INT_TIMES,
    SET_IN,
    Operation,
    extremum_operation,
)
from mznflat.flat.ranges import bound_operands, bound_result
from mznflat.values import numbers
from mznflat.values.numbers import INFINITY, MINUS_INFINITY, checked, is_infinite, lower_bound, times, upper_bound
from mznflat.values.sets import INTEGERS, IntSet, int_range


def bool_to_int(model: FlatModel, lit: Lit) -> Any:
    lit = lit.find()
    if lit.is_constant:
        return 1 if lit is TRUE else 0
    result = lit.as_int
    if result is None:
        result = lit.as_int = IntVar(model.next_serial(), model.ints, 0, 1)
        result.source = lit
        model.add(BoolToInt(lit, result), result)
    return result


class BoolToInt(FlatCall):
    def __init__(self, lit: Lit, result: IntVar) -> None:
        super().__init__(BOOL2INT, [lit, result], TRUE)

    @property
    def lit(self) -> Lit:
        lit: Lit = self.arguments[0]
        return lit

    @property
    def result(self) -> IntVar:
        result: IntVar = self.arguments[1]
        return result

    def operands(self) -> list[Any]:
        return self.arguments

    def revise(self, model: FlatModel) -> None:
        lit, result = self.lit.find(), self.result.find()
        if lit.is_constant:
            model.replace(self)
            model.fix(result, 1 if lit is TRUE else 0)
        elif result.low == result.high:
            model.replace(self)
            model.post(lit if result.low else lit.negated())
        elif self.defines is None:
            twin = result.definition
            if isinstance(twin, BoolToInt) and not twin.dead and twin.lit.find() is lit:
                model.drop(self)


class IntFunction(FlatFunction):
    """`abs`, `max` or `min`, and the base of products and quotients. It passes bounds on both ways."""

    def rebuild(self, model: FlatModel, operands: list[Any]) -> Any:
        if self.operation is INT_ABS:
            return absolute(model, operands[0])
        return extremum(model, operands[0], operands[1], self.operation is INT_MAX)

    def is_decided(self) -> bool:
        first, second = self.arguments[0], self.arguments[1]
        if self.operation is INT_ABS:
            return low_of(first) >= 0 or high_of(first) <= 0
        if self.operation is INT_MAX or self.operation is INT_MIN:
            return low_of(first) >= high_of(second) or low_of(second) >= high_of(first)
        return False

    def revise(self, model: FlatModel) -> None:
        super().revise(model)
        if self.operation is INT_MAX or self.operation is INT_MIN:
            # Along the long chains that these form, bounds cost more here than they save a solver.
            left, right = self.arguments[0], self.arguments[1]
            if isinstance(left, IntVar) and isinstance(right, IntVar) and is_narrow(left) and is_narrow(right):
                return
        bound_result(model, self)
        if self.required and not self.dead:
            bound_operands(model, self)


class Multiplication(IntFunction):
    def rebuild(self, model: FlatModel, operands: list[Any]) -> Any:
        return multiply(model, operands[0], operands[1])

    def is_of(self, left: IntVar, right: IntVar) -> bool:
        return self.arguments[0] is left and self.arguments[1] is right

    def revise(self, model: FlatModel) -> None:
        if self.required or not self._is_at_rest():
            super().revise(model)

    def _is_at_rest(self) -> bool:
        left, right, result = self.arguments[0], self.arguments[1], self.arguments[2]
        if not isinstance(left, IntVar) or not isinstance(right, IntVar) or not isinstance(result, IntVar):
            return False
        if not _is_open(left) or not _is_open(right) or result.alias is not None:
            return False
        low, high = product_range(left, right)
        return low <= result.low and result.high <= high


def _is_open(variable: IntVar) -> bool:
    return variable.alias is None and variable.low < variable.high


def _oldest_first(left: Any, right: Any) -> tuple[Any, Any]:
    if isinstance(right, IntVar) and (not isinstance(left, IntVar) or right.serial < left.serial):
        return right, left
    return left, right


def multiply(model: FlatModel, first: Any, second: Any) -> Any:
    left, right = _oldest_first(current(first), current(second))
    if not isinstance(right, IntVar) and is_infinite(right):
        raise Fault("a variable cannot be multiplied by `infinity`")
    if not isinstance(left, IntVar):
        return checked(times(left, right))
    if not isinstance(right, IntVar):
        return affine(model, left, right, 0)
    if left is right and left.low >= 0 and left.high <= 1:
        return left
    return _product(model, left, right)


def _product(model: FlatModel, left: IntVar, right: IntVar) -> Any:
    digest = mix(left.serial, right.serial)
    other = model.table.first_like(digest, right)
    while other is not None:
        if isinstance(other, Multiplication) and other.is_of(left, right):
            return other.arguments[2]
        other = other.next_like()
    low, high = product_range(left, right)
    result = model.new_int(model.ints, int_range(lower_bound(low), upper_bound(high)))
    product = Multiplication(INT_TIMES, [left, right, result], TRUE)
    model.add(product, result)
    model.table.add(product, digest, right)
    return result


def absolute(model: FlatModel, value: Any) -> Any:
    operand = current(value)
    if low_of(operand) >= 0:
        return operand
    if high_of(operand) <= 0:
        return affine(model, operand, -1, 0)
    key = ("abs", operand)
    result = model.shared.ints.get(key)
    if result is not None:
        return result
    terms = _terms_up_to_sign(operand)
    mirrored = None if terms is None else model.shared.distances.get(terms)
    # A dead one may be the very definition that is being stated anew.
    if mirrored is not None and not mirrored[0].dead:
        return mirrored[1]
    result = model.new_int(model.ints, int_range(0 if operand.contains(0) else 1, magnitude_range(operand)[1]))
    call = IntFunction(INT_ABS, [operand, result], TRUE)
    if terms is not None:
        model.shared.distances[terms] = (call, result)
    return define(model, key, call, result)


def _terms_up_to_sign(variable: IntVar) -> Key | None:
    """Make a key for the sum that defines a variable, which is the same for `x - y` and `y - x`."""
    total = variable.definition
    if not isinstance(total, LinearDefinition) or total.dead or total.annotations is not None:
        return None
    sign = 1 if total.coefficients[0] > 0 else -1
    return (sign * total.constant, *total.variables, *[sign * coefficient for coefficient in total.coefficients])


def extremum(model: FlatModel, first: Any, second: Any, greatest: bool) -> Any:
    left, right = _oldest_first(current(first), current(second))
    if left is right or low_of(left) >= high_of(right):
        return left if greatest else right
    if low_of(right) >= high_of(left):
        return right if greatest else left
    return define_int(model, INT_MAX if greatest else INT_MIN, left, right, IntFunction)


def define_int(model: FlatModel, operation: Operation, left: Any, right: Any, kind: Any) -> Any:
    """Find or make the variable for an operation on two integers. `kind` is the class of its definition."""
    key = (operation, left, right)
    result = model.shared.ints.get(key)
    if result is None:
        low, high = operation.bounds(left, right)
        result = model.new_int(model.ints, int_range(low, high))
        define(model, key, kind(operation, [left, right, result], TRUE), result)
    return result


class ArrayExtremum(FlatCall):
    """The greatest of the candidates if `sign` is 1, and the least if it is -1."""

    def __init__(self, operation: Operation, result: IntVar, candidates: Vector, sign: int) -> None:
        super().__init__(operation, [result, candidates], TRUE)
        self.result = result
        self.candidates = candidates.items
        self.sign = sign


def array_extremum(model: FlatModel, values: list[Any], greatest: bool) -> Any:
    """The greatest or least of many integers, for a target that has a constraint for it."""
    low, high = extremum_range(greatest, Vector(values))
    contenders = [current(each) for each in values if (high_of(each) >= low if greatest else low_of(each) <= high)]
    contenders = list(dict.fromkeys(contenders))
    if low == high or len(contenders) < 3:
        return low if low == high else extremum(model, contenders[0], contenders[-1], greatest)
    operation, vector = extremum_operation(model.capabilities.array_extremum or "", greatest), model.vector(contenders)
    result = model.shared.ints.get((operation, vector))
    if result is None:
        result = model.new_int(model.ints, int_range(low, high))
        vector.uses += 1
        define(model, (operation, vector), ArrayExtremum(operation, result, vector, 1 if greatest else -1), result)
    return result


def within(model: FlatModel, value: Any, low: int, high: int) -> Any:
    """Give an integer the bounds that the caller knows it has, and return it."""
    if isinstance(value, IntVar):
        model.constrain_bounds(value, low, high)
    return value


def sign_of(model: FlatModel, value: Any) -> Any:
    """The sign of an integer as 1 or -1; either will do for zero."""
    if low_of(value) >= 0 or high_of(value) <= 0:
        return 1 if low_of(value) >= 0 else -1
    return affine(model, bool_to_int(model, compare_ints(model, 0, AT_MOST, value)), 2, -1)


def fixed_power(model: FlatModel, context: int, base: Any, exponent: int) -> Any:
    """Raise an integer to a fixed power, as a product of squares, since Gecode has no `int_pow`."""
    base = current(base)
    if not isinstance(base, IntVar):
        return numbers.power(base, exponent)
    if exponent < 0:
        model.require(context, compare_ints(model, base, EQUAL, 0).negated(), "zero has no negative power")
        one = bool_to_int(model, compare_ints(model, base, EQUAL, 1))
        return add_ints(model, one, bool_to_int(model, compare_ints(model, base, EQUAL, -1)), -1 if exponent % 2 else 1)
    if exponent < 2:
        return base if exponent else 1
    half = fixed_power(model, context, base, exponent // 2)
    square = multiply(model, half, half)
    return multiply(model, square, base) if exponent % 2 else square


class Membership(FlatCall):
    def __init__(self, variable: IntVar, members: IntSet, control: Lit) -> None:
        super().__init__(SET_IN, [variable, members], control)
        self.variable = variable
        self.members = members

    def operands(self) -> list[Any]:
        return [self.variable]

    def revise(self, model: FlatModel) -> None:
        control, domain = self.control.find(), self.variable.find().domain()
        if control.is_constant:
            model.replace(self)
            model.constrain(self.variable, self.members if control is TRUE else INTEGERS.diff(self.members))
        elif domain.is_subset(self.members) or domain.intersect(self.members).is_empty():
            model.unify_lits(model.replace(self), to_lit(domain.is_subset(self.members)))


def can_be_member(value: Any, members: IntSet) -> bool:
    """Whether the value's domain meets the set. A long domain is not read through for a short set."""
    if isinstance(value, IntVar) and value.find().has_long_domain() and value.find().can_cut_to(members):
        return True
    return not domain_of(value).intersect(members).is_empty()


def is_member(model: FlatModel, value: Any, members: IntSet) -> Lit:
    variable = current(value)
    if not isinstance(variable, IntVar):
        return TRUE if members.contains(variable) else FALSE
    if members.is_range() and members.low <= variable.low and variable.high <= members.high:
        return TRUE
    domain = variable.domain_around(members.low, members.high)
    inside, outside = domain.intersect(members), domain.diff(members)
    if inside.is_empty() or outside.is_empty():
        return TRUE if outside.is_empty() else FALSE
    if inside.low == inside.high:
        return compare_ints(model, variable, EQUAL, inside.low)
    if outside.low == outside.high:
        return compare_ints(model, variable, EQUAL, outside.low).negated()
    if inside.high < outside.low:
        return compare_ints(model, variable, AT_MOST, inside.high)
    if outside.high < inside.low:
        return compare_ints(model, variable, AT_MOST, outside.high).negated()
    if not inside.is_finite():
        return is_in_any_range(model, variable, inside)
    if not inside.is_listable():
        outside = variable.domain().diff(members)
        if outside.is_finite() and outside.is_listable():
            return is_member(model, variable, outside).negated()
        return any_of(model, [is_member(model, variable, each) for each in inside.ranges()])
    key = ("in", variable, inside)
    control = model.shared.lits.get(key)
    if control is None:
        control = model.new_lit(model.bools)
        define(model, key, Membership(variable, inside, control), control)
    return control.find()


def is_in_any_range(model: FlatModel, variable: IntVar, members: IntSet) -> Lit:
    choices = []
    for at in range(0, len(members.bounds), 2):
        low, high = members.bounds[at], members.bounds[at + 1]
        above = TRUE if low == MINUS_INFINITY else compare_ints(model, low, AT_MOST, variable)
        below = TRUE if high == INFINITY else compare_ints(model, variable, AT_MOST, high)
        choices.append(all_of(model, [above, below]))
    return any_of(model, choices)


def require_member(model: FlatModel, context: int, value: Any, members: IntSet, why: str) -> None:
    if context == ROOT and isinstance(value, IntVar):
        variable = value.find()
        if members.is_range() and members.low <= variable.low and variable.high <= members.high:
            return
        if can_be_member(variable, members):
            model.constrain(variable, members)
            return
    model.require(context, is_member(model, value, members), why)
