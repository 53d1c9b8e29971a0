"""Solve a linear program over floats, and check both its solution and its proof.

A solution is checked against each row, relative to that row's terms. A proof is a multiplier for each row: the rows,
multiplied and added up, give a bound on the cost whatever HiGHS' tolerances were. So a wrong answer from HiGHS only
makes this try again in other units, or give up.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from mznflat.base.source import Span
from mznflat.emit.matrix import Row, constant_row
from mznflat.solving.highs.engine import INFEASIBLE, OPTIMAL, STOPPED, Instance
from mznflat.solving.highs.scaling import Scaling, Terms, power_of_two

# A row may be off by this share of its terms, which is the rounding of a few hundred operations.
ROW_TOLERANCE = 1e-13
# In a proof, what is left of a column's terms counts as zero up to this share of them.
CANCELLED = 1e-11
# A solution is the best once the proof is within this share of the cost's terms.
CLOSE_ENOUGH = 1e-10
MOST_REFINEMENTS = 3
# A refinement moves no value by more than this many times the error that it corrects.
FURTHEST_CORRECTION = 1e9


class FloatRow(Row):
    """What is left of a row of the model once its integers are fixed. Its limit may be off by `noise`."""

    def __init__(self, terms: Terms, limit: float, is_equation: bool, origin: Span | None, noise: float = 0.0) -> None:
        super().__init__(list(terms), list(terms.values()), limit, is_equation, origin)
        self.noise = noise

    def measure(self, values: Sequence[float]) -> tuple[float, float]:
        """Return how far the sum is above the limit, and the size of the terms."""
        terms = [each * values[number] for number, each in zip(self.numbers, self.coefficients, strict=True)]
        return math.fsum([*terms, -self.limit]), sum(map(abs, terms)) + abs(self.limit)

    def room(self, values: Sequence[float]) -> float:
        """Return by how much the sum can rise, or has to change. Being off by no more than rounding counts as zero."""
        excess, size = self.measure(values)
        is_rounding = abs(excess) <= ROW_TOLERANCE * size + self.noise
        return 0.0 if is_rounding and (self.is_equation or excess > 0) else -excess


class Program:
    """Minimise `cost` within `rows` and the bounds in `ends`."""

    def __init__(self, rows: list[FloatRow], ends: list[tuple[Any, Any]], cost: Terms) -> None:
        self.rows = rows
        self.ends = ends
        self.cost = cost

    def proved_bound(self, multipliers: Sequence[float], cost: Terms) -> tuple[float, float]:
        """Return the lower bound on a cost that these multipliers of the rows prove, and how much may be rounding."""
        parts = {number: [each] for number, each in cost.items()}
        terms, noise = [], 0.0
        for row, multiplier in zip(self.rows, multipliers, strict=True):
            if multiplier:
                terms.append(-multiplier * row.limit)
                noise += abs(multiplier) * row.noise
                for number, each in row.terms().items():
                    parts.setdefault(number, []).append(multiplier * each)
        for number, listed in parts.items():
            rest = sum(listed)
            if abs(rest) > CANCELLED * sum(map(abs, listed)):
                terms.append(rest * self.ends[number][rest < 0])
        size = sum(map(abs, terms))
        return (math.fsum(terms), noise + ROW_TOLERANCE / 10 * size) if math.isfinite(size) else (-math.inf, 0.0)


class Outcome:
    """A checked result. `values` satisfy the program. No solution costs less than `bound`: infinite if none exists.

    `used` has the positions of the rows that the bound rests on, and `noise` is how far rounding may have moved it.
    """

    def __init__(self) -> None:
        self.values: list[float] | None = None
        self.cost = math.inf
        self.bound = -math.inf
        self.noise = 0.0
        self.used: list[int] = []


class Solver:
    def __init__(self, instance: Instance, scalings: Sequence[Scaling], has_time_limit: bool) -> None:
        self.instance = instance
        self.scalings = scalings
        self.has_time_limit = has_time_limit
        self.presolve = instance.get("presolve")

    def solve(self, program: Program) -> Outcome:
        outcome = Outcome()
        for at, row in enumerate(program.rows):
            if not row.numbers and (room := row.room([])) and (room < 0 or row.is_equation):
                outcome.bound, outcome.used = math.inf, [at]
                return outcome
        # Presolving is faster, but gives no proof that there is no solution.
        attempts = [(self.scalings[0], self.presolve, 1.0)]
        attempts += [(scaling, "off", boost) for boost in (1.0, 2.0**20) for scaling in self.scalings]
        for scaling, presolve, boost in attempts:
            self.instance.set("presolve", presolve)
            status = self._attempt(program, scaling, boost * scaling.cost_factor(program.cost), outcome)
            if status == STOPPED or self._is_finished(program, outcome):
                break
        return outcome

    def _is_finished(self, program: Program, outcome: Outcome) -> bool:
        values = outcome.values
        if values is None:
            return outcome.bound == math.inf
        size = sum(abs(each * values[number]) for number, each in program.cost.items())
        return bool(outcome.cost <= outcome.bound + outcome.noise + CLOSE_ENOUGH * size)

    def _attempt(self, program: Program, scaling: Scaling, cost_factor: float, outcome: Outcome) -> str:
        """Solve once. Where that breaks a row, solve again for a correction, magnified so that HiGHS sees the error.

        This is the iterative refinement of Gleixner, Steffy and Wolter.
        """
        highs, rows, ends = self.instance.highs, program.rows, program.ends
        scaled = scaling.units[: len(ends)]
        factors = [scaling.row_factor(row) for row in rows]
        costs = {number: each * scaling.units[number] * cost_factor for number, each in program.cost.items()}
        values, error = [0.0] * len(ends), 1.0
        shifted: list[Row] = [row if row.numbers else constant_row(0.0, None) for row in rows]
        for _ in range(MOST_REFINEMENTS + 1):
            units = [unit * error for unit in scaled]
            if not self.instance.load(shifted, [factor / error for factor in factors], units, ends):
                break
            self.instance.set_costs(costs)
            status = self._run()
            if status == INFEASIBLE and self.instance.get("presolve") == "off":
                self._take_proof(program, highs.getDualRay()[2].tolist(), factors, 0.0, outcome)
            if status != OPTIMAL:
                return status
            solution = highs.getSolution()
            self._take_proof(program, solution.row_dual, factors, cost_factor, outcome)
            steps = zip(values, solution.col_value, units, program.ends, strict=True)
            values = [min(max(_moved(value, step * unit), low), high) for value, step, unit, (low, high) in steps]
            shifted = [row.with_limit(row.room(values), row.is_equation) for row in rows]
            errors = [
                abs(row.limit) * factor
                for row, factor in zip(shifted, factors, strict=True)
                if row.limit < 0 or (row.limit and row.is_equation)
            ]
            if not errors:
                cost = math.fsum(each * values[number] for number, each in program.cost.items())
                if cost < outcome.cost:
                    outcome.values, outcome.cost = values, cost
                break
            error = power_of_two(max(errors))
            reaches = [FURTHEST_CORRECTION * unit * error for unit in scaled]
            ends = [
                (max(low - value, -reach), min(high - value, reach))
                for value, reach, (low, high) in zip(values, reaches, program.ends, strict=True)
            ]
        return OPTIMAL

    def _run(self) -> str:
        job = self.instance.job
        seconds = job.seconds_left() if self.has_time_limit else None
        if seconds is not None:
            # The limit of a linear program counts from the instance's first run.
            self.instance.set("time_limit", seconds + self.instance.highs.getRunTime())
        return STOPPED if job.stopped or seconds == 0 else self.instance.run()

    def _take_proof(
        self, program: Program, duals: Sequence[float], factors: list[float], cost_factor: float, outcome: Outcome
    ) -> None:
        """Keep the bound that HiGHS' dual values prove: with a `cost_factor` of zero, that there is no solution."""
        largest = max(map(abs, duals), default=0.0)
        # A multiplier that should be zero can come as rounding noise, or a small one can be meant.
        for least in (ROW_TOLERANCE * largest, 0.0):
            multipliers = [
                -dual * factor / (cost_factor or 1.0) if abs(dual) > least and (dual < 0 or row.is_equation) else 0.0
                for dual, factor, row in zip(duals, factors, program.rows, strict=True)
            ]
            bound, noise = program.proved_bound(multipliers, program.cost if cost_factor else {})
            if not cost_factor:
                bound, noise = math.inf if bound > noise and outcome.values is None else -math.inf, 0.0
            if bound - noise > outcome.bound - outcome.noise:
                outcome.bound, outcome.noise = bound, noise
                outcome.used = [at for at, multiplier in enumerate(multipliers) if multiplier]


def _moved(value: float, step: float) -> float:
    """Add a step to a value. The sum is zero if the step takes back all of the value but for rounding."""
    return 0.0 if abs(value + step) <= ROW_TOLERANCE * abs(value) else value + step
