"""Check a whole program, reporting all independent errors at once."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.base.diagnostics import CompileError, Diagnostic, Fault, type_error
from mznflat.base.source import Source, Span
from mznflat.check import types
from mznflat.check.calls import apply
from mznflat.check.checker import Checker
from mznflat.check.control import check_annotations
from mznflat.check.scopes import Scope
from mznflat.check.suggestions import for_mismatch
from mznflat.check.top_level import Global
from mznflat.check.typed import Builtin, Constant, Typed, Variable, coerce
from mznflat.syntax import ast
from mznflat.syntax.program import Program

MOST_ERRORS: Final = 20
FREED: Final = ast.Expression(Span(Source("", ""), 0, 0))


class Errors:
    def __init__(self) -> None:
        self.found: dict[str, Diagnostic] = {}

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        """Keep a fault, and go on with the next item."""
        if not isinstance(error, Fault):
            return False
        diagnostic = error.of_kind("type error").diagnostic()
        self.found.setdefault(str(diagnostic), diagnostic)
        if len(self.found) == MOST_ERRORS:
            self.raise_any()
        return True

    def raise_any(self) -> None:
        if self.found:
            raise CompileError(self.found.values())


class CheckedOutput:
    def __init__(self, checker: Checker, item: ast.Output) -> None:
        scope = Scope(None, False, None)
        self.value = checker.check(item.expression, scope)
        self.section = None if item.section is None else checker.check(item.section, scope)


class CheckedModel:
    def __init__(self, checker: Checker, output_checker: Checker) -> None:
        self.checker = checker
        self.output_checker = output_checker
        self.variables: list[Variable] = []
        self.constraints: list[Typed] = []
        # The positions of those that may call a global. The rewriter need not look through the others.
        self.with_globals: list[int] = []
        self.goal = "satisfy"
        self.objective: Typed | None = None
        self.search: list[Typed] = []
        self.outputs: dict[ast.Output, CheckedOutput] = {}
        # What a solution holds, where no output item says otherwise.
        self.shown: list[Global] = []


def declare_items(checker: Checker, errors: Errors) -> None:
    checker.program.declare_assigned_annotations()
    checker.program.declare_assigned_switches()
    items = checker.program.items
    for item in items:
        if isinstance(item, ast.Function):
            checker.functions.own.setdefault(item.name, []).append(item)
        elif isinstance(item, (ast.Declaration, ast.Enum, ast.Alias)):
            with errors:
                checker.globals.add(item)
    for item in items:
        if isinstance(item, ast.Assignment):
            with errors:
                checker.globals.assign(item)
    for entry in checker.globals.declared.values():
        if isinstance(entry.item, ast.Enum):
            with errors:
                checker.globals.define_enum(entry)
    errors.raise_any()


def check_model(program: Program) -> CheckedModel:
    errors = Errors()
    checker = Checker(program, False)
    model = CheckedModel(checker, Checker(program, True, checker))
    declare_items(checker, errors)
    declare_items(model.output_checker, errors)
    solve: ast.Solve | None = None
    # The solve item goes first, since output may name its objective.
    solves: list[ast.Item] = [item for item in program.items if isinstance(item, ast.Solve)]
    for item in solves + [item for item in program.items if not isinstance(item, ast.Solve)]:
        if isinstance(item, ast.Assignment):
            continue
        with errors:
            if isinstance(item, ast.Solve):
                if solve is not None:
                    raise Fault(f"a model has one solve item, and there is another at {solve.span.place()}", item.span)
                solve = item
            _check_item(model, item)
    for assignment in checker.globals.reassigned:
        with errors:
            _check_item(model, ast.Constraint(assignment.span, checker.globals.equation(assignment), None))
    errors.raise_any()
    with errors:
        _check_what_output_needs(model)
    errors.raise_any()
    return model


def _check_item(model: CheckedModel, item: ast.Item) -> None:
    checker, scope = model.checker, Scope(None, False, None)
    if isinstance(item, ast.Constraint):
        calls = checker.global_calls
        model.constraints.append(checker.condition(item.expression, scope, "a constraint"))
        if checker.global_calls > calls:
            model.with_globals.append(len(model.constraints) - 1)
        if item.label is not None:
            checker.check(item.label, scope)
        if checker.program.is_disposable:
            item.expression = FREED
    elif isinstance(item, (ast.Declaration, ast.Enum)):
        entry = checker.globals.declared[item.name]
        if entry.output_only:
            model.output_checker.globals.complete(model.output_checker.globals.declared[item.name])
        else:
            model.variables.append(checker.globals.complete(entry))
    elif isinstance(item, ast.Function):
        only_output = ast.has_annotation(item.annotations, "output_only")
        if not only_output:
            checker.functions.check_definition(item)
    elif isinstance(item, ast.Alias):
        checker.globals.alias(item.name)
    elif isinstance(item, ast.Output):
        output = model.outputs[item] = CheckedOutput(model.output_checker, item)
        _as_string(model.output_checker, item, output.value)
    elif isinstance(item, ast.Solve):
        model.goal = item.goal
        model.search = check_annotations(checker, item.annotations, None, scope)
        if item.objective is not None:
            written = checker.check(item.objective, scope)
            model.objective = _objective(written)
            shown = written if written.type.kind == types.BOOL else model.objective
            model.output_checker.objective_type = shown.type.as_par()


def _objective(objective: Typed) -> Typed:
    if not objective.type.with_opt(False).is_number():
        message = f"an objective must be a number, but this is `{objective.type}`"
        raise type_error(message, objective.span, for_mismatch(objective.type, types.VAR_FLOAT, objective.span))
    is_boolean = objective.type.kind in types.BOOLEANS
    return coerce(objective, types.VAR_INT.with_opt(objective.type.opt)) if is_boolean else objective


def check_output(checker: Checker, item: ast.Output) -> Typed:
    """The item's text, as one string."""
    return _as_string(checker, item, CheckedOutput(checker, item).value)


