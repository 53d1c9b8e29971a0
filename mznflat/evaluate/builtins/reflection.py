"""Questions about variables, answered from their live bounds."""

from __future__ import annotations

import math
from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault, Undefined
from mznflat.evaluate.builtins.registry import builtin, builtin_family
from mznflat.evaluate.declarations import variables_in
from mznflat.evaluate.run import Run
from mznflat.flat.boolean_sets import finite_universe
from mznflat.flat.bounds import float_high, float_low, least_of, most_of, universe_of
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import (
    TRUE,
    FloatVar,
    IntVar,
    Lit,
    Opt,
    SetVar,
    Var,
    current,
    domain_of,
    high_of,
    low_of,
)
from mznflat.flat.elements import fixed_value, is_fixed
from mznflat.flat.relations import equal
from mznflat.values.annotations import UNWRITTEN
from mznflat.values.arrays import Array
from mznflat.values.numbers import is_infinite
from mznflat.values.sets import EMPTY, IntSet, int_range


def _domain(value: Any) -> IntSet:
    if value is None:
        return EMPTY
    if isinstance(value, Opt):
        return _domain(value.value) if value.domain is None else _domain(value.value).intersect(value.domain)
    return domain_of(value)


def _bound(value: Any, upper: bool) -> Any:
    if isinstance(value, (IntVar, int)):
        return high_of(value) if upper else low_of(value)
    implied = value.implied if isinstance(value, FloatVar) else None
    if implied is not None:
        return min(float_high(value), implied[1]) if upper else max(float_low(value), implied[0])
    if isinstance(value, (FloatVar, float)):
        # The nearest float to a fixed fraction may lie on the wrong side of it.
        return most_of(current(value)) if upper else least_of(current(value))
    if isinstance(value, Array):
        return Array([_bound(item, upper) for item in value.items], value.bounds)
    if isinstance(value, SetVar):
        return finite_universe(value) if upper or value.find().is_full else EMPTY
    if value is None:
        raise Undefined("an absent value has no bounds")
    if not isinstance(value, Opt):
        return value
    inner, domain = _bound(value.value, upper), value.domain
    if isinstance(domain, IntSet):
        domain = _domain(value) if not _domain(value).is_empty() else domain
        return domain.high if upper else domain.low
    return inner if domain is None else min(inner, domain.high) if upper else max(inner, domain.low)


@builtin_family({"lb": False, "ub": True})
def bound(upper: bool, run: Run, arguments: list[Any]) -> Any:
    return _bound(arguments[0], upper)


@builtin_family({"lb_array": False, "ub_array": True})
def array_bound(upper: bool, run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    bounds = [_bound(item, upper) for item in array.items if item is not None]
    if not bounds:
        raise Undefined("an empty array has no bounds")
    if not isinstance(bounds[0], IntSet):
        return max(bounds) if upper else min(bounds)
    members: IntSet = bounds[0]
    for other in bounds:
        members = members.union(other) if upper else members.intersect(other)
    return members


@builtin_family({f"variable {name}": name.startswith("ub") for name in ("lb", "ub", "lb_array", "ub_array")})
def bound_of_optional(upper: bool, run: Run, arguments: list[Any]) -> Any:
    """Give a bound of an optional variable. If it was found absent, any bound is true, and it gets zero."""
    value, zero = arguments
    if not isinstance(value, Array):
        return zero if value is None else _bound(value, upper)
    return zero if value.items and all(item is None for item in value.items) else array_bound(upper, run, [value])


@builtin("dom")
def domain(run: Run, arguments: list[Any]) -> Any:
    return _domain(arguments[0])


@builtin("dom_array", "dom_array_occurring")
def array_domain(run: Run, arguments: list[Any]) -> Any:
    values = EMPTY
    for item in arguments[0].items:
        more = _domain(item)
        if not more.is_subset(values):
            values = values.union(more)
    return values


@builtin("dom_bounds_array")
def array_range(run: Run, arguments: list[Any]) -> Any:
    values: IntSet = array_domain(run, arguments)
    return int_range(values.low, values.high)


@builtin("has_bounds")
def has_bounds(run: Run, arguments: list[Any]) -> Any:
    if arguments[0] is None:
        return True
    ends = [_bound(arguments[0], False), _bound(arguments[0], True)]
    return not any(math.isinf(end) if isinstance(end, float) else is_infinite(end) for end in ends)


@builtin("has_ub_set")
def has_upper_bound(run: Run, arguments: list[Any]) -> Any:
    return universe_of(arguments[0]).is_finite()


@builtin("had_zero")
def had_zero(run: Run, arguments: list[Any]) -> Any:
    value = arguments[0]
    items = value.items if isinstance(value, Array) else [value]
    return any(_domain(item).contains(0) or (isinstance(item, Opt) and not item.zero_when_absent) for item in items)


@builtin("is_fixed")
def is_fixed_(run: Run, arguments: list[Any]) -> Any:
    return is_fixed(arguments[0])


@builtin("fix")
def fix(run: Run, arguments: list[Any]) -> Any:
    printing = run.printing
    if printing is not None and not is_fixed(arguments[0]):
        printing.propagate(run.model)
        run.model.start_anew()
    if not is_fixed(arguments[0]):
        raise Fault("a fixed value is needed here, but this is still a variable")
    return fixed_value(arguments[0])


def _same(model: FlatModel, left: Any, right: Any) -> bool:
    if isinstance(left, Array) and isinstance(right, Array):
        return left.same_shape(right) and _same(model, tuple(left.items), tuple(right.items))
    if isinstance(left, tuple) and isinstance(right, tuple):
        return len(left) == len(right) and all(_same(model, left[at], right[at]) for at in range(len(left)))
    left, right = current(left), current(right)
    return left is right or (
        type(left) is type(right) and is_fixed(left) and is_fixed(right) and equal(model, left, right, False) is TRUE
    )


@builtin("is_same")
def is_same(run: Run, arguments: list[Any]) -> Any:
    return _same(run.model, arguments[0], arguments[1])


def _owner(variable: Var) -> Var:
    return variable.base() if isinstance(variable, Lit) else variable


@builtin("annotate")
def annotate(run: Run, arguments: list[Any]) -> Any:
    annotations = [annotation for annotation in arguments[1:] if annotation.name not in UNWRITTEN]
    for variable in variables_in(arguments[0], []) if annotations else []:
        run.model.variable_annotations.setdefault(_owner(variable), []).extend(annotations)
    return True


@builtin("has_ann")
def has_annotation(run: Run, arguments: list[Any]) -> Any:
    found = [
        each
        for variable in variables_in(arguments[0], [])
        for each in run.model.variable_annotations.get(_owner(variable), [])
    ]
    return any(equal(run.model, each, arguments[1], False) is TRUE for each in found)


@builtin("mzn_name")
def name_of(run: Run, arguments: list[Any]) -> Any:
    """Name a variable for a message, as in "element 3 of `x`"."""
    variables = variables_in(arguments[0], [])
    if not variables or variables[0].family.introduced:
        return "an expression"
    family = variables[0].family
    return f"`{family.stem}`" if family.count == 1 else f"element {variables[0].number} of `{family.stem}`"
