"""Lower top-level declarations and functions, each when it is first reached."""

from __future__ import annotations

from mznflat.base.lean import Any, partial

from mznflat.base.diagnostics import Fault
from mznflat.check.checker import Checker
from mznflat.check.functions import FLATZINC_PREDICATES
from mznflat.check.typed import Instance, LetIn, Typed, Variable
from mznflat.check.types import ARRAY, BOOL, CONTAINERS, NUMBERS, SET, Type
from mznflat.check.walking import contains
from mznflat.evaluate.calls import Native, Restricted, Routine, Total
from mznflat.evaluate.declarations import variables_in
from mznflat.evaluate.leaves import Cell, Slot
from mznflat.evaluate.node import Node
from mznflat.evaluate.run import Run
from mznflat.evaluate.shared_calls import Decomposition
from mznflat.flat.core.model import ROOT
from mznflat.flat.core.names import identifier
from mznflat.flat.operations import operation_named
from mznflat.lower.interfaces import TopLevel
from mznflat.lower.unit import Unit
from mznflat.rewrite.rewriter import Rewriter
from mznflat.rewrite.staying import shares_calls
from mznflat.syntax.ast import has_annotation


class Lowering(TopLevel):
    """Lowers and evaluates a model. With `verbatim`, a standard FlatZinc predicate is written as it is called."""

    def __init__(self, checker: Checker, run: Run, verbatim: bool = False, rewriter: Rewriter | None = None) -> None:
        super().__init__(checker, run)
        self.verbatim = verbatim
        self.rewriter = rewriter or Rewriter(checker.functions)
        self.cells: dict[Variable, Cell] = {}
        self.functions: dict[Instance, Routine] = {}
        # A printer evaluates the same declarations for each solution.
        self.bodies: dict[Variable, tuple[Unit, Node]] = {}

    def evaluate(self, expression: Typed) -> Any:
        unit = Unit(self, "")
        node = unit.tracked(unit.lower(expression), expression.span)
        return node.value(unit.frame(), ROOT)

    def evaluate_at_root(self, expression: Typed) -> Any:
        """Evaluate a part of the solve item. Where it is undefined, there is no solution."""
        return Cell("", expression.span, True, partial(self.evaluate, expression)).force(self.run, 0)

    def forget_calls(self) -> None:
        self.run.epoch += 1
        self.run.model.shared.calls.clear()
        self.run.model.shared.array_tokens.clear()
        for function in self.functions.values():
            if function.memory is not None:
                function.memory.clear()

    def post(self, constraint: Typed) -> None:
        unit = Unit(self, "")
        node = unit.lower(constraint)
        self.run.model.origin = constraint.span
        try:
            node.post(unit.frame())
        except Fault as fault:
            fault.locate(constraint.span)
            raise

    def post_once_made(self, variable: Variable, constraints: list[Typed]) -> None:
        cell = self.cell(variable)
        cell.afterwards += [partial(self.post, constraint) for constraint in constraints]

    def cell(self, variable: Variable) -> Cell:
        cell = self.cells.get(variable)
        if cell is None:
            # Where a variable's value is undefined there is no solution; a fixed value that is undefined is an error.
            value = variable.value
            is_var = variable.type.has_var and (value is None or _may_depend_on_variables(value))
            # No `partial`: a chain of declarations would nest calls from C, which Python 3.12 and 3.13 cut short.
            cell = self.cells[variable] = Cell(variable.name, variable.span, is_var, lambda: self._declare(variable))
            if variable.annotations:
                cell.afterwards.append(partial(self._annotate, variable))
        return cell

    def _declare(self, variable: Variable) -> Any:
        if variable not in self.bodies:
            entry = self.checker.globals.declared.get(variable.name)
            if entry is not None and entry.variable is variable:
                self.checker.globals.complete(entry)
            unit = Unit(self, "")
            declaration = unit.tracked(unit.declaration(variable), variable.span, declares=variable.name)
            self.bodies[variable] = (unit, declaration)
        unit, node = self.bodies[variable]
        value = node.value(unit.frame(), ROOT)
        if variable.value is not None and variable.type.has_var:
            self._name_after(variable.name, value)
        return value

    def _name_after(self, name: str, value: Any) -> None:
        family = self.run.model.family(name, False)
        for variable in variables_in(value, []):
            family.count += 1
            if variable.family.introduced and not variable.is_constant and variable.family is not self.run.model.bools:
                variable.family = family
                variable.number = family.count

    def _annotate(self, variable: Variable) -> None:
        unit = Unit(self, "")
        for node in unit.after_declaration(variable, self.cells[variable]):
            node.value(unit.frame(), ROOT)

    def function(self, instance: Instance) -> Routine:
        function = self.functions.get(instance)
        if function is None:
            function = self.functions[instance] = Routine(instance.definition.name, partial(self._prepare, instance))
        return function

    def _variant(self, instance: Instance, suffix: str) -> Routine | None:
        variant = self.checker.functions.variant(instance, suffix)
        return None if variant is None else self.function(variant)

    def _prepare(self, instance: Instance, function: Routine) -> None:
        definition, body = instance.definition, self.rewriter.body(instance)
        unit = Unit(self, definition.name)
        for parameter in instance.parameters:
            unit.slot(parameter)
        for at, parameter in enumerate(instance.parameters):
            if parameter.shape is not None:
                form = unit.form(parameter.type, parameter.shape)
                function.restricted.append(Restricted(at, form, parameter.name, parameter.span))
        function.is_predicate = instance.result.kind == BOOL and not instance.result.opt
        function.total = has_annotation(definition.annotations, "promise_total") and instance.result.has_var
        if body is None:
            function.body = Native(operation_named(definition.name, _declaration(instance)), len(instance.types), None)
        else:
            node = Total(unit.unguarded(body)) if function.total else unit.lower(body)
            function.body = unit.conforming(node, instance.result, instance.result_shape, definition.name, body)
            if shares_calls(instance):
                parameters: list[Node] = [Slot(at) for at in range(len(instance.parameters))]
                function.body = Decomposition(function.body, parameters, instance)
        shared = instance.result.has_var and (instance.has_free_variables or instance.recursive)
        if (shared or has_annotation(definition.annotations, "cache_result")) and not has_annotation(
            definition.annotations, "no_cse"
        ):
            function.memory = {}
        if function.is_predicate and instance.result.var:
            program = self.checker.program
            names = [definition.name + suffix for suffix in ("_reif", "_imp")]
            known = any(name in program.library.entries or name in self.checker.functions.own for name in names)
            if definition.span.source.name == FLATZINC_PREDICATES:
                if self.verbatim:
                    function.body = Native(operation_named(definition.name), len(instance.types), function.body)
            elif known or (
                definition.span.source.library and any(map(program.overlay.declares, [definition.name, *names]))
            ):
                function.find_variant = partial(self._variant, instance)
        function.height = unit.height + 1
        function.spare_slots = len(unit.slots) - len(instance.parameters)


