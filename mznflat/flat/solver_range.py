"""Work out which proofs stand when a solver keeps each `var int` within a range of its own.

A proof stands if propagation bounds such a variable within the range, or if `small_solutions` shows that a solution
beyond it would imply one within it. For an optimum only better solutions count, so the objective bounds the rest:

    var int: start; var int: end;
    constraint start >= 0 /\\ start + 5 <= end;
    solve minimize end;        % An `end` below the one found has `start` within the range too.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final

from mznflat.flat.calls import FlatCall, Redundant
from mznflat.flat.core.provisos import ANY, NONE, RANGE, Proviso
from mznflat.flat.core.selection import Selection, is_introduced
from mznflat.flat.core.variables import Constraint, FloatVar, IntVar, Var, Vector
from mznflat.flat.implied_bounds import OPEN, Range, bounds_of_factors, implied_bounds
from mznflat.flat.small_solutions import Group, groups_of
from mznflat.flat.spelling import statements

# Each trial of a factor's bound propagates through all the constraints, so a model with more has no trials.
LARGEST_TRIED: Final = 200


class OpenPart:
    """The integers of a finished model that have no bounds, with the constraints that bear on them."""

    def __init__(self, selection: Selection) -> None:
        self.integers = selection.open_integers()
        self.objective, self.minimizes = selection.objective_value(), selection.goal.kind == "minimize"
        vectors: dict[Vector, bool] = {}
        bearing = [each for each in selection.constraints if _bears_on_open(each, vectors)] if self.integers else []
        self.statements = list(statements(selection, bearing)) if self.integers else []
        self.calls = [
            (each.operation, [Vector(value) if isinstance(value, list) else value for value in each.arguments])
            for each in self.statements
            if not each.suffix
        ]

    def bounds(self, assumed: dict[Any, Range] | None = None) -> dict[IntVar, Range]:
        """Find bounds that every solution keeps to, or every one that keeps to the `assumed` bounds."""
        found = implied_bounds(self.calls, assumed)
        return {variable: found.get(variable, OPEN) for variable in self.integers}


def _bears_on_open(constraint: Constraint, vectors: dict[Vector, bool]) -> bool:
    """Whether it holds an integer without bounds, or a float, through which an objective may bound such an integer."""
    if isinstance(constraint, Redundant):
        return False
    for operand in constraint.arguments if isinstance(constraint, FlatCall) else constraint.operands():
        if isinstance(operand, Vector) and operand not in vectors:
            vectors[operand] = any(_is_open_or_float(item) for item in operand.items)
        if vectors[operand] if isinstance(operand, Vector) else _is_open_or_float(operand):
            return True
    return False


def _is_open_or_float(value: Any) -> bool:
    return isinstance(value, FloatVar) or (isinstance(value, IntVar) and not value.find().bounded)


def range_provisos(
    part: OpenPart,
    ranges: list[int],
    who_keeps: str,
    describe: Callable[[IntVar], str],
    given: dict[IntVar, Range] | None = None,
) -> list[Proviso]:
    """Make one proviso for each range that the solver may have, in rising order; none if the least cannot matter.

    `describe` names a variable for the reason. `given` has bounds that the solver is told beside the domains.
    """
    implied, provisos = part.bounds(), list[Proviso]()
    if len(part.statements) <= LARGEST_TRIED:
        tried = bounds_of_factors(part.calls, implied)
        implied = part.bounds(tried) if tried else implied
    for solver_range in ranges:
        analysis = _Analysis(part, solver_range, given or {})
        groups = analysis.groups(implied)
        if not groups:
            return [*provisos, Proviso(RANGE, "", solver_range, ANY, ANY)] if provisos else []
        members = set(max(groups, key=lambda group: group.reach()).variables)
        culprit = min([each for each in analysis.cut if each in members], key=is_introduced)
        reason = f"{describe(culprit)} has no bounds, and {who_keeps} it within ±{solver_range:,}"
        # A wide bound that propagation found can make the constants larger than those of the model itself.
        candidates = [groups, analysis.groups({})]
        solutions = max([analysis.most_solutions(each) for each in candidates])
        objective = analysis.largest_cutoff(max([analysis.largest_objective(each) for each in candidates]))
        provisos.append(Proviso(RANGE, reason, solver_range, solutions, objective))
    return provisos


class _Analysis:
    def __init__(self, part: OpenPart, solver_range: int, given: dict[IntVar, Range]) -> None:
        self.part = part
        self.solver_range = solver_range
        # The variables that the solver keeps within its range.
        self.cut = [each for each in part.integers if each not in given]
        self.given = given
        self.objective = part.objective

    def groups(self, implied: dict[IntVar, Range]) -> list[Group]:
        """Group the variables that these bounds leave open, or beyond the solver's range."""
        known, limit = dict(self.given), self.solver_range
        for variable in self.cut:
            if variable in implied and -limit <= implied[variable][0] and implied[variable][1] <= limit:
                known[variable] = implied[variable]
        open = [variable for variable in self.cut if variable not in known]
        return groups_of(self.part.statements, open, known) if open else []

    def most_solutions(self, groups: list[Group]) -> int:
        """Bound the length of a list that is complete: the steps to a solution beyond the range pass more than that."""
        return max(NONE, min([(self.solver_range - group.reach()) // group.step() for group in groups], default=ANY))

    def largest_objective(self, groups: list[Group]) -> int:
        """Bound the objectives whose proof stands. Being better is one more row, with that objective as constant."""
        if self.most_solutions(groups) == NONE:
            return NONE
        for group in groups:
            if self.objective in group.variables:
                return self.solver_range // group.spread() - 2
        return ANY

    def largest_cutoff(self, known: int) -> int:
        """Find an objective above `known`, to within a factor of 2, that still bounds the other variables."""
        most = self.solver_range // 2
        if known >= most or not isinstance(self.objective, Var):
            return known
        if self._holds_up_to(most):
            return most
        low, high = max(known, 0).bit_length(), most.bit_length()
        while low < high:
            middle = (low + high) // 2
            if self._holds_up_to(2**middle):
                known, low = 2**middle, middle + 1
            else:
                high = middle
        return known

    def _holds_up_to(self, objective: int) -> bool:
        better: Range = (-math.inf, objective) if self.part.minimizes else (-objective, math.inf)
        return self.largest_objective(self.groups(self.part.bounds({self.objective: better}))) >= objective
