"""Drafts of CP-SAT's constraints, each of which is changed and copied into the model again and again.

A call into `ortools` is the costliest part of building, so a draft writes only the numbers that change.
"""

from __future__ import annotations

from typing import Any, Final

from ortools.sat.python import cp_model_helper

# Its stubs lack much of what it has.
helper: Final[Any] = cp_model_helper
# Up to this length, setting each number of a list is quicker than clearing and filling it.
LONGEST_PATCHED: Final = 3


class Numbers:
    """A list of integers in a draft."""

    def __init__(self, field: Any) -> None:
        self._set: Final = field.__setitem__
        self._clear: Final = field.clear
        self._extend: Final = field.extend
        self._held: list[int] = []

    def hold(self, numbers: list[int]) -> bool:
        """Take these numbers, which are not to be changed afterwards. Returns whether they differ from the last."""
        held, self._held, differs = self._held, numbers, False
        if len(numbers) == len(held) and len(held) <= LONGEST_PATCHED:
            for at, number in enumerate(numbers):
                if number != held[at]:
                    self._set(at, number)
                    differs = True
        elif numbers is not held and numbers != held:
            self._clear()
            self._extend(numbers)
            differs = True
        return differs


class Number:
    """A list of one integer in a draft."""

    def __init__(self, field: Any) -> None:
        field.append(0)
        self._set: Final = field.__setitem__
        self._held = 0

    def hold(self, number: int) -> None:
        if number != self._held:
            self._set(0, number)
            self._held = number


class Draft:
    """A constraint of some kind. `items` is the list of its body that has this name."""

    def __init__(self, kind: str, items: str, is_conditional: bool = False) -> None:
        self.constraint: Final = helper.ConstraintProto()
        self.body: Final = getattr(self.constraint, kind)
        self.items: Final = Numbers(getattr(self.body, items))
        self._condition: Final = Number(self.constraint.enforcement_literal) if is_conditional else None

    def enforce_if(self, literal: int) -> None:
        if self._condition is not None:
            self._condition.hold(literal)


class LinearDraft(Draft):
    def __init__(self, is_conditional: bool) -> None:
        super().__init__("linear", "vars", is_conditional)
        self.coefficients: Final = Numbers(self.body.coeffs)
        self.domain: Final = Numbers(self.body.domain)


class TableDraft(Draft):
    def __init__(self) -> None:
        super().__init__("table", "vars")
        self.rows: Final = Numbers(self.body.values)


class ExpressionDraft:
    """One of CP-SAT's linear expressions: a variable times a coefficient, plus an offset."""

    def __init__(self, expression: Any, coefficient: int) -> None:
        self.expression: Final = expression
        self.variable: Final = Number(expression.vars)
        expression.coeffs.append(coefficient)


class FunctionDraft:
    """A function of `size` operands. The result and each operand are multiplied by `sign`."""

    def __init__(self, kind: str, size: int, sign: int) -> None:
        self.constraint: Final = helper.ConstraintProto()
        body = getattr(self.constraint, kind)
        self.result: Final = ExpressionDraft(body.target, sign).variable
        self.operands: Final = [ExpressionDraft(body.exprs.add(), sign).variable for _ in range(size)]
