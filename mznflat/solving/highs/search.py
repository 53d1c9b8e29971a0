"""Solve a job with HiGHS, and decide what its search has proved.

The status is about the rows as they are written. Where some have a strict gap, each proof is tried again without it,
and the line WITHOUT_GAP says that this worked.
"""

from __future__ import annotations

import math
from typing import Any

from mznflat.base.diagnostics import Diagnostic
from mznflat.base.source import Span
from mznflat.emit.matrix import Matrix, Row
from mznflat.output.reader import COMPLETE, UNSATISFIABLE, WITHOUT_GAP
from mznflat.solving.highs.completing import Completer
from mznflat.solving.highs.engine import STOPPED, UNBOUNDED, Box, Engine, Instance, new_workers
from mznflat.solving.highs.exactness import ADVICE, Scale
from mznflat.solving.highs.exploring import GUESSING_TOLERANCE, LOST_PRECISION, Explorer, Goal, without
from mznflat.solving.highs.programs import Solver
from mznflat.solving.highs.scaling import Scaling, sizes_of_columns
from mznflat.solving.jobs import Job

# The integers of a model with floats are tried one after another if they have this many combinations at most, and if
# that many copies of the model have this many terms at most. The MIP solver is then not needed, nor trusted.
MOST_COMBINATIONS, MOST_COMBINED_TERMS = 64, 20_000
# A search is given up after this many answers in a row that do not hold; a second run on floats, after fewer.
MOST_REPAIRS, MOST_SECOND_REPAIRS = 300, 3
# The ways to search. The second run is without presolving, and has its floats in other units.
EACH_COMBINATION, FIRST_RUN, SECOND_RUN = "each combination", "first run", "second run"
# With plain numbers the second run is brief, and is left out of a large model, where it would hardly get started.
BRIEF_SECONDS, MOST_ROWS_DOUBTED = 0.05, 2000
# Two values of a float are one if they are within this share of each other.
SAME_VALUE = 1e-12


def solve(job: Job) -> str:
    new_workers()
    search = _Search(job)
    status = search.optimize() if job.optimizes else search.satisfy()
    if status and search.completer.has_gaps and search.holds_without_gap:
        job.comment(WITHOUT_GAP)
    job.statistics(search.statistics())
    return status


