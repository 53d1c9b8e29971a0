"""Check the invariants of a flat model. Tests and the generator do so after every pass."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import UseWalk, needed_parts
from mznflat.flat.core.variables import Constraint, FloatVar, IntVar, Lit, Var, current


class BrokenInvariant(Exception):
    pass


def verify(after: str, model: FlatModel) -> None:
    """Raise BrokenInvariant for the first invariant that does not hold `after` this pass."""
    for problem in _problems(model):
        raise BrokenInvariant(f"after {after}: {problem}")


def _problems(model: FlatModel) -> Iterator[str]:
    live = [each for each in model.constraints() if not each.dead]
    listed = set(live)
    if len(listed) < len(live):
        yield "a constraint is in the model twice"
    if model.guards:
        yield "a condition for being defined was never attached to a Boolean"
    for constraint in live:
        yield from _of_constraint(constraint)
    needed, variables = needed_parts(model)
    for variable in variables:
        owner = variable.base() if isinstance(variable, Lit) else variable
        yield from (f"{owner.family.stem}_{owner.number} {problem}" for problem in _of_variable(owner, listed))
    # A circle does no harm if it is written. Sharing makes one where a test has been equated with another Boolean.
    left_out = listed.difference(needed)
    try:
        TopologicalSorter({each.defines: _uses(each) - {each.defines} for each in left_out}).prepare()
    except CycleError:
        yield "definitions that are left out rest on each other, so they may rule out solutions"
    if model.selection.variables:
        yield from _of_selection(model, needed)


def _of_constraint(constraint: Constraint) -> Iterator[str]:
    defined = constraint.defines
    if constraint.marked:
        yield "a walk has left its mark on a constraint"
    if defined is None and not constraint.required:
        yield "a constraint neither has to hold nor defines a variable, so it is lost"
    if defined is not None and not constraint.required and defined.definition is not constraint:
        yield "a definition is unknown to its variable, so it is lost"
    if not constraint.is_well_formed():
        yield f"a {type(constraint).__name__} does not have the arguments that its kind takes"


def _of_variable(variable: Var, live: set[Constraint]) -> Iterator[str]:
    definition = variable.definition
    if definition is not None and not definition.dead and definition not in live:
        yield "has a definition that is not in the model"
    if isinstance(variable, IntVar | FloatVar) and not variable.low <= variable.high:
        yield "has an empty domain"
    if isinstance(variable, IntVar):
        domain, source = variable.domain(), variable.source
        if (domain.low, domain.high, domain.is_finite()) != (variable.low, variable.high, variable.bounded):
            yield "has bounds that are not those of its domain"
        if source is not None and source.find().is_constant:
            yield "is open, though the Boolean that it counts is fixed"
    if isinstance(variable, Lit) and variable.opposite is not None and variable.opposite.alias is not None:
        yield "is open, though its negation has given way to another literal"


def _of_selection(model: FlatModel, needed: list[Constraint]) -> Iterator[str]:
    selection = model.selection
    names = [each.name for each in selection.variables if each is not None]
    if len(set(names)) < len(names):
        yield "two variables have one name"
    if not all(each.scheduled for each in needed):
        yield "a constraint that is needed is not written"
    for constraint in selection.constraints:
        for variable in _uses(constraint) if constraint.scheduled else ():
            if not (selection.declared(variable) if isinstance(variable, Lit) else variable).is_declared:
                yield "a constraint that is written uses a variable that is not declared"


class _Uses(UseWalk):
    def __init__(self) -> None:
        super().__init__()
        self.found: set[Var] = set()

    def meet(self, variable: Var) -> None:
        now = current(variable)
        if isinstance(now, Var):
            self.found.add(now.base() if isinstance(now, Lit) else now)


def _uses(constraint: Constraint) -> set[Var]:
    walk = _Uses()
    walk.walk_operands(constraint)
    walk.meet(constraint.control_literal())
    return walk.found
