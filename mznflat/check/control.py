"""Conditionals, `let`, declarations and annotations."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault, type_error
from mznflat.base.source import Span
from mznflat.check import types
from mznflat.check.checking import Checking
from mznflat.check.generics import substitute
from mznflat.check.reverse_maps import as_reverse_map
from mznflat.check.scopes import Scope
from mznflat.check.type_insts import check_type_inst, infer_indices
from mznflat.check.typed import (
    Annotated,
    ArrayOf,
    Conditional,
    Constant,
    Invoke,
    LetIn,
    Typed,
    Variable,
    coerce,
    common_type,
)
from mznflat.check.types import ANN, ARRAY, BOOL, BOTTOM, PAR_ANN, Type
from mznflat.syntax import ast
from mznflat.values.annotations import Annotation

# These tell the compiler something, and do not reach the FlatZinc.
DIRECTIVES: Final = frozenset(
    "output add_to_output no_output output_only promise_total promise_commutative cache_result maybe_partial no_cse "
    "var_is_introduced is_defined_var is_reverse_map computed_domain ctx_root ctx_pos ctx_neg ctx_mix".split()
)
MISSING_ELSE: Final[dict[int, Any]] = {BOOL: True, types.STRING: "", ANN: Annotation("empty_annotation", [])}


def check_if(checker: Checking, written: ast.If, scope: Scope) -> Typed:
    conditions = [checker.condition(condition, scope, "the condition of an `if`") for condition in written.conditions]
    results = [checker.check(result, scope) for result in written.results]
    if written.otherwise is None:
        results.append(_missing_else(common_type(results, "the branches of an `if`"), written.span))
    else:
        results.append(checker.check(written.otherwise, scope))
    common = common_type(results, "the branches of an `if`")
    if any(condition.type.var for condition in conditions) and (
        not common.can_be_var() or (common.is_structure() and common.mentions(ARRAY))
    ):
        raise type_error(f"a variable cannot choose between values of type `{common}`", written.span)
    result = coerce(results[-1], common)
    var = False
    for at in range(len(conditions) - 1, -1, -1):
        var = var or conditions[at].type.var
        result = Conditional(written.span, common.var_if(var), conditions[at], coerce(results[at], common), result)
    return result


def _missing_else(type: Type, span: Span) -> Typed:
    if type.kind == ARRAY:
        return ArrayOf(span, type.as_par(), [], [0] * len(type.names))
    if type.kind not in MISSING_ELSE:
        notes = ["only Booleans, strings, annotations and arrays have a value to fall back on"]
        raise type_error(f"an `if` of type `{type}` needs an `else`", span, notes)
    return Constant(span, type.as_par().with_opt(False), MISSING_ELSE[type.kind])


def check_let(checker: Checking, written: ast.Let, scope: Scope) -> Typed:
    scope = scope.child()
    items: list[Variable | Typed] = []
    var = False
    for item in written.items:
        if isinstance(item, ast.Constraint):
            constraint = checker.condition(item.expression, scope, "a constraint")
            var = var or constraint.type.var
            items.append(constraint)
        elif isinstance(item, ast.Declaration):
            if item.name in scope.variables:
                raise Fault(f"`{item.name}` is declared twice in this `let`", item.span)
            variable = scope.variables[item.name] = _local(checker, item, scope)
            variable.annotations = check_annotations(checker, item.annotations, ast.Name(item.span, item.name), scope)
            variable.shown = ast.has_annotation(item.annotations, "output")
            checker.shows_locals = checker.shows_locals or variable.shown
            var = var or variable.type.has_var
            items.append(variable)
    body = checker.check(written.body, scope)
    return LetIn(written.span, body.type.var_if(var and body.type.kind == BOOL), items, body)


def _local(checker: Checking, item: ast.Declaration, scope: Scope) -> Variable:
    value = None if item.value is None else checker.check(item.value, scope)
    variable = declare(checker, item, value, scope)
    instance = scope.instance
    fixed = checker.for_output or (instance is not None and instance.fixed)
    if value is not None:
        variable.value = coerce(value, variable.type, f"the value of `{item.name}`")
        if fixed and not value.type.has_var:
            variable.type = variable.type.as_par()
    elif variable.type.as_var() is not variable.type or not variable.type.can_be_var():
        if not variable.type.opt:
            raise Fault(f"the parameter `{item.name}` needs a value", item.span)
        variable.value = Constant(item.span, types.ABSENT, None)
    elif checker.for_output and not scope.library:
        notes = ["output runs after the solver; declare the variable at the top of the model, or give it a value"]
        raise Fault(f"the variable `{item.name}` has no value, and output cannot choose one", item.span, notes)
    elif instance is not None:
        instance.has_free_variables = True
    return variable


def declare(checker: Checking, item: ast.Declaration, value: Typed | None, scope: Scope) -> Variable:
    """`value` is needed where the type is inferred from it."""
    if item.type_inst.base == "any":
        if value is None:
            raise type_error(f"`any: {item.name}` needs a value to take its type from", item.span)
        inner = value.type.element() if value.type.kind == ARRAY else value.type
        if inner.kind == BOTTOM and (inner.opt or inner.var) and scope.instance is None:
            raise type_error(f"the value of `{item.name}` does not say what type it has", item.span)
        return Variable(item.span, item.name, value.type)
    checked = check_type_inst(checker, item.type_inst, scope, True)
    type = checked.type
    if type.generic:
        if scope.instance is None:
            raise type_error("a type variable only has a meaning in a function", item.type_inst.span)
        type = substitute(type, scope.instance.bindings)
    if value is not None:
        type = infer_indices(item.type_inst, type, value.type)
    return Variable(item.span, item.name, type, checked.shape)


def check_annotations(
    checker: Checking, written: list[ast.Expression], subject: ast.Expression | None, scope: Scope
) -> list[Typed]:
    annotations = []
    for annotation in written:
        if isinstance(annotation, (ast.Name, ast.Call)):
            if isinstance(annotation, ast.Name) and annotation.name in DIRECTIVES:
                continue
            if subject is not None and checker.takes_annotated_expression(annotation.name, scope.library):
                rest = annotation.arguments if isinstance(annotation, ast.Call) else []
                annotation = ast.Call(annotation.span, annotation.name, [subject, *rest])
        checked = checker.check(annotation, scope)
        if checked.type.kind != types.STRING:
            annotations.append(coerce(checked, PAR_ANN, "an annotation"))
    return annotations


def check_annotated(checker: Checking, written: ast.Annotated, scope: Scope) -> Typed:
    subject = checker.check(written.subject, scope)
    if ast.has_annotation(written.annotations, "is_reverse_map"):
        subject = as_reverse_map(subject)
    annotations = check_annotations(checker, written.annotations, written.subject, scope)
    if isinstance(subject, Invoke) and subject.instance.definition.capture is not None:
        subject.arguments[-1] = ArrayOf(written.span, types.array_of(PAR_ANN), annotations, [len(annotations)])
        return subject
    return Annotated(written.span, subject, annotations) if annotations else subject