class _Search:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.matrix = matrix = Matrix(job.selection)
        sizes = sizes_of_columns(matrix)
        self.scalings = [Scaling(matrix, sizes, by_range) for by_range in (False, True)]
        self.scale = Scale(matrix, self.scalings[0], sizes)
        combinations = _combinations(matrix)
        is_lp = combinations == 1
        self.completer = Completer(matrix, Solver(Instance(job, is_lp), self.scalings, is_lp))
        terms = matrix.count_terms() + 1
        self.most_tried = min(MOST_REPAIRS, 10 * MOST_COMBINED_TERMS // terms)
        is_small = combinations * terms <= MOST_COMBINED_TERMS
        self.tries_all = is_lp or (self.completer.has_floats and combinations <= MOST_COMBINATIONS and is_small)
        # This also checks the user's options.
        self.spoiler = Instance(job, True).spoiler
        self.trusts_highs = self.scale.allows_proofs and not self.spoiler
        # Whether a part of the search was left on the word of a MIP solver that is not trusted.
        self.has_doubt = False
        self.explorers: dict[tuple[bool, str], Explorer] = {}
        self.shown = [matrix.number_of(variable) for variable in job.shown]
        self.goal = Goal(matrix, *matrix.cost())
        self.bound: Any = -math.inf
        # Why the last search proved nothing, and the constraint to blame.
        self.trouble = ""
        self.origin: Span | None = None
        self.holds_without_gap = True
        self.started = job.elapsed()

    def statistics(self) -> dict[str, int | float | str]:
        matrix, goal, figures = self.matrix, self.goal, dict[str, int | float | str]()
        sign = -1 if matrix.maximizes else 1
        if math.isfinite(goal.best):
            figures["objective"] = sign * (goal.best + goal.constant)
        if math.isfinite(self.bound):
            figures["objectiveBound"] = sign * (self.bound + goal.constant)
        if len(figures) == 2:
            figures["gap"] = (goal.best - self.bound) / max(abs(goal.best + goal.constant), 1)
        nodes = sum(each.engine.nodes for each in self.explorers.values() if each.engine is not None)
        figures.update(nodes=nodes, variables=len(matrix.columns), constraints=len(matrix.rows))
        return {**figures, "initTime": self.started, "solveTime": self.job.elapsed() - self.started}

    def optimize(self) -> str:
        goal = self.goal
        goal.on_better = self._show
        bound = self._least(goal, {}, True)
        if self.trouble == UNBOUNDED and self.completer.has_endless_descent(goal.terms):
            return self._unbounded(goal)
        if bound < math.inf and goal.values is None and self.trouble == UNBOUNDED and self._is_empty({}):
            bound = math.inf
        if bound == math.inf and self.has_doubt:
            return self._disbelieve()
        if bound == math.inf or self.trusts_highs:
            self.bound = min(bound, goal.best)
        if bound < math.inf:
            return self._unfinished()
        self._try_without_gap(goal, {})
        return UNSATISFIABLE if goal.values is None else COMPLETE

    def _unbounded(self, goal: Goal) -> str:
        """Find the status where the cost can fall for ever from any solution, though there may be none."""
        if goal.values is None:
            goal = Goal(self.matrix, {})
            if self._least(goal, {}, True) < math.inf or (goal.values is None and self.has_doubt):
                return "=====UNSATorUNBOUNDED====="
        if goal.values is not None:
            return "=====UNBOUNDED====="
        self._try_without_gap(goal, {})
        return UNSATISFIABLE

    def _is_empty(self, box: Box) -> bool:
        goal = Goal(self.matrix, {})
        goal.on_better = self.goal.offer
        is_empty = self._least(goal, box, True) == math.inf and goal.values is None
        self.trouble = "" if is_empty else self.trouble or LOST_PRECISION
        return is_empty

    def satisfy(self) -> str:
        job, columns = self.job, self.matrix.columns
        integers = [number for number in dict.fromkeys(self.shown) if columns[number].is_integer]
        floats = [number for number in dict.fromkeys(self.shown) if not columns[number].is_integer]
        pending: list[Box] = [{}]
        lists_all = True
        while pending:
            box, goal = pending.pop(), Goal(self.matrix, {})
            bound = self._least(goal, box, True)
            values = goal.values
            if values is None:
                if bound < math.inf:
                    return self._unfinished()
                self._try_without_gap(goal, box)
                continue
            self._show(values)
            if job.has_enough():
                return ""
            pending += without(self.matrix, box, {number: values[number] for number in integers})
            box = box | {number: (values[number], values[number]) for number in integers}
            if lists_all and not all(self._is_only_value(box, number, values) for number in floats):
                lists_all = False
                if self.trouble != STOPPED:
                    message = (
                        "HiGHS cannot list the values of floats, so it gives one solution for each of the integers"
                    )
                    self._warn(message, None)
        if not lists_all:
            return ""
        return self._disbelieve() if self.has_doubt else COMPLETE if job.count else UNSATISFIABLE

    def _is_only_value(self, box: Box, number: int, values: list[Any]) -> bool:
        for sign in (1.0, -1.0):
            goal = Goal(self.matrix, {number: sign})
            goal.tolerance, goal.takes_rough_bounds = SAME_VALUE, False
            goal.offer(values)
            lowest = goal.best - goal.slack()
            if self._least(goal, box, True) < math.inf or goal.best < lowest:
                return False
            self._try_without_gap(goal, box)
        return True

    def _show(self, values: list[Any]) -> None:
        self.job.solution([values[number] for number in self.shown])

    def _try_without_gap(self, goal: Goal, box: Box) -> None:
        """Having shown that the box holds nothing better, see whether that is so without the strict gap too."""
        if self.completer.has_gaps and self.holds_without_gap:
            self.holds_without_gap = self._least(goal, box, False) == math.inf

    def _least(self, goal: Goal, box: Box, with_gap: bool) -> Any:
        """Search the box. Returns infinity if it holds nothing better than the goal now has, and else a lower bound."""
        if self.tries_all:
            return self._explore(goal, box, with_gap, EACH_COMBINATION)
        bound = self._explore(goal, box, with_gap, FIRST_RUN)
        if goal.values is not None and not goal.terms:
            return bound
        if bound == math.inf and self.trusts_highs and self.scale.is_plain and with_gap:
            if self._is_refuted(goal, box):
                return self._least(goal, box, True) if goal.terms else bound
        elif bound == math.inf and self.trusts_highs and not self.scale.is_plain:
            best = goal.best
            bound = self._explore(goal, box, with_gap, SECOND_RUN)
            if self.completer.has_floats and self.trouble != STOPPED:
                # Its units can be too coarse for a proof. It only has to find nothing that refutes the first run.
                is_refuted = goal.best + goal.slack() < best or (bound < math.inf and not self.trouble)
                bound, self.trouble = (-math.inf, LOST_PRECISION) if is_refuted else (math.inf, "")
        is_doubtful = bound == math.inf and not self.trusts_highs
        if self.completer.has_floats and not self.spoiler and (is_doubtful or self.trouble == LOST_PRECISION):
            trouble = self.trouble
            if self._explore(goal, box, with_gap, EACH_COMBINATION) == math.inf:
                return math.inf
            self.trouble = trouble
        if is_doubtful and not with_gap:
            return -math.inf
        self.has_doubt |= is_doubtful
        return bound

    def _is_refuted(self, goal: Goal, box: Box) -> bool:
        """Look briefly for what the first run says is not there, since presolving can lose solutions."""
        if len(self.matrix.rows) > MOST_ROWS_DOUBTED:
            return False
        best = goal.best
        self._explore(goal, box, True, SECOND_RUN)
        self.trouble = ""
        return bool(goal.best + goal.slack() < best)

    def _explore(self, goal: Goal, box: Box, with_gap: bool, way: str) -> Any:
        explorer = self.explorers.get((with_gap, way))
        if explorer is None:
            explorer = self.explorers[with_gap, way] = self._new_explorer(with_gap, way)
        bound = explorer.explore(goal, box)
        self.trouble, self.origin = explorer.trouble if bound < math.inf else "", explorer.origin
        return bound

    def _new_explorer(self, with_gap: bool, way: str) -> Explorer:
        if way == EACH_COMBINATION:
            return Explorer(self.completer, None, with_gap, MOST_COMBINATIONS if self.tries_all else self.most_tried)
        rows = self.matrix.rows if with_gap else [_closed(row) for row in self.matrix.rows]
        engine = Engine(self.matrix, rows, self.scalings[way == SECOND_RUN], self.job)
        if way == SECOND_RUN:
            engine.instance.set("presolve", "off")
            engine.most_seconds = BRIEF_SECONDS if self.scale.is_plain else math.inf
            if not self.completer.has_floats:
                # Without presolving, big-Ms stay large. This run can only withhold the proof that the first has made.
                engine.instance.set("mip_feasibility_tolerance", GUESSING_TOLERANCE)
        is_brief = way == SECOND_RUN and self.completer.has_floats
        return Explorer(self.completer, engine, with_gap, MOST_SECOND_REPAIRS if is_brief else MOST_REPAIRS)

    def _disbelieve(self) -> str:
        if self.spoiler:
            self._warn(f"with `{self.spoiler}` changed, HiGHS cannot prove {self._claim()}", None)
        else:
            size = max(self.scale.coefficient, self.scale.value)
            message = f"with numbers as large as {size:,.0f}, HiGHS cannot prove {self._claim()}"
            self._warn(message, self.scale.origin, ADVICE)
        return ""

    def _unfinished(self) -> str:
        if self.trouble in (LOST_PRECISION, UNBOUNDED):
            message = f"HiGHS has lost its precision on this model, and cannot prove {self._claim()}"
            self._warn(message, self.origin or self.scale.origin, ADVICE)
        return ""

    def _claim(self) -> str:
        return "that there is no other or better solution" if self.job.count else "that there is no solution"

    def _warn(self, message: str, origin: Span | None, *notes: str) -> None:
        self.job.warn(Diagnostic(message, origin, "warning", notes))


def _combinations(matrix: Matrix) -> float:
    return math.prod(float(column.high - column.low + 1) for column in matrix.columns if column.is_integer)


def _closed(row: Row) -> Row:
    """Take the strict gap out of a row."""
    return row if row.less_than is None else row.with_limit(row.less_than, False)
