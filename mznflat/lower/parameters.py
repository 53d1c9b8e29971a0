"""Evaluate the parameters, after reporting all that have no value."""

from __future__ import annotations

from mznflat.base.lean import partial

from mznflat.base.diagnostics import CompileError, Fault
from mznflat.check.model import CheckedModel
from mznflat.check.typed import Variable
from mznflat.check.types import ARRAY, SET, needs_value
from mznflat.lower.lowering import Lowering
from mznflat.syntax import ast


def inputs(model: CheckedModel) -> list[Variable]:
    return [variable for variable in model.variables if variable.value is None and needs_value(variable.type)]


def evaluate_parameters(model: CheckedModel, lowering: Lowering) -> None:
    """Evaluate every parameter; the enums first, so that messages can name their members."""
    missing = inputs(model)
    if any(variable.type.kind != ARRAY or not _is_empty(variable, lowering) for variable in missing):
        keys = model.checker.globals.unread_keys
        raise CompileError(_NoValue(variable, keys).diagnostic() for variable in missing)
    for variable in _enums(model):
        lowering.cell(variable).force(lowering.run, 0)
    for variable in model.variables:
        if not variable.type.has_var:
            lowering.cell(variable).force(lowering.run, 0)


def leave_inputs_open(model: CheckedModel, lowering: Lowering) -> None:
    """Evaluate the enums that can be. A missing parameter is then an error only where its value is asked for."""
    for variable in inputs(model):
        lowering.cell(variable).evaluate = partial(_refuse, variable)
    for variable in _enums(model):
        try:
            lowering.cell(variable).force(lowering.run, 0)
        except _NoValue:
            continue


class _NoValue(Fault):
    def __init__(self, variable: Variable, unread_keys: list[str]) -> None:
        advice = ['give it one in the model, in a data file, or with -D "name = value;"']
        if unread_keys:
            alike = [key for key in unread_keys if key.strip().lower() == variable.name.lower()] or unread_keys[:5]
            advice.append(
                "the model does not declare these keys of the JSON data: " + ", ".join(f'"{key}"' for key in alike)
            )
        elif variable.type.can_be_var() and variable.type.kind != SET:
            advice.append("if the solver is to choose its value, declare it with `var`")
        super().__init__(f"the parameter `{variable.name}` has no value", variable.span, advice)
        self.what = "type error"


def _refuse(variable: Variable) -> None:
    raise _NoValue(variable, [])


def _enums(model: CheckedModel) -> list[Variable]:
    globals = model.checker.globals
    return [globals.variable(entry) for entry in list(globals.declared.values()) if isinstance(entry.item, ast.Enum)]


def _is_empty(variable: Variable, lowering: Lowering) -> bool:
    """Whether an array is declared without elements, and so needs no value."""
    try:
        return variable.shape is not None and any(
            index and lowering.evaluate(index).is_empty() for index in variable.shape.indices
        )
    except Fault:
        return False
