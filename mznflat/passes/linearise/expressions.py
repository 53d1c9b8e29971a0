"""Affine expressions over the columns of a linear model: its integer and float variables."""

from __future__ import annotations

import math
from typing import Any, TypeAlias

from mznflat.flat.core.variables import FloatVar, IntVar, Var
from mznflat.values.numbers import is_infinite

# An int, which stays exact, or a float. A bound that is absent is an infinite float.
Number: TypeAlias = Any


def end_of(column: Var, upper: bool) -> Number:
    if isinstance(column, IntVar):
        end = column.high if upper else column.low
        if column.bounded or not is_infinite(end):
            return end
        return math.inf if upper else -math.inf
    assert isinstance(column, FloatVar)
    return column.high if upper else column.low


class Expression:
    """A sum of columns and a constant. `add` and `add_column` change it, so use them only while it is being built."""

    def __init__(self, constant: Number) -> None:
        self.terms: dict[Var, Number] = {}
        self.constant: Number = constant

    def add_column(self, column: Var, coefficient: Number) -> Expression:
        known = self.terms.get(column)
        total = coefficient if known is None else known + coefficient
        if total:
            self.terms[column] = total
        elif known is not None:
            del self.terms[column]
        return self

    def add(self, other: Expression, factor: Number) -> Expression:
        self.constant += factor * other.constant
        for column, coefficient in other.terms.items():
            self.add_column(column, factor * coefficient)
        return self

    def scaled(self, factor: Number, constant: Number) -> Expression:
        """Return `factor * self + constant` as a new expression."""
        total = Expression(constant + factor * self.constant)
        for column, coefficient in self.terms.items():
            product = factor * coefficient
            if product:
                total.terms[column] = product
        return total

    def plus(self, other: Expression, factor: Number) -> Expression:
        total = Expression(self.constant)
        total.terms = self.terms.copy()
        return total.add(other, factor)

    def complement(self) -> Expression:
        return self.scaled(-1, 1)

    def lone_column(self) -> Var | None:
        """Return the column that the expression equals, if it is just that."""
        if len(self.terms) == 1 and self.constant == 0:
            for column, coefficient in self.terms.items():
                if coefficient == 1:
                    return column
        return None

    def high(self) -> Number:
        total = self.constant
        for column, coefficient in self.terms.items():
            total += coefficient * end_of(column, coefficient > 0)
        return total

    def low(self) -> Number:
        total = self.constant
        for column, coefficient in self.terms.items():
            total += coefficient * end_of(column, coefficient < 0)
        return total

    def is_integer(self) -> bool:
        for column, coefficient in self.terms.items():
            if not isinstance(column, IntVar) or not isinstance(coefficient, int):
                return False
        return isinstance(self.constant, int)


def of_column(column: Var) -> Expression:
    expression = Expression(0)
    expression.terms[column] = 1
    return expression
