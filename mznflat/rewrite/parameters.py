"""Evaluate the parameters, after reporting all that have no value."""

from __future__ import annotations

from mznflat.check.model import CheckedModel
from mznflat.check.typed import Variable
from mznflat.check.types import ARRAY, Type
from mznflat.diagnostics import CompileError, Diagnostic, Fault
from mznflat.rewrite.rewriter import Rewriter
from mznflat.syntax import ast


def needs_value(type: Type) -> bool:
    if type.kind == ARRAY:
        return not type.element().var and (type.element().opt or needs_value(type.element()))
    return not type.var and not type.opt and (not type.is_structure() or any(needs_value(part) for part in type.parts))


def inputs(model: CheckedModel) -> list[Variable]:
    return [variable for variable in model.variables if variable.value is None and needs_value(variable.type)]


def evaluate_parameters(model: CheckedModel, rewriter: Rewriter, only_data: bool = False) -> None:
    """Enums go first, so that messages can name their members."""
    missing = inputs(model)
    if any(variable.type.kind != ARRAY or not _is_empty(variable, rewriter) for variable in missing):
        advice = ['give it one in the model, in a data file, or with -D "name = value;"']
        raise CompileError(
            Diagnostic(f"the parameter `{each.name}` has no value", each.span, notes=advice) for each in missing
        )
    declared = model.checker.globals.declared
    for entry in list(declared.values()):
        if isinstance(entry.item, ast.Enum):
            rewriter.cell(model.checker.globals.variable(entry)).force(rewriter.run, 0)
    for variable in model.variables:
        if not variable.type.has_var and (variable.reindexes or not only_data):
            rewriter.cell(variable).force(rewriter.run, 0)


def _is_empty(variable: Variable, rewriter: Rewriter) -> bool:
    """An array without elements needs no value."""
    try:
        return variable.shape is not None and any(
            index and rewriter.evaluate(index).is_empty() for index in variable.shape.indices
        )
    except Fault:
        return False
