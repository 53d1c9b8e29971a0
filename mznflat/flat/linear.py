"""Linear integer constraints and definitions.

Every comparison becomes `sum = c` or `sum <= c` with a positive first coefficient, perhaps
negated, so `x < y` and `y <= x` share one literal.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.core.model import MIXED, FlatModel, Revisable
from mznflat.flat.core.sharing import mix
from mznflat.flat.core.variables import FALSE, TRUE, IntVar, Lit
from mznflat.flat.sums import Sum
from mznflat.values.annotations import Annotation
from mznflat.values.numbers import (
    HALF_NARROW,
    INFINITY,
    MINUS_INFINITY,
    checked,
    is_infinite,
    lower_bound,
    overflows,
    times,
    upper_bound,
)
from mznflat.values.sets import INTEGERS, IntSet, int_range

EQUAL: Final = 0
AT_MOST: Final = 1
DEFINES: Final = 2

LONGEST_INLINED: Final = 3
# The compiler's own wish, which a definition may lose where a modeller's is kept.
DOMAIN_PROPAGATION: Final = [Annotation("domain", [])]

_ONE: Final = [1]
_SUM: Final = [1, 1]
_DIFFERENCE: Final = [1, -1]


def _shared(coefficients: list[int]) -> list[int]:
    if len(coefficients) > 2 or not coefficients or coefficients[0] != 1:
        return coefficients
    if len(coefficients) == 1:
        return _ONE
    return _DIFFERENCE if coefficients[1] == -1 else _SUM if coefficients[1] == 1 else coefficients


class Linear(Revisable):
    """`control` is equivalent to `terms = constant`, or to `terms <= constant`."""

    def __init__(self, relation: int, total: Sum, constant: int, control: Lit) -> None:
        super().__init__()
        self.relation = relation
        # Neither list is changed in place, since the commonest are shared.
        self.coefficients = _shared(total.coefficients)
        self.variables = total.variables
        self.constant = constant
        self.control = control

    def operands(self) -> list[Any]:
        return self.variables

    def control_literal(self) -> Lit:
        return self.control

    def is_well_formed(self) -> bool:
        return len(self.coefficients) == len(self.variables)

    def is_equation(self) -> bool:
        return self.relation != AT_MOST

    def set_terms(self, coefficients: list[int], variables: list[IntVar], constant: int) -> None:
        """Put terms that say the same in the place of its own."""
        self.coefficients, self.variables, self.constant = coefficients, variables, constant
        self.unshare()

    def terms(self, constant: int) -> Sum:
        total = Sum(MIXED)
        total.constant = constant
        for at in range(len(self.variables)):
            total.add_variable(self.variables[at], self.coefficients[at])
        return total

    def is_stale(self) -> bool:
        at = 0
        for variable in self.variables:
            if variable.alias is not None or variable.low == variable.high:
                break
            at += 1
        return at < len(self.variables)

    def matches(self, relation: int, total: Sum, constant: int) -> bool:
        count = len(self.variables)
        if self.dead or self.relation != relation or self.constant != constant or count != len(total.variables):
            return False
        at = 0
        while (
            at < count and self.variables[at] is total.variables[at] and self.coefficients[at] == total.coefficients[at]
        ):
            at += 1
        return at == count

    def is_at_rest(self) -> bool:
        """Whether revising would plainly change nothing, as is mostly so. This makes no object."""
        low = high = widest = 0
        for at in range(len(self.variables)):
            variable, coefficient = self.variables[at], self.coefficients[at]
            if variable.alias is not None or variable.low == variable.high or not variable.bounded:
                return False
            least = times(coefficient, variable.low if coefficient > 0 else variable.high)
            most = times(coefficient, variable.high if coefficient > 0 else variable.low)
            low += least
            high += most
            widest = max(widest, most - least)
        return len(self.variables) > 1 and self.rests_within(low, high, widest)

    def rests_within(self, low: int, high: int, widest: int) -> bool:
        """Whether it is at rest, given the bounds of the terms' sum and the widest range of one term."""
        control, below, above = self.control, self.constant - low, high - self.constant
        if control.alias is not None or below < 0 or above < (1 if self.relation == AT_MOST else 0):
            return False
        if control is TRUE:
            return widest <= below and (self.relation == AT_MOST or widest <= above)
        return control is not FALSE or self.relation == EQUAL or widest < above

    def revise(self, model: FlatModel) -> None:
        if self.is_at_rest():
            return
        control = self.control.find()
        total = self.terms(-self.constant)
        if not self.is_stale() and (control is self.control or not control.is_constant):
            total.measure()
            if _verdict(total, self.relation, self.constant) is None:
                if control.is_constant:
                    _propagate(model, total, self.relation, self.constant, control is TRUE)
                return
        model.replace(self)
        state_linear(model, total, self.relation, control, self.defines is not None)


