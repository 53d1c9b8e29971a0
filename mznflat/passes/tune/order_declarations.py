"""Declare integers so that Chuffed decides the model's own before those that follow from them.

    var a;  var b;  var d = a - b     becomes     var d = a - b;  var b;  var a

Chuffed tries what is neither searched on nor shown from the last declared to the first. Trying the values of a
difference or a position one by one can take for ever, where its operands would settle it at once.
"""

from __future__ import annotations

from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import IntVar, Var


def order_declarations(model: FlatModel) -> None:
    others: list[Var] = []
    decisions: list[Var] = []
    for variable in model.selection.variables:
        definition = variable.definition
        is_free = definition is None or (definition.dead and not variable.family.introduced)
        (decisions if is_free and isinstance(variable, IntVar) and not variable.shown else others).append(variable)
    model.selection.declare_in_order(others + decisions[::-1])
