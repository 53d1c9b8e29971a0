"""Set HiGHS' options, and run one instance of it again and again on parts of a model's domains."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import highspy

from mznflat.base.diagnostics import Fault
from mznflat.emit.matrix import Matrix, Row
from mznflat.solving.highs.scaling import ScaledRows, Scaling, Terms
from mznflat.solving.jobs import Job

# Narrower bounds for some columns, by number.
Box = dict[int, tuple[Any, Any]]

OPTIMAL, INFEASIBLE, UNBOUNDED, STOPPED, FAILED = "optimal", "infeasible", "maybe unbounded", "stopped", "failed"
LIMITS = (
    "TimeLimit", "Interrupt", "HighsInterrupt", "SolutionLimit", "IterationLimit", "MemoryLimit", "ObjectiveBound",
    "ObjectiveTarget",
)  # fmt: skip
STATUSES = {
    "kOptimal": OPTIMAL,
    "kInfeasible": INFEASIBLE,
    "kUnbounded": UNBOUNDED,
    "kUnboundedOrInfeasible": UNBOUNDED,
    **{f"k{limit}": STOPPED for limit in LIMITS},
}
MOST_THREADS = 1024
# HiGHS drops a smaller coefficient, at the lowest setting that it has.
SMALLEST_COEFFICIENT = 1e-12
# With one of these options changed, its bound on the objective is no longer one on the model.
SPOILING = ("objective_bound", "solve_relaxation", "solver", "user_objective_scale", "user_bound_scale")
SPOILING_PARTS = ("tolerance", "infinite_", "_matrix_value")
# These are in the units of the cost.
COST_OPTIONS = ("mip_abs_gap", "objective_bound", "objective_target")


def user_options(job: Job) -> dict[str, str]:
    settings = job.flags.extra.get("--highs-options", "").replace(",", " ").split()
    return {name: value for name, _, value in (setting.partition("=") for setting in settings)}


class Instance:
    """One `highspy.Highs`, which stops when the job does. `is_main` gives it the user's options and the log."""

    def __init__(self, job: Job, is_main: bool) -> None:
        self.job = job
        self.highs: Any = highspy.Highs()
        highs, flags = self.highs, job.flags
        self.set("output_flag", flags.verbose and is_main)
        self.set("log_to_console", False)
        self.set("threads", min(flags.threads or 1, MOST_THREADS))
        self.set("random_seed", (flags.seed or 0) % 2**31)
        self.set("mip_rel_gap", 0.0)
        self.set("small_matrix_value", SMALLEST_COEFFICIENT)
        # The first of the user's options that rules out a proof.
        self.spoiler = ""
        for name, value in user_options(job).items():
            if is_main or name == "threads":
                before = self.get(name)
                self.set(name, value)
                if self.get(name) != before and (name in SPOILING or any(part in name for part in SPOILING_PARTS)):
                    self.spoiler = self.spoiler or name
        if flags.verbose and is_main:
            highs.cbLogging.subscribe(lambda event: job.log(event.message))
        for callback in (highs.cbMipInterrupt, highs.cbSimplexInterrupt, highs.cbIpmInterrupt):
            callback.subscribe(self._poll)

    def get(self, name: str) -> Any:
        return self.highs.getOptionValue(name)[1]

    def set(self, name: str, value: object) -> None:
        if self.highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise Fault(f"HiGHS has no option `{name}` that can be `{value}`")

    def _poll(self, event: Any) -> None:
        if self.job.stopped:
            event.interrupt()

    def load(self, rows: list[Row], factors: list[float], units: list[float], ends: Sequence[tuple[Any, Any]]) -> bool:
        """Pass these rows and bounds, scaled, with no cost and no integers. Returns whether HiGHS takes them."""
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(units), len(rows)
        model.col_cost_ = [0.0] * len(units)
        model.col_lower_ = [low / unit for (low, _), unit in zip(ends, units, strict=True)]
        model.col_upper_ = [high / unit for (_, high), unit in zip(ends, units, strict=True)]
        scaled, entries = ScaledRows(rows, factors, units), model.a_matrix_
        model.row_lower_, model.row_upper_ = scaled.lows, scaled.highs
        entries.format_ = highspy.MatrixFormat.kRowwise
        entries.start_, entries.index_, entries.value_ = scaled.starts, scaled.numbers, scaled.coefficients
        return bool(self.highs.passModel(model) != highspy.HighsStatus.kError)

    def set_costs(self, costs: dict[int, float]) -> None:
        self.highs.changeColsCost(len(costs), list(costs), list(costs.values()))

    def run(self) -> str:
        self.highs.clearSolver()
        self.highs.run()
        return STATUSES.get(self.highs.getModelStatus().name, FAILED)


