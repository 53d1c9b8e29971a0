"""Give the model's variables, as soon as they are made, the domains that a first pass found for them."""

from __future__ import annotations

from mznflat.base.lean import Any, partial

from mznflat.check.model import CheckedModel
from mznflat.evaluate.leaves import Cell
from mznflat.evaluate.run import Run
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import IntVar, Lit, Opt, domain_of, to_lit
from mznflat.lower.lowering import Lowering
from mznflat.values.arrays import Array


def carry_domains(model: CheckedModel, first: Lowering, second: Lowering) -> None:
    # What the output model computes was fixed to a stand-in, only to keep it from the solver.
    if first.run.output.reverse_maps:
        return
    for variable in model.variables:
        if variable.value is None:
            cell = second.cell(variable)
            cell.afterwards.insert(0, partial(_narrow_cell, second.run.model, first.cell(variable), cell))


def needs_new_predicate(model: CheckedModel, first: Run, second: Run) -> bool:
    """Whether only the second pass gives the solver a predicate that the model declares without a body.

    The first then had its `_reif` form. The model may have only that, and the solver neither.
    """
    return any(name in model.checker.functions.own for name in _called(second.model) - _called(first.model))


def _called(model: FlatModel) -> set[str]:
    called = {call.operation for call in model.constraints() if isinstance(call, FlatCall) and call.scheduled}
    return {operation.name for operation in called if operation.declaration}


def _narrow_cell(flat: FlatModel, found: Cell, fresh: Cell) -> None:
    _narrow(flat, found.content, fresh.content)


def _narrow(flat: FlatModel, found: Any, fresh: Any) -> None:
    if isinstance(fresh, IntVar) and isinstance(found, IntVar):
        flat.constrain(fresh, domain_of(found))
    elif isinstance(fresh, Lit) and isinstance(found, Lit) and found.find().is_constant:
        flat.unify_lits(fresh, to_lit(found))
    elif isinstance(fresh, Opt) and isinstance(found, Opt):
        # What stands for an absent value may differ between the passes.
        _narrow(flat, found.occurs, fresh.occurs)
    elif isinstance(fresh, Array) and isinstance(found, Array) and fresh.same_shape(found):
        for at in range(len(fresh.items)):
            _narrow(flat, found.items[at], fresh.items[at])
    elif isinstance(fresh, tuple) and isinstance(found, tuple):
        for at in range(len(fresh)):
            _narrow(flat, found[at], fresh[at])
