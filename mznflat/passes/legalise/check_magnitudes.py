"""Refuse integers that the target's solver cannot hold. No other place decides that, and the model is not changed.

    before: var 0..5000000000: x
    after:  error: Gecode is a 32-bit solver with no integers beyond ±2,147,483,646, and `x` can reach 5,000,000,000

Past 64 bits is an overflow for every target. Past 32 bits is an error for Gecode, Chuffed and the default target.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint, Family, IntVar, SetVar, Var, Vector, current, is_narrow
from mznflat.flat.linear import Linear, LinearDefinition
from mznflat.flat.operations import SET_IN
from mznflat.flat.ranges import can_overflow, operands_of
from mznflat.passes.legalise.pad_wide_sums import has_constant_to_split
from mznflat.passes.legalise.replace_range_ends import VARIABLE_ARGUMENTS
from mznflat.passes.legalise.state_domains import ALWAYS_LISTED
from mznflat.passes.legalise.wide_parts import LARGEST_MEMBER, wide_literal, wide_parts
from mznflat.targets.capabilities import TOO_WIDE, WIDE
from mznflat.values.arrays import Array
from mznflat.values.numbers import LARGEST_NARROW, is_infinite, overflows
from mznflat.values.sets import IntSet

ADVICE: Final = "tighter domains, or smaller units, may bring it within the limit"
WIDER_TARGETS: Final = (
    "`--solver cpsat` and `--solver highs` take larger integers, "
    "and `--int-bits 64` makes the default target write them for any other 64-bit solver"
)


def check_magnitudes(model: FlatModel) -> None:
    constraints, variables = wide_parts(model)
    for constraint in constraints:
        _refuse_overflow(constraint)
    capabilities = model.capabilities
    if capabilities.largest_wide:
        _check_wide(model, constraints, variables)
    elif capabilities.largest_integer:
        _check_narrow(model, constraints, variables)
    elif not capabilities.linear:
        try:
            _check_narrow(model, constraints, variables)
        except Fault:
            model.width = WIDE


def _check_narrow(model: FlatModel, constraints: list[Constraint], variables: list[Var]) -> None:
    """Refuse the first number that a 32-bit solver cannot hold."""
    warned: set[Family] = set()
    for variable in variables:
        _check_variable(model, variable, warned)
    for constraint in constraints:
        _check_constraint(model, constraint)
    for output in model.outputs:
        for item in output.value.items if isinstance(output.value, Array) else [output.value]:
            number = wide_literal(item)
            name, origin = f"`{output.name}`", item.origin() if isinstance(item, Var) else None
            if output.name == model.goal.objective:
                name, origin = "the objective", model.goal.objective_span
            if number:
                _too_wide(model, f"{name} holds {number:,}", origin)
            else:
                _check_constants(model, name, [item], origin)


def _refuse_overflow(constraint: Constraint) -> None:
    too_large = can_overflow(constraint)
    if isinstance(constraint, Linear):
        too_large = too_large or overflows(_reach(constraint)) or any(map(overflows, _literals(constraint)))
        too_large = too_large or overflows(_reach_of_bounded(constraint))
    if too_large:
        raise Fault("integer overflow: an expression here can pass 64 bits", constraint.origin, [ADVICE])


def _check_wide(model: FlatModel, constraints: list[Constraint], variables: list[Var]) -> None:
    limit = model.capabilities.largest_wide
    start = f"integer overflow: {model.capabilities.solver} has no integers beyond ±{limit:,}, and"
    for variable in variables:
        ends = variable.domain().bounds if isinstance(variable, IntVar) else []
        if any(abs(end) > limit and not is_infinite(end) for end in ends):
            raise Fault(f"{start} {variable.subject()} can pass that", variable.origin(), [ADVICE])
    for constraint in constraints:
        if isinstance(constraint, Linear) and _reach_of_bounded(constraint) > limit:
            raise Fault(f"{start} a sum here can pass that", constraint.origin, [ADVICE])


def _literals(linear: Linear, with_constant: bool = True) -> list[int]:
    fixed = [variable.find().low for variable in linear.variables if not isinstance(current(variable), IntVar)]
    # A negated comparison is written with the next number.
    negated = [] if isinstance(linear, LinearDefinition) or linear.is_equation() else [linear.constant + 1]
    return [*([linear.constant, *negated] if with_constant else []), *linear.coefficients, *fixed]


def _reach(linear: Linear) -> int:
    """Find how far from zero the terms that have bounds can take the sum."""
    total = linear.terms(linear.constant if isinstance(linear, LinearDefinition) else -linear.constant)
    total.measure()
    return max(abs(total.low + total.constant), abs(total.high + total.constant))


def _reach_of_bounded(linear: Linear) -> int:
    """Find the reach of the terms that have both bounds. A term with only one could cancel the others."""
    total = linear.terms(0)
    for at, variable in enumerate(linear.variables):
        if not variable.find().bounded:
            total.add_variable(variable, -linear.coefficients[at])
    total.merge()
    total.measure()
    return max(abs(total.low + total.constant), abs(total.high + total.constant))


def _check_variable(model: FlatModel, variable: Var, warned: set[Family]) -> None:
    capabilities, name = model.capabilities, variable.subject()
    if isinstance(variable, SetVar) and wide_literal(variable.universe):
        _too_wide(model, f"{name} can hold {wide_literal(variable.universe):,}", variable.origin(), LARGEST_MEMBER)
    if not isinstance(variable, IntVar):
        return
    if is_narrow(variable):
        limit = capabilities.largest_small_domain
        if limit and max(-variable.low, variable.high) > limit and variable.high - variable.low <= ALWAYS_LISTED:
            _too_large_for_literals(model, name, variable.origin(), limit)
        return
    is_one_solver = capabilities.largest_integer > 0 and not capabilities.portable
    limit = capabilities.unbounded_range if is_one_solver and not variable.bounded else LARGEST_NARROW
    ends = [end for end in variable.domain().bounds if abs(end) > limit and not is_infinite(end)]
    if ends:
        _too_wide(model, f"{name} can reach {max(ends, key=abs):,}", variable.origin(), limit)
    elif variable.definition is None and not variable.family.introduced and variable.family not in warned:
        # The default target leaves `var int` to mean the solver's integers.
        warned.add(variable.family)
        if is_one_solver:
            model.origin = variable.origin()
            model.warn(f"{name} has no bounds; {capabilities.solver} will keep it within ±{limit:,}")


def _check_constants(model: FlatModel, name: str, values: list[Any], origin: Span | None) -> None:
    """Refuse a constant that Chuffed would make a variable of, if it cannot number that variable's literals."""
    limit = model.capabilities.largest_small_domain
    if limit and any(isinstance(value, int) and abs(value) > limit for value in map(current, values)):
        _too_large_for_literals(model, name, origin, limit)


