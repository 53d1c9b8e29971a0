"""Leave set or float outputs to the output model if all are fixed, so that a solver needs no such type.

    before: var float: f :: output_var = 0.5; var 1..3: x :: output_var
    after:  var 1..3: x :: output_var

The objective always stays.
"""

from __future__ import annotations

from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import FloatVar, SetVar


def omit_fixed_outputs(model: FlatModel) -> None:
    selection = model.selection
    fixed_types = {output.type for output in selection.outputs} & {"float", "set of int"}
    if not fixed_types:
        return
    for variable in selection.variables:
        if isinstance(variable, FloatVar):
            fixed_types.discard("float")
        elif isinstance(variable, SetVar):
            fixed_types.discard("set of int")
    objective = selection.goal.objective
    selection.omit([each for each in selection.outputs if each.type in fixed_types and each.name != objective])
