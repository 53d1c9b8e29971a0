"""Comprehensions: generators, and where each `where` condition goes."""

from __future__ import annotations

from mznflat.base.diagnostics import Fault, type_error
from mznflat.check import types
from mznflat.check.checking import Checking
from mznflat.check.scopes import Scope
from mznflat.check.suggestions import for_set
from mznflat.check.typed import Builtin, Comprehension, Conditional, Constant, Generator, Typed, Use, Variable, coerce
from mznflat.check.types import ARRAY, BOOL, BOTTOM, FLOAT, INT, INTEGRALS, NUMBERS, PAR_INT, SET, VAR_BOOL, Type
from mznflat.syntax import ast


def check_comprehension(checker: Checking, written: ast.Comprehension, scope: Scope, fold: str = "") -> Typed:
    """`fold` names the function that consumes the array, whose identity can stand in for `<>`."""
    span = written.span
    generators: list[Generator] = []
    conditions: list[Typed] = []
    for generator in written.generators:
        source = checker.check(generator.source, scope)
        scope = scope.child()
        if len(generator.names) > 1 and not isinstance(source, (Use, Constant)) and not _is_range(source):
            source = _hidden(source, generators)
        for name in generator.names:
            scope.variables[name] = _declare(name, source, generator.assigns, generators, conditions)
        for conjunct in _conjuncts(generator.where):
            before = [each.variable.uses for each in generators]
            condition = checker.condition(conjunct, scope, "a `where` condition")
            used = [at for at, each in enumerate(generators) if each.variable.uses != before[at]]
            if condition.type.var:
                conditions.append(condition)
            else:
                generators[max(used) if used else len(generators) - 1].filters.append(condition)
    try:
        body = checker.check(written.body, scope)
    except Fault as fault:
        if any(_is_bracketed_range(generator.source) for generator in written.generators):
            fault.notes = ["`[1..n]` is an array of one set; to run over the range, write it without brackets"]
        elif any(
            each.assigns and isinstance(each.source, ast.Call) and each.source.name == ".."
            for each in written.generators
        ):
            fault.notes = ["`i = 1..n` gives `i` the whole set; to run over it, write `i in 1..n`"]
        raise
    if conditions:
        condition = conditions[0] if len(conditions) == 1 else Builtin(span, VAR_BOOL, "/\\", conditions)
        body = _only_where(condition, body, "" if written.is_set or written.key is not None else fold)
    if written.key is not None:
        key = checker.check(written.key, scope)
        pair = Builtin(span, types.tuple_of([key.type, body.type]), "mzn_tuple", [key, body])
        keyed = types.array_of(body.type, key_indices(key))
        return Builtin(
            span, keyed, "mzn_keyed", [Comprehension(span, generators, pair), Constant(span, PAR_INT, len(keyed.names))]
        )
    array = Comprehension(span, generators, body)
    return checker.set_of_members(array) if written.is_set else array


def _is_bracketed_range(source: ast.Expression) -> bool:
    items = source.items if isinstance(source, ast.ArrayLiteral) else []
    return len(items) == 1 and isinstance(items[0], ast.Call) and items[0].name == ".."


def _is_range(source: Typed) -> bool:
    return (
        isinstance(source, Builtin)
        and source.name == ".."
        and all(isinstance(end, (Use, Constant)) for end in source.arguments)
    )


def key_indices(key: Typed) -> list[str]:
    parts = key.type.parts if key.type.kind == types.TUPLE else [key.type]
    if any(part.kind not in INTEGRALS or part.var or part.opt for part in parts):
        raise type_error(f"an index must be a fixed integer or enum, but this is `{key.type}`", key.span)
    return [part.name for part in parts]


def _conjuncts(where: ast.Expression | None) -> list[ast.Expression]:
    if isinstance(where, ast.Chain) and where.operators[0] == "/\\":
        return where.operands
    return [] if where is None else [where]


def _hidden(value: Typed, generators: list[Generator]) -> Typed:
    variable = Variable(value.span, "", value.type)
    generators.append(Generator(variable, value, True))
    return Use(value.span, variable)


def _declare(name: str, source: Typed, assigns: bool, generators: list[Generator], conditions: list[Typed]) -> Variable:
    span, kind = source.span, source.type.kind
    if assigns:
        variable = Variable(span, name, source.type)
    elif (kind != SET and kind != ARRAY) or source.type.opt or (kind == SET and source.type.element().kind == FLOAT):
        message = f"a generator runs over an array or a set of integers, not `{source.type}`"
        raise type_error(message, span, for_set(source.type, span))
    else:
        element = source.type.element()
        variable = Variable(span, name, PAR_INT if kind == SET and element.kind == BOTTOM else element)
        if kind == SET and element.kind == BOOL:
            source = coerce(source, types.array_of(element))
        elif kind == SET and source.type.var:
            source = _over_variable_set(Use(span, variable), source, generators, conditions)
    generators.append(Generator(variable, source, assigns))
    return variable


def _over_variable_set(member: Typed, source: Typed, generators: list[Generator], conditions: list[Typed]) -> Typed:
    """Run over all that the set might hold, on the condition that it does."""
    span = source.span
    if isinstance(source, Builtin) and source.name == "mzn_variable_range":
        low, high = [_hidden(end, generators) for end in source.arguments]
        conditions += [Builtin(span, VAR_BOOL, "<=", [low, member]), Builtin(span, VAR_BOOL, "<=", [member, high])]
        return Builtin(
            span, types.INT_SET, "..", [Builtin(span, PAR_INT, "lb", [low]), Builtin(span, PAR_INT, "ub", [high])]
        )
    named = _hidden(source, generators)
    conditions.append(Builtin(span, VAR_BOOL, "in", [member, named]))
    return Builtin(span, types.INT_SET, "ub", [named])


def _only_where(condition: Typed, body: Typed, fold: str) -> Typed:
    span, type = body.span, body.type
    if type.kind == BOOL and not type.opt and fold:
        return Builtin(span, VAR_BOOL, "->" if fold == "forall" else "/\\", [condition, body])
    if type.kind in (INT, FLOAT) and not type.opt and fold == "sum":
        zero = Constant(span, types.scalar(type.kind), 0 if type.kind == INT else 0.0)
        return Conditional(span, types.scalar(type.kind, True), condition, body, zero)
    if type.kind not in NUMBERS:
        raise type_error(f"a variable cannot decide whether an element of type `{type}` is in a comprehension", span)
    optional: Type = types.scalar(type.kind or INT, True, True, type.name)
    return Conditional(span, optional, condition, body, Constant(span, types.ABSENT, None))