def _too_large_for_literals(model: FlatModel, name: str, origin: Span | None, limit: int) -> None:
    message = f"{name} has few values, and those beyond ±{limit:,}, which Chuffed's 32-bit literals cannot number"
    if not model.capabilities.portable:
        raise Fault(message, origin, [ADVICE, WIDER_TARGETS]).of_kind(TOO_WIDE)
    # Chuffed then ends without an answer, as it does on a set or a float, and other solvers are right.
    model.origin = origin
    model.warn(message, ADVICE, kind="literals")


def _check_constraint(model: FlatModel, constraint: Constraint) -> None:
    origin = constraint.origin
    numbers: list[Any] = []
    if isinstance(constraint, FlatCall):
        numbers = [current(argument) for argument in operands_of(constraint)]
        if constraint.operation.builtin is SET_IN and isinstance(numbers[1], IntSet):
            # It needs no set variable, so it may use all the solver's integers.
            numbers = [numbers[0], numbers[1].low, numbers[1].high]
    elif isinstance(constraint, Linear):
        numbers = _literals(constraint, not (model.capabilities.largest_integer and has_constant_to_split(constraint)))
    for number in numbers:
        if wide_literal(number):
            _too_wide(model, f"this needs the number {wide_literal(number):,}", origin)
    if isinstance(constraint, Linear):
        _check_constants(model, "a term here", list(constraint.variables), origin)
    elif isinstance(constraint, FlatCall):
        for at, each in enumerate(constraint.arguments):
            if at in VARIABLE_ARGUMENTS.get(constraint.operation.name, []):
                _check_constants(model, "an operand here", each.items if isinstance(each, Vector) else [each], origin)


def _too_wide(model: FlatModel, subject: str, origin: Span | None, limit: int = LARGEST_NARROW) -> None:
    capabilities = model.capabilities
    solver = "the default target writes for" if capabilities.portable else f"{capabilities.solver} is"
    message = f"{solver} a 32-bit solver with no integers beyond ±{limit:,}, and {subject}"
    raise Fault(message, origin, [ADVICE, WIDER_TARGETS]).of_kind(TOO_WIDE)