class LinearDefinition(Linear):
    """`result` is `terms + constant`."""

    def __init__(self, total: Sum, result: IntVar) -> None:
        super().__init__(DEFINES, total, total.constant, TRUE)
        self.result = result

    def operands(self) -> list[Any]:
        return [*self.variables, self.result]

    def rests_within(self, low: int, high: int, widest: int) -> bool:
        result = self.result.find()
        is_open = self.defines is not None and result.low < result.high
        return is_open and low + self.constant <= result.low and result.high <= high + self.constant

    def revise(self, model: FlatModel) -> None:
        if self.is_at_rest():
            return
        result = self.result.find()
        total = self.terms(self.constant)
        total.merge()
        if _is_variable(total):
            model.restate(self, result, total.variables[0])
            return
        if self.defines is None or result.low == result.high or not total.variables:
            model.replace(self)
            total.add_variable(result, -1)
            state_linear(model, total, EQUAL, TRUE, False)
            return
        total.measure()
        model.infer(result, _range_of(total), self)
        if self.is_stale():
            self.set_terms(total.coefficients, total.variables, total.constant)


def _is_variable(total: Sum) -> bool:
    return len(total.variables) == 1 and total.coefficients[0] == 1 and total.constant == 0


def _inlinable(variable: IntVar, alone: bool) -> LinearDefinition | None:
    definition = variable.definition
    if not isinstance(definition, LinearDefinition) or definition.dead or definition.required:
        return None
    if definition.annotations is not None and definition.annotations is not DOMAIN_PROPAGATION:
        return None
    if len(definition.variables) == 1:
        return definition
    anonymous = variable.family.introduced
    return definition if anonymous and not alone and len(definition.variables) <= LONGEST_INLINED else None


def _normalize(total: Sum) -> None:
    """Merge the terms, after putting short definitions in the place of their variables."""
    total.refresh()
    alone = len(total.variables) == 1
    for candidate in total.variables:
        if candidate.definition is not None and _inlinable(candidate, alone) is not None:
            variables, coefficients = total.take_terms()
            for at in range(len(variables)):
                coefficient = coefficients[at]
                definition = _inlinable(variables[at], alone)
                if definition is None:
                    total.add_variable(variables[at], coefficient)
                    continue
                total.constant += times(coefficient, definition.constant)
                for term in range(len(definition.variables)):
                    total.add_variable(definition.variables[term], times(coefficient, definition.coefficients[term]))
            break
    total.merge()


def _digest(total: Sum, relation: int, constant: int) -> int:
    digest = mix(relation + 2, constant)
    for at in range(len(total.variables)):
        digest = mix(mix(digest, total.coefficients[at]), total.variables[at].serial)
    return digest


def _find(model: FlatModel, digest: int, total: Sum, relation: int, constant: int) -> Linear | None:
    other = model.table.first_like(digest, total.variables[-1])
    while other is not None:
        if isinstance(other, Linear) and other.matches(relation, total, constant):
            return other
        other = other.next_like()
    return None


