"""Bound how far from zero a search has to go, for integers that have no bounds.

Once all other variables have values, most constraints on these *open* integers are a choice among linear rows. Let
`n` open integers be linked by rows whose constants are at most `b`, and whose subdeterminants are at most `d`. Every
integer solution is then a solution within ±`n * d * (b + 1)`, plus whole steps of at most `d` that each lead to another
solution (Schrijver, *Theory of Linear and Integer Programming*, chapter 17).

A row such as `x - y <= 5` leaves `d` at 1. Any other row is a sum of such differences, and multiplies `d` by their
number, its *weight*: `3 * x + 2 * y - 4 * z <= 5` has weight 5.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.flat import operations as op
from mznflat.flat.core.variables import IntVar, Lit, SetVar
from mznflat.flat.implied_bounds import Range
from mznflat.flat.spelling import IMPLIED, REIFIED, Statement
from mznflat.values.sets import IntSet

# A bound past this is of no use to any solver.
BEYOND_REACH: Final = 2**64
PREFIXES: Final = ("gecode_", "chuffed_", "cpsat_", "fzn_")
LINEAR: Final = frozenset([op.INT_LIN_EQ, op.INT_LIN_NE, op.INT_LIN_LE, op.BOOL_LIN_EQ, op.BOOL_LIN_LE])
# These only compare their integers, with each other and with constants, indices or counts.
COMPARING: Final = frozenset([
    op.INT_EQ, op.INT_NE, op.INT_LE, op.INT_LT, op.INT_MAX, op.INT_MIN, op.BOOL2INT, op.SET_IN, op.SET_CARD,
    op.ARRAY_INT_MAXIMUM, op.ARRAY_INT_MINIMUM, op.ARRAY_INT_ELEMENT, op.ARRAY_VAR_INT_ELEMENT, op.ARRAY_BOOL_ELEMENT,
    op.ARRAY_VAR_BOOL_ELEMENT, op.ARRAY_SET_ELEMENT, op.ARRAY_VAR_SET_ELEMENT,
])  # fmt: skip
# So do these constraints of solvers, which go by their names without a prefix.
COMPARING_GLOBALS: Final = frozenset(
    "all_different all_different_int all_equal_int among at_least_int at_most_int count nvalue member_int "
    "increasing_int array_int_lt array_int_lq sort precede table_int global_cardinality global_cardinality_low_up "
    "maximum_arg_int_offset minimum_arg_int_offset".split()
)
# These compare starts, each plus a size, and add up demands. The numbers say which arguments are the starts.
SCHEDULING: Final[dict[str, tuple[int, ...]]] = {
    **dict.fromkeys(["cumulative", "cumulatives", "cumulative_vars", "schedule_cumulative_optional"], (0,)),
    **dict.fromkeys(["no_overlap", "disjunctive_strict", "schedule_unary", "schedule_unary_optional"], (0,)),
    "nooverlap": (0, 2),
    "no_overlap_2d": (0, 1),
}


class Group:
    """Open integers that constraints link, with what is known of the rows on them."""

    def __init__(self, variable: IntVar) -> None:
        self.variables = [variable]
        # Unknowns that only the rows have, such as the quotient behind a remainder.
        self.hidden = 0
        self.largest_constant = 0
        # By row, for those above 1.
        self.weights: dict[object, int] = {}
        self.is_linear = True

    def step(self) -> int:
        """Bound the subdeterminants that matter. Each has fewer rows than there are unknowns."""
        product = 1
        for weight in sorted(self.weights.values(), reverse=True)[: len(self.variables) + self.hidden - 1]:
            product = min(product * weight, BEYOND_REACH)
        return product

    def spread(self) -> int:
        """Bound the nearest solution, as a multiple of the constants."""
        return (len(self.variables) + self.hidden) * self.step() if self.is_linear else BEYOND_REACH

    def reach(self) -> int:
        """Bound how far from zero the nearest solution can be."""
        return self.spread() * (self.largest_constant + 1)


def groups_of(constraints: list[Statement], open: list[IntVar], known: dict[IntVar, Range]) -> list[Group]:
    """Split the open integers into groups that no constraint links. `known` has bounds that no domain states."""
    survey = _Survey(open, known)
    for stated in constraints:
        survey.add(stated)
    return list(dict.fromkeys(survey.groups.values()))


class _Survey:
    def __init__(self, open: list[IntVar], known: dict[IntVar, Range]) -> None:
        self.groups = {variable: Group(variable) for variable in open}
        self.known = known

    def is_open(self, value: Any) -> bool:
        return isinstance(value, IntVar) and value in self.groups

    def size(self, value: Any) -> int:
        """Bound how far from zero an operand that is not open can be."""
        if isinstance(value, IntVar):
            if value in self.known:
                return int(max(-self.known[value][0], self.known[value][1]))
            return 0 if value in self.groups else max(-value.low, value.high)
        if isinstance(value, SetVar):
            return max(self.size(value.universe), value.universe.size())
        if isinstance(value, Lit):
            return 1
        if isinstance(value, IntSet):
            return 0 if value.is_empty() else max(-value.low, value.high)
        return abs(value) if isinstance(value, int) else 0

    def joined(self, variables: list[IntVar]) -> Group:
        kept = self.groups[variables[0]]
        for variable in variables:
            absorbed = self.groups[variable]
            if absorbed is not kept:
                if len(absorbed.variables) > len(kept.variables):
                    kept, absorbed = absorbed, kept
                kept.variables += absorbed.variables
                kept.hidden += absorbed.hidden
                kept.largest_constant = max(kept.largest_constant, absorbed.largest_constant)
                kept.weights.update(absorbed.weights)
                kept.is_linear = kept.is_linear and absorbed.is_linear
                for member in absorbed.variables:
                    self.groups[member] = kept
        return kept

    def add(self, stated: Statement) -> None:
        arguments, operands = stated.arguments, stated.leaves()
        open = [each for each in operands if self.is_open(each)]
        if not open:
            return
        group, name = self.joined(open), stated.predicate.removesuffix(REIFIED).removesuffix(IMPLIED)
        for prefix in PREFIXES:
            name = name.removeprefix(prefix)
        operation, constant = op.operation_named(name), 0
        if operation in LINEAR:
            constant = self.add_row(group, [*arguments[0], -1], [*arguments[1], arguments[2]])
        elif operation is op.INT_PLUS:
            constant = self.add_row(group, [1, 1, -1], arguments)
        elif operation is op.INT_ABS:
            constant = self.add_row(group, [1, 1], arguments)
        elif operation is op.INT_TIMES:
            constant = self.add_product(group, stated)
        elif operation is op.INT_DIV or operation is op.INT_MOD:
            constant = self.add_division(group, stated, operation is op.INT_DIV)
        elif operation in COMPARING or name in COMPARING_GLOBALS:
            constant = max([self.size(each) for each in operands]) + len(operands)
        elif name in SCHEDULING and self.only_starts_are_open(arguments, SCHEDULING[name]):
            constant = 2 * max([self.size(each) for each in operands])
        elif name in SCHEDULING:
            # Each row adds up some of the operands, and no more rows are independent than there are open ones.
            group.weights.update({(stated, variable): len(open) for variable in open})
            constant = sum([self.size(each) for each in operands])
        else:
            group.is_linear = False
        # The negation of a row has the next constant.
        group.largest_constant = max(group.largest_constant, constant + 1)

    def only_starts_are_open(self, arguments: list[Any], starts: tuple[int, ...]) -> bool:
        others = [argument for at, argument in enumerate(arguments) if at not in starts]
        return not any(self.is_open(item) for each in others for item in (each if isinstance(each, list) else [each]))

    def add_row(self, group: Group, coefficients: list[int], terms: list[Any]) -> int:
        """Note the weight of a row, and return the most that its other terms add up to."""
        factors: dict[IntVar, int] = {}
        constant = 0
        for at, term in enumerate(terms):
            if self.is_open(term):
                factors[term] = factors.get(term, 0) + coefficients[at]
            else:
                constant += abs(coefficients[at]) * self.size(term)
        divisor = math.gcd(*factors.values()) or 1
        above = sum([factor for factor in factors.values() if factor > 0])
        weight = max(above, above - sum(factors.values())) // divisor
        if weight > 1:
            group.weights[frozenset(factors.items())] = weight
        return constant // divisor + 1

    def add_product(self, group: Group, stated: Statement) -> int:
        """Note the rows of a product, which is linear for each value of a factor that has bounds."""
        left, right, product = stated.arguments[:3]
        if not self.is_open(left) and not self.is_open(right):
            return self.size(left) * self.size(right)
        if self.is_open(left) and self.is_open(right):
            group.is_linear = False
        elif self.is_open(product):
            group.weights[stated] = self.size(left) + self.size(right) + 1
        return self.size(product)

    def add_division(self, group: Group, stated: Statement, is_quotient: bool) -> int:
        """Note the rows of `dividend = divisor * quotient + remainder`, one for each divisor and remainder."""
        dividend, divisor, result = stated.arguments[:3]
        if not self.is_open(dividend):
            # Every divisor beyond the dividend gives the same result.
            return self.size(dividend) + 1
        if self.is_open(divisor):
            group.is_linear = False
        elif not is_quotient or self.is_open(result):
            group.hidden += 0 if is_quotient else 1
            group.weights[stated] = self.size(divisor) + 1
        return self.size(divisor) * (self.size(result) + 1 if is_quotient else 1)
