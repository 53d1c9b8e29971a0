"""Replace every constraint of the finished model by linear rows.

    b -> x <= 3,  x in 0..10     becomes     x + 7 * b <= 10

Rows are made on demand. The constraints that are required come first. A row `... + c * v <= k` with positive `c` only
needs the column `v` to be no less than what its definition gives, so only that half of the definition is stated, and
its rows make their own demands. Putting the defined values in place of the columns then keeps every row true, which is
why half a definition is enough. This is half-reification, carried on through sums, extrema and elements.
"""

from __future__ import annotations

import math
from typing import Any

from mznflat.base.diagnostics import Fault, Inconsistent
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import Output
from mznflat.flat.core.uses import needed_parts
from mznflat.flat.core.variables import TRUE, Constraint, FloatVar, IntVar, Lit, Var, Vector, current
from mznflat.flat.floats import FloatComparison, FloatLinear, terms_of
from mznflat.flat.linear import EQUAL, LinearDefinition
from mznflat.flat.operations import BOOL2INT, FLOAT_LIN_EQ, FLOAT_LIN_LE, INT_LE, INT_LIN_LE
from mznflat.flat.ranges import range_of
from mznflat.passes.linearise.expressions import Expression, of_column
from mznflat.passes.linearise.float_bounds import FloatBounds
from mznflat.passes.linearise.functions import EQUATIONS, Functions
from mznflat.passes.linearise.logic import Logic, float_difference, is_condition
from mznflat.passes.linearise.rows import EXACT, FLOAT_NOISE, NO_GREATER, NO_LESS, Rows
from mznflat.passes.linearise.survey import Image, Survey, definition_of
from mznflat.passes.linearise.terms import Terms
from mznflat.values.arrays import Array
from mznflat.values.numbers import is_infinite
from mznflat.values.sets import int_range


def drop_annotations(model: FlatModel) -> None:
    """Drop all annotations.

        x + y = z :: domain     becomes     x + y = z

    They speak of searches and propagators, which a MIP solver does not have.
    """
    model.goal.search = []
    model.variable_annotations = {}
    for constraint in model.constraints():
        if constraint.annotations is not None:
            constraint.reannotate(None)


def linearise(model: FlatModel) -> None:
    constraints, variables = needed_parts(model)
    bounds = FloatBounds(variables if model.has_float_variables else [])
    bounds.tighten(model, constraints)
    replaced = model.start_anew()
    translator = _Translator(model, Survey(constraints, variables), bounds)
    for constraint in constraints:
        if constraint.required:
            model.origin = constraint.origin
            translator.require(constraint)
            translator.meet_needs()
    for variable in translator.survey.holed:
        translator.cut_holes(variable)
    for output in model.outputs:
        translator.show(output)
    bounds.restore()
    for constraint in replaced:
        model.drop(constraint)
    for each in variables:
        if isinstance(each, IntVar) and each.has_holes():
            each.redeclare(int_range(each.low, each.high))


def spell_as_sums(model: FlatModel) -> None:
    """Have every comparison written as a sum.

        int_le(3, x)     becomes     int_lin_le([-1], [x], -3)

    The writers see to the rows. What is rewritten here are the bounds that a declaration cannot state.
    """
    selection = model.selection
    selection.has_comparisons = False
    for call in selection.domain_constraints:
        assert isinstance(call, FlatCall)
        left, right = call.arguments
        one: Any = 1 if call.operation is INT_LE else 1.0
        is_upper = isinstance(left, Var)
        call.operation = INT_LIN_LE if call.operation is INT_LE else FLOAT_LIN_LE
        call.arguments = [Vector([one if is_upper else -one]), Vector([left if is_upper else right])]
        call.arguments.append(right if is_upper else 0 - left)