def _verdict(total: Sum, relation: int, constant: int) -> Lit | None:
    """TRUE or FALSE, where the measured bounds decide."""
    if total.open_below == 0 and total.low > constant:
        return FALSE
    if relation == AT_MOST:
        return TRUE if total.open_above == 0 and total.high <= constant else None
    if total.open_above == 0 and total.high < constant:
        return FALSE
    if len(total.variables) == 1 and total.coefficients[0] == 1:
        # A value past 64 bits, on a side without a bound, is an overflow for `_note_magnitude` to report.
        variable = total.variables[0]
        return None if variable.contains(constant) or (not variable.bounded and overflows(constant)) else FALSE
    return None if total.variables else TRUE


def _common_divisor(total: Sum) -> int:
    for coefficient in total.coefficients:
        if coefficient == 1 or coefficient == -1:
            return 1
    return math.gcd(*total.coefficients) or 1


def state_linear(model: FlatModel, total: Sum, relation: int, control: Lit | None, defining: bool) -> Lit:
    """Make `control`, or a new literal, equivalent to `total = 0` or `total <= 0`. Takes over `total`."""
    if total.infinite:
        verdict = TRUE if relation == AT_MOST and total.infinite < 0 else FALSE
        if control is not None:
            model.unify_lits(control, verdict)
        return verdict
    _normalize(total)
    negated = False
    if total.variables and total.coefficients[0] < 0:
        total.negate()
        if relation == AT_MOST:
            total.constant += 1
            negated = True
            control = None if control is None else control.negated()
    constant = -total.constant
    known: Lit | None = None
    divisor = _common_divisor(total)
    if divisor > 1:
        if relation == EQUAL and constant % divisor:
            known = FALSE
        constant //= divisor
        total.coefficients = [coefficient // divisor for coefficient in total.coefficients]
    if known is None:
        total.measure()
        known = _verdict(total, relation, constant)
    if known is None:
        _note_magnitude(model, total, constant)
        known = _state_open(model, total, relation, constant, control, defining)
    elif control is not None:
        model.unify_lits(control, known)
    return known.negated() if negated else known


def _note_magnitude(model: FlatModel, total: Sum, constant: int) -> None:
    """Note if a measured sum may pass 32 bits. Below half of that, no coefficient or distance to the constant can."""
    if not -HALF_NARROW < constant < HALF_NARROW or total.low < -HALF_NARROW or total.high > HALF_NARROW:
        model.has_wide_numbers = True
        if len(total.variables) == 1:
            checked(constant)


def _state_open(model: FlatModel, total: Sum, relation: int, constant: int, control: Lit | None, defining: bool) -> Lit:
    variables = total.variables
    fixed = control is TRUE or control is FALSE
    known: Lit | None = None
    if len(variables) == 1:
        variable = variables[0]
        if control is not None and fixed:
            _narrow(model, variable, relation, constant, control is TRUE)
            return control
        source = variable.source
        if source is not None:
            known = source.find() if relation == EQUAL and constant == 1 else source.negated()
        elif variable.low + 1 == variable.high and constant == variable.low:
            # With two values, every test is `x = high` or its negation.
            opposite = None if control is None else control.negated()
            return _state_open(model, total, EQUAL, variable.high, opposite, defining).negated()
    elif len(variables) == 2 and relation == EQUAL and constant == 0 and control is TRUE:
        if total.coefficients[0] == 1 and total.coefficients[1] == -1:
            model.unify_ints(variables[0], variables[1])
            return TRUE
    digest = _digest(total, relation, constant)
    if known is None:
        other = _find(model, digest, total, relation, constant)
        if other is not None:
            known = other.control.find()
            model.annotate(other)
    if known is not None:
        if control is not None:
            model.unify_lits(control, known)
        return known
    if control is None:
        control = model.new_lit(model.bools)
        defining = True
    # A copy has no spare room.
    total.variables = (
        variables[:] if len(variables) > 1 else model.shared.lone_terms.setdefault(variables[0], variables)
    )
    linear = Linear(relation, total, constant, control)
    model.add(linear, control.base() if defining and not fixed else None)
    model.table.add(linear, digest, variables[-1])
    if fixed:
        _propagate(model, total, relation, constant, control is TRUE)
    return control


def _narrow(model: FlatModel, variable: IntVar, relation: int, constant: int, holds: bool) -> None:
    if relation == AT_MOST:
        model.constrain_bounds(variable, variable.low if holds else constant + 1, constant if holds else variable.high)
    elif holds:
        model.fix(variable, constant)
    else:
        model.constrain(variable, INTEGERS.diff(int_range(constant, constant)))


def _propagate(model: FlatModel, total: Sum, relation: int, constant: int, holds: bool) -> None:
    """One round of bounds propagation for a measured constraint at the root."""
    if holds:
        _push_bounds(model, total, 1, constant - total.low, total.open_below)
        if relation == EQUAL:
            total.measure()
            _push_bounds(model, total, -1, total.high - constant, total.open_above)
    elif relation == AT_MOST:
        _push_bounds(model, total, -1, total.high - constant - 1, total.open_above)


def propagate_bounds(model: FlatModel, total: Sum, relation: int, holds: bool) -> None:
    """Narrow the terms of `total = 0` or `total <= 0`, or of its negation, which is already posted."""
    total.merge()
    total.measure()
    _propagate(model, total, relation, -total.constant, holds)


def _push_bounds(model: FlatModel, total: Sum, sign: int, slack: int, open_terms: int) -> None:
    """Narrow each term of `sign * total` so that it exceeds its least value by at most `slack`."""
    if open_terms > 1:
        return
    for at in range(len(total.variables)):
        variable = total.variables[at]
        coefficient = times(sign, total.coefficients[at])
        least = variable.low if coefficient > 0 else variable.high
        if open_terms == 1:
            if not is_infinite(least):
                continue
            least = 0
        room = slack if coefficient == 1 or coefficient == -1 else slack // abs(coefficient)
        if coefficient > 0:
            if least + room < variable.high and not overflows(least + room):
                model.constrain_bounds(variable, variable.low, least + room)
        elif least - room > variable.low and not overflows(least - room):
            model.constrain_bounds(variable, least - room, variable.high)


def _range_of(total: Sum) -> IntSet:
    """The values of a measured sum, with the holes of a single term."""
    low, high = lower_bound(total.least()), upper_bound(total.most())
    if len(total.variables) == 1 and total.variables[0].bounded:
        variable, coefficient = total.variables[0], total.coefficients[0]
        if variable.has_holes() and coefficient == 1 and not is_infinite(low) and not is_infinite(high):
            return variable.domain().shifted(total.constant)
        if variable.low + 1 == variable.high and low + 1 < high and not is_infinite(high - low):
            return IntSet([low, low, high, high])
    return int_range(low, high)


def define_sum(model: FlatModel, total: Sum) -> Any:
    """The value of a sum: a number, one of its variables, or a variable defined as it."""
    if total.infinite:
        if total.variables:
            raise Fault("a variable here would be infinite; is a bound taken of a variable that has none?")
        return INFINITY if total.infinite > 0 else MINUS_INFINITY
    if not _is_variable(total):
        _normalize(total)
    if not total.variables:
        return checked(total.constant)
    if _is_variable(total):
        return total.variables[0]
    digest = _digest(total, DEFINES, checked(total.constant))
    other = _find(model, digest, total, DEFINES, total.constant)
    if isinstance(other, LinearDefinition):
        return other.result
    total.measure()
    _note_magnitude(model, total, total.constant)
    result = model.new_int(model.ints, _range_of(total))
    definition = LinearDefinition(total, result)
    model.add(definition, result)
    model.table.add(definition, digest, total.variables[-1])
    return result


def affine(model: FlatModel, value: Any, coefficient: int, constant: int) -> Any:
    total = Sum(MIXED)
    total.add(value, coefficient)
    total.constant += constant
    return define_sum(model, total)


def add_ints(model: FlatModel, left: Any, right: Any, sign: int) -> Any:
    total = Sum(MIXED)
    total.add(left, 1)
    total.add(right, sign)
    return define_sum(model, total)


def compare_ints(model: FlatModel, left: Any, relation: int, right: Any, control: Lit | None = None) -> Lit:
    total = Sum(MIXED)
    total.add(left, 1)
    total.add(right, -1)
    return state_linear(model, total, relation, control, False)
