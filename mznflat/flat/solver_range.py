"""Work out which proofs stand when a solver keeps each `var int` within a range of its own.

A proof stands if propagation bounds such a variable within the range, or if `small_solutions` shows that a solution
beyond it would imply one within it. For an optimum only better solutions count, so the objective bounds the rest:

    var int: start; var int: end;
    constraint start >= 0 /\\ start + 5 <= end;
    solve minimize end;        % An `end` below the one found has `start` within the range too.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Callable

from mznflat.flat.implied_bounds import Range, bounds_of_factors, implied_bounds
from mznflat.flat.provisos import ANY, NONE, RANGE, Proviso
from mznflat.flat.small_solutions import Group, groups_of
from mznflat.flat.view import Variable, View


def range_provisos(
    view: View,
    ranges: list[int],
    who_keeps: str,
    describe: Callable[[Variable], str],
    given: dict[Variable, Range] | None = None,
) -> list[Proviso]:
    """One proviso for each range that the solver may have, in rising order; none if the least cannot matter.

    `describe` names a variable for the reason. `given` has bounds that the solver is told beside the domains.
    """
    implied, provisos = implied_bounds(view), list[Proviso]()
    tried = bounds_of_factors(view, implied)
    implied = implied_bounds(view, tried) if tried else implied
    for solver_range in ranges:
        analysis = _Analysis(view, solver_range, given or {})
        groups = analysis.groups(implied)
        if not groups:
            return [*provisos, Proviso(RANGE, "", solver_range, ANY, ANY)] if provisos else []
        members = set(max(groups, key=lambda group: group.reach()).variables)
        culprit = min([each for each in analysis.cut if each in members], key=lambda each: each.introduced)
        reason = f"{describe(culprit)} has no bounds, and {who_keeps} it within ±{solver_range:,}"
        # A wide bound that propagation found can make the constants larger than those of the model itself.
        candidates = [groups, analysis.groups({})]
        solutions = max([analysis.most_solutions(each) for each in candidates])
        objective = analysis.largest_cutoff(max([analysis.largest_objective(each) for each in candidates]))
        provisos.append(Proviso(RANGE, reason, solver_range, solutions, objective))
    return provisos


class _Analysis:
    def __init__(self, view: View, solver_range: int, given: dict[Variable, Range]) -> None:
        self.view = view
        self.solver_range = solver_range
        # The variables that the solver keeps within its range.
        self.cut = [each for each in view.variables if each.type == "int" and each.domain is None and each not in given]
        self.given = given
        value = None if view.objective is None else view.objective.value
        self.objective: Variable | None = value if isinstance(value, Variable) else None

    def groups(self, implied: dict[Variable, Range]) -> list[Group]:
        """Group the variables that these bounds leave open, or beyond the solver's range."""
        known, limit = dict(self.given), self.solver_range
        for variable in self.cut:
            if variable in implied and -limit <= implied[variable][0] and implied[variable][1] <= limit:
                known[variable] = implied[variable]
        open = [variable for variable in self.cut if variable not in known]
        return groups_of(self.view.constraints, open, known) if open else []

    def most_solutions(self, groups: list[Group]) -> int:
        """If a solution lies only beyond the range, the steps towards it pass more than this many within it."""
        return max(NONE, min([(self.solver_range - group.reach()) // group.step() for group in groups], default=ANY))

    def largest_objective(self, groups: list[Group]) -> int:
        """Being better than the objective found is one more row, whose constant is that objective."""
        if self.most_solutions(groups) == NONE:
            return NONE
        for group in groups:
            if self.objective in group.variables:
                return self.solver_range // group.spread() - 2
        return ANY

    def largest_cutoff(self, known: int) -> int:
        """Find an objective above `known`, to within a factor of 2, that still bounds the other variables."""
        most = self.solver_range // 2
        if known >= most or self.objective is None:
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
        assert self.objective is not None
        better: Range = (-math.inf, objective) if self.view.goal == "minimize" else (-objective, math.inf)
        return self.largest_objective(self.groups(implied_bounds(self.view, {self.objective: better}))) >= objective
