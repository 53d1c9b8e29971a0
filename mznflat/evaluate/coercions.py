"""Coercions at run time."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.check.subtyping import changes_representation
from mznflat.check.types import ARRAY, BOOL, BOTTOM, FLOAT, INT, SET, Type
from mznflat.evaluate.node import Frame, Node
from mznflat.evaluate.run import Run
from mznflat.flat.arithmetic import bool_to_int
from mznflat.flat.core.model import POSITIVE
from mznflat.flat.core.variables import Opt, to_lit
from mznflat.flat.float_functions import int_to_float
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import LABELLED, Array, list_of
from mznflat.values.numbers import to_float
from mznflat.values.sets import EMPTY, INTEGERS, IntSet, to_float_set

# What `_` is until a coercion says what kind of variable it stands for.
ANONYMOUS: Final = Annotation("_", [])


class Coerce(Node):
    def __init__(self, operand: Node, source: Type, target: Type) -> None:
        self.operand: Final = operand
        self.source: Final = source
        self.target: Final = target
        # The set that was last made an array here, and that array.
        self.members = EMPTY
        self.listed: Any = None

    def value(self, frame: Frame, context: int) -> Any:
        value = self.operand.value(frame, context)
        if not isinstance(value, IntSet) or self.target.kind != ARRAY:
            return convert(frame.run, context, value, self.source, self.target)
        if self.listed is None or (value is not self.members and value != self.members):
            self.listed = convert(frame.run, context, value, self.source, self.target)
            self.members = value
        return self.listed


class FixedIntToFloat(Node):
    def __init__(self, operand: Node) -> None:
        self.operand: Final = operand

    def value(self, frame: Frame, context: int) -> Any:
        return to_float(self.operand.integer(frame, context))


def allow_free_variable(context: int, name: str) -> None:
    if context < POSITIVE:
        raise Fault(
            f"the variable `{name}` has no definition, which is not allowed in a negated or mixed context",
            notes=["define it, or move it into a function that is `::promise_total`"],
        )


def convert(run: Run, context: int, value: Any, source: Type, target: Type) -> Any:
    if value is None or not changes_representation(source, target):
        return value
    if source.kind == BOTTOM:
        return _anonymous_variable(run, target)
    if isinstance(value, Opt):
        converted = Opt(value.occurs, convert(run, context, value.value, source, target))
        converted.zero_when_absent = value.zero_when_absent
        return converted
    if target.kind == INT or target.kind == FLOAT:
        number = bool_to_int(run.model, to_lit(value)) if source.kind == BOOL else value
        if target.kind == INT:
            return number
        return int_to_float(run.model, number) if source.var else to_float(number)
    if target.kind == SET:
        return to_float_set(value)
    if target.kind != ARRAY:
        return tuple(
            [convert(run, context, value[at], source.parts[at], target.parts[at]) for at in range(len(target.parts))]
        )
    if isinstance(value, IntSet):
        run.watchdog.check_size(value.size())
    array: Array = members_of(value, source.element()) if isinstance(value, IntSet) else value
    if array.dimensions() != len(target.names):
        return Array([], [1, 0] * len(target.names))
    inner, wanted = source.element(), target.element()
    if array.is_short() or _makes_variables(inner):
        return _converted(run, context, array, inner, wanted)
    derived, key = array.derived(), ("as", inner, wanted)
    if key not in derived:
        derived[key] = _converted(run, context, array, inner, wanted)
    return derived[key]


def _converted(run: Run, context: int, array: Array, source: Type, target: Type) -> Array:
    converted = Array([convert(run, context, item, source, target) for item in array.items], array.bounds)
    if array.parts is not None and array.labelled():
        converted.derived()[LABELLED] = array.labelled()
    return converted


def _makes_variables(source: Type) -> bool:
    return source.kind == BOTTOM or any(_makes_variables(part) for part in source.parts)


def members_of(members: IntSet, element: Type) -> Array:
    return list_of([member == 1 for member in members.members()] if element.kind == BOOL else members.members())


def _anonymous_variable(run: Run, type: Type) -> Any:
    """Make the variable for `_`. In every context it belongs to the whole model, as if declared at the top."""
    model = run.model
    family = model.family("anonymous", False)
    variable: Any
    if type.kind == BOOL:
        variable = model.new_lit(family)
    elif type.kind == INT:
        variable = model.new_int(family, int_domain(run, type))
    elif type.kind == FLOAT:
        variable = model.new_float(family, -math.inf, math.inf)
    elif type.kind == SET:
        variable = model.new_set(family, int_domain(run, type.element()))
    else:
        raise Fault(f"`_` cannot stand for a value of type `{type}`")
    return Opt(model.new_lit(model.family("anonymous_occurs", False)), variable) if type.opt else variable


def int_domain(run: Run, type: Type) -> IntSet:
    enum = run.naming.enums.get(type.name)
    return INTEGERS if enum is None else enum.members()
