"""Refuse the floats that would be written, for a solver that has none. The model is not changed.

    before: var 0.0..1.0: f
    after:  error: Chuffed has no float variables, and `f` is one

A float that flattening has computed exactly from integers is not written, and so is no error.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import FloatVar, current
from mznflat.flat.ranges import operands_of
from mznflat.targets.capabilities import NO_FLOATS

ADVICE: Final = "only comparisons and roundings of linear terms, or over few values, can do without them"


def check_floats(model: FlatModel) -> None:
    solver = model.capabilities.solver
    for variable in model.selection.variables:
        if isinstance(variable, FloatVar):
            message = f"{solver} has no float variables, and {variable.subject()} is one"
            raise Fault(message, variable.origin(), [] if variable.family.declaration else [ADVICE]).of_kind(NO_FLOATS)
    for call in model.selection.constraints:
        if isinstance(call, FlatCall) and any(isinstance(current(operand), float) for operand in operands_of(call)):
            raise Fault(f"{solver} has no floats, and this constraint needs them", call.origin).of_kind(NO_FLOATS)
