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
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, Lit, Var, Vector
from mznflat.flat.linear import DOMAIN_PROPAGATION, LinearDefinition
from mznflat.flat.operations import ARRAY_INT_ELEMENT, operation_named
from mznflat.passes.kinds import kinds_of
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


class _Group:
    """The constraints on the same leaves, and how many they are together with the definitions in between."""

    def __init__(self) -> None:
        self.members: Final[list[Constraint]] = []
        self.steps = 0


class _Tabulator:
    def __init__(self, model: FlatModel) -> None:
        self.model = model
        self.grids = Grids(model)
        self.tables: list[_Table] = []

    def plan_functions(self) -> None:
        if not any(self._may_gain(each) for each in kinds_of(self.model).sums_and_calls):
            return
        scopes = Scopes(self.model, 2, MOST_ROWS)
        passed: set[Constraint] = set()
        for constraint in reversed(needed_constraints(self.model)):
            inputs = inputs_of(constraint) if isinstance(constraint, (LinearDefinition, FlatFunction)) else None
            scope = None if inputs is None or constraint in passed else scopes.of_values(inputs)
            if scope is None or scope.count == 0 or not self._gains(constraint, scope):
                continue
            result = result_of(constraint)
            if not isinstance(result, IntVar) or scope.has(result) or not result.bounded:
                continue
            grid = self.grids.get(scope.leaves())
            if grid is not None:
                column, computed = grid.confine(grid.outcome(constraint), result), grid.take_computed()
                if self._fits(column) and all(self._fits(grid.columns[leaf]) for leaf in grid.leaves):
                    self.tables.append(_Table(grid, [constraint], result, column))
                    passed.update(computed)

    def _may_gain(self, constraint: Constraint) -> bool:
        """Whether it is of a kind that the solver would rather have as a table, if its scope suits."""
        if not self.model.capabilities.learns:
            return isinstance(constraint, FlatFunction) and inputs_of(constraint) is not None
        # Chuffed is better off with arithmetic, whose explanations speak of bounds. But its sums pass on no holes,
        # which the position in an array needs.
        if isinstance(constraint, FlatFunction):
            return constraint.operation is ARRAY_INT_ELEMENT
        return constraint.annotations is DOMAIN_PROPAGATION

    def _gains(self, constraint: Constraint, scope: Scope) -> bool:
        if not self._may_gain(constraint) or (isinstance(constraint, FlatFunction) and scope.steps == 0):
            return False
        return self.model.capabilities.learns or (scope.count == 2 and (scope.is_jagged or is_jagged(constraint)))

    def plan_relations(self, relations: list[Constraint], most_leaves: int, most_rows: int) -> None:
        scopes = Scopes(self.model, most_leaves, most_rows)
        groups: dict[tuple[Var, ...], _Group] = {}
        planned = {each for table in self.tables for each in table.replaced}
        for constraint in relations:
            inputs = None if constraint in planned else inputs_of(constraint)
            if inputs is None:
                continue
            result = result_of(constraint)
            scope = scopes.of_values(inputs if isinstance(result, int) else [*inputs, result])
            if scope is not None and scope.count == most_leaves:
                leaves = tuple(scope.leaves())
                group = groups.get(leaves)
                if group is None:
                    group = groups[leaves] = _Group()
                group.steps += scope.steps + 1
                group.members.append(constraint)
        for leaves, group in groups.items():
            grid, members = self.grids.get(list(leaves)) if group.steps >= FEWEST_REPLACED else None, group.members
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


def _is_relation(constraint: Constraint) -> bool:
    return constraint.defines is None and not constraint.dead and not isinstance(constraint, BoolToInt)


def tabulate(model: FlatModel) -> None:
    tabulator = _Tabulator(model)
    tabulator.plan_functions()
    if not model.capabilities.learns:
        relations = [each for each in model.constraints() if _is_relation(each)]
        tabulator.plan_relations(relations, 2, MOST_ROWS)
        tabulator.plan_relations(relations, 3, MOST_ROWS_OF_THREE)
    tabulator.apply()
