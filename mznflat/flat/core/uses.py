"""The walk over the variables that a value, a constraint or a solution uses."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint, FloatVar, IntVar, Lit, Opt, SetVar, Var, Vector, current, end_visits
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array

# A longer array is walked once, however many constraints share it.
LONGEST_REWALKED: Final = 8


class UseWalk:
    """A pass says in `meet` what a use means to it. These are the uses that need a variable's exact value."""

    def __init__(self) -> None:
        self.walked: set[object] = set()

    def meet(self, variable: Var) -> None:
        raise NotImplementedError

    def walk(self, value: Any) -> None:
        if isinstance(value, Var):
            self.meet(value)
        elif isinstance(value, Vector):
            if value.has_variables() or not value.plain():
                self._walk_once(value, value.items)
        elif isinstance(value, Array):
            self._walk_once(value, value.items)
        elif isinstance(value, Annotation):
            self.walk_all(value.arguments)
        elif isinstance(value, Opt):
            self.walk(value.value)
        elif isinstance(value, tuple):
            self.walk_all(list(value))

    def walk_all(self, values: list[Any]) -> None:
        for value in values:
            self.walk(value)

    def _walk_once(self, array: object, items: list[Any]) -> None:
        if len(items) > LONGEST_REWALKED:
            if array in self.walked:
                return
            self.walked.add(array)
        self.walk_all(items)

    def walk_operands(self, constraint: Constraint) -> None:
        self.walk_all(constraint.all_arguments())

    def walk_annotations(self, constraint: Constraint) -> None:
        annotations = constraint.annotations
        if annotations is not None:
            self.walk_all(annotations)

    def walk_outside_constraints(self, model: FlatModel) -> None:
        """What the solver searches on and prints, and what the annotations of variables hold."""
        self.walk_all(model.goal.annotations())
        for output in model.outputs:
            self.walk(output.value)
        for attached in model.variable_annotations.values():
            self.walk_all(attached)


class _Needed(UseWalk):
    def __init__(self, model: FlatModel) -> None:
        super().__init__()
        self.found: list[Constraint] = []
        # At their serial numbers.
        self.variables: list[Var | None] = [None] * (model.serial + 2)

    def need(self, constraint: Constraint | None) -> None:
        if constraint is not None and constraint.is_first_visit():
            self.found.append(constraint)

    def meet(self, variable: Var) -> None:
        now = current(variable)
        if isinstance(now, Var):
            self.variables[now.serial] = now
            self.need((now.base() if isinstance(now, Lit) else now).definition)

    def _follow(self, wanted: list[Constraint] | None) -> None:
        """Through the operands of what is found: all the way, or until all of `wanted` is among it."""
        settled = followed = 0
        while followed < len(self.found):
            if wanted is not None:
                while settled < len(wanted) and wanted[settled].marked:
                    settled += 1
                if settled == len(wanted):
                    return
            constraint = self.found[followed]
            followed += 1
            self.walk_operands(constraint)
            self.meet(constraint.control_literal())
            self.walk_annotations(constraint)

    def walk_model(self, model: FlatModel, wanted: list[Constraint] | None) -> list[Constraint]:
        self.walk_outside_constraints(model)
        for constraint in model.constraints():
            if constraint.required:
                self.need(constraint)
        self._follow(wanted)
        needed = [constraint for constraint in (model.constraints() if wanted is None else wanted) if constraint.marked]
        end_visits(self.found)
        return needed


def needed_constraints(model: FlatModel) -> list[Constraint]:
    return _Needed(model).walk_model(model, None)


def needed_among(model: FlatModel, constraints: list[Constraint]) -> list[Constraint]:
    """Quicker where these few are all needed."""
    return _Needed(model).walk_model(model, constraints)


def needed_parts(model: FlatModel) -> tuple[list[Constraint], list[Var]]:
    """What would be written if the model were finished now, in the order in which it was made."""
    needed = _Needed(model)
    return needed.walk_model(model, None), [variable for variable in needed.variables if variable is not None]


class Watchers:
    """The constraints to revise when a variable changes. Most models need none, so they are found on first demand."""

    def __init__(self, model: FlatModel) -> None:
        self.model = model
        self.watched = 0
        model.changed.clear()

    def woken(self) -> list[Constraint]:
        """Take the live constraints on the variables that have changed since this was made or last asked."""
        model = self.model
        woken: list[Constraint] = []
        if model.changed:
            for constraint in model.added_since(self.watched):
                _watch(constraint)
            self.watched = model.count()
            # Aliases share their watchers, and a variable may have changed many times.
            for watchers in {id(each.watchers): each.watchers for each in model.changed}.values():
                woken += [each for each in watchers or [] if each.is_first_visit()]
            model.changed.clear()
            end_visits(woken)
        model.simplified = model.count()
        return woken


def _watch(constraint: Constraint) -> None:
    if constraint.dead:
        return
    for operand in constraint.operands():
        if isinstance(operand, IntVar):
            _add_watcher(operand, constraint)
            if operand.alias is not None:
                _add_watcher(operand.find(), constraint)
        elif isinstance(operand, Lit):
            _watch_lit(operand, constraint)
        elif isinstance(operand, FloatVar):
            _add_watcher(operand, constraint)
        elif isinstance(operand, SetVar):
            _add_watcher(operand, constraint)
            if operand.alias is not None:
                _add_watcher(operand.find(), constraint)
    _watch_lit(constraint.control_literal(), constraint)


def _watch_lit(lit: Lit, constraint: Constraint) -> None:
    if not lit.is_constant:
        _add_watcher(lit.base(), constraint)
    if lit.alias is not None:
        _watch_lit(lit.find(), constraint)


def _add_watcher(variable: Var, constraint: Constraint) -> None:
    watchers = variable.watchers
    if watchers is None:
        variable.watchers = [constraint]
    else:
        watchers.append(constraint)
