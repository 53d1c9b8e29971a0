"""A linear sum of integer variables while it is being added up."""

from __future__ import annotations

from mznflat.base.lean import Any, mypyc_attr

from mznflat.base.diagnostics import Fault
from mznflat.flat.core.variables import IntVar, sort_by_age
from mznflat.values.numbers import INFINITY, MINUS_INFINITY, is_infinite, times


@mypyc_attr(free_list_len=1)
class Sum:
    def __init__(self, context: int) -> None:
        self.coefficients: list[int] = []
        self.variables: list[IntVar] = []
        # Exact, however large. The sign of an infinite term is kept apart from it.
        self.constant = 0
        self.infinite = 0
        # The context of a Boolean that is added with a positive coefficient.
        self.context = context
        # Set by `measure`: the finite part of the terms' bounds, and how many terms have none.
        self.low = 0
        self.high = 0
        self.open_below = 0
        self.open_above = 0

    def add(self, value: Any, coefficient: int) -> None:
        if isinstance(value, IntVar):
            self.add_variable(value, coefficient)
        else:
            self.add_constant(value, coefficient)

    def add_constant(self, value: int, coefficient: int) -> None:
        if not is_infinite(value):
            self.constant += times(coefficient, value)
        elif coefficient != 0:
            self._add_infinity(1 if (value > 0) == (coefficient > 0) else -1)

    def _add_infinity(self, sign: int) -> None:
        if self.infinite == -sign:
            raise Fault("`infinity - infinity` has no value; does a variable lack bounds?")
        self.infinite = sign

    def add_variable(self, variable: IntVar, coefficient: int) -> None:
        if variable.alias is not None:
            variable = variable.find()
        if variable.low == variable.high:
            self.constant += times(coefficient, variable.low)
        elif coefficient != 0:
            self.variables.append(variable)
            self.coefficients.append(coefficient)

    def add_sum(self, other: Sum) -> None:
        self.constant += other.constant
        if other.infinite:
            self._add_infinity(other.infinite)
        self.variables.extend(other.variables)
        self.coefficients.extend(other.coefficients)

    def refresh(self) -> None:
        """Add the terms again if one was fixed or aliased since it was added."""
        for variable in self.variables:
            if variable.alias is not None or variable.low == variable.high:
                variables, coefficients = self.take_terms()
                for at in range(len(variables)):
                    self.add_variable(variables[at], coefficients[at])
                return

    def take_terms(self) -> tuple[list[IntVar], list[int]]:
        terms = (self.variables, self.coefficients)
        self.variables = []
        self.coefficients = []
        return terms

    def merge(self) -> None:
        """Order the terms by age, one for each variable."""
        variables, coefficients = self.variables, self.coefficients
        count = len(variables)
        at = 1
        while at < count and variables[at - 1].serial < variables[at].serial:
            at += 1
        if at >= count:
            return
        sort_by_age(variables, coefficients)
        kept = 0
        for at in range(count):
            if kept > 0 and variables[kept - 1] is variables[at]:
                coefficients[kept - 1] += coefficients[at]
                if coefficients[kept - 1] == 0:
                    kept -= 1
            else:
                if kept != at:
                    variables[kept] = variables[at]
                    coefficients[kept] = coefficients[at]
                kept += 1
        while len(variables) > kept:
            variables.pop()
            coefficients.pop()

    def negate(self) -> None:
        for at in range(len(self.coefficients)):
            self.coefficients[at] = -self.coefficients[at]
        self.constant = -self.constant

    def measure(self) -> None:
        low = high = below = above = 0
        for at in range(len(self.variables)):
            variable, coefficient = self.variables[at], self.coefficients[at]
            least, most = (variable.low, variable.high) if coefficient > 0 else (variable.high, variable.low)
            if variable.bounded or not is_infinite(least):
                low += times(coefficient, least)
            else:
                below += 1
            if variable.bounded or not is_infinite(most):
                high += times(coefficient, most)
            else:
                above += 1
        self.low = low
        self.high = high
        self.open_below = below
        self.open_above = above

    def least(self) -> int:
        """The least value of a measured sum, which is exact also past 64 bits."""
        return MINUS_INFINITY if self.open_below else self.low + self.constant

    def most(self) -> int:
        return INFINITY if self.open_above else self.high + self.constant
