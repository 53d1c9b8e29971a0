"""The variables that the output model computes from others, in place of the solver."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault
from mznflat.check.model import CheckedModel, check_output_call
from mznflat.evaluate.declarations import variables_in
from mznflat.evaluate.run import ReverseMap, Run
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import IntVar, Lit, Var, Vector, current


def resolve_reverse_maps(model: CheckedModel, run: Run, objective: Any) -> dict[Var, ReverseMap]:
    """Find the reverse map of each variable. A constraint on such a variable is refused: no solver sees it."""
    constrained = set(_owners(objective))
    for constraint in run.model.constraints():
        if not constraint.dead:
            constrained.update(_owners([constraint.operands(), constraint.control_literal(), constraint.defines]))
    maps: dict[Var, ReverseMap] = {}
    for mapping in run.output.reverse_maps:
        check_output_call(model, mapping.function, mapping.types, mapping.span)
        variable = current(mapping.variable)
        owners = _owners(variable)
        inputs = _owners([other.arguments for other in run.output.reverse_maps])
        if not owners or owners[0] in constrained or owners[0] in inputs:
            raise Fault(
                f"`{mapping.function}` has no body for variables, so its result can only be printed, not constrained",
                mapping.span,
            )
        constrained.add(owners[0])
        maps[variable] = mapping
    return maps


def withhold_from_solver(model: FlatModel, maps: dict[Var, ReverseMap]) -> None:
    """Fix the mapped variables to some value. Left free, they would multiply the solutions."""
    for variable in maps:
        if isinstance(variable, Lit):
            model.post(variable)
        elif isinstance(variable, IntVar):
            model.fix(variable, min((0, variable.low, variable.high), key=lambda v: (not variable.contains(v), abs(v))))


def _owners(value: Any) -> list[Var]:
    if isinstance(value, list | Vector):
        return [owner for item in (value if isinstance(value, list) else value.items) for owner in _owners(item)]
    found = [each for each in variables_in(value, []) if not each.is_constant]
    return [each.base() if isinstance(each, Lit) else each for each in found]