class _Translator:
    def __init__(self, model: FlatModel, survey: Survey, bounds: FloatBounds) -> None:
        self.model = model
        self.survey = survey
        self.rows = Rows(model, bounds)
        self.terms = Terms(self.rows, survey)
        self.logic = Logic(self.terms)
        self.functions = Functions(self.terms)
        # What the rows of each definition already say of its result.
        self.stated: dict[Constraint, int] = {}
        self.shown: dict[Var, Var] = {}

    def require(self, constraint: Constraint) -> None:
        result = constraint.defines
        if result is None or current(result) is not result or definition_of(result) is not constraint:
            self._state(constraint, EXACT)
        elif not isinstance(result, Lit):
            self.rows.need(result, _needed_for_domain(constraint, result, self.rows.bounds))

    def meet_needs(self) -> None:
        rows = self.rows
        while rows.unmet:
            column, wanted = rows.unmet.pop()
            definition = column.definition
            assert definition is not None
            wanted &= ~self.stated.get(definition, 0)
            if wanted:
                rows.owner, self.model.origin = column, definition.origin
                self.stated[definition] = self._state(definition, wanted) | self.stated.get(definition, 0)
        rows.owner = None

    def _state(self, constraint: Constraint, wanted: int) -> int:
        """Write what is `wanted` of the column that a constraint defines, or EXACT of any other. Returns what holds."""
        if _holds_between_constants(self.terms, constraint):
            return EXACT
        if is_condition(constraint):
            self._condition(constraint, wanted)
            return wanted
        terms = self.terms
        if isinstance(constraint, LinearDefinition):
            equation = terms.sum(constraint.coefficients, constraint.variables, constraint.constant)
            return self._equation(constraint, terms.add(equation, constraint.result, -1), wanted)
        assert isinstance(constraint, FlatCall)
        operation, arguments = constraint.operation, constraint.arguments
        if operation.declaration:
            advice = "give it a body, or choose a solver that has it"
            raise Fault(f"`{operation.name}` has no body, so it cannot be made linear", constraint.origin, [advice])
        if operation is BOOL2INT:
            return self._equation(constraint, terms.add(terms.number(arguments[1]), arguments[0], -1), wanted)
        if operation in EQUATIONS:
            return self._equation(constraint, float_difference(terms, constraint), wanted)
        return self.functions.state(constraint, wanted)

    def _condition(self, condition: Constraint, wanted: int) -> None:
        control = condition.control_literal().find()
        if control.is_constant:
            self.logic.enforce(condition, control is TRUE, Expression(0))
            return
        bit = self.terms.bit(control)
        flag = self.terms.encoded_test(condition)
        if flag is not None:
            self.rows.zero(bit.add(flag, -1))
            return
        if not control.positive and wanted != EXACT:
            wanted = EXACT - wanted
        if wanted & NO_GREATER:
            self.logic.enforce(condition, True, bit.complement())
        if wanted & NO_LESS:
            self.logic.enforce(condition, False, bit)

    def _equation(self, definition: Constraint, equation: Expression, wanted: int) -> int:
        """Write an equation whole, so that a solver can substitute it, but ask its columns only for what is wanted."""
        rows, owner = self.rows, self.rows.owner
        if definition not in self.stated:
            rows.write(equation, EQUAL)
        if wanted != EXACT and owner is not None and equation.terms[owner] > 0:
            rows.rely_on(equation, EXACT - wanted)
        else:
            rows.rely_on(equation, wanted)
        return wanted

    def cut_holes(self, variable: IntVar) -> None:
        definition = definition_of(variable)
        self.model.origin = variable.family.declaration or (None if definition is None else definition.origin)
        root = Image(variable).root
        self.terms.encoding(root)
        if root is not variable:
            self.rows.at_most_zero(self.terms.among(variable, variable.domain()).complement())
        self.meet_needs()

    def show(self, output: Output) -> None:
        value = output.value
        self.model.origin = self.model.goal.objective_span if output.name == self.model.goal.objective else None
        if isinstance(value, Array):
            output.value = Array([self._column(item) for item in value.items], value.bounds)
        else:
            output.value = self._column(value)
        if output.type == "bool":
            output.type = "int"

    def _column(self, value: Any) -> Any:
        now = current(value)
        if not isinstance(now, Var):
            return int(now) if isinstance(now, bool) else now
        column = self.shown.get(now)
        if column is None:
            column = self.shown[now] = self._exact_column(now)
            self.meet_needs()
        return column

    def _exact_column(self, variable: Var) -> Var:
        rows, expression = self.rows, self.terms.number(variable)
        is_float = isinstance(variable, FloatVar)
        column = expression.lone_column()
        if column is not None and isinstance(column, FloatVar) == is_float:
            rows.need(column, EXACT)
            return column
        if is_float:
            copy: Var = self.model.new_float(variable.family, float(expression.low()), float(expression.high()))
        else:
            copy = rows.integer(variable.family, 0, 1)
        rows.zero(of_column(copy).add(expression, -1))
        return copy


def _holds_between_constants(terms: Terms, constraint: Constraint) -> bool:
    """Whether this is a posted `=` or `<=` of floats that are all fixed. It has to hold then, but for rounding."""
    if not isinstance(constraint, FlatCall) or constraint.control.find() is not TRUE:
        return False
    is_comparison = isinstance(constraint, (FloatLinear, FloatComparison)) or constraint.operation is FLOAT_LIN_EQ
    if not is_comparison or constraint.operation.symbol not in ("eq", "le"):
        return False
    coefficients, operands, limit = terms_of(constraint)
    excess, size = -limit, abs(limit)
    for at, operand in enumerate(operands):
        term = terms.add(Expression(0.0), operand, coefficients[at])
        if term.terms:
            return False
        excess += term.constant
        size += abs(term.constant)
    if (abs(excess) if constraint.operation.symbol == "eq" else excess) > FLOAT_NOISE * size:
        raise Inconsistent("this constraint cannot hold")
    return True


def _needed_for_domain(definition: Constraint, result: Var, bounds: FloatBounds) -> int:
    """Find which directions of a definition are needed for those bounds of its result that say more than it does."""
    if isinstance(result, FloatVar):
        low, high = bounds.declared[result]
        return (NO_LESS if high < math.inf else 0) | (NO_GREATER if low > -math.inf else 0) or EXACT
    known = range_of(definition)
    if known is None or not isinstance(result, IntVar):
        return EXACT
    caps = not is_infinite(result.high) and result.high < known.high
    floors = not is_infinite(result.low) and result.low > known.low
    return (NO_LESS if caps else 0) | (NO_GREATER if floors else 0)
