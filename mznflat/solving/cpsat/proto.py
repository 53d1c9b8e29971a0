"""CP-SAT's own model. A variable is an index there, and the literal `~index` is the negation of a Boolean."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ortools.sat.python import cp_model_helper

from mznflat.flat.core.variables import Var
from mznflat.values.numbers import GREATEST, LEAST
from mznflat.values.sets import IntSet

# Its stubs lack much of what it has.
helper: Any = cp_model_helper

# Low, high, low, high... In a linear constraint, LEAST and GREATEST stand for no bound.
Domain = tuple[int, ...]
BOOLEAN = (0, 1)
EVERYTHING = IntSet([LEAST, GREATEST])
# A model with more shapes of short linear constraints than this is not repeating them.
MOST_SHAPES = 2000


class Indices(dict[Any, int]):
    """The index of each variable of the model. A constant becomes a fixed variable when it is first asked for."""

    def __init__(self, domains: list[Domain]) -> None:
        self.domains = domains

    def __missing__(self, value: Any) -> int:
        if not isinstance(value, int):
            raise TypeError(value)
        index = self[value] = len(self.domains)
        self.domains.append((int(value), int(value)))
        return index


class _Draft:
    """A constraint that is changed and copied into the model, which takes half the calls of making one there."""

    def __init__(self, kind: str) -> None:
        self.constraint = helper.ConstraintProto()
        self.body = getattr(self.constraint, kind)
        self.conditions = self.constraint.enforcement_literal
        self.items = self.body.vars if kind == "linear" else self.body.literals


class _LinearDraft(_Draft):
    def __init__(self, is_conditional: bool) -> None:
        super().__init__("linear")
        self.conditions.extend([0] * is_conditional)
        self.coefficients_field, self.domain_field = self.body.coeffs, self.body.domain
        self.coefficients: Sequence[int] = ()
        self.domain: Domain = ()

    def filled(self, indices: list[int], coefficients: Sequence[int], domain: Domain, condition: int | None) -> Any:
        if condition is not None:
            self.conditions[0] = condition
        self.items.clear()
        self.items.extend(indices)
        if coefficients != self.coefficients:
            self.coefficients_field.clear()
            self.coefficients_field.extend(coefficients)
            self.coefficients = coefficients
        if domain != self.domain:
            self.domain_field.clear()
            self.domain_field.extend(domain)
            self.domain = domain
        return self.constraint


class _FunctionDraft:
    """A draft of a function. `slots` are lists of one variable each: the result's, and then the operands'."""

    def __init__(self, kind: str, size: int, sign: int) -> None:
        self.constraint = helper.ConstraintProto()
        body = getattr(self.constraint, kind)
        expressions = [body.target, *[body.exprs.add() for _ in range(size)]]
        for expression in expressions:
            expression.vars.append(0)
            expression.coeffs.append(sign)
        self.slots = [expression.vars for expression in expressions]


class Proto:
    def __init__(self) -> None:
        self.model = helper.CpModelProto()
        self.domains: list[Domain] = []
        self.indices = Indices(self.domains)
        self.index = self.indices.__getitem__
        # The literal of each value that a set variable may hold.
        self.members: dict[Var, dict[int, int]] = {}
        # The constraint of each task, by its start, size and presence.
        self.intervals: dict[tuple[int, int, int], int] = {}
        self.coefficients: set[int] = set()
        self.true = self.index(1)
        self.add = self.model.constraints.add
        self._append: Callable[[Any], None] = self.model.constraints.append
        self._linears = [_LinearDraft(is_conditional) for is_conditional in (False, True) for _ in range(4)]
        self._shapes: dict[tuple[Any, ...], _LinearDraft] = {}
        self._functions: dict[tuple[str, int, int], _FunctionDraft] = {}
        self._clause, self._conjunction = _Draft("bool_or"), _Draft("bool_and")
        self._conjunction.conditions.append(0)
        self._equalities: dict[tuple[int, int], int] = {}
        self._lists: dict[int, tuple[list[Any], list[int]]] = {}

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

    def all_indices(self, values: list[Any]) -> list[int]:
        return list(map(self.index, values))

    def shared_indices(self, values: list[Any]) -> list[int]:
        """Find the indices of an array once, however many constraints have it."""
        if id(values) not in self._lists:
            self._lists[id(values)] = values, self.all_indices(values)
        return self._lists[id(values)][1]

    def low(self, index: int) -> int:
        return self.domains[index][0]

    def high(self, index: int) -> int:
        return self.domains[index][-1]

    def values(self, index: int) -> IntSet:
        return IntSet(list(self.domains[index]))

    def linear(self, indices: list[int], coefficients: Sequence[int], domain: Domain, condition: int | None) -> None:
        size, is_conditional = len(indices), condition is not None
        if 0 < size < 3:
            # A draft with these very numbers only needs its variables.
            shape = is_conditional, domain, *coefficients
            draft = self._shapes.get(shape)
            if draft is not None:
                draft.items[0] = indices[0]
                if size == 2:
                    draft.items[1] = indices[1]
                if is_conditional:
                    draft.conditions[0] = condition
                return self._append(draft.constraint)
        if 0 < size < 3 and len(self._shapes) < MOST_SHAPES:
            draft = self._shapes[shape] = _LinearDraft(is_conditional)
        else:
            draft = self._linears[min(size, 3) + 4 * is_conditional]
        self.coefficients.update(coefficients)
        self._append(draft.filled(indices, coefficients, domain, condition))

    def clause(self, literals: list[int]) -> None:
        draft = self._clause
        draft.items.clear()
        draft.items.extend(literals)
        self._append(draft.constraint)

    def implies_all(self, condition: int, literals: list[int]) -> None:
        draft = self._conjunction
        draft.conditions[0] = condition
        draft.items.clear()
        draft.items.extend(literals)
        self._append(draft.constraint)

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
        self.linear([index], (1,), tuple(allowed.intersect(EVERYTHING).bounds), condition)

    def equals(self, index: int, value: int) -> int:
        """Make the literal that a variable has this value."""
        if self.domains[index] == BOOLEAN and value in BOOLEAN:
            return index if value else ~index
        literal = self._equalities.get((index, value))
        if literal is None:
            literal = self._equalities[index, value] = self.variable()
            self.linear([index], (1,), (value, value), literal)
            self.linear([index], (1,), (LEAST, value - 1, value + 1, GREATEST), ~literal)
        return literal

    def confined(self, index: int, allowed: IntSet, offset: int = 0) -> int:
        """Require a variable to be within `allowed`. Return one that is `offset` more, and has that in its domain."""
        domain = tuple(end + offset for end in self.values(index).intersect(allowed).bounds)
        if domain == self.domains[index] and not offset:
            return index
        if not domain:
            self.clause([])
            return self.index((1 if allowed.contains(1) else allowed.low) + offset)
        copy = self.variable(domain)
        self.linear([copy, index], (1, -1), (offset, offset), None)
        return copy

    def express(self, expression: Any, index: int, coefficient: int = 1, offset: int = 0) -> None:
        """Fill one of CP-SAT's linear expressions."""
        domain = self.domains[index]
        if domain[0] == domain[-1]:
            expression.offset = coefficient * domain[0] + offset
            return
        expression.vars.append(index)
        expression.coeffs.append(coefficient)
        if offset:
            expression.offset = offset

    def function(self, kind: str, result: int, operands: list[int], sign: int = 1) -> None:
        shape = kind, len(operands), sign
        draft = self._functions.get(shape)
        if draft is None:
            draft = self._functions[shape] = _FunctionDraft(*shape)
        for slot, index in zip(draft.slots, (result, *operands), strict=True):
            slot[0] = index
        self._append(draft.constraint)
