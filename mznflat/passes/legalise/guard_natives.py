"""Restate the constraints that the target's record says its solver would get wrong as they stand.

    before: gecode_table_int([x,y,x],rows)
    after:  gecode_table_int([x,y,copy],rows); int_lin_eq([1,-1],[x,copy],0) :: domain

Sizes and fixed arguments are guarded in `stdlib/targets`. These guards need the finished model.
"""

from __future__ import annotations

from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Vector
from mznflat.passes.kinds import kinds_of
from mznflat.passes.legalise.copy_arguments import hide_holes, open_circuit, open_subcircuit, separate_repeats


def guard_natives(model: FlatModel) -> None:
    capabilities = model.capabilities
    guarded = capabilities.without_repeats | capabilities.without_holes
    for call in [each for each in kinds_of(model).calls if each.operation.name in guarded and not each.dead]:
        name, model.origin = call.operation.name, call.origin
        if name in capabilities.without_repeats:
            separate_repeats(model, call)
        # A model may declare a predicate of its own under one of these names.
        shape = [type(argument) for argument in call.arguments]
        if name in capabilities.without_holes and shape == [Vector, Vector]:
            hide_holes(model, call)
        elif name == "chuffed_circuit" and shape == [Vector, int]:
            open_circuit(model, call)
        elif name == "chuffed_subcircuit" and shape == [Vector, int]:
            open_subcircuit(model, call)
