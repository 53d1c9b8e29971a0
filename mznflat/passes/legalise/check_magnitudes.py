"""Refuse integers that the target's solver cannot hold: the one place that decides about wide numbers.

Past 64 bits is an overflow for every target. Past 32 bits is an error for Gecode, Chuffed and the default target.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint, Family, IntVar, Opt, SetVar, Var, Vector, current, is_narrow
from mznflat.flat.linear import Linear, LinearDefinition
from mznflat.flat.ranges import operands_of, range_of
from mznflat.passes.legalise.pad_wide_sums import has_constant_to_split
from mznflat.passes.legalise.wide_parts import wide_parts
from mznflat.targets.capabilities import TOO_WIDE, WIDE
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.numbers import HALF_NARROW, LARGEST_NARROW, LARGEST_NUMBERED, is_infinite, overflows
from mznflat.values.sets import IntSet

# Gecode's sets have half the range of its integers.
LARGEST_MEMBER: Final = HALF_NARROW
# Chuffed makes a literal for each value of a domain up to this size.
SMALL_DOMAIN: Final = 10_000
# It makes a variable of each constant in these too.
WITH_LITERALS: Final = ("_times", "_div", "_min", "_max", "_abs", "_var_int_element", "imum", "all_different_int")
ADVICE: Final = "tighter domains, or smaller units, may bring it within the limit"
WIDER_TARGETS: Final = (
    "`--solver cpsat` and `--solver highs` take larger integers, "
    "and `--int-bits 64` makes the default target write them for any other 64-bit solver"
)


def find_wide_numbers(model: FlatModel) -> None:
    """Note whether the passes for numbers near 32 bits have anything to do."""
    model.is_near_32_bits = model.is_near_32_bits or _has_wide_numbers(model)


def _has_wide_numbers(model: FlatModel) -> bool:
    """Cheap enough for every model: variables and sums were noted as they were made, which leaves the literals."""
    outside = [*[output.value for output in model.outputs], *model.goal.annotations()]
    outside += [annotation for attached in model.variable_annotations.values() for annotation in attached]
    if any(_wide_literal(value, LARGEST_NUMBERED) for value in outside):
        return True
    if model.has_wide_numbers:
        # Most variables that were made without bounds have got them since.
        constraints, variables = wide_parts(model)
        return bool(constraints or variables)
    for constraint in model.constraints():
        if isinstance(constraint, FlatCall):
            for argument in constraint.arguments:
                if not isinstance(argument, Var) and _wide_literal(argument, LARGEST_NUMBERED):
                    return True
        annotations = constraint.annotations
        if annotations is not None and any(_wide_literal(annotation) for annotation in annotations):
            return True
    return False


def _wide_literal(value: Any, limit: int = LARGEST_NARROW) -> int:
    """A number in the value that is past the limit of 32-bit solvers, or else zero. A fixed variable is one too."""
    value = current(value)
    if isinstance(value, int):
        return 0 if -limit <= value <= limit else value
    if isinstance(value, IntSet):
        return next((end for end in (value.low, value.high) if abs(end) > LARGEST_MEMBER and not is_infinite(end)), 0)
    if isinstance(value, Vector) and not value.has_large_literal():
        return 0
    for part in _parts(value):
        number = _wide_literal(part, limit)
        if number:
            return number
    return 0


def _parts(value: Any) -> list[Any]:
    if isinstance(value, (Vector, Array)):
        return value.items
    if isinstance(value, Annotation):
        return value.arguments
    return [value.value] if isinstance(value, Opt) else list(value) if isinstance(value, tuple) else []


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
            number = _wide_literal(item)
            name, origin = f"`{output.name}`", _origin(item) if isinstance(item, Var) else None
            if output.name == model.goal.objective:
                name, origin = "the objective", model.goal.objective_span
            if number:
                _too_wide(model, f"{name} holds {number:,}", origin)
            else:
                _check_constants(model, name, [item], origin)


def _refuse_overflow(constraint: Constraint) -> None:
    known = range_of(constraint)
    too_large = False
    if known is not None and known.finite and isinstance(known.result, IntVar) and not known.result.bounded:
        too_large = overflows(known.low) or overflows(known.high)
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
            name = "an expression here" if variable.family.declaration is None else f"`{variable.family.stem}`"
            raise Fault(f"{start} {name} can pass that", _origin(variable), [ADVICE])
    for constraint in constraints:
        if isinstance(constraint, Linear) and _reach_of_bounded(constraint) > limit:
            raise Fault(f"{start} a sum here can pass that", constraint.origin, [ADVICE])


def _literals(linear: Linear, with_constant: bool = True) -> list[int]:
    fixed = [variable.find().low for variable in linear.variables if not isinstance(current(variable), IntVar)]
    # A negated comparison is written with the next number.
    negated = [] if isinstance(linear, LinearDefinition) or linear.is_equation() else [linear.constant + 1]
    return [*([linear.constant, *negated] if with_constant else []), *linear.coefficients, *fixed]


def _reach(linear: Linear) -> int:
    """How far from zero the terms that have bounds can take the sum."""
    total = linear.terms(linear.constant if isinstance(linear, LinearDefinition) else -linear.constant)
    total.measure()
    return max(abs(total.low + total.constant), abs(total.high + total.constant))


def _reach_of_bounded(linear: Linear) -> int:
    """The same without the variables that have one bound, which could cancel the others."""
    total = linear.terms(0)
    for at, variable in enumerate(linear.variables):
        if not variable.find().bounded:
            total.add_variable(variable, -linear.coefficients[at])
    total.merge()
    total.measure()
    return max(abs(total.low + total.constant), abs(total.high + total.constant))


def _origin(variable: Var) -> Span | None:
    return variable.family.declaration or (None if variable.definition is None else variable.definition.origin)


def _check_variable(model: FlatModel, variable: Var, warned: set[Family]) -> None:
    capabilities = model.capabilities
    name = "an expression here" if variable.family.declaration is None else f"`{variable.family.stem}`"
    if isinstance(variable, SetVar) and _wide_literal(variable.universe):
        _too_wide(model, f"{name} can hold {_wide_literal(variable.universe):,}", _origin(variable), LARGEST_MEMBER)
    if not isinstance(variable, IntVar):
        return
    if is_narrow(variable):
        limit = capabilities.largest_small_domain
        if limit and max(-variable.low, variable.high) > limit and variable.high - variable.low <= SMALL_DOMAIN:
            _too_large_for_literals(model, name, _origin(variable), limit)
        return
    is_one_solver = capabilities.largest_integer > 0 and not capabilities.portable
    limit = capabilities.unbounded_range if is_one_solver and not variable.bounded else LARGEST_NARROW
    ends = [end for end in variable.domain().bounds if abs(end) > limit and not is_infinite(end)]
    if ends:
        _too_wide(model, f"{name} can reach {max(ends, key=abs):,}", _origin(variable), limit)
    elif variable.definition is None and not variable.family.introduced and variable.family not in warned:
        # The default target leaves `var int` to mean the solver's integers.
        warned.add(variable.family)
        if is_one_solver:
            model.origin = _origin(variable)
            model.warn(f"{name} has no bounds; {capabilities.solver} will keep it within ±{limit:,}")


def _check_constants(model: FlatModel, name: str, values: list[Any], origin: Span | None) -> None:
    """Of values that stand where a variable could."""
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
        if constraint.name == "set_in" and isinstance(numbers[1], IntSet):
            # It needs no set variable, so it may use all the solver's integers.
            numbers = [numbers[0], numbers[1].low, numbers[1].high]
    elif isinstance(constraint, Linear):
        numbers = _literals(constraint, not (model.capabilities.largest_integer and has_constant_to_split(constraint)))
    for number in numbers:
        if _wide_literal(number):
            _too_wide(model, f"this needs the number {_wide_literal(number):,}", origin)
    if isinstance(constraint, Linear):
        _check_constants(model, "a term here", list(constraint.variables), origin)
    elif isinstance(constraint, FlatCall) and constraint.name.endswith(WITH_LITERALS):
        _check_constants(model, "an operand here", numbers, origin)


def _too_wide(model: FlatModel, subject: str, origin: Span | None, limit: int = LARGEST_NARROW) -> None:
    capabilities = model.capabilities
    solver = "the default target writes for" if capabilities.portable else f"{capabilities.solver} is"
    message = f"{solver} a 32-bit solver with no integers beyond ±{limit:,}, and {subject}"
    raise Fault(message, origin, [ADVICE, WIDER_TARGETS]).of_kind(TOO_WIDE)
