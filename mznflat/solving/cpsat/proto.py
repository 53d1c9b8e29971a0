"""CP-SAT's own model. A variable is an index there, and the literal `~index` is the negation of a Boolean."""

from __future__ import annotations

from typing import Any, Final

from mznflat.flat.core.variables import Var
from mznflat.solving.cpsat.drafts import (
    LONGEST_PATCHED,
    Draft,
    ExpressionDraft,
    FunctionDraft,
    LinearDraft,
    TableDraft,
    helper,
)
from mznflat.values.numbers import GREATEST, LEAST
from mznflat.values.sets import IntSet

# Low, high, low, high... In the bounds of a linear constraint, LEAST and GREATEST stand for no bound.
Domain = tuple[int, ...]
BOOLEAN: Final[Domain] = (0, 1)
EVERYTHING: Final = IntSet([LEAST, GREATEST])
# The coefficients of one variable, and of a difference.
ONE: Final = [1]
DIFFERENCE: Final = [1, -1]
# Each short list has a draft for its length, and all longer ones share the last.
LENGTHS: Final = LONGEST_PATCHED + 2
ABSENT: Final = -1


class Proto:
    """`serials` is more than the serial number of any variable of the finished model."""

    def __init__(self, serials: int) -> None:
        self.model: Final = helper.CpModelProto()
        self.domains: Final[list[Domain]] = []
        # The literal of each value that a set variable may hold.
        self.members: Final[dict[Var, dict[int, int]]] = {}
        # The constraint of each task, by its start, size and presence.
        self.intervals: Final[dict[tuple[int, int, int], int]] = {}
        # What has been made of an array that constraints may share, with the array, by a key that has its identity.
        self.derived: Final[dict[Any, tuple[list[Any], Any]]] = {}
        self.coefficients: Final[set[int]] = set()
        self.add: Final = self.model.constraints.add
        self._append: Final = self.model.constraints.append
        self._indices: Final = [ABSENT] * serials
        self._constants: Final[dict[int, int]] = {}
        self._equalities: Final[dict[tuple[int, int], int]] = {}
        self._linears: Final[dict[int, LinearDraft]] = {}
        self._functions: Final[dict[tuple[str, int, int], FunctionDraft]] = {}
        self._expressions: Final[dict[int, ExpressionDraft]] = {}
        self._clauses: Final = [Draft("bool_or", "literals") for _ in range(LENGTHS)]
        self._conjunctions: Final = [Draft("bool_and", "literals", True) for _ in range(LENGTHS)]
        self._element: Final = Draft("element", "vars")
        self._table: Final = TableDraft()
        # The first variable is the constant 1.
        self.true: Final = 0
        self.index(1)

    def finish(self) -> Any:
        """Return the model as it stands. More can be added afterwards."""
        new = self.domains[len(self.model.variables) :]
        declared = {domain: helper.IntegerVariableProto() for domain in set(new)}
        for domain, variable in declared.items():
            variable.domain.extend(domain)
        self.model.variables.extend([declared[domain] for domain in new])
        return self.model

    def variable(self, domain: Domain = BOOLEAN) -> int:
        self.domains.append(domain)
        return len(self.domains) - 1

    def bind(self, variable: Var, index: int) -> None:
        self._indices[variable.serial] = index

    def has(self, variable: Var) -> bool:
        """Whether a variable of the finished model has an index. A set has none."""
        return variable.serial < len(self._indices) and self._indices[variable.serial] != ABSENT

    def index(self, value: Any) -> int:
        """Find the index of a variable. A constant becomes a fixed variable when it is first asked for."""
        if isinstance(value, Var) and self.has(value):
            return self._indices[value.serial]
        if not isinstance(value, int):
            raise TypeError
        index = self._constants.get(value)
        if index is None:
            index = self._constants[value] = self.variable((int(value), int(value)))
        return index

    def all_indices(self, values: list[Any]) -> list[int]:
        return [self.index(value) for value in values]

    def low(self, index: int) -> int:
        return self.domains[index][0]

    def high(self, index: int) -> int:
        return self.domains[index][-1]

    def values(self, index: int) -> IntSet:
        return IntSet(list(self.domains[index]))

    def linear(self, indices: list[int], coefficients: list[int], bounds: list[int], condition: int | None) -> None:
        # Constraints of one length and one relation share a draft, since they differ in the fewest numbers.
        shape = 2 * min(len(indices), LENGTHS - 1) + int(condition is not None)
        shape = 4 * shape + (2 * int(bounds[0] == LEAST) + int(bounds[-1] == GREATEST) if bounds else 0)
        draft = self._linears.get(shape)
        if draft is None:
            draft = self._linears[shape] = LinearDraft(condition is not None)
        if condition is not None:
            draft.enforce_if(condition)
        draft.items.hold(indices)
        draft.domain.hold(bounds)
        if draft.coefficients.hold(coefficients):
            self.coefficients.update(coefficients)
        self._append(draft.constraint)

    def clause(self, literals: list[int]) -> None:
        draft = self._clauses[min(len(literals), LENGTHS - 1)]
        draft.items.hold(literals)
        self._append(draft.constraint)

    def implies_all(self, condition: int, literals: list[int]) -> None:
        draft = self._conjunctions[min(len(literals), LENGTHS - 1)]
        draft.enforce_if(condition)
        draft.items.hold(literals)
        self._append(draft.constraint)

    def element(self, position: int, items: list[int], result: int) -> None:
        """Require the result to be the item at a position, which counts from zero."""
        draft = self._element
        draft.body.index, draft.body.target = position, result
        draft.items.hold(items)
        self._append(draft.constraint)

    def table(self, indices: list[int], rows: list[int]) -> None:
        if not rows:
            return self.clause([])
        self._table.items.hold(indices)
        self._table.rows.hold(rows)
        self._append(self._table.constraint)

    def define_any(self, result: int, literals: list[int]) -> None:
        self.clause([~result, *literals])
        self.implies_all(~result, [~literal for literal in literals])

    def any_of(self, literals: list[int]) -> int:
        result = self.variable()
        self.define_any(result, literals)
        return result

    def all_of(self, literals: list[int]) -> int:
        return ~self.any_of([~literal for literal in literals])

    def either(self, first: int, second: int) -> int:
        """Make the literal that exactly one of two holds."""
        return self.any_of([self.all_of([first, ~second]), self.all_of([~first, second])])

    def within(self, index: int, allowed: IntSet, condition: int | None) -> None:
        self.linear([index], ONE, allowed.intersect(EVERYTHING).bounds, condition)

    def equals(self, index: int, value: int) -> int:
        """Make the literal that a variable has this value."""
        if self.domains[index] == BOOLEAN and 0 <= value <= 1:
            return index if value else ~index
        literal = self._equalities.get((index, value))
        if literal is None:
            literal = self._equalities[index, value] = self.variable()
            self.linear([index], ONE, [value, value], literal)
            self.linear([index], ONE, [LEAST, value - 1, value + 1, GREATEST], ~literal)
        return literal

    def confined(self, index: int, allowed: IntSet, offset: int = 0) -> int:
        """Require a variable to be within `allowed`. Return one that is `offset` more, and has that in its domain."""
        domain = tuple([end + offset for end in self.values(index).intersect(allowed).bounds])
        if domain == self.domains[index] and not offset:
            return index
        if not domain:
            self.clause([])
            return self.index((1 if allowed.contains(1) else allowed.low) + offset)
        copy = self.variable(domain)
        self.linear([copy, index], DIFFERENCE, [offset, offset], None)
        return copy

    def expression(self, index: int, coefficient: int = 1, offset: int = 0) -> Any:
        """Make one of CP-SAT's linear expressions, which has to be copied before the next is made."""
        is_fixed = self.low(index) == self.high(index)
        if is_fixed or offset:
            expression = helper.LinearExpressionProto()
            expression.offset = offset + (coefficient * self.low(index) if is_fixed else 0)
            if not is_fixed:
                ExpressionDraft(expression, coefficient).variable.hold(index)
            return expression
        draft = self._expressions.get(coefficient)
        if draft is None:
            draft = self._expressions[coefficient] = ExpressionDraft(helper.LinearExpressionProto(), coefficient)
        draft.variable.hold(index)
        return draft.expression

    def function(self, kind: str, result: int, operands: list[int], sign: int = 1) -> None:
        shape = kind, len(operands), sign
        draft = self._functions.get(shape)
        if draft is None:
            draft = self._functions[shape] = FunctionDraft(kind, len(operands), sign)
        draft.result.hold(result)
        for at, index in enumerate(operands):
            draft.operands[at].hold(index)
        self._append(draft.constraint)
