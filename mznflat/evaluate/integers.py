"""Integer arithmetic and comparisons, fixed and variable."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault, Undefined
from mznflat.base.source import Span
from mznflat.evaluate.node import Boolean, FixedBoolean, FixedInteger, Frame, Node, chain, explain_sides
from mznflat.flat.arithmetic import bool_to_int, multiply
from mznflat.flat.core.model import MIXED, POSITIVE, ROOT
from mznflat.flat.core.variables import FALSE, TRUE, IntVar, Lit, current, from_lit
from mznflat.flat.linear import AT_MOST, EQUAL, define_sum, state_linear
from mznflat.flat.sums import Sum
from mznflat.values.arrays import Array
from mznflat.values.numbers import GREATEST, LEAST, SMALL, checked, divide, is_infinite, power, remainder, times
from mznflat.values.sets import int_range

TIMES: Final = 0
DIV: Final = 1
MOD: Final = 2
MIN: Final = 3
MAX: Final = 4
POWER: Final = 5

EQ: Final = 0
NE: Final = 1
LT: Final = 2
LE: Final = 3


class FixedAddition(FixedInteger):
    def __init__(self, operands: list[Node], signs: list[int], span: Span) -> None:
        self.operands: Final = chain(operands, signs)
        self.span = span

    def integer(self, frame: Frame, context: int) -> int:
        total = 0
        infinite = 0
        operand = self.operands
        while operand is not None:
            value = -operand.node.integer(frame, context) if operand.negative else operand.node.integer(frame, context)
            operand = operand.next
            if is_infinite(value):
                if infinite == -value:
                    raise Fault("`infinity - infinity` has no value; does a variable lack bounds?", self.span)
                infinite = value
            else:
                total += value
        if infinite:
            return infinite
        if not -SMALL <= total <= SMALL and not LEAST <= total <= GREATEST:
            raise Fault("integer overflow: the result does not fit in 64 bits", self.span)
        return total


class FixedOperation(FixedInteger):
    def __init__(self, operation: int, left: Node, right: Node, span: Span) -> None:
        self.operation: Final = operation
        self.left: Final = left
        self.right: Final = right
        self.span = span

    def integer(self, frame: Frame, context: int) -> int:
        left, right = self.left.integer(frame, context), self.right.integer(frame, context)
        if self.operation == MIN:
            return left if left < right else right
        if self.operation == MAX:
            return left if left > right else right
        try:
            if self.operation == TIMES:
                product = times(left, right)
                return product if -SMALL <= product <= SMALL else checked(product)
            if self.operation == POWER:
                return power(left, right)
            if is_infinite(left):
                return _divide_infinity(left, right, self.operation)
            return divide(left, right) if self.operation == DIV else remainder(left, right)
        except Fault as fault:
            fault.locate(self.span)
            raise


def _divide_infinity(dividend: int, divisor: int, operation: int) -> int:
    if operation == MOD or is_infinite(divisor):
        raise Fault("this division of `infinity` has no value; does a variable lack bounds?")
    if divisor == 0:
        raise Undefined("division by zero")
    return dividend if divisor > 0 else -dividend


class FixedAbsolute(FixedInteger):
    def __init__(self, operand: Node) -> None:
        self.operand: Final = operand

    def integer(self, frame: Frame, context: int) -> int:
        value = self.operand.integer(frame, context)
        return value if value >= 0 else -value if value >= -SMALL or is_infinite(value) else checked(-value)


class Range(Node):
    def __init__(self, low: Node, high: Node) -> None:
        self.low: Final = low
        self.high: Final = high

    def value(self, frame: Frame, context: int) -> Any:
        return int_range(self.low.integer(frame, context), self.high.integer(frame, context))


class FixedComparison(FixedBoolean):
    def __init__(self, relation: int, left: Node, right: Node, enum: str) -> None:
        self.relation: Final = relation
        self.left: Final = left
        self.right: Final = right
        self.enum = enum

    def explain(self, frame: Frame) -> list[str]:
        return explain_sides(frame, self.left, self.right, self.enum)

    def test(self, frame: Frame, context: int) -> bool:
        left, right = self.left.integer(frame, context), self.right.integer(frame, context)
        if self.relation == EQ:
            return left == right
        if self.relation == NE:
            return left != right
        return left < right if self.relation == LT else left <= right


class LinearTerm(Node):
    """An integer expression that adds itself to a sum, and gets a variable only if its value is asked for."""

    def value(self, frame: Frame, context: int) -> Any:
        total = Sum(MIXED)
        self.add_to(frame, context, total, 1)
        return define_sum(frame.model, total)


class Addition(LinearTerm):
    def __init__(self, operands: list[Node], signs: list[int]) -> None:
        self.operands: Final = chain(operands, signs)

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        operand = self.operands
        while operand is not None:
            operand.node.add_to(frame, context, total, -coefficient if operand.negative else coefficient)
            operand = operand.next


class Scaled(LinearTerm):
    def __init__(self, factor: Node, operand: Node) -> None:
        self.factor: Final = factor
        self.operand: Final = operand

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        self.operand.add_to(frame, context, total, checked(times(coefficient, self.factor.integer(frame, context))))


class Product(LinearTerm):
    def __init__(self, left: Node, right: Node) -> None:
        self.left: Final = left
        self.right: Final = right

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        left = current(self.left.value(frame, context))
        if isinstance(left, IntVar):
            total.add(multiply(frame.model, left, self.right.value(frame, context)), coefficient)
            return
        # The factor's sign was not known when the model was written, so it promises no context.
        part = total if total.context == MIXED else Sum(MIXED)
        self.right.add_to(frame, context, part, checked(times(coefficient, left)))
        if part is not total:
            total.add_sum(part)


class ArraySum(LinearTerm):
    def __init__(self, array: Node) -> None:
        self.array: Final = array

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        array: Array = self.array.value(frame, context)
        for item in array.items:
            total.add(item, coefficient)


class FixedBoolToInt(FixedInteger):
    def __init__(self, operand: Node) -> None:
        self.operand: Final = operand

    def integer(self, frame: Frame, context: int) -> int:
        return 1 if self.operand.test(frame, context) else 0


class BoolToInt(Node):
    def __init__(self, operand: Node) -> None:
        self.operand: Final = operand

    def value(self, frame: Frame, context: int) -> Any:
        return bool_to_int(frame.model, self.operand.lit(frame, MIXED))

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        polarity = total.context if coefficient >= 0 else -total.context
        total.add(bool_to_int(frame.model, self.operand.lit(frame, polarity)), coefficient)


class Comparison(Boolean):
    def __init__(self, relation: int, left: Node, right: Node, enum: str) -> None:
        self.left: Final = left
        self.right: Final = right
        self.relation: Final = EQUAL if relation == EQ or relation == NE else AT_MOST
        self.negated = relation == NE
        self.offset: Final = 1 if relation == LT else 0
        self.enum = enum

    def explain(self, frame: Frame) -> list[str]:
        return explain_sides(frame, self.left, self.right, self.enum)

    def _state(self, frame: Frame, context: int, polarity: int, control: Lit | None) -> Lit:
        total = Sum(MIXED if self.relation == EQUAL else -polarity)
        total.constant = self.offset
        self.left.add_to(frame, context, total, 1)
        self.right.add_to(frame, context, total, -1)
        lit = state_linear(frame.model, total, self.relation, control, control is None)
        return lit.negated() if self.negated and control is None else lit

    def value(self, frame: Frame, context: int) -> Any:
        return from_lit(self._state(frame, context, MIXED, None))

    def lit(self, frame: Frame, context: int) -> Lit:
        return self._state(frame, context, context, None)

    def post(self, frame: Frame) -> None:
        self._state(frame, ROOT, POSITIVE, FALSE if self.negated else TRUE)
