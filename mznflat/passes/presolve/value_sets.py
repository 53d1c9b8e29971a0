"""Find the few values that a variable of a wide range can take.

`c = 0 \\/ c = 750` leaves two values, and `b = a - c` then one for each pair. A solver passes only bounds through a
sum or a disjunction, so without the holes it would try every number in between.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import Membership, Multiplication
from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import Clause
from mznflat.flat.linear import AT_MOST, EQUAL, Linear, LinearDefinition
from mznflat.flat.model import FlatModel
from mznflat.flat.variables import TRUE, Constraint, IntVar, Lit, current, domain_of
from mznflat.passes.presolve.relaxation import EXTREMA
from mznflat.passes.presolve.scopes import count_values
from mznflat.values.numbers import LARGEST_NUMBERED
from mznflat.values.sets import EMPTY, IntSet, int_range, int_set

# Chuffed has a literal for each of up to this many values, and takes memory for each number between them.
MOST_VALUES: Final = 1000
WIDEST_SPAN: Final = 30_000
# Solvers lose little on a narrower range.
FEWEST_VALUES: Final = 8
MOST_TERMS: Final = 8
SPARE_STEPS: Final = 300_000
STEPS_PER_CONSTRAINT: Final = 5
# A step is to go through one value, or to shift this many bits.
BITS_PER_STEP: Final = 500


def _is_wide_enough(variable: IntVar) -> bool:
    is_within = -LARGEST_NUMBERED < variable.low and variable.high < LARGEST_NUMBERED
    return is_within and variable.high - variable.low >= FEWEST_VALUES


def _tests_under(lit: Lit, depth: int, found: list[tuple[Constraint, bool]]) -> None:
    """The comparisons that the literal implies, each with whether it holds."""
    definition = lit.base().definition
    if definition is None or definition.dead:
        return
    control = definition.control_literal().find()
    if control.base() is not lit.base():
        return
    if isinstance(definition, Clause):
        if control is not lit and depth > 0 and len(definition.lits) <= MOST_TERMS:
            for operand in definition.lits:
                _tests_under(operand.negated(), depth - 1, found)
    elif isinstance(definition, Membership) or (isinstance(definition, Linear) and _is_simple(definition, lit)):
        if all(_is_wide_enough(operand.find()) for operand in definition.operands()[:1]):
            found.append((definition, control is lit))


def _is_simple(test: Linear, lit: Lit) -> bool:
    if test.relation == EQUAL:
        return test.control.find() is lit and (test.coefficients == [1] or test.coefficients == [1, -1])
    return test.coefficients == [1]


def _allowed_by(tests: list[tuple[Constraint, bool]]) -> dict[IntVar, IntSet]:
    allowed: dict[IntVar, IntSet] = {}
    for test, holds in tests:
        variables: list[IntVar] = [operand.find() for operand in test.operands()]
        first = variables[0]
        if isinstance(test, Membership):
            sets = [test.members if holds else first.domain().diff(test.members)]
        elif isinstance(test, Linear) and len(variables) == 2:
            sets = [variables[1].domain().shifted(test.constant), first.domain().shifted(-test.constant)]
        else:
            assert isinstance(test, Linear)
            low = first.low if test.relation == AT_MOST else test.constant
            sets = [int_range(low, test.constant) if holds else int_range(test.constant + 1, first.high)]
        for at, variable in enumerate(variables):
            allowed[variable] = allowed.get(variable, variable.domain()).intersect(sets[at])
    return allowed


class _Narrower:
    def __init__(self, model: FlatModel) -> None:
        self.model = model
        self.steps_left = SPARE_STEPS + STEPS_PER_CONSTRAINT * len(model.constraints)
        self.choices: dict[Constraint, list[list[tuple[Constraint, bool]]]] = {}
        self.readers: dict[IntVar, list[Constraint]] = {}
        self.pending: dict[Constraint, None] = {}

    def enlist(self, constraint: Constraint) -> None:
        operands: list[Any] = []
        if isinstance(constraint, Linear):
            if (
                constraint.is_equation()
                and constraint.control.find() is TRUE
                and len(constraint.variables) <= MOST_TERMS
            ):
                operands = constraint.operands()
        elif isinstance(constraint, Clause):
            if constraint.control.find() is TRUE and len(constraint.lits) <= MOST_TERMS:
                operands = self._enlist_choice(constraint)
        elif isinstance(constraint, Multiplication):
            operands = constraint.arguments if constraint.arguments[0] is constraint.arguments[1] else []
        elif isinstance(constraint, FlatCall) and constraint.name in EXTREMA and constraint.control is TRUE:
            operands = [constraint.arguments[0], *constraint.arguments[1].items]
        if any(isinstance(operand, IntVar) and _is_wide_enough(operand.find()) for operand in operands):
            self.pending[constraint] = None
            for operand in operands:
                if isinstance(operand, IntVar):
                    self.readers.setdefault(operand.find(), []).append(constraint)

    def _enlist_choice(self, clause: Clause) -> list[Any]:
        branches: list[list[tuple[Constraint, bool]]] = []
        for lit in clause.lits:
            tests: list[tuple[Constraint, bool]] = []
            _tests_under(lit.find(), 1, tests)
            if not tests:
                return []
            branches.append(tests)
        operands = [[operand.find() for test, _ in tests for operand in test.operands()] for tests in branches]
        if not any(all(variable in others for others in operands) for variable in operands[0]):
            return []
        self.choices[clause] = branches
        return [variable for variables in operands for variable in variables if variable.bounded]

    def settle(self) -> None:
        while self.pending:
            for constraint in list(self.pending):
                if self.steps_left < 0:
                    return
                del self.pending[constraint]
                self.steps_left -= MOST_TERMS
                if constraint.dead:
                    continue
                self.model.origin = constraint.origin
                if isinstance(constraint, Linear):
                    self._read_equation(constraint)
                elif isinstance(constraint, Multiplication):
                    self._read_square(constraint)
                elif isinstance(constraint, FlatCall):
                    self._read_extremum(constraint)
                else:
                    self._read_choice(constraint)

    def _read_choice(self, clause: Constraint) -> None:
        branches = self.choices[clause]
        if not all(operand.find().bounded for tests in branches for test, _ in tests for operand in test.operands()):
            return
        allowed = [_allowed_by(tests) for tests in branches]
        for variable in allowed[0]:
            if all(variable in each for each in allowed):
                values = EMPTY
                for each in allowed:
                    values = values.union(each[variable])
                    self.steps_left -= len(values.bounds)
                self._narrow(variable.find(), values, clause)

    def _read_square(self, square: Multiplication) -> None:
        roots, result = domain_of(square.arguments[0]), current(square.arguments[2])
        if isinstance(result, IntVar) and roots.size() <= MOST_VALUES:
            self.steps_left -= roots.size()
            self._narrow(result, int_set([root * root for root in roots.members()]), square)

    def _read_extremum(self, extremum: FlatCall) -> None:
        result, values = current(extremum.arguments[0]), EMPTY
        if not isinstance(result, IntVar):
            return
        for candidate in extremum.arguments[1].items:
            values = values.union(domain_of(candidate))
            self.steps_left -= len(values.bounds)
            if len(values.bounds) > 2 * MOST_VALUES:
                return
        self._narrow(result, values, extremum)

    def _read_equation(self, linear: Linear) -> None:
        """For the variable with the most values, from the others."""
        variables: list[IntVar] = [operand.find() for operand in linear.operands()]
        is_definition = isinstance(linear, LinearDefinition)
        coefficients = [*linear.coefficients, -1] if is_definition else linear.coefficients
        counts = [count_values(variable) for variable in variables]
        sought = len(counts) - 1 if is_definition and not linear.required else counts.index(max(counts))
        others = [at for at in range(len(variables)) if at != sought]
        if not _is_wide_enough(variables[sought]) or not all(0 < counts[at] <= MOST_VALUES for at in others):
            return
        if all(abs(coefficients[at]) == 1 and variables[at].sparse is None for at in others):
            return
        span = sum([abs(coefficients[at]) * (variables[at].high - variables[at].low) for at in others])
        if span > 4 * WIDEST_SPAN:
            return
        # Bit k stands for `least + k`, as a value of the sought term.
        bits, least = 1, -linear.constant if is_definition else linear.constant
        for at in others:
            terms = [-coefficients[at] * value for value in variables[at].domain().members()]
            lowest, reached = min(terms[0], terms[-1]), 0
            for term in terms:
                reached |= bits << (term - lowest)
            bits, least = reached, least + lowest
            self.steps_left -= len(terms) * (1 + span // BITS_PER_STEP)
        if 2 * bits.bit_count() <= span and bits.bit_count() <= 4 * MOST_VALUES:
            self._narrow(variables[sought], self._quotients(bits, least, coefficients[sought]), linear)

    def _quotients(self, bits: int, least: int, divisor: int) -> IntSet:
        gaps = bin(bits)[:1:-1].split("1")[:-1]
        self.steps_left -= len(gaps) + 10 * bits.bit_length() // BITS_PER_STEP
        values: list[int] = []
        for gap in gaps:
            least += len(gap)
            if least % divisor == 0:
                values.append(least // divisor)
            least += 1
        return int_set(values if divisor > 0 else values[::-1])

    def _narrow(self, variable: IntVar, allowed: IntSet, reason: Constraint) -> None:
        before = variable.domain()
        values = before.intersect(allowed)
        count = values.size()
        is_listed = 2 * count <= variable.high - variable.low + 1 or variable.sparse is not None
        if not is_listed or count == before.size() or count > MOST_VALUES or not _is_wide_enough(variable):
            return
        if count > 0 and values.high - values.low > WIDEST_SPAN:
            return
        was_required = reason.required
        self.model.restrict(variable, values)
        if reason.defines is variable:
            # What follows from a definition is no constraint on it.
            reason.required = was_required
        self.steps_left -= count
        for reader in self.readers.get(variable, []):
            if reader is not reason:
                self.pending[reader] = None


def find_value_sets(model: FlatModel) -> None:
    narrower = _Narrower(model)
    for constraint in model.constraints:
        if not constraint.dead and (constraint.required or constraint.defines is not None):
            narrower.enlist(constraint)
    narrower.settle()
