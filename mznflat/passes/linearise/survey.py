"""Decide which variables get a 0/1 encoding, and where its segments begin, before any row is written."""

from __future__ import annotations

from typing import Any, Final

from mznflat.flat import operations
from mznflat.flat.arithmetic import Membership
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.variables import FALSE, Constraint, IntVar, Lit, Var, current
from mznflat.flat.linear import EQUAL, Linear, LinearDefinition
from mznflat.flat.lookups import reachable_items
from mznflat.flat.operations import ARRAY_INT_ELEMENT, INT_ABS, INT_DIV, INT_MAX, INT_MIN, INT_TIMES
from mznflat.values.numbers import MINUS_INFINITY
from mznflat.values.sets import IntSet, int_range

# A variable is encoded once its tests weigh this much. An inequality weighs 1 and an equation 2.
WORTH_ENCODING: Final = 3
# The most values of a variable that is encoded for the sake of a product or a disequality, and of a function of it.
FEW_VALUES: Final = 16
MOST_TABULATED: Final = 256
INT_ELEMENTS: Final = frozenset([ARRAY_INT_ELEMENT, operations.ARRAY_VAR_INT_ELEMENT])
BOOL_ELEMENTS: Final = frozenset([operations.ARRAY_BOOL_ELEMENT, operations.ARRAY_VAR_BOOL_ELEMENT])
ELEMENTS: Final = INT_ELEMENTS | BOOL_ELEMENTS | {operations.ARRAY_VAR_FLOAT_ELEMENT}
FUNCTIONS: Final = frozenset([INT_TIMES, INT_DIV, INT_ABS, INT_MAX, INT_MIN])


def definition_of(variable: Var) -> Constraint | None:
    definition = (variable.base() if isinstance(variable, Lit) else variable).definition
    return None if definition is None or definition.dead else definition


