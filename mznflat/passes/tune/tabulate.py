"""State as one table what several constraints say about two or three small variables.

    z = [| 5, 7 | 6, 9 |][a, b]     becomes     table([a, b, z], [| 1, 1, 5 | 1, 2, 7 | 2, 1, 6 | 2, 2, 9 |])

A table propagates every hole, where a chain of sums and tests passes on little more than bounds.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import BoolToInt, bool_to_int
from mznflat.flat.calls import FlatCall, FlatFunction
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import needed_constraints
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, Lit, Var, Vector, sort_by_age
from mznflat.flat.linear import DOMAIN_PROPAGATION, LinearDefinition
from mznflat.flat.operations import ARRAY_INT_ELEMENT, operation_named
from mznflat.passes.tune.grids import Grid, Grids
from mznflat.passes.tune.scopes import Scope, Scopes, inputs_of, is_jagged, replace_unannotated, result_of
from mznflat.values.numbers import LARGEST_NUMBERED
from mznflat.values.sets import int_set

MOST_ROWS: Final = 2500
MOST_ROWS_OF_THREE: Final = 400
FEWEST_REPLACED: Final = 5
# Chuffed makes a literal for each value from the least of a column to its greatest.
WIDEST_COLUMN: Final = 1000


class _Table:
    def __init__(self, grid: Grid, replaced: list[Constraint], result: IntVar | None, column: list[int]) -> None:
        self.grid = grid
        self.replaced = replaced
        self.result = result
        self.column = column


class _Tabulator:
    def __init__(self, model: FlatModel) -> None:
        self.model = model
        self.grids = Grids(model)
        self.tables: list[_Table] = []

    def plan_functions(self, constraints: list[Constraint]) -> None:
        scopes = Scopes(2, MOST_ROWS)
        passed: set[Constraint] = set()
        for constraint in reversed(constraints):
            inputs = inputs_of(constraint)
            if inputs is None or constraint in passed or not isinstance(constraint, (LinearDefinition, FlatFunction)):
                continue
            scope, result = scopes.of_values(inputs), result_of(constraint)
            if scope is None or not scope.leaves or not isinstance(result, IntVar) or result in scope.leaves:
                continue
            if not result.bounded or not self._gains(constraint, scope):
                continue
            grid = self.grids.get(scope)
            if grid is not None:
                column, computed = grid.confine(grid.outcome(constraint), result), grid.take_computed()
                if self._fits(column) and all(self._fits(grid.columns[leaf]) for leaf in grid.leaves):
                    self.tables.append(_Table(grid, [constraint], result, column))
                    passed.update(computed)

    def _gains(self, constraint: Constraint, scope: Scope) -> bool:
        if not self.model.capabilities.learns:
            is_nested = isinstance(constraint, FlatFunction) and scope.steps > 0
            return is_nested and len(scope.leaves) == 2 and (scope.is_jagged or is_jagged(constraint))
        # Chuffed is better off with arithmetic, whose explanations speak of bounds. But its sums pass on no holes,
        # which the position in an array needs.
        if isinstance(constraint, FlatFunction):
            return constraint.operation is ARRAY_INT_ELEMENT and scope.steps > 0
        return constraint.annotations is DOMAIN_PROPAGATION

    def plan_relations(self, constraints: list[Constraint], most_leaves: int, most_rows: int) -> None:
        scopes = Scopes(most_leaves, most_rows)
        groups: dict[tuple[Var, ...], tuple[Scope, list[Constraint]]] = {}
        planned = {each for table in self.tables for each in table.replaced}
        for constraint in constraints:
            inputs = None if constraint.defines is not None or constraint in planned else inputs_of(constraint)
            if inputs is None or isinstance(constraint, BoolToInt):
                continue
            scope = scopes.of_values([*inputs, result_of(constraint)])
            if scope is not None and len(scope.leaves) == most_leaves:
                sort_by_age(scope.leaves, None)
                total, members = groups.setdefault(tuple(scope.leaves), (Scope(scope.leaves, scope.size, 0), []))
                total.steps += scope.steps + 1
                members.append(constraint)
        for scope, members in groups.values():
            grid = self.grids.get(scope) if scope.steps >= FEWEST_REPLACED else None
            if grid is not None and all(self._fits(grid.columns[leaf]) for leaf in grid.leaves):
                for constraint in members:
                    grid.require(constraint)
                self.tables.append(_Table(grid, members, None, []))

    def _fits(self, column: list[int]) -> bool:
        low, high = min(column), max(column)
        is_compact = high - low <= max(WIDEST_COLUMN, 4 * len(column)) or not self.model.capabilities.learns
        return is_compact and -LARGEST_NUMBERED <= low and high <= LARGEST_NUMBERED

    def apply(self) -> None:
        for table in self.tables:
            table.grid.release_definitions(self.model)
            for constraint in table.replaced:
                replace_unannotated(self.model, constraint)
        narrowed = [self._state(table) for table in self.tables]
        for columns in narrowed:
            for variable, values in columns:
                self.model.constrain(variable, int_set(values))

    def _state(self, table: _Table) -> list[tuple[IntVar, list[int]]]:
        """Add a table's constraint, and return the values that each variable has in it."""
        model, grid, old = self.model, table.grid, table.replaced[0]
        model.resume(old)
        variables: list[Any] = [bool_to_int(model, leaf) if isinstance(leaf, Lit) else leaf for leaf in grid.leaves]
        columns = [grid.columns[leaf] for leaf in grid.leaves]
        if table.result is not None:
            variables.append(table.result)
            columns.append(table.column)
        rows = [row for row in range(grid.size) if grid.feasible[row]]
        cells = model.vector([column[row] for row in rows for column in columns])
        cells.uses += 1
        name = model.capabilities.table
        declaration = f"predicate {name}(array [int] of var int: xs,array [int] of int: rows);\n"
        call = FlatCall(operation_named(name, declaration), [Vector(variables), cells], TRUE)
        model.add(call, None if table.result is None else old.defines)
        model.oblige(call)
        return [(variables[at], list({column[row] for row in rows})) for at, column in enumerate(columns)]


def tabulate(model: FlatModel) -> None:
    tabulator, constraints = _Tabulator(model), needed_constraints(model)
    tabulator.plan_functions(constraints)
    if not model.capabilities.learns:
        tabulator.plan_relations(constraints, 2, MOST_ROWS)
        tabulator.plan_relations(constraints, 3, MOST_ROWS_OF_THREE)
    tabulator.apply()
