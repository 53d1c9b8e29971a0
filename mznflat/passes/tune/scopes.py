"""Find the few variables that decide a value or a constraint, by looking through definitions."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import BoolToInt, Membership
from mznflat.flat.calls import FlatFunction
from mznflat.flat.clauses import Clause, Equivalence
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint, IntVar, Lit, Var, current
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
from mznflat.values.numbers import INFINITY

ARITHMETIC: Final = frozenset([INT_TIMES, INT_ABS, INT_MAX, INT_MIN, INT_DIV, INT_MOD])
LOOK_UPS: Final = frozenset([ARRAY_INT_ELEMENT, ARRAY_BOOL_ELEMENT])
JAGGED: Final = LOOK_UPS | {INT_ABS, INT_MOD}
DEEPEST: Final = 24


class Scope:
    """The `leaves` that decide a value, with `size` assignments, and the number of definitions (`steps`) in between."""

    def __init__(self, leaves: list[Var], size: int, steps: int) -> None:
        self.leaves = leaves
        self.size = size
        self.steps = steps
        # Whether bounds say little of the value, since one of those definitions jumps about.
        self.is_jagged = False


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


def _count_values(leaf: Var) -> int:
    return leaf.count_values() if isinstance(leaf, IntVar) else 2


class Scopes:
    """Finds and keeps scopes. A variable is a leaf if its definition would give too many leaves or assignments."""

    def __init__(self, most_leaves: int, most_assignments: int) -> None:
        self.most_leaves = most_leaves
        self.most_assignments = most_assignments
        self.known: dict[Var, Scope] = {}

    def of_variable(self, variable: Var, depth: int = 0) -> Scope:
        scope = self.known.get(variable)
        if scope is None:
            # It is a leaf meanwhile, so that a circle of definitions ends.
            scope = self.known[variable] = Scope([variable], _count_values(variable), 0)
            definition = variable.definition
            # Beyond the end of a domain without bounds lies an overflow, and not the lack of a solution.
            inputs = None if definition is None or depth > DEEPEST or scope.size == INFINITY else inputs_of(definition)
            inner = None if inputs is None else self.of_values(inputs, depth + 1)
            if inner is not None and inner.leaves and variable not in inner.leaves:
                scope = self.known[variable] = Scope(inner.leaves, inner.size, min(inner.steps + 1, 1000))
                scope.is_jagged = inner.is_jagged or is_jagged(definition)
        return scope

    def of_values(self, values: list[Any], depth: int = 0) -> Scope | None:
        leaves: list[Var] = []
        size, steps, jagged = 1, 0, False
        for value in values:
            now = current(value)
            if not isinstance(now, (IntVar, Lit)):
                continue
            scope = self.of_variable(now.base() if isinstance(now, Lit) else now, depth)
            steps, jagged = steps + scope.steps, jagged or scope.is_jagged
            for leaf in scope.leaves:
                if leaf not in leaves:
                    leaves.append(leaf)
                    size *= _count_values(leaf)
                    if len(leaves) > self.most_leaves or size > self.most_assignments:
                        return None
        joined = Scope(leaves, size, steps)
        joined.is_jagged = jagged
        return joined
