"""Refuse floats for a solver that has none."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import FloatVar, current
from mznflat.flat.ranges import operands_of

ADVICE: Final = "only comparisons and roundings of linear terms, or over few values, can do without them"


def check_floats(model: FlatModel) -> None:
    """Of what was selected."""
    solver = model.capabilities.solver
    if model.capabilities.floats:
        return
    for variable in model.selection.variables:
        if isinstance(variable, FloatVar):
            declaration, definition = variable.family.declaration, variable.definition
            name = "an expression here" if declaration is None else f"`{variable.family.stem}`"
            origin = declaration or (None if definition is None else definition.origin)
            raise Fault(f"{solver} has no float variables, and {name} is one", origin, [] if declaration else [ADVICE])
    for constraint in model.constraints():
        if constraint.scheduled and isinstance(constraint, FlatCall):
            if any(isinstance(current(operand), float) for operand in operands_of(constraint)):
                raise Fault(f"{solver} has no floats, and this constraint needs them", constraint.origin)
