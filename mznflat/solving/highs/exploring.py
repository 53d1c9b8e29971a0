"""Look for the least cost within a box of the integers' domains, and believe no answer before it is completed.

HiGHS takes 0.9999999 for 1, so a big-M row can pass that should not. Completing such an answer fails, and names the
integers that are to blame. Those values are then cut off by a row, or the box is split around them, and the search
goes on.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from mznflat.base.source import Span
from mznflat.emit.matrix import Matrix
from mznflat.solving.highs.completing import Completer, Completion
from mznflat.solving.highs.engine import FAILED, INFEASIBLE, OPTIMAL, STOPPED, UNBOUNDED, Box, Engine, Result, bounds_in
from mznflat.solving.highs.scaling import Terms

# A float cost is the least once a bound is within this share of its terms.
OPTIMALITY_TOLERANCE = 1e-7
# How far an integer may be off in a run that only looks for a solution.
GUESSING_TOLERANCE = 1e-9
# A float objective is bounded this share of its terms beyond the best value, since HiGHS errs at a bound that is close.
CUTOFF_MARGIN = 0.01
LOST_PRECISION = "lost precision"


class Goal:
    """A sum to minimise, and the best solution so far. With no terms, any solution is the best."""

    def __init__(self, matrix: Matrix, terms: Terms, constant: float = 0) -> None:
        self.terms = terms
        # Costs and bounds are without it.
        self.constant = constant
        self.is_whole = all(matrix.columns[each].is_integer and isinstance(terms[each], int) for each in terms)
        self.tolerance = OPTIMALITY_TOLERANCE
        # Whether a bound from the MIP solver will do, which is only as fine as its tolerances.
        self.takes_rough_bounds = True
        self.best: Any = math.inf
        self.values: list[Any] | None = None
        self.on_better: Callable[[list[Any]], object] = lambda values: None

    def offer(self, values: list[Any]) -> bool:
        """Keep a solution if it is better, and say whether it is."""
        cost = sum(each * values[number] for number, each in self.terms.items())
        if not cost < self.best - self.slack() / 1000:
            return False
        self.best, self.values = cost, values
        self.on_better(values)
        return True

    def slack(self) -> Any:
        values = self.values
        if self.is_whole or values is None:
            return 0
        return self.tolerance * sum(abs(each * values[number]) for number, each in self.terms.items())

    def is_met(self, bound: Any) -> bool:
        """Whether a part in which no solution costs less than this can be left."""
        return bool(self.best <= bound + self.slack())


class Explorer:
    """Searches boxes. With no `engine`, it tries the integers' values one by one, so every step has a checked proof.

    Without the gap it finds no solutions, only bounds, and stops at the first part that may hold a better one.
    It gives up after cutting off `most_repairs` answers.
    """

    def __init__(self, completer: Completer, engine: Engine | None, with_gap: bool, most_repairs: int) -> None:
        self.matrix = completer.matrix
        self.completer = completer
        self.engine = engine
        self.with_gap = with_gap
        self.most_repairs = most_repairs
        # Why the last search left a part unfinished, if that is STOPPED, UNBOUNDED or LOST_PRECISION, and where.
        self.trouble = ""
        self.origin: Span | None = None
        self._repairs = 0
        self._may_guess = False
        self._last: tuple[object, Completion] | None = None

    def explore(self, goal: Goal, whole: Box) -> Any:
        """Offer the goal better and better solutions. Returns the least cost that the unfinished parts may hold."""
        self.trouble, self._repairs, self._last, self._may_guess = "", 0, None, self.with_gap
        pending: list[tuple[Box, Any]] = [(whole, -math.inf if goal.terms else 0)]
        left_open: list[Any] = []
        while pending:
            box, bound = pending.pop()
            better = None if goal.is_met(bound) else self._better_part(goal, box)
            if better is None:
                continue
            if self.trouble or (left_open and not self.with_gap):
                left_open.append(bound)
                continue
            parts, bound = self._examine(goal, better, bound)
            if parts is None:
                left_open.append(bound)
            pending += [(part, bound) for part in parts or []]
        return min([bound for bound in left_open if not goal.is_met(bound)], default=math.inf)

    def _better_part(self, goal: Goal, box: Box) -> Box | None:
        number = self.matrix.objective
        if goal.values is None or not goal.terms or number < 0 or (self.engine is None and not goal.is_whole):
            return box
        value, (low, high) = goal.values[number], bounds_in(self.matrix, box, number)
        step = 1 if goal.is_whole else -CUTOFF_MARGIN * (abs(value) + goal.slack() / goal.tolerance)
        low, high = (max(low, value + step), high) if self.matrix.maximizes else (low, min(high, value - step))
        return {**box, number: (low, high)} if low <= high else None

    def _examine(self, goal: Goal, box: Box, bound: Any) -> tuple[list[Box] | None, Any]:
        """Search a box once. Return the parts that are left, or None if it stays unfinished, and their bound."""
        result = self._propose(goal, box)
        if result.status == INFEASIBLE:
            return [], math.inf
        if result.status in (UNBOUNDED, FAILED):
            self.trouble = UNBOUNDED if result.status == UNBOUNDED else LOST_PRECISION
            return None, bound
        completion = None if result.values is None else self._complete(goal, result.values)
        if goal.is_whole and math.isfinite(result.bound):
            bound = max(bound, math.ceil(result.bound - 1e-4))
        elif goal.takes_rough_bounds:
            bound = max(bound, result.bound)
        has_gap = result.cost > result.bound + result.resolution + 1e-12 * abs(result.cost) and self.engine is not None
        if goal.is_met(bound if goal.is_whole else -math.inf if has_gap else bound + self._fineness(goal, result)):
            return [], bound
        if completion is None or result.values is None or result.status == STOPPED or self._is_stopped():
            self.trouble = STOPPED
            return None, bound
        if has_gap and completion.values is not None:
            return None, min(bound, goal.best - 2 * goal.slack())
        if not goal.is_met(completion.bound):
            if self.with_gap:
                self.trouble = LOST_PRECISION if completion.bound > -math.inf else UNBOUNDED
            return None, bound
        self._repairs += 1
        if self._repairs > self.most_repairs:
            self.trouble = LOST_PRECISION
            return None, bound
        if self._may_guess and self.engine is not None:
            self._may_guess, best = False, goal.best
            self._guess(goal, box, self.engine)
            if goal.best < best:
                return [box], bound
        return self._rest(box, result.values, completion), bound

    def _fineness(self, goal: Goal, result: Result) -> float:
        """Work out how far below the best cost HiGHS' tolerance lets a bound be. That must not make up for a gap."""
        return result.resolution / (1 if self.with_gap else 100) if goal.takes_rough_bounds else 0.0

    def _is_stopped(self) -> bool:
        job = self.completer.solver.instance.job
        return job.stopped or job.seconds_left() == 0

    def _propose(self, goal: Goal, box: Box) -> Result:
        engine = self.engine
        if engine is None:
            ends = [bounds_in(self.matrix, box, number) for number in range(len(self.matrix.columns))]
            return Result(OPTIMAL, [min(max(0.0, low), high) for low, high in ends])
        engine.on_solution = (lambda found: self._complete(goal, found)) if goal.terms and self.with_gap else None
        result = engine.run(box, goal.terms, goal.constant)
        if result.status == FAILED or (result.status == UNBOUNDED and not goal.terms):
            # It finds that its own answer breaks a row once presolving is undone.
            engine.instance.set("presolve", "off")
            result = engine.run(box, goal.terms, goal.constant)
        return result

    def _rounded(self, found: Sequence[float]) -> list[Any]:
        return [
            min(max(round(value), column.low), column.high) if column.is_integer else 0.0
            for column, value in zip(self.matrix.columns, found, strict=True)
        ]

    def _complete(self, goal: Goal, found: Sequence[float]) -> Completion:
        values = self._rounded(found)
        if self._last is None or self._last[0] != values:
            self._last = values, self.completer.complete(values, goal.terms, self.with_gap)
        completion = self._last[1]
        if completion.values is not None and goal.offer(completion.values) and self.engine is not None:
            self._repairs = 0
        if completion.row is not None:
            self.origin = completion.row.origin
        return completion

    def _guess(self, goal: Goal, box: Box, engine: Engine) -> None:
        """Look for a solution with settings under which a big-M hides less. They make HiGHS' proofs false.

        Its cost bounds the objective, from which HiGHS then derives smaller big-Ms.
        """
        columns, tolerance = self.matrix.columns, engine.instance.get("mip_feasibility_tolerance")
        strict = {at: row for at, row in enumerate(engine.rows) if row.less_than is not None}
        for at, row in strict.items():
            big_m = sum(abs(each) for number, each in row.terms().items() if columns[number].is_integer)
            engine.set_limit(at, row.limit - 10 * GUESSING_TOLERANCE * big_m)
        engine.instance.set("mip_feasibility_tolerance", GUESSING_TOLERANCE)
        found = self._propose(goal, box).values
        engine.instance.set("mip_feasibility_tolerance", tolerance)
        for at, row in strict.items():
            engine.set_limit(at, row.limit)
        if found is not None:
            self._complete(goal, found)

    def _rest(self, box: Box, found: Sequence[float], completion: Completion) -> list[Box]:
        """Split the box to leave out the values of the integers that the completion blames."""
        values, columns, row = self._rounded(found), self.matrix.columns, completion.row
        free = [number for number in completion.reason if len(set(bounds_in(self.matrix, box, number))) == 2]
        if self.engine is None or not free:
            return without(self.matrix, box, {number: values[number] for number in free})
        are_flags = all(columns[number].high - columns[number].low <= 1 for number in completion.reason)
        if completion.bound == math.inf and are_flags:
            # One of them has to change, in every box.
            signs = {number: 1 if values[number] == columns[number].high else -1 for number in completion.reason}
            signs = {number: sign for number, sign in signs.items() if columns[number].low < columns[number].high}
            self.engine.add_row(signs, sum(sign * values[number] for number, sign in signs.items()) - 1)
            return [box]
        weights = {} if row is None else row.terms()
        errors = {number: abs(weights.get(number, 1) * (found[number] - values[number])) for number in free}
        culprit = max(free, key=errors.__getitem__)
        if not errors[culprit]:
            return without(self.matrix, box, {number: values[number] for number in free})
        # Once the one that was furthest off is fixed, HiGHS has to be exact about it.
        value = values[culprit]
        return [*without(self.matrix, box, {culprit: value}), {**box, culprit: (value, value)}]


def without(matrix: Matrix, box: Box, values: dict[int, int]) -> list[Box]:
    """Split a box into disjoint ones that cover all of it, except where each of these columns has its value."""
    parts: list[Box] = []
    for number, value in values.items():
        low, high = bounds_in(matrix, box, number)
        parts += [{**box, number: ends} for ends in ((value + 1, high), (low, value - 1)) if ends[0] <= ends[1]]
        box = {**box, number: (value, value)}
    return parts
