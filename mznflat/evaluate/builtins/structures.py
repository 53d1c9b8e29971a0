"""Tuples, records, enums, annotations and optional values."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault, Undefined
from mznflat.evaluate.builtins.registry import builtin
from mznflat.evaluate.coercions import ANONYMOUS
from mznflat.evaluate.run import Run
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Opt, from_lit, to_lit
from mznflat.flat.elements import choose, occurs, optional
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array, list_of
from mznflat.values.enums import Enumeration, EnumPart
from mznflat.values.sets import int_range


@builtin("mzn_tuple")
def make_tuple(run: Run, arguments: list[Any]) -> Any:
    return tuple(arguments)


@builtin("mzn_join_tuples")
def join_tuples(run: Run, arguments: list[Any]) -> Any:
    return tuple([field for structure in arguments for field in structure])


@builtin("mzn_reorder")
def reorder(run: Run, arguments: list[Any]) -> Any:
    return tuple([arguments[0][at] for at in arguments[1]])


def _project(value: Any, position: int) -> Any:
    if isinstance(value, Array):
        derived, key = value.derived(), ("field", position)
        if key not in derived:
            derived[key] = Array([_project(item, position) for item in value.items], value.bounds)
        return derived[key]
    return None if value is None else value[position]


@builtin("mzn_field")
def field(run: Run, arguments: list[Any]) -> Any:
    return _project(arguments[0], arguments[1])


@builtin("mzn_annotation")
def annotation(run: Run, arguments: list[Any]) -> Any:
    return Annotation(arguments[0], arguments[1:])


@builtin("mzn_anonymous")
def anonymous(run: Run, arguments: list[Any]) -> Any:
    return ANONYMOUS


@builtin("mzn_anonymous_members")
def anonymous_members(run: Run, arguments: list[Any]) -> Any:
    given = arguments[0]
    return int_range(1, len(given.items) if isinstance(given, Array) else given)


@builtin("mzn_enum")
def enumeration(run: Run, arguments: list[Any]) -> Any:
    """Define an enum. After its name come pairs: None and a list of names, or a constructor and a set."""
    parts = []
    for at in range(1, len(arguments), 2):
        constructor, members = arguments[at], arguments[at + 1]
        if constructor is None:
            parts.append(EnumPart(members))
        elif members.is_finite():
            parts.append(EnumPart([], constructor[0], members, constructor[1]))
        else:
            raise Fault("an enum constructor needs a finite set")
    enum = run.naming.enums[arguments[0]] = Enumeration(arguments[0], parts)
    return enum.members()


@builtin("mzn_regexp_automaton")
def regexp_automaton(run: Run, arguments: list[Any]) -> Any:
    from mznflat.evaluate.builtins.regexp import RegexpError, automaton

    name_of, enums = run.naming.member_name, run.naming.enums.values()
    members = {name_of(enum.name, member): member for enum in enums for member in range(1, enum.size + 1)}
    try:
        return list_of(automaton(arguments[0], arguments[1], arguments[2], members.get))
    except RegexpError as error:
        raise Fault(f"regular: {error}") from None


@builtin("occurs")
def occurs_(run: Run, arguments: list[Any]) -> Any:
    return from_lit(occurs(arguments[0]))


@builtin("absent")
def absent(run: Run, arguments: list[Any]) -> Any:
    return from_lit(occurs(arguments[0]).negated())


def _deopt(value: Any) -> Any:
    if value is None:
        raise Undefined("`deopt` of an absent value")
    return value.value if isinstance(value, Opt) else value


@builtin("deopt")
def deopt(run: Run, arguments: list[Any]) -> Any:
    value = arguments[0]
    return Array([_deopt(item) for item in value.items], value.bounds) if isinstance(value, Array) else _deopt(value)


def _value_or_zero(model: FlatModel, value: Any, zero: Any) -> Any:
    if not isinstance(value, Opt):
        return zero if value is None else value
    return value.value if value.zero_when_absent else choose(model, value.occurs, value.value, zero)


@builtin("variable deopt")
def deopt_of_variable(run: Run, arguments: list[Any]) -> Any:
    """Give the value of an optional variable, and zero (the second argument) wherever it is absent."""
    value, zero = arguments
    if isinstance(value, Array):
        return Array([_value_or_zero(run.model, item, zero) for item in value.items], value.bounds)
    return _value_or_zero(run.model, value, zero)


@builtin("mzn_value")
def value_or(run: Run, arguments: list[Any]) -> Any:
    """Give the value of an optional where any will do if it is absent, such as the second argument."""
    return arguments[1] if arguments[0] is None else _deopt(arguments[0])


@builtin("mzn_optional")
def make_optional(run: Run, arguments: list[Any]) -> Any:
    return optional(to_lit(arguments[0]), arguments[1])
