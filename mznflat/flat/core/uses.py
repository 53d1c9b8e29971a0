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
        # Compiled code tests for these classes much sooner than for their base.
        if isinstance(value, (IntVar, Lit, FloatVar, SetVar)):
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
    """Marks the constraints that would be written. It follows each one's definitions at once, as they lie nearby."""

    def __init__(self) -> None:
        super().__init__()
        self.pending: Final[list[Constraint]] = []

    def need(self, constraint: Constraint | None) -> None:
        if constraint is not None and constraint.is_first_visit():
            self.pending.append(constraint)

    def meet(self, variable: Var) -> None:
        owner = open_owner(variable)
        if owner is not None:
            self.need(owner.definition)

    def _follow(self) -> None:
        while self.pending:
            constraint = self.pending.pop()
            self.walk_operands(constraint)
            self.meet(constraint.control_literal())
            self.walk_annotations(constraint)

    def walk_model(self, model: FlatModel, wanted: list[Constraint] | None) -> list[Constraint]:
        """List what is needed, or as much of it as shows that all of `wanted` is."""
        self.walk_outside_constraints(model)
        self._follow()
        settled = 0
        for constraint in model.constraints():
            if constraint.required:
                while wanted is not None and settled < len(wanted) and wanted[settled].marked:
                    settled += 1
                if wanted is not None and settled == len(wanted):
                    break
                self.need(constraint)
                self._follow()
        needed: list[Constraint] = []
        for constraint in model.constraints():
            if constraint.marked:
                constraint.marked = False
                needed.append(constraint)
        return needed


class _NeededParts(_Needed):
    def __init__(self, model: FlatModel) -> None:
        super().__init__()
        # At their serial numbers.
        self.variables: Final[list[Var | None]] = [None] * (model.serial + 2)

    def meet(self, variable: Var) -> None:
        now = current(variable)
        if isinstance(now, Var):
            self.variables[now.serial] = now
            super().meet(now)


def open_owner(value: Any) -> Var | None:
    """Return the variable that holds a value's definition now, or None if the value is fixed."""
    if isinstance(value, IntVar):
        variable = value.find()
        return None if variable.low == variable.high else variable
    if isinstance(value, Lit):
        lit = value.find()
        return None if lit.is_constant else lit.base()
    now = current(value)
    return now if isinstance(now, Var) else None


def needed_constraints(model: FlatModel) -> list[Constraint]:
    return _Needed().walk_model(model, None)


def needed_among(model: FlatModel, constraints: list[Constraint]) -> list[Constraint]:
    """Keep those that would be written. That is quick if they all have to hold, or are soon found to be used."""
    live = [each for each in constraints if not each.dead]
    definitions = [each for each in live if not each.required]
    unused = set(definitions).difference(_Needed().walk_model(model, definitions) if definitions else [])
    return [each for each in live if each not in unused]


def needed_parts(model: FlatModel) -> tuple[list[Constraint], list[Var]]:
    """What would be written if the model were finished now, in the order in which it was made."""
    needed = _NeededParts(model)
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
                model.watch_lists.add(constraint)
            self.watched = model.count()
            # Aliases share their watchers, and a variable may have changed many times.
            for watchers in {id(each): each for each in map(model.watch_lists.of, model.changed)}.values():
                woken += [each for each in watchers if each.is_first_visit()]
            model.changed.clear()
            end_visits(woken)
        model.simplified = model.count()
        return woken