class Image:
    """A variable as `scale * root + offset`. All images of one root share its encoding."""

    def __init__(self, variable: IntVar) -> None:
        self.root = variable
        self.scale = 1
        self.offset = 0
        while True:
            definition = definition_of(self.root)
            if not isinstance(definition, LinearDefinition) or len(definition.variables) != 1:
                break
            inner = definition.variables[0].find()
            if inner.low == inner.high:
                break
            self.offset += self.scale * definition.constant
            self.scale *= definition.coefficients[0]
            self.root = inner

    def preimage(self, values: IntSet) -> list[tuple[int, int]]:
        """Find the ranges of a bounded root that give these values, in no particular order."""
        ranges: list[tuple[int, int]] = []
        for at in range(0, len(values.bounds), 2):
            first, last = values.bounds[at] - self.offset, values.bounds[at + 1] - self.offset
            if self.scale < 0:
                first, last = last, first
            low, high = max(-(-first // self.scale), self.root.low), min(last // self.scale, self.root.high)
            if low <= high:
                ranges.append((low, high))
        return ranges


def tested_variable(constraint: Constraint) -> IntVar | None:
    """Return `x` if the constraint is `x = c`, `x <= c` or `x in S`, and otherwise None."""
    if isinstance(constraint, Membership):
        variable = constraint.variable.find()
    elif isinstance(constraint, Linear) and not isinstance(constraint, LinearDefinition):
        if len(constraint.variables) != 1 or constraint.coefficients[0] != 1:
            return None
        variable = constraint.variables[0].find()
    else:
        return None
    return variable if variable.low < variable.high else None


def tested_values(constraint: Constraint) -> IntSet:
    if isinstance(constraint, Membership):
        return constraint.members
    assert isinstance(constraint, Linear)
    return int_range(constraint.constant if constraint.relation == EQUAL else MINUS_INFINITY, constraint.constant)


def only_root(operands: list[Any]) -> IntVar | None:
    """Find the one variable of which all these operands are images, if there is one."""
    root: IntVar | None = None
    for operand in operands:
        now = current(operand)
        if isinstance(now, IntVar):
            found = Image(now).root
            if root is not None and found is not root:
                return None
            root = found
    return root


def coordinates(variable: IntVar) -> LinearDefinition | None:
    """Return the variable's definition if it is a position in a matrix, with one row and column for each value."""
    definition = definition_of(variable)
    if not isinstance(definition, LinearDefinition) or len(definition.variables) != 2:
        return None
    first, second = definition.variables[0].find(), definition.variables[1].find()
    if min(first.count_values(), second.count_values()) < 2 or only_root([first, second]) is not None:
        return None
    if first.count_values() * second.count_values() > 4 * variable.count_values():
        return None
    steps = [abs(coefficient) for coefficient in definition.coefficients]
    apart = steps[0] > steps[1] * (second.high - second.low) or steps[1] > steps[0] * (first.high - first.low)
    return definition if apart else None


class Plan:
    def __init__(self) -> None:
        self.weight = 0
        # The least values of segments, beside those that holes make.
        self.cuts: set[int] = set()
        # Whether each value is a segment.
        self.full = False
        self.lookups = 0


class Survey:
    def __init__(self, constraints: list[Constraint], variables: list[Var]) -> None:
        self.plans: dict[IntVar, Plan] = {}
        # Variables whose holes follow from a table.
        self.tabled: set[IntVar] = set()
        # Those whose holes need rows.
        self.holed: list[IntVar] = []
        # Users come first, so a function knows whether its result is encoded.
        for at in range(len(constraints) - 1, -1, -1):
            self._read(constraints[at])
        for variable in variables:
            if isinstance(variable, IntVar) and variable.has_holes() and variable not in self.tabled:
                definition = definition_of(variable)
                if definition is None or definition.required:
                    self.holed.append(variable)
                    self._test(variable, variable.domain(), WORTH_ENCODING)
        for root, plan in self.plans.items():
            if plan.weight >= WORTH_ENCODING and 4 * len(plan.cuts) + 4 >= 3 * root.count_values():
                plan.full = True

    def is_encoded(self, root: IntVar) -> bool:
        plan = self.plans.get(root)
        return plan is not None and (plan.full or plan.weight >= WORTH_ENCODING)

    def is_full(self, variable: IntVar) -> bool:
        root = Image(variable).root
        plan = self.plans.get(root)
        return root.low + 1 == root.high or (plan is not None and plan.full)

    def _plan(self, root: IntVar) -> Plan:
        plan = self.plans.get(root)
        if plan is None:
            plan = self.plans[root] = Plan()
        return plan

    def _test(self, variable: IntVar, values: IntSet, weight: int) -> None:
        image = Image(variable)
        if image.root.bounded:
            plan = self._plan(image.root)
            plan.weight += weight
            for low, high in image.preimage(values):
                plan.cuts.add(low)
                plan.cuts.add(high + 1)

    def _encode_fully(self, variable: IntVar) -> None:
        root = Image(variable).root
        if root.bounded and not self._plan(root).full:
            self._plan(root).full = True
            definition = coordinates(root)
            if definition is not None:
                for coordinate in definition.variables:
                    self._encode_fully(coordinate.find())

    def _read(self, constraint: Constraint) -> None:
        variable = tested_variable(constraint)
        if variable is not None:
            weight = WORTH_ENCODING if not isinstance(constraint, Linear) else 2 if constraint.is_equation() else 1
            self._test(variable, tested_values(constraint), weight)
        elif isinstance(constraint, Linear):
            if constraint.relation == EQUAL and len(constraint.variables) == 2 and constraint.control.find() is FALSE:
                sides = [side.find() for side in constraint.variables]
                if all(1 < side.count_values() <= FEW_VALUES for side in sides):
                    self._encode_fully(sides[0])
                    self._encode_fully(sides[1])
        elif isinstance(constraint, FlatCall):
            if constraint.operation in ELEMENTS:
                self._read_element(constraint)
            elif constraint.operation in FUNCTIONS:
                self._read_function(constraint)

    def _read_element(self, call: FlatCall) -> None:
        index, result = current(call.arguments[0]), current(call.arguments[2])
        if not isinstance(index, IntVar):
            return
        self._encode_fully(index)
        if call.operation is not ARRAY_INT_ELEMENT or not isinstance(result, IntVar):
            return
        if result.has_holes() and all(map(result.contains, reachable_items(call.arguments[1].items, index))):
            self.tabled.add(result)
        # Tables that meet in a variable are a flow only if they agree on each of its values.
        plan = self._plan(Image(result).root)
        plan.lookups += 1
        if plan.lookups > 1 and result.count_values() <= max(MOST_TABULATED, index.count_values()):
            self._encode_fully(result)

    def _read_function(self, call: FlatCall) -> None:
        operands, result = [current(each) for each in call.arguments[:-1]], current(call.arguments[-1])
        root = only_root(operands)
        variables = [each for each in operands if isinstance(each, IntVar)]
        is_nonlinear = len(variables) == 2 and call.operation in (INT_TIMES, INT_DIV)
        if root is not None:
            feeds_encoding = isinstance(result, IntVar) and self.is_encoded(Image(result).root)
            if (is_nonlinear or feeds_encoding) and root.count_values() <= MOST_TABULATED:
                self._encode_fully(root)
        elif is_nonlinear:
            smaller = variables[1]
            if call.operation is INT_TIMES and variables[0].count_values() < smaller.count_values():
                smaller = variables[0]
            if smaller.count_values() <= FEW_VALUES:
                self._encode_fully(smaller)
