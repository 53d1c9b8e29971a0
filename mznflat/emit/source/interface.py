"""A model's inputs, outputs and types as JSON."""

from __future__ import annotations

import os
from mznflat.base.lean import Any, Sequence, json

from mznflat.check import types
from mznflat.check.model import CheckedModel
from mznflat.check.types import Type, needs_value
from mznflat.syntax import ast

METHODS = {"satisfy": "sat", "minimize": "min", "maximize": "max"}


def _describe(type: Type, in_full: bool = False) -> dict[str, Any]:
    description: dict[str, Any] = {}
    if type.kind == types.ARRAY:
        dimensions = {"dims": [name or "int" for name in type.names]} if in_full else {}
        return {**_describe(type.element(), in_full), "dim": len(type.names), **dimensions}
    if type.kind == types.SET:
        description = {**_describe(type.element(), in_full), "set": True}
    elif type.is_structure():
        is_record, fields = type.kind == types.RECORD, [_describe(part, True) for part in type.parts]
        description["type"] = "record" if is_record else "tuple"
        if in_full:
            description["field_types"] = dict(zip(type.names, fields, strict=True)) if is_record else fields
    else:
        description["type"] = "int" if type.kind == types.BOTTOM else types.SCALAR_NAMES[type.kind]
        if in_full and type.name:
            description["enum_type"] = type.name
    return {**description, "optional": True} if type.opt else description


def describe_interface(model: CheckedModel, included_files: Sequence[str]) -> str:
    globals = model.output_checker.globals
    shown = [globals.variable(globals.declared[entry.name]) for entry in model.shown]
    inputs = [
        each for each in model.variables if each.value is None and (needs_value(each.type) or not each.type.has_var)
    ]
    inputs = [each for each in inputs if needs_value(each.type) or not each.span.source.library]
    interface = {
        "type": "interface",
        "input": {variable.name: _describe(variable.type) for variable in inputs},
        "output": {variable.name: _describe(variable.type) for variable in shown},
        "method": METHODS[model.goal],
        "has_output_item": bool(model.outputs),
        "included_files": [os.path.abspath(path) for path in included_files],
        "globals": sorted(model.checker.called_globals),
    }
    return json.dumps(interface) + "\n"


def describe_types(model: CheckedModel) -> str:
    enums = [item.name for item in model.checker.program.items if isinstance(item, ast.Enum)]
    variables = {each.name: _describe(each.type, each.name not in enums) for each in model.variables}
    return json.dumps({"var_types": {"vars": variables, "enums": enums}}) + "\n"