def new_workers() -> None:
    """Drop this thread's pool of workers, which would keep the size that it first had."""
    highspy.Highs.resetGlobalScheduler(True)


class Result:
    """What a run says, unchecked. `bound` is on the cost, which is always minimised; `cost` is that of `values`."""

    def __init__(self, status: str, values: list[float] | None = None, bound: float = -math.inf) -> None:
        self.status = status
        self.values = values
        self.bound = bound
        self.cost = math.inf
        # The least difference in cost that HiGHS could see.
        self.resolution = 0.0


class Engine:
    """HiGHS as a MIP solver. What goes in and comes out is in the model's units."""

    def __init__(self, matrix: Matrix, rows: list[Row], scaling: Scaling, job: Job) -> None:
        self.matrix = matrix
        self.rows = rows
        self.scaling = scaling
        self.units = scaling.units[: len(matrix.columns)]
        self.job = job
        self.nodes = 0
        # For each run, beside the job's own limit.
        self.most_seconds = math.inf
        self.on_solution: Callable[[list[float]], object] | None = None
        self.instance = instance = Instance(job, True)
        self._box: Box = {}
        self._cost: Terms = {}
        self._cost_options = {name: instance.get(name) for name in COST_OPTIONS if name in user_options(job)}
        self.factors = [scaling.row_factor(row) for row in rows]
        ends = [(column.low, column.high) for column in matrix.columns]
        self.is_loaded = instance.load(rows, self.factors, self.units, ends)
        whole = [number for number, column in enumerate(matrix.columns) if column.is_integer]
        instance.highs.changeColsIntegrality(len(whole), whole, [int(highspy.HighsVarType.kInteger)] * len(whole))
        instance.highs.cbMipImprovingSolution.subscribe(self._improved)

    def _improved(self, event: Any) -> None:
        if self.on_solution is not None:
            self.on_solution(self._unscaled(event.data_out.mip_solution.tolist()))

    def _unscaled(self, values: Sequence[float]) -> list[float]:
        return [value * unit for value, unit in zip(values, self.units, strict=True)]

    def add_row(self, terms: Terms, limit: int) -> None:
        """Add a row of integers."""
        self.instance.highs.addRow(-math.inf, limit, len(terms), list(terms), list(terms.values()))

    def set_limit(self, at: int, limit: float) -> None:
        """Change the limit of an inequality."""
        self.instance.highs.changeRowBounds(at, -math.inf, limit * self.factors[at])

    def run(self, box: Box, cost: Terms, constant: float) -> Result:
        """Minimise a sum of columns. With no terms, find any solution."""
        instance, highs, seconds = self.instance, self.instance.highs, self.job.seconds_left()
        if self.job.stopped or seconds == 0 or not self.is_loaded:
            return Result(STOPPED if self.is_loaded else FAILED)
        for number in self._box.keys() | box.keys():
            if self._box.get(number) != box.get(number):
                low, high = bounds_in(self.matrix, box, number)
                highs.changeColBounds(number, low / self.units[number], high / self.units[number])
        factor, units = self.scaling.cost_factor(cost), self.scaling.units
        costs = {number: each * units[number] * factor for number, each in cost.items()}
        instance.set_costs(dict.fromkeys(self._cost, 0.0) | costs)
        highs.changeObjectiveOffset(constant * factor if "mip_rel_gap" in user_options(self.job) else 0.0)
        offset = highs.getObjectiveOffset()[1]
        for name, value in self._cost_options.items():
            instance.set(name, value * factor if name == "mip_abs_gap" else (value - constant) * factor + offset)
        self._box, self._cost = box, cost
        if seconds is not None or self.most_seconds < math.inf:
            instance.set("time_limit", min(self.most_seconds, math.inf if seconds is None else seconds))
        result, info = Result(instance.run()), highs.getInfo()
        self.nodes += max(0, info.mip_node_count)
        if result.status == OPTIMAL or info.primal_solution_status == int(highspy.kSolutionStatusFeasible):
            result.values = self._unscaled(highs.getSolution().col_value)
            result.cost = (info.objective_function_value - offset) / factor
        if result.status in (OPTIMAL, STOPPED):
            result.bound = (info.mip_dual_bound - offset) / factor
        result.resolution = 2e-6 / factor
        return result


def bounds_in(matrix: Matrix, box: Box, number: int) -> tuple[Any, Any]:
    column = matrix.columns[number]
    return box.get(number, (column.low, column.high))
