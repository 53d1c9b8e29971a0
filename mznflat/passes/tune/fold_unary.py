"""Make whatever depends on one small variable a single look-up or test of that variable.

    3 * (x = 1) + 5 * (x = 2)     becomes     [3, 5, 0][x]

That has the bounds 0..5 and not 0..8. In the same way, `abs(x - 4)` then passes holes on in both directions.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import BoolToInt
from mznflat.flat.calls import FlatFunction
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.uses import needed_constraints
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, Lit, Var, current, to_lit
from mznflat.flat.linear import EQUAL, Linear, LinearDefinition, compare_ints, define_sum, state_linear
from mznflat.flat.operations import INT_DIV, INT_MAX, INT_MIN, INT_MOD, INT_TIMES
from mznflat.flat.sums import Sum
from mznflat.passes.tune.grids import Grid, Grids
from mznflat.passes.tune.scopes import Scopes, inputs_of, is_free_to_restate, replace_unannotated, result_of
from mznflat.passes.tune.tabled import add_tabled, is_among, is_compact
from mznflat.values.numbers import HALF_NARROW

MOST_VALUES: Final = 256


class _Function:
    """A function of one variable, as a column of that variable's grid."""

    def __init__(self, grid: Grid, column: list[int]) -> None:
        self.grid = grid
        self.column = column


