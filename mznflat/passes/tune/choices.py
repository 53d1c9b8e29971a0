"""Find the disjunctions in which every branch tests the same variable, and the values that they leave it.

`c = 0 \\/ c = 750` is one. So is a Boolean of which either value implies a comparison, as in a conditional.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.base.source import Span
from mznflat.flat.arithmetic import Membership
from mznflat.flat.clauses import Clause
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, Lit
from mznflat.flat.linear import AT_MOST, EQUAL, Linear
from mznflat.values.numbers import LARGEST_NUMBERED
from mznflat.values.sets import EMPTY, INTEGERS, IntSet, int_range

# Solvers lose little on a narrower range.
FEWEST_VALUES: Final = 8
MOST_BRANCHES: Final = 8
MOST_TESTS: Final = 16


def is_worth_narrowing(variable: IntVar) -> bool:
    return variable.high - variable.low >= FEWEST_VALUES and _is_within_limits(variable)


def _is_within_limits(variable: IntVar) -> bool:
    return -LARGEST_NUMBERED < variable.low and variable.high < LARGEST_NUMBERED


class _Test:
    """What a branch says of a variable: it equals `other + offset`, or, if `other` is None, it is in `members`."""

    def __init__(self, variable: IntVar, members: IntSet, other: IntVar | None, offset: int) -> None:
        self.variable = variable
        self.members = members
        self.other = other
        self.offset = offset

    def allowed(self) -> IntSet:
        other = self.other
        return self.members if other is None else other.find().domain().shifted(self.offset)


class Choice:
    """A disjunction, with the tests of one variable in each of its branches."""

    def __init__(self, variable: IntVar, branches: list[list[_Test]], origin: Span | None) -> None:
        self.variable = variable
        self.branches = branches
        self.origin = origin

    def sources(self) -> list[IntVar]:
        return [test.other for tests in self.branches for test in tests if test.other is not None]

    def steps(self) -> int:
        """Estimate the work of `values`, in ends of ranges."""
        ends = len(self.variable.find().domain().bounds) * sum([len(tests) for tests in self.branches])
        return ends + sum([len(source.find().domain().bounds) for source in self.sources()])

    def values(self) -> IntSet:
        values = EMPTY
        for tests in self.branches:
            allowed = self.variable.find().domain()
            for test in tests:
                allowed = allowed.intersect(test.allowed())
            values = values.union(allowed)
        return values


def _add_tests(tests: list[_Test], lit: Lit, looks_inside: bool) -> None:
    """Append the tests that a literal implies by its definition."""
    definition = lit.base().definition
    if definition is None or definition.dead:
        return
    control = definition.control_literal().find()
    if control.base() is not lit.base():
        return
    if isinstance(definition, Linear):
        _add_comparison(tests, definition, control is lit)
    elif isinstance(definition, Membership):
        variable, members = definition.variable.find(), definition.members
        if is_worth_narrowing(variable):
            tests.append(_Test(variable, members if control is lit else INTEGERS.diff(members), None, 0))
    elif isinstance(definition, Clause) and looks_inside and control is not lit and len(definition.lits) <= MOST_TESTS:
        for operand in definition.lits:
            _add_tests(tests, operand.negated(), False)


def _add_comparison(tests: list[_Test], comparison: Linear, holds: bool) -> None:
    count, limit = len(comparison.variables), comparison.constant
    if count > (1 if comparison.relation == AT_MOST else 2 if holds else 0) or comparison.coefficients[0] != 1:
        return
    first, last = comparison.variables[0].find(), comparison.variables[-1].find()
    if count == 1 and is_worth_narrowing(first):
        low = limit if comparison.relation == EQUAL else first.low if holds else limit + 1
        tests.append(_Test(first, int_range(low, limit if holds else first.high), None, 0))
    elif count == 2 and comparison.coefficients[1] == -1 and _is_within_limits(first) and _is_within_limits(last):
        if is_worth_narrowing(first):
            tests.append(_Test(first, EMPTY, last, limit))
        if is_worth_narrowing(last):
            tests.append(_Test(last, EMPTY, first, -limit))


class _Finder:
    def __init__(self) -> None:
        self.choices: list[Choice] = []
        # For a literal, the tests that it implies by a clause of two, and where the last of those stands.
        self.implied: dict[Lit, list[_Test]] = {}
        self.origins: dict[Lit, Span | None] = {}
        self.tests: list[_Test] = []

    def note_implication(self, condition: Lit, consequence: Lit, origin: Span | None) -> None:
        tests = self.tests
        _add_tests(tests, consequence, True)
        if tests:
            known = self.implied.setdefault(condition, [])
            self.origins[condition] = origin
            if len(known) < MOST_TESTS:
                known.extend(tests)
            tests.clear()

    def note_disjunction(self, lits: list[Lit], origin: Span | None) -> None:
        branches: list[list[_Test]] = []
        for each in lits:
            lit, tests = each.find(), self.tests
            _add_tests(tests, lit, True)
            if lit in self.implied:
                tests.extend(self.implied[lit])
            if not tests:
                return
            branches.append(tests)
            self.tests = []
        for variable in dict.fromkeys([test.variable for test in branches[0]]):
            own = [[test for test in tests if test.variable is variable] for tests in branches]
            if all(own):
                self.choices.append(Choice(variable, own, origin))


def find_choices(constraints: list[Constraint]) -> list[Choice]:
    finder = _Finder()
    clauses = [each for each in constraints if isinstance(each, Clause) and _is_short_and_required(each)]
    for clause in clauses:
        if len(clause.lits) == 2:
            finder.note_implication(clause.lits[0].negated(), clause.lits[1].find(), clause.origin)
            finder.note_implication(clause.lits[1].negated(), clause.lits[0].find(), clause.origin)
    for clause in clauses:
        finder.note_disjunction(clause.lits, clause.origin)
    for lit, origin in finder.origins.items():
        if lit.positive and lit.negated() in finder.implied:
            finder.note_disjunction([lit, lit.negated()], origin)
    return finder.choices


def _is_short_and_required(clause: Clause) -> bool:
    return not clause.dead and clause.control.find() is TRUE and 2 <= len(clause.lits) <= MOST_BRANCHES
