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

ADVICE: Final = "only comparisons and roundings of linear terms, or over few values, can do without them"


def check_floats(model: FlatModel) -> None:
    solver = model.capabilities.solver
    for variable in model.selection.variables:
        if isinstance(variable, FloatVar):
            notes = [] if variable.family.declaration else [ADVICE]
            raise Fault(f"{solver} has no float variables, and {variable.subject()} is one", variable.origin(), notes)
    for constraint in model.selection.constraints:
        if isinstance(constraint, FlatCall):
            if any(isinstance(current(operand), float) for operand in operands_of(constraint)):
                raise Fault(f"{solver} has no floats, and this constraint needs them", constraint.origin)