class _Folder:
    def __init__(self, model: FlatModel) -> None:
        self.model = model
        self.scopes = Scopes(model, 1, MOST_VALUES)
        self.grids = Grids(model)
        # For each leaf, at half its serial number: the last sum in which it was met.
        self.last_sums: Final[list[Linear | None]] = [None] * len(self.scopes.known)
        self.wholes: list[tuple[Constraint, _Function]] = []
        # Definitions on the way to something that is folded, which may no longer be needed.
        self.passed: set[Constraint] = set()
        self.sums: list[tuple[Linear, Sum, list[_Function]]] = []

    def plan(self, constraint: Constraint) -> None:
        inputs = None if isinstance(constraint, BoolToInt) else inputs_of(constraint)
        if inputs is None or (self.passed and constraint in self.passed):
            return
        scope = None if isinstance(constraint, LinearDefinition) else self.scopes.of_values(inputs)
        if scope is None or scope.first is None:
            if isinstance(constraint, Linear) and self._repeats_a_leaf(constraint):
                self._plan_sum(constraint)
            return
        if (scope.steps == 0 and not _is_division(constraint)) or not is_compact(scope.first):
            return
        grid = self.grids.get(scope.leaves())
        if grid is not None:
            column, computed, result = grid.outcome(constraint), grid.take_computed(), result_of(constraint)
            if _is_narrow(column) and not self._is_served_by_bounds(constraint, column):
                column = grid.confine(column, result) if isinstance(result, IntVar) else column
                self.wholes.append((constraint, _Function(grid, column)))
                self.passed.update(computed)

    def _is_served_by_bounds(self, constraint: Constraint, column: list[int]) -> bool:
        """Whether this is monotonic arithmetic, which a learning solver propagates fully by its literals for bounds."""
        if not self.model.capabilities.learns or not isinstance(constraint, FlatFunction):
            return False
        is_monotonic = sorted(column) in (column, column[::-1])
        return constraint.operation in (INT_TIMES, INT_MAX, INT_MIN) and is_monotonic and len(set(column)) > 2

    def _repeats_a_leaf(self, linear: Linear) -> bool:
        """Whether two terms depend on the same variable. In most sums none do, and this makes no object."""
        repeats = False
        for term in linear.variables:
            variable = term.find()
            if variable.low < variable.high:
                at = self.scopes.first_leaf(variable).serial >> 1
                repeats = repeats or self.last_sums[at] is linear
                self.last_sums[at] = linear
        return repeats

    def _plan_sum(self, linear: Linear) -> None:
        groups: dict[Var, list[int]] = {}
        for at, term in enumerate(linear.variables):
            variable = term.find()
            if variable.low < variable.high:
                groups.setdefault(self.scopes.first_leaf(variable), []).append(at)
        folded: set[int] = set()
        functions: list[_Function] = []
        for leaf, places in groups.items():
            grid = self.grids.get([leaf]) if len(places) > 1 and is_compact(leaf) else None
            if grid is not None:
                column = grid.total([linear.variables[at] for at in places], [linear.coefficients[at] for at in places])
                if _is_narrow(column):
                    functions.append(_Function(grid, column))
                    folded.update(places)
                    self.passed.update(grid.take_computed())
        if functions:
            rest = Sum(MIXED)
            for at in range(len(linear.variables)):
                if at not in folded:
                    rest.add_variable(linear.variables[at], linear.coefficients[at])
            self.sums.append((linear, rest, functions))

    def apply(self) -> None:
        model, grids = self.model, list(self.grids.by_leaves.values())
        for grid in grids:
            grid.release_definitions(model)
        for grid in grids:
            if not all(grid.feasible):
                model.post(self._test(grid, grid.feasible))
        for constraint, function in self.wholes:
            if is_free_to_restate(constraint):
                self._restate(constraint, function)
        for linear, rest, functions in self.sums:
            if is_free_to_restate(linear):
                self._restate_sum(linear, rest, functions)

    def _restate(self, constraint: Constraint, function: _Function) -> None:
        model = self.model
        model.origin, result = constraint.origin, result_of(constraint)
        if isinstance(result, (bool, Lit)):
            test = self._test(function.grid, [value != 0 for value in function.column])
            if test.find() is not to_lit(result):
                replace_unannotated(model, constraint)
                model.unify_lits(to_lit(result), test)
        else:
            self._redefine(constraint, result, self._value(function))

    def _restate_sum(self, linear: Linear, total: Sum, functions: list[_Function]) -> None:
        model = self.model
        model.origin = linear.origin
        for function in functions:
            total.add(self._value(function), 1)
        if isinstance(linear, LinearDefinition):
            total.constant += linear.constant
            linear.unshare()
            value = define_sum(model, total)
            definition = value.definition if isinstance(value, IntVar) else None
            if isinstance(definition, LinearDefinition) and len(definition.variables) <= len(linear.variables):
                definition.reannotate(definition.annotations or linear.annotations)
            self._redefine(linear, current(linear.result), value)
        elif not linear.dead:
            total.constant -= linear.constant
            state_linear(model, total, linear.relation, replace_unannotated(model, linear), linear.defines is not None)

    def _redefine(self, old: Constraint, result: Any, value: Any) -> None:
        result, value = current(result), current(value)
        # The new form may be the old one, found again among what is shared, and then that is all that ties them.
        if value is result or (isinstance(value, int) and isinstance(result, int) and value == result):
            return
        replace_unannotated(self.model, old)
        if isinstance(result, IntVar) and isinstance(value, IntVar):
            self.model.restate(old, result, value)
        else:
            compare_ints(self.model, result, EQUAL, value, TRUE)

    def _test(self, grid: Grid, holds: list[bool]) -> Lit:
        leaf = grid.leaves[0]
        return is_among(self.model, leaf, [value for row, value in enumerate(grid.columns[leaf]) if holds[row]])

    def _value(self, function: _Function) -> Any:
        grid, total = function.grid, Sum(MIXED)
        leaf, rows = grid.leaves[0], [row for row in range(grid.size) if grid.feasible[row]]
        arguments, results = [grid.columns[leaf][row] for row in rows], [function.column[row] for row in rows]
        add_tabled(self.model, total, leaf, arguments, results)
        return define_sum(self.model, total)


def _is_division(constraint: Constraint) -> bool:
    return isinstance(constraint, FlatFunction) and (constraint.operation is INT_DIV or constraint.operation is INT_MOD)


def _is_narrow(column: list[int]) -> bool:
    return -HALF_NARROW // 2 < min(column) and max(column) < HALF_NARROW // 2


def fold_unary(model: FlatModel) -> None:
    folder = _Folder(model)
    # Users come before what they use, which is then left alone.
    for constraint in reversed(needed_constraints(model)):
        folder.plan(constraint)
    folder.apply()