def _as_string(checker: Checker, item: ast.Output, checked: Typed) -> Typed:
    if isinstance(item.section, ast.Call) and item.section.name == "json_section":
        pieces = [checker.call_library("showJSON", [checked]), Constant(item.span, types.PAR_STRING, "\n")]
        return Builtin(item.span, types.PAR_STRING, "mzn_join_strings", pieces)
    if checked.type.kind == types.STRING:
        return checked
    return Builtin(
        item.span, types.PAR_STRING, "concat", [coerce(checked, types.array_of(types.PAR_STRING), "an output item")]
    )


def _contains_anonymous(value: ast.Expression) -> bool:
    return isinstance(value, ast.ArrayLiteral) and any(isinstance(item, ast.Anonymous) for item in value.items)


def _shown(model: CheckedModel) -> list[Global]:
    entries = [entry for entry in model.checker.globals.declared.values() if not entry.item.span.source.library]
    added = any(ast.has_annotation(entry.item.annotations, "add_to_output") for entry in entries)
    shown = []
    for entry in entries:
        annotations, value = entry.item.annotations, entry.item.value
        if ast.has_annotation(annotations, "add_to_output") or ast.has_annotation(annotations, "output"):
            shown.append(entry)
        elif not added and not entry.output_only and not ast.has_annotation(annotations, "no_output"):
            if model.checker.globals.variable(entry).type.has_var and (value is None or _contains_anonymous(value)):
                shown.append(entry)
    return shown


def _check_what_output_needs(model: CheckedModel) -> None:
    checker = model.output_checker
    model.shown = _shown(model)
    for entry in model.shown:
        checker.reach(entry.item)
    for name in checker.program.checked_names:
        checker.reach(checker.globals.declared[name].item)
    _check_reached_bodies(checker)


def check_output_call(model: CheckedModel, name: str, parameters: list[types.Type], span: Span) -> Typed:
    """Have the output model hold a function for these types, fixed, and all that it needs."""
    checker = model.output_checker
    call = apply(checker, name, [Typed(span, type.as_par()) for type in parameters], [], Scope(None, False, None), span)
    _check_reached_bodies(checker)
    return call


def _check_reached_bodies(checker: Checker) -> None:
    while checker.unchecked:
        instance = checker.unchecked.pop()
        if not instance.definition.span.source.library:
            checker.functions.check_body(instance)
