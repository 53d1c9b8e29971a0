"""Find the few variables that decide a value or a constraint, by looking through definitions."""

from __future__ import annotations

from mznflat.base.lean import Any, Final, mypyc_attr

from mznflat.flat.arithmetic import BoolToInt, Membership
from mznflat.flat.calls import FlatFunction
from mznflat.flat.clauses import Clause, Equivalence
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import open_owner
from mznflat.flat.core.variables import Constraint, IntVar, Lit, Var, current, sort_by_age
from mznflat.flat.linear import DOMAIN_PROPAGATION, Linear, LinearDefinition
from mznflat.flat.operations import (
    ARRAY_BOOL_ELEMENT,
    ARRAY_INT_ELEMENT,
    INT_ABS,
    INT_DIV,
    INT_MAX,
    INT_MIN,
    INT_MOD,
    INT_TIMES,
)

ARITHMETIC: Final = frozenset([INT_TIMES, INT_ABS, INT_MAX, INT_MIN, INT_DIV, INT_MOD])
LOOK_UPS: Final = frozenset([ARRAY_INT_ELEMENT, ARRAY_BOOL_ELEMENT])
JAGGED: Final = LOOK_UPS | {INT_ABS, INT_MOD}
DEEPEST: Final = 24


@mypyc_attr(free_list_len=1)
class Scope:
    """The leaves that decide a value, with `size` assignments, and the number of definitions (`steps`) in between.

    One is made for each definition, and has at most three leaves, so they are fields and not a list.
    """

    def __init__(self) -> None:
        self.first: Var | None = None
        self.second: Var | None = None
        self.third: Var | None = None
        self.count = 0
        self.size = 1
        self.steps = 0
        # Whether bounds say little of the value, since one of those definitions jumps about.
        self.is_jagged = False

    def leaves(self) -> list[Var]:
        """List the leaves, the oldest first."""
        leaves = [leaf for leaf in (self.first, self.second, self.third) if leaf is not None]
        sort_by_age(leaves, None)
        return leaves

    def has(self, leaf: Var) -> bool:
        return leaf is self.first or leaf is self.second or leaf is self.third

    def add(self, leaf: Var | None) -> None:
        """Add a leaf. A fourth pushes one out, and only `count` then tells that the scope is too large."""
        if leaf is not None and not self.has(leaf):
            self.third, self.second, self.first = self.second, self.first, leaf
            self.count += 1
            self.size *= count_values(leaf)

    def include(self, other: Scope) -> None:
        self.add(other.first)
        self.add(other.second)
        self.add(other.third)
        self.steps += other.steps
        self.is_jagged = self.is_jagged or other.is_jagged


# Stands for the scope of a variable that is a leaf itself.
_LEAF: Final = Scope()


def is_free_to_restate(constraint: Constraint) -> bool:
    """Whether a constraint is alive, and has no annotation of the modeller's."""
    return not constraint.dead and (constraint.annotations is None or constraint.annotations is DOMAIN_PROPAGATION)


def replace_unannotated(model: FlatModel, old: Constraint) -> Lit:
    """Do as `model.replace` does, but hand on no DOMAIN_PROPAGATION, which is only meant for a position's sum."""
    old.reannotate(None)
    return model.replace(old)


def is_written(constraint: Constraint) -> bool:
    """Whether the solver will be given a constraint, by the uses that `merge_nested` has counted."""
    defined = constraint.defines
    return not constraint.dead and (constraint.required or (defined is not None and defined.uses > 0))


def inputs_of(constraint: Constraint) -> list[Any] | None:
    """Return what a constraint's result is computed from, or None if a `Grid` cannot compute it."""
    if not is_free_to_restate(constraint):
        return None
    if isinstance(constraint, Linear):
        return constraint.variables
    if isinstance(constraint, (Clause, Equivalence, Membership)):
        return constraint.operands()
    if isinstance(constraint, BoolToInt):
        return [constraint.lit]
    if isinstance(constraint, FlatFunction) and constraint.operation in ARITHMETIC:
        return constraint.arguments[:-1]
    if isinstance(constraint, FlatFunction) and constraint.operation in LOOK_UPS:
        return constraint.arguments[:1]
    return None


def result_of(constraint: Constraint) -> Any:
    """Return the integer or literal that a constraint computes from its inputs, as it stands now."""
    if isinstance(constraint, (LinearDefinition, BoolToInt)):
        return current(constraint.result)
    return current(constraint.arguments[-1] if isinstance(constraint, FlatFunction) else constraint.control_literal())


def is_jagged(constraint: Constraint | None) -> bool:
    return isinstance(constraint, FlatFunction) and constraint.operation in JAGGED


def objective_of(model: FlatModel) -> tuple[IntVar | None, int]:
    """Return the objective if it is an integer variable, and its sense: 1 if it is minimised, or else -1."""
    goal = model.goal
    values = [current(output.value) for output in model.outputs if output.name == goal.objective]
    return values[0] if values and isinstance(values[0], IntVar) else None, 1 if goal.kind == "minimize" else -1


def count_values(leaf: Var) -> int:
    return leaf.count_values() if isinstance(leaf, IntVar) else 2


class Scopes:
    """Finds and keeps scopes. A variable is a leaf if its definition would give too many leaves or assignments."""

    def __init__(self, model: FlatModel, most_leaves: int, most_assignments: int) -> None:
        self.most_leaves: Final = most_leaves
        self.most_assignments: Final = most_assignments
        # Of each defined variable that was asked for, at half its serial number.
        self.known: Final[list[Scope | None]] = [None] * (model.serial // 2 + 1)

    def first_leaf(self, variable: Var) -> Var:
        first = self._of_variable(variable, 0).first
        return variable if first is None else first

    def _of_variable(self, variable: Var, depth: int) -> Scope:
        definition, at = variable.definition, variable.serial >> 1
        if definition is None:
            return _LEAF
        known = self.known[at]
        if known is not None:
            return known
        # It is a leaf meanwhile, so that a circle of definitions ends.
        self.known[at] = _LEAF
        # Beyond the end of a domain without bounds lies an overflow, and not the lack of a solution.
        if depth > DEEPEST or (isinstance(variable, IntVar) and not variable.bounded):
            return _LEAF
        inputs = inputs_of(definition)
        scope = None if inputs is None else self.of_values(inputs, depth + 1)
        if scope is None or scope.count == 0 or scope.has(variable):
            return _LEAF
        scope.steps, scope.is_jagged = min(scope.steps + 1, 1000), scope.is_jagged or is_jagged(definition)
        self.known[at] = scope
        return scope

    def of_values(self, values: list[Any], depth: int = 0) -> Scope | None:
        """Make a new scope for these integers and literals, unless it would be too large."""
        joined = Scope()
        for value in values:
            variable = open_owner(value)
            if variable is not None:
                scope = self._of_variable(variable, depth)
                if scope is _LEAF:
                    joined.add(variable)
                else:
                    joined.include(scope)
                if joined.count > self.most_leaves or joined.size > self.most_assignments:
                    return None
        return joined
