"""Narrow a variable of a wide range to the few values that it can take.

    c in 0..750,  c = 0 \\/ c = 750,  b = 2000 - c     gives     c in {0, 750},  b in {1250, 2000}

A solver passes only bounds through a sum or a disjunction, so without the holes it would try every number in between.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import ArrayExtremum, Multiplication
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, current, domain_of
from mznflat.flat.linear import Linear, LinearDefinition
from mznflat.passes.kinds import kinds_of
from mznflat.passes.tune.choices import Choice, find_choices, is_worth_narrowing
from mznflat.values.sets import EMPTY, IntSet, int_set

# Chuffed has a literal for each of up to this many values, and takes memory for each number between them.
MOST_VALUES: Final = 1000
WIDEST_SPAN: Final = 30_000
MOST_TERMS: Final = 8
SPARE_STEPS: Final = 300_000
STEPS_PER_CONSTRAINT: Final = 5
# A step is to go through one value, or this many ends of ranges, or to shift this many bits.
ENDS_PER_STEP: Final = 4
BITS_PER_STEP: Final = 500


class _Narrower:
    def __init__(self, model: FlatModel) -> None:
        self.model = model
        self.steps_left = SPARE_STEPS + STEPS_PER_CONSTRAINT * model.count()
        self.readers: dict[IntVar, list[Constraint | Choice]] = {}
        self.pending: dict[Constraint | Choice, None] = {}

    def enlist(self, reader: Constraint | Choice, operands: list[Any]) -> None:
        self.pending[reader] = None
        for operand in operands:
            if isinstance(operand, IntVar):
                self.readers.setdefault(operand.find(), []).append(reader)

    def settle(self) -> None:
        while self.pending:
            for reader in list(self.pending):
                if self.steps_left < 0:
                    return
                del self.pending[reader]
                self.steps_left -= MOST_TERMS
                self.model.origin = reader.origin
                if isinstance(reader, Choice):
                    self.steps_left -= reader.steps() // ENDS_PER_STEP
                    self._narrow(reader.variable.find(), reader.values(), None)
                elif isinstance(reader, Linear):
                    self._read_equation(reader)
                elif isinstance(reader, Multiplication):
                    self._read_square(reader)
                elif isinstance(reader, ArrayExtremum):
                    self._read_extremum(reader)

    def _read_square(self, square: Multiplication) -> None:
        roots, result = domain_of(square.arguments[0]), current(square.arguments[2])
        if isinstance(result, IntVar) and roots.size() <= MOST_VALUES:
            self.steps_left -= roots.size()
            self._narrow(result, int_set([root * root for root in roots.members()]), square)

    def _read_extremum(self, extremum: ArrayExtremum) -> None:
        result, values = current(extremum.result), EMPTY
        if not isinstance(result, IntVar):
            return
        for candidate in extremum.candidates:
            values = values.union(domain_of(candidate))
            self.steps_left -= len(values.bounds)
            if len(values.bounds) > 2 * MOST_VALUES:
                return
        self._narrow(result, values, extremum)

    def _read_equation(self, linear: Linear) -> None:
        """Narrow the equation's variable with the most values to those that the others can give it."""
        variables: list[IntVar] = [operand.find() for operand in linear.operands()]
        is_definition = isinstance(linear, LinearDefinition)
        coefficients = [*linear.coefficients, -1] if is_definition else linear.coefficients
        counts = [variable.count_values() for variable in variables]
        sought = len(counts) - 1 if is_definition and not linear.required else counts.index(max(counts))
        others = [at for at in range(len(variables)) if at != sought]
        if not is_worth_narrowing(variables[sought]) or not all(counts[at] <= MOST_VALUES for at in others):
            return
        if all(abs(coefficients[at]) == 1 and not variables[at].has_holes() for at in others):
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

    def _narrow(self, variable: IntVar, allowed: IntSet, reason: Constraint | None) -> None:
        before = variable.domain()
        values = before.intersect(allowed)
        count = values.size()
        is_listed = 2 * count <= variable.high - variable.low + 1 or variable.has_holes()
        if not is_listed or count == before.size() or count > MOST_VALUES or not is_worth_narrowing(variable):
            return
        if count > 0 and values.high - values.low > WIDEST_SPAN:
            return
        self.model.infer(variable, values, reason)
        self.steps_left -= count
        for reader in self.readers.get(variable, []):
            if reader is not reason:
                self.pending[reader] = None


def _operands(constraint: Constraint) -> list[Any] | None:
    """Return a constraint's operands if it can leave one of them few values, or else None."""
    if isinstance(constraint, Linear):
        is_short = constraint.is_equation() and len(constraint.variables) <= MOST_TERMS
        return constraint.operands() if is_short and constraint.control.find() is TRUE else None
    if isinstance(constraint, Multiplication):
        return constraint.arguments if constraint.arguments[0] is constraint.arguments[1] else None
    return [constraint.result, *constraint.candidates] if isinstance(constraint, ArrayExtremum) else None


def find_value_sets(model: FlatModel) -> None:
    narrower = _Narrower(model)
    for choice in find_choices(model.constraints()):
        narrower.enlist(choice, list(choice.sources()))
    for constraint in kinds_of(model).sums_and_calls:
        operands = None if constraint.dead else _operands(constraint)
        if operands is not None and any(isinstance(each, IntVar) and is_worth_narrowing(each) for each in operands):
            narrower.enlist(constraint, operands)
    narrower.settle()
