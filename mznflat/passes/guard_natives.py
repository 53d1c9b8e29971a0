"""Restate the constraints that the target's record says its solver would get wrong as they stand.

Sizes and fixed arguments are guarded in `stdlib/targets`. These guards need the finished model.
"""

from __future__ import annotations

from mznflat.evaluate.run import Run
from mznflat.flat.calls import FlatCall
from mznflat.passes.separate_repeats import hide_holes, open_circuit, separate_repeats
from mznflat.passes.weaken_propagation import weaken_propagation


def guard_natives(run: Run) -> None:
    capabilities = run.capabilities
    run.annotations = None
    if capabilities.widest_for_domain:
        weaken_propagation(run)
    guarded = capabilities.without_repeats | capabilities.without_holes
    if not guarded:
        return
    calls = [each for each in run.constraints if isinstance(each, FlatCall) and each.name in guarded and not each.dead]
    for call in calls:
        run.origin = call.origin
        if call.name in capabilities.without_repeats:
            separate_repeats(run, call)
        if call.name in capabilities.without_holes:
            hide_holes(run, call)
        if call.name == "chuffed_circuit":
            open_circuit(run, call)