def _declaration(instance: Instance) -> str:
    name = instance.definition.name
    if identifier(name) != name:
        rule = "a name in FlatZinc is a letter followed by ASCII letters, digits and `_`, and is no keyword"
        raise Fault(f"`{name}` has no body, and no solver can have a predicate of this name", notes=[rule])
    parameters = [f"{_flat_type(type, instance)}: p{at + 1}" for at, type in enumerate(instance.types)]
    return f"predicate {name}({', '.join(parameters)});\n"


def _flat_type(type: Type, instance: Instance) -> str:
    inner = type.element() if type.kind == ARRAY else type
    if inner.opt or (inner.kind not in NUMBERS and inner.kind != SET):
        raise Fault(f"`{instance.definition.name}` has no body, and FlatZinc cannot pass `{type}` to a solver")
    return ("array [int] of " if type.kind == ARRAY else "") + str(inner.without_enums())


def _may_depend_on_variables(value: Typed) -> bool:
    """Whether variables may decide if a value is defined, as those of a `let` with a fixed body do."""
    return value.type.has_var or value.type.kind in CONTAINERS or contains([value], _is_let_over_variables)


def _is_let_over_variables(expression: Typed) -> bool:
    return isinstance(expression, LetIn) and any(item.type.has_var for item in expression.items)
