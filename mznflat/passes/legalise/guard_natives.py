"""Restate the constraints that the target's record says its solver would get wrong as they stand.

Sizes and fixed arguments are guarded in `stdlib/targets`. These guards need the finished model.
"""

from __future__ import annotations

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Vector
from mznflat.passes.legalise.copy_arguments import hide_holes, open_circuit, open_subcircuit, separate_repeats
from mznflat.passes.legalise.weaken_propagation import weaken_propagation


def guard_natives(model: FlatModel) -> None:
    capabilities = model.capabilities
    model.annotations = None
    if capabilities.widest_for_domain or capabilities.enumerates_for_domain:
        weaken_propagation(model)
    guarded = capabilities.without_repeats | capabilities.without_holes
    if not guarded:
        return
    calls = [
        each for each in model.constraints() if isinstance(each, FlatCall) and each.name in guarded and not each.dead
    ]
    for call in calls:
        model.origin = call.origin
        if call.name in capabilities.without_repeats:
            separate_repeats(model, call)
        # A model may declare a predicate of its own under one of these names.
        shape = [type(argument) for argument in call.arguments]
        if call.name in capabilities.without_holes and shape == [Vector, Vector]:
            hide_holes(model, call)
        elif call.name == "chuffed_circuit" and shape == [Vector, int]:
            open_circuit(model, call)
        elif call.name == "chuffed_subcircuit" and shape == [Vector, int]:
            open_subcircuit(model, call)
