"""Refuse the floats that would be written, for a solver that has none. The model is not changed.

    before: var 0.0..1.0: f
    after:  error: Chuffed has no float variables, and `f` is one

A float that flattening has computed exactly from integers is not written, and so is no error.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import FloatVar, Vector, current
from mznflat.passes.kinds import kinds_of
from mznflat.targets.capabilities import NO_FLOATS

ADVICE: Final = "only comparisons and roundings of linear terms, or over few values, can do without them"


def check_floats(model: FlatModel) -> None:
    solver = model.capabilities.solver
    for variable in model.selection.variables if model.has_float_variables else []:
        if isinstance(variable, FloatVar):
            message = f"{solver} has no float variables, and {variable.subject()} is one"
            raise Fault(message, variable.origin(), [] if variable.family.declaration else [ADVICE]).of_kind(NO_FLOATS)
    # An array that many calls share is looked at once.
    seen: set[Vector] = set()
    for call in kinds_of(model).calls:
        if call.scheduled and any(_has_float(argument, seen) for argument in call.arguments):
            raise Fault(f"{solver} has no floats, and this constraint needs them", call.origin).of_kind(NO_FLOATS)


def _has_float(argument: Any, seen: set[Vector]) -> bool:
    if not isinstance(argument, Vector):
        return isinstance(current(argument), float)
    if argument in seen:
        return False
    seen.add(argument)
    return any(isinstance(current(item), float) for item in argument.items)
