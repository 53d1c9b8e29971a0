"""State clauses and comparisons as rows that hold unless an excuse, a sum of 0/1 terms, is positive."""

from __future__ import annotations

from typing import Final

from mznflat.base.source import Span
from mznflat.flat.arithmetic import Membership
from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import Clause, Equivalence
from mznflat.flat.core.variables import Constraint, IntVar, Lit, current
from mznflat.flat.floats import FloatComparison, FloatLinear, terms_of
from mznflat.flat.linear import EQUAL, Linear, LinearDefinition
from mznflat.passes.linearise.expressions import Expression
from mznflat.passes.linearise.survey import definition_of
from mznflat.passes.linearise.terms import Terms

# A literal with a longer excuse gets a column, so that the excuse is not copied into each of its rows.
LONGEST_EXCUSE: Final = 4
# The most values for which a disequality is a row each.
MOST_CLASHES: Final = 32


def is_condition(constraint: Constraint) -> bool:
    """Whether a constraint is a clause or a test, to which its control literal is equivalent."""
    if isinstance(constraint, Linear):
        return not isinstance(constraint, LinearDefinition)
    return isinstance(constraint, (Clause, Equivalence, Membership, FloatComparison, FloatLinear))


class _Task:
    def __init__(self, condition: Constraint, holds: bool, excuse: Expression) -> None:
        self.condition = condition
        self.holds = holds
        self.excuse = excuse


class Logic:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.rows = terms.rows
        self.tasks: list[_Task] = []

    def enforce(self, condition: Constraint, holds: bool, excuse: Expression) -> None:
        """Write rows that make a condition true, or without `holds` false, wherever the excuse is zero."""
        model = self.rows.model
        origin: Span | None = model.origin
        self._enforce(condition, holds, excuse)
        while self.tasks:
            task = self.tasks.pop()
            model.origin = task.condition.origin or origin
            self._enforce(task.condition, task.holds, task.excuse)
        model.origin = origin

    def _enforce(self, condition: Constraint, holds: bool, excuse: Expression) -> None:
        terms, rows = self.terms, self.rows
        if isinstance(condition, Clause):
            if holds:
                self._any(condition.lits, excuse)
            else:
                for lit in condition.lits:
                    self._any([lit.negated()], excuse)
            return
        if isinstance(condition, Equivalence):
            right = condition.right if holds else condition.right.negated()
            self._compare(terms.add_bit(terms.bit(condition.left), right, -1), "eq", True, True, excuse)
            return
        flag = terms.encoded_test(condition)
        if flag is not None:
            rows.at_most_zero((flag.complement() if holds else flag).plus(excuse, -1))
        elif isinstance(condition, Linear):
            self._linear(condition, holds, excuse)
        elif isinstance(condition, Membership):
            value = current(condition.variable)
            if isinstance(value, IntVar):
                raise rows.needs_bounds(value)
            if condition.members.contains(value) != holds:
                rows.at_most_zero(excuse.complement())
        else:
            assert isinstance(condition, FlatCall)
            relation = condition.operation.symbol
            if relation == "ne":
                relation, holds = "eq", not holds
            self._compare(float_difference(terms, condition), relation, holds, False, excuse)

    def _any(self, lits: list[Lit], excuse: Expression) -> None:
        """State a clause. One literal that nothing else uses needs no column: the others are its excuse."""
        chosen = -1
        if len(lits) + len(excuse.terms) <= LONGEST_EXCUSE + 1:
            for at in range(len(lits)):
                if self._lone_condition(lits[at].find()) is not None:
                    chosen = at
        if chosen < 0:
            shortfall = excuse.complement()
            for lit in lits:
                self.terms.add_bit(shortfall, lit, -1)
            self.rows.at_most_zero(shortfall)
            return
        total = excuse.scaled(1, 0)
        for at in range(len(lits)):
            if at != chosen:
                self.terms.add_bit(total, lits[at], 1)
        lit = lits[chosen].find()
        condition = definition_of(lit)
        assert condition is not None
        self.tasks.append(_Task(condition, condition.control_literal().find() is lit, total))

    def _lone_condition(self, lit: Lit) -> Constraint | None:
        if lit.is_constant or lit.base().uses != 1 or self.terms.has_bit(lit):
            return None
        definition = definition_of(lit)
        if definition is None or not is_condition(definition) or self.terms.is_encoded_test(definition):
            return None
        return definition

    def _linear(self, linear: Linear, holds: bool, excuse: Expression) -> None:
        if linear.relation == EQUAL and not holds and self._differ_by_value(linear, excuse):
            return
        difference = self.terms.sum(linear.coefficients, linear.variables, -linear.constant)
        self._compare(difference, "eq" if linear.relation == EQUAL else "le", holds, True, excuse)

    def _differ_by_value(self, linear: Linear, excuse: Expression) -> bool:
        """State `!=` on two fully encoded variables by a row for each pair of values that clash, if those are few."""
        if len(linear.variables) != 2:
            return False
        sides = [side.find() for side in linear.variables]
        if not all(side.low < side.high and self.terms.survey.is_full(side) for side in sides):
            return False
        if min(sides[0].count_values(), sides[1].count_values()) > MOST_CLASHES:
            return False
        others, step = self.terms.flags(sides[1]), linear.coefficients[1]
        for value, flag in self.terms.flags(sides[0]).items():
            rest = linear.constant - linear.coefficients[0] * value
            if rest % step == 0 and rest // step in others:
                self.rows.at_most_zero(flag.scaled(1, -1).add(others[rest // step], 1).add(excuse, -1))
        return True

    def _compare(self, difference: Expression, relation: str, holds: bool, is_whole: bool, excuse: Expression) -> None:
        """Compare with zero. No choice here depends on the strict gap, so the rows without it lose no solution."""
        rows = self.rows
        if relation != "eq":
            side = difference if holds else difference.scaled(-1, 0)
            if holds == (relation == "lt"):
                self._below_zero(side, is_whole, excuse)
            else:
                rows.unless(excuse, side)
        elif holds and not excuse.terms and excuse.constant == 0:
            rows.zero(difference)
        elif holds:
            rows.unless(excuse, difference)
            rows.unless(excuse, difference.scaled(-1, 0))
        elif difference.low() >= 0:
            self._below_zero(difference.scaled(-1, 0), is_whole, excuse)
        elif difference.high() <= 0:
            self._below_zero(difference, is_whole, excuse)
        else:
            above = rows.binary(rows.selectors)
            self._below_zero(difference, is_whole, excuse.plus(above, 1))
            self._below_zero(difference.scaled(-1, 0), is_whole, excuse.plus(above.complement(), 1))

    def _below_zero(self, expression: Expression, is_whole: bool, excuse: Expression) -> None:
        if is_whole:
            self.rows.unless(excuse, expression.scaled(1, 1))
        else:
            self.rows.negative_unless(excuse, expression)


def float_difference(terms: Terms, call: FlatCall) -> Expression:
    """Build the left side of a float comparison, less the right."""
    coefficients, operands, limit = terms_of(call)
    return terms.sum(coefficients, operands, -limit)
