"""Refuse the floats that would be written, for a solver that has none. The model is not changed.

    before: var 0.0..1.0: f
    after:  error: Chuffed has no float variables, and `f` is one

A float that flattening has computed exactly from integers is not written, and so is no error.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import FloatVar, Vector, current
from mznflat.passes.kinds import kinds_of
from mznflat.targets.capabilities import NO_FLOATS

ADVICE: Final = "only comparisons and roundings of linear terms, or over few values, can do without them"


def check_floats(model: FlatModel) -> None:
    solver = model.capabilities.solver
    # An array that many calls share is looked at once.
    seen: set[Vector] = set()
    user: FlatCall | None = None
    for call in kinds_of(model).calls:
        if call.scheduled and any(_has_float(argument, seen) for argument in call.arguments):
            user = call
            break
    for variable in model.selection.variables if model.has_float_variables else []:
        if isinstance(variable, FloatVar):
            message = f"{solver} has no float variables, and {variable.subject()} is one"
            # The `_` of an array has neither a declaration nor a definition.
            origin = variable.origin() or (None if user is None else user.origin)
            raise Fault(message, origin, [] if variable.family.declaration else [ADVICE]).of_kind(NO_FLOATS)
    if user is not None:
        raise Fault(f"{solver} has no floats, and this constraint needs them", user.origin).of_kind(NO_FLOATS)


def _has_float(argument: Any, seen: set[Vector]) -> bool:
    if not isinstance(argument, Vector):
        return isinstance(current(argument), (float, FloatVar))
    if argument in seen:
        return False
    seen.add(argument)
    return any(isinstance(current(item), (float, FloatVar)) for item in argument.items)
