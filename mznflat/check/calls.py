"""Calls of functions, predicates, annotations and enum constructors."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.base.diagnostics import Fault, type_error
from mznflat.base.source import Span
from mznflat.check import types
from mznflat.check.comprehensions import check_comprehension
from mznflat.check.functions import Match, match
from mznflat.check.resolving import Resolving
from mznflat.check.reverse_maps import mapped_result
from mznflat.check.scopes import Scope
from mznflat.check.suggestions import did_you_mean, for_call, for_operator, for_unknown_function
from mznflat.check.typed import ArrayOf, Builtin, Coerce, Conditional, Constant, Invoke, Typed, Variable, coerce
from mznflat.check.types import ANN, ARRAY, INTEGRALS, PAR_ANN, PAR_STRING, SET, Type
from mznflat.syntax import ast

FOLDS: Final = ("forall", "exists", "sum", "count")
# These read their argument's type, which a coercion would lose.
TYPE_READERS: Final = ("show", "showDzn", "showJSON", "format", "show2d", "show3d", "trace_exp")
COERCIONS: Final = ("bool2int", "bool2float", "int2float", "set2array", "enum2int", "index2int")
SWITCHES: Final = {
    "symmetry_breaking_constraint": "mzn_ignore_symmetry_breaking_constraints",
    "redundant_constraint": "mzn_ignore_redundant_constraints",
    "implied_constraint": "mzn_ignore_redundant_constraints",
}
MOST_CANDIDATES_SHOWN: Final = 12


def check_call(checker: Resolving, call: ast.Call, scope: Scope) -> Typed:
    name = call.name
    first = call.arguments[0] if len(call.arguments) == 1 else None
    if isinstance(first, ast.Comprehension) and name in FOLDS and (scope.library or name not in checker.functions.own):
        arguments = [check_comprehension(checker, first, scope, name)]
    else:
        arguments = [checker.check(argument, scope) for argument in call.arguments]
    if scope.library and name == "format" and len(arguments) == 1 and arguments[0].type is PAR_STRING:
        # The library's messages splice strings in without quotes.
        return arguments[0]
    if not scope.library and not call.names:
        constructed = checker.globals.enums.construct(name, arguments, call.span)
        if constructed is not None:
            return constructed
    if name == "enum_of" and len(arguments) == 1 and (scope.library or not checker.functions.has_own_body(name)):
        return _enum_of(checker, arguments[0], call.span)
    for label in call.names or []:
        if label.startswith("_"):
            raise Fault(f"the parameter `{label}` starts with `_`, so it is passed by position only", call.span)
    found = _resolve(checker, name, arguments, call.names or [], scope, call.span)
    if not scope.library and len({argument.type.enum() for argument in arguments} - {""}) > 1:
        _reject_mixed_enums(checker, name, arguments, call)
    if call.names and found.signature.definition.body is None and not found.signature.definition.span.source.library:
        raise Fault(f"`{name}` has no body, so its arguments are passed by position only", call.span)
    if not scope.library and found.signature.definition.span.source.name.startswith("stdlib/globals/"):
        checker.called_globals.add(name)
    return apply_match(checker, found, arguments, call.names or [], scope, call.span)


def _reject_mixed_enums(checker: Resolving, name: str, arguments: list[Typed], call: ast.Call) -> None:
    """A call that fails the overload for one enum must not fall through to that for floats."""
    actual, names = [argument.type for argument in arguments], call.names or []
    meant = checker.functions.resolve(name, [type.without_enums() for type in actual], names, False, call.span)
    if meant is not None and any(type.generic for type in meant.signature.parameters):
        if match(meant.signature, actual, names) is None and meant.signature.definition.span.source.library:
            raise mixed_enums(name, arguments, call.span)


def mixed_enums(name: str, operands: list[Typed], span: Span) -> Fault:
    enums = " and ".join(dict.fromkeys(f"`{each.type.enum()}`" for each in operands if each.type.enum()))
    return type_error(f"`{name}` mixes the enums {enums}", span, ["`enum2int` gives a member's position"])


def _enum_of(checker: Resolving, argument: Typed, span: Span) -> Typed:
    inner = argument.type
    while inner.kind in (ARRAY, SET):
        inner = inner.element()
    if inner.kind not in INTEGRALS:
        raise type_error(f"`enum_of` needs an enum or an integer, not `{argument.type}`", span)
    return checker.members_of(inner.name, span)


def _resolve(
    checker: Resolving, name: str, arguments: list[Typed], names: list[str], scope: Scope, span: Span
) -> Match:
    found = checker.functions.resolve(name, [argument.type for argument in arguments], names, scope.library, span)
    if found is None:
        raise no_overload(checker, name, [argument.type for argument in arguments], scope, span)
    return found


def apply(checker: Resolving, name: str, arguments: list[Typed], names: list[str], scope: Scope, span: Span) -> Typed:
    return apply_match(checker, _resolve(checker, name, arguments, names, scope, span), arguments, names, scope, span)


def apply_match(
    checker: Resolving, found: Match, given: list[Typed], names: list[str], scope: Scope, span: Span
) -> Typed:
    functions = checker.functions
    definition = found.signature.definition
    checker.reach(definition)
    arguments = [
        coerce(given[source] if source >= 0 else functions.default(found, at), found.types[at])
        for at, source in enumerate(found.sources)
    ]
    fixed = not any(argument.type.has_var for argument in arguments)
    if definition.body is None and (found.result.kind == ANN or definition.name in SWITCHES):
        own = functions.redefinition(definition, [argument.type for argument in arguments], span)
        if own is not None and found.result.kind == ANN:
            return apply_match(checker, own, arguments, [], scope, span)
        if own is not None:
            arguments = [_unwrapped(checker, own.signature.definition, arguments[0], scope)]
            fixed = not arguments[0].type.has_var
    if definition.body is None and found.result.kind == ANN:
        named = [] if definition.name == "mzn_annotation" else [Constant(span, PAR_STRING, definition.name)]
        return Builtin(span, PAR_ANN, "mzn_annotation", [*named, *arguments])
    if definition.body is None and definition.span.source.name.startswith("stdlib/core/"):
        if definition.name in TYPE_READERS:
            arguments.append(Constant(span, PAR_STRING, arguments[-1].type))
        result = found.result.as_par() if fixed else found.result
        if definition.name == "count":
            return Builtin(span, result, "sum", [coerce(arguments[0], arguments[0].type.with_parts([types.VAR_INT]))])
        if definition.name in SWITCHES and SWITCHES[definition.name] in checker.globals.declared:
            ignored = call_library(checker, SWITCHES[definition.name].replace("mzn_", "mzn_check_"), [], span)
            return Conditional(span, result, ignored, Constant(span, types.PAR_BOOL, True), arguments[0])
        if definition.name in COERCIONS:
            return Coerce(span, result, arguments[0])
        return Builtin(span, result, definition.name, arguments)
    if definition.body is None and found.result.kind != types.BOOL:
        return _call_without_body(checker, found, arguments, scope, span)
    if definition.body is None and checker.for_output and not scope.library:
        raise Fault(f"`{definition.name}` has no body, so output cannot evaluate it", span)
    instance = None
    if fixed and definition.body is not None and (checker.for_output or any(type.has_var for type in found.types)):
        instance = functions.fixed_instance(found)
    call = Invoke(span, instance or functions.instance(found), arguments)
    if call.instance.is_global():
        checker.global_calls += 1
    if definition.capture is not None:
        arguments.append(ArrayOf(span, types.array_of(PAR_ANN), [], [0]))
    if scope.instance is not None and scope.instance.definition is definition:
        call.instance.recursive = True
    if not fixed and not definition.span.source.library:
        _note_fixed_overload(checker, call, found, given, names)
    if checker.for_output:
        checker.unchecked.append(call.instance)
        if call.type.has_var and not scope.library:
            return Builtin(span, call.type.as_par(), "fix", [call])
    return call


def _call_without_body(checker: Resolving, found: Match, arguments: list[Typed], scope: Scope, span: Span) -> Typed:
    name = found.signature.definition.name
    fixed = checker.functions.resolve(name, [type.as_par() for type in found.types], [], scope.library, span)
    if fixed is None or fixed.signature.definition.body is None or fixed.result.has_var:
        notes = ["with an overload for fixed arguments, its result can be computed when a solution is printed"]
        raise Fault(f"the function `{name}` has no body; only a predicate can be left to the solver", span, notes)
    return mapped_result(span, name, found.types, found.result, arguments)


def _unwrapped(checker: Resolving, wrapper: ast.Function, argument: Typed, caller: Scope) -> Typed:
    """A solver's body for a wrapper, with the constraint in its parameter's place, where it keeps its context."""
    assert wrapper.body is not None
    scope, parameter = Scope(None, True, caller.instance), wrapper.parameters[0]
    variable = scope.variables[parameter.name] = Variable(parameter.span, parameter.name, argument.type)
    checker.substitutes[variable] = argument
    return checker.condition(wrapper.body, scope, "a constraint")


def _note_fixed_overload(checker: Resolving, call: Invoke, found: Match, given: list[Typed], names: list[str]) -> None:
    definition = found.signature.definition
    if len(checker.functions.own[definition.name]) < 2 or definition.capture is not None:
        return
    other = checker.functions.resolve(
        definition.name, [argument.type.as_par() for argument in given], names, False, call.span
    )
    if other is None or other.signature.definition is definition or other.signature.definition.body is None:
        return
    if other.result.as_par() is found.result.as_par() and other.types == [type.as_par() for type in found.types]:
        call.when_fixed = checker.functions.instance(other)


def call_library(checker: Resolving, name: str, arguments: list[Typed], span: Span) -> Typed:
    return apply(checker, name, arguments, [], Scope(None, True, None), span)


def no_overload(checker: Resolving, name: str, actual: list[Type], scope: Scope, span: Span) -> Fault:
    library = checker.program.library
    definitions = checker.functions.definitions(name, scope.library)
    file = library.file_declaring(name)
    notes = []
    if file is not None and not scope.library and not checker.visible & {f"globals/{file}", f"solvers/{file}"}:
        everything = ' or `include "globals.mzn";`' if library.has_file(file) else ""
        notes.append(f'the library has `{name}`: add `include "{file}";`{everything}')
    if not definitions and name[:1].isalpha() and name not in types.KEYWORDS:
        known = [
            *checker.functions.own,
            *(entry for entry in library.entries if not entry.startswith(("mzn_", "fzn_")) and ":" not in entry),
        ]
        entry, local = checker.globals.declared.get(name), scope.find(name)
        value = local or (None if entry is None or entry.checking else checker.globals.variable(entry))
        notes = for_unknown_function(name, None if value is None else value.type) + notes
        return Fault(f"there is no function or predicate called `{name}`", span, notes or did_you_mean(name, known))
    listed = [f"`{type}`" for type in actual]
    if not name[:1].isalpha() or name in types.KEYWORDS:
        return type_error(
            f"`{name}` cannot be applied to {' and '.join(listed)}", span, for_operator(name, actual, span)
        )
    if not scope.library:
        as_list = [types.array_of(actual[0])] if len(actual) > 1 and all(map(Type.is_number, actual)) else actual
        listed_fits, fixed_fits = [
            any(match(checker.functions.signature(each), other, []) is not None for each in definitions)
            for other in (as_list, [type.as_par() for type in actual])
        ]
        listed_fits = listed_fits and as_list is not actual
        notes += for_call(name, actual, span, listed_fits, fixed_fits and any(type.has_var for type in actual))
    definitions.sort(key=lambda definition: len(definition.parameters) != len(actual))
    notes += [
        f"candidate: {checker.functions.signature(each).describe()}" for each in definitions[:MOST_CANDIDATES_SHOWN]
    ]
    return type_error(f"no overload of `{name}` takes {', '.join(listed) or 'no arguments'}", span, notes)
