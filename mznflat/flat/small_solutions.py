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

from mznflat.flat.implied_bounds import Range, leaves
from mznflat.flat.view import Posted, Variable
from mznflat.values.sets import IntSet

# A bound past this is of no use to any solver.
BEYOND_REACH: Final = 2**64
PREFIXES: Final = ("gecode_", "chuffed_", "cpsat_", "fzn_")
LINEAR: Final = frozenset(["int_lin_eq", "int_lin_ne", "int_lin_le", "bool_lin_eq", "bool_lin_le"])
# These only compare their integers, with each other and with constants, indices or counts.
COMPARING: Final = frozenset(
    "int_eq int_ne int_le int_lt int_max int_min bool2int set_in set_card array_int_maximum array_int_minimum "
    "array_int_element array_var_int_element array_bool_element array_var_bool_element array_set_element "
    "array_var_set_element all_different all_different_int all_equal_int among at_least_int at_most_int count nvalue "
    "member_int increasing_int array_int_lt array_int_lq sort precede table_int global_cardinality "
    "global_cardinality_low_up maximum_arg_int_offset minimum_arg_int_offset".split()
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

    def __init__(self, variable: Variable) -> None:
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
        """How many times its constants the nearest solution can be."""
        return (len(self.variables) + self.hidden) * self.step() if self.is_linear else BEYOND_REACH

    def reach(self) -> int:
        """How far from zero the nearest solution can be."""
        return self.spread() * (self.largest_constant + 1)


def groups_of(constraints: list[Posted], open: list[Variable], known: dict[Variable, Range]) -> list[Group]:
    """Split the open integers into groups that no constraint links. `known` has bounds that no domain states."""
    survey = _Survey(open, known)
    for posted in constraints:
        survey.add(posted)
    return list(dict.fromkeys(survey.groups.values()))


class _Survey:
    def __init__(self, open: list[Variable], known: dict[Variable, Range]) -> None:
        self.groups = {variable: Group(variable) for variable in open}
        self.known = known

    def is_open(self, value: Any) -> bool:
        return isinstance(value, Variable) and value in self.groups

    def size(self, value: Any) -> int:
        """How far from zero an operand that is not open can be."""
        if isinstance(value, Variable):
            if value in self.groups or value.type == "float":
                return 0
            if value in self.known:
                return int(max(-self.known[value][0], self.known[value][1]))
            domain = value.domain
            if not isinstance(domain, IntSet):
                return 1
            return self.size(domain) if value.type == "int" else max(self.size(domain), domain.size())
        if isinstance(value, IntSet):
            return 0 if value.is_empty() else max(-value.low, value.high)
        return abs(value) if isinstance(value, int) else 0

    def joined(self, variables: list[Variable]) -> Group:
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

    def add(self, posted: Posted) -> None:
        arguments, operands = posted.arguments, leaves(posted.arguments)
        open = [each for each in operands if self.is_open(each)]
        if not open:
            return
        group, name = self.joined(open), posted.predicate.removesuffix("_reif").removesuffix("_imp")
        for prefix in PREFIXES:
            name = name.removeprefix(prefix)
        constant = 0
        if name in LINEAR:
            constant = self.add_row(group, [*arguments[0], -1], [*arguments[1], arguments[2]])
        elif name == "int_plus":
            constant = self.add_row(group, [1, 1, -1], arguments)
        elif name == "int_abs":
            constant = self.add_row(group, [1, 1], arguments)
        elif name == "int_times":
            constant = self.add_product(group, posted)
        elif name == "int_div" or name == "int_mod":
            constant = self.add_division(group, posted, name == "int_div")
        elif name in COMPARING:
            constant = max([self.size(each) for each in operands]) + len(operands)
        elif name in SCHEDULING and self.only_starts_are_open(arguments, SCHEDULING[name]):
            constant = 2 * max([self.size(each) for each in operands])
        elif name in SCHEDULING:
            # Each row adds up some of the operands, and no more rows are independent than there are open ones.
            group.weights.update({(posted, variable): len(open) for variable in open})
            constant = sum([self.size(each) for each in operands])
        else:
            group.is_linear = False
        # The negation of a row has the next constant.
        group.largest_constant = max(group.largest_constant, constant + 1)

    def only_starts_are_open(self, arguments: list[Any], starts: tuple[int, ...]) -> bool:
        others = [argument for at, argument in enumerate(arguments) if at not in starts]
        return not any(self.is_open(each) for each in leaves(others))

    def add_row(self, group: Group, coefficients: list[int], terms: list[Any]) -> int:
        """Note the weight of a row, and return the most that its other terms add up to."""
        factors: dict[Variable, int] = {}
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

    def add_product(self, group: Group, posted: Posted) -> int:
        """A product is linear for each value of a factor that has bounds."""
        left, right, product = posted.arguments[:3]
        if not self.is_open(left) and not self.is_open(right):
            return self.size(left) * self.size(right)
        if self.is_open(left) and self.is_open(right):
            group.is_linear = False
        elif self.is_open(product):
            group.weights[posted] = self.size(left) + self.size(right) + 1
        return self.size(product)

    def add_division(self, group: Group, posted: Posted, is_quotient: bool) -> int:
        """The dividend is `divisor * quotient + remainder`, which is linear for each divisor and remainder."""
        dividend, divisor, result = posted.arguments[:3]
        if not self.is_open(dividend):
            # Every divisor beyond the dividend gives the same result.
            return self.size(dividend) + 1
        if self.is_open(divisor):
            group.is_linear = False
        elif not is_quotient or self.is_open(result):
            group.hidden += 0 if is_quotient else 1
            group.weights[posted] = self.size(divisor) + 1
        return self.size(divisor) * (self.size(result) + 1 if is_quotient else 1)
