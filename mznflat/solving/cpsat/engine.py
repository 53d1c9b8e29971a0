"""Run CP-SAT for a job."""

from __future__ import annotations

import time
from collections import Counter
from typing import Any

from mznflat.base.diagnostics import Fault
from mznflat.flat.core.provisos import PARTIAL, Proviso
from mznflat.flat.core.variables import Var
from mznflat.output.reader import COMPLETE, UNSATISFIABLE
from mznflat.solving.claims import Claims
from mznflat.solving.cpsat.building import Builder
from mznflat.solving.cpsat.drafts import helper
from mznflat.solving.cpsat.polarity import safe_to_complete
from mznflat.solving.cpsat.posting import Stopped
from mznflat.solving.cpsat.proto import ONE, Proto
from mznflat.solving.jobs import Job
from mznflat.values.numbers import GREATEST, LEAST
from mznflat.values.sets import int_set

# A listing starts again, with what it has found ruled out, after this many repeats in a row, if they have
# also taken longer than starting did.
MOST_REPEATS = 30
MOST_THREADS = 1024
# Past this, products overflow in CP-SAT 9.15's presolve, which then loses solutions.
LARGEST_PRESOLVED = 2**30
COUNTS = {"nodes": "num_branches", "failures": "num_conflicts", "restarts": "num_restarts"}


def solve(job: Job) -> str:
    lists = not job.optimizes and job.most != 1
    completed = safe_to_complete(job.selection, job.shown) if lists else set()
    builder = Builder(job.selection, completed, lambda: job.stopped)
    try:
        proto = builder.build()
    except Stopped:
        return ""
    if warning := builder.warning():
        job.warn(warning)
    search = _Search(job, proto, lists, builder.largest_number(proto) > LARGEST_PRESOLVED)
    try:
        status = search.run()
    except Fault:
        builder.check(proto)
        raise
    provisos = [*builder.provisos(), *search.provisos] if status else []
    status, doubt = Claims(provisos, job.optimizes).judge(status, job.count, search.objective())
    if doubt is not None:
        job.warn(doubt)
    return status


class _Listener(helper.SolutionCallback):  # type: ignore[misc]
    def __init__(self, search: _Search) -> None:
        super().__init__()
        self.search = search
        self.error: BaseException | None = None

    def OnSolutionCallback(self) -> None:
        try:
            goes_on = self.search.take(self.SolutionIntegerValue)
        except BaseException as error:
            self.error, goes_on = error, False
        if not goes_on:
            self.StopSearch()


class _Search:
    def __init__(self, job: Job, proto: Proto, lists: bool, is_wide: bool) -> None:
        self.job = job
        self.proto = proto
        self.lists = lists
        self.minimizes, self.optimized = job.selection.goal.kind == "minimize", job.selection.objective_value()
        self.is_wide = is_wide
        self.presolves = not (lists and is_wide)
        self.has_sets = any(each in proto.members for each in job.shown)
        self.indices = [
            index
            for each in job.shown
            for index in (proto.members[each].values() if each in proto.members else [proto.index(each)])
        ]
        self.last: Any = None
        self.provisos: list[Proviso] = []
        # Of the current round: what is new, when it started, how long the first took, and the repeats since the last.
        self.found: list[list[int]] = []
        self.started = self.starting_seconds = self.last_new = 0.0
        self.repeats = 0
        self.starts_again = False

    def take(self, value_of: Any) -> bool:
        """Report a solution, and return whether to go on."""
        job, values, now = self.job, list(map(value_of, self.indices)), time.thread_time()
        is_new = job.solution(self._with_sets(values) if self.has_sets else values)
        if not self.lists:
            return True
        self.starting_seconds = self.starting_seconds or now - self.started
        if is_new:
            self.found.append(values)
            self.repeats, self.last_new = 0, now
        else:
            self.repeats += 1
            self.starts_again |= self.repeats >= MOST_REPEATS and now - self.last_new > self.starting_seconds
        return not (self.starts_again or job.has_enough())

    def _with_sets(self, values: list[int]) -> list[Any]:
        members, rest = self.proto.members, iter(values)
        return [
            int_set([member for member in members[each] if next(rest)]) if each in members else next(rest)
            for each in self.job.shown
        ]

    def run(self) -> str:
        job, proto = self.job, self.proto
        counts: Counter[str] = Counter()
        built = job.elapsed()
        while True:
            response = self._round()
            self.last = response if self.last is None or len(response.solution) else self.last
            counts.update({name: getattr(response, field) for name, field in COUNTS.items()})
            if self.is_wide and self.presolves and self._doubt(response):
                continue
            if not self.starts_again or job.stopped or job.has_enough():
                break
            for values in self.found:
                proto.clause([~proto.equals(index, value) for index, value in zip(self.indices, values, strict=True)])
        figures = self._objective_figures()
        job.statistics({**counts, "boolVariables": response.num_booleans, **figures})
        job.statistics({"initTime": built, "solveTime": job.elapsed() - built})
        if response.status == helper.MODEL_INVALID:
            raise Fault("CP-SAT refuses this model", notes=[" ".join(response.solution_info.split())[:200]])
        if response.status == helper.INFEASIBLE:
            return COMPLETE if job.count else UNSATISFIABLE
        if figures and figures["objective"] != figures["objectiveBound"]:
            reason = f"CP-SAT stopped at a gap, with a bound of {figures['objectiveBound']:,}"
            self.provisos.append(Proviso(PARTIAL, reason))
        is_cut_short = self.starts_again or job.has_enough()
        return COMPLETE if response.status == helper.OPTIMAL and not is_cut_short else ""

    def _doubt(self, response: Any) -> bool:
        """If it claims a proof, prepare for a search without presolve for what it says is not there."""
        objective = self.objective()
        if response.status == helper.OPTIMAL and objective is not None:
            better = [LEAST, objective - 1] if self.minimizes else [objective + 1, GREATEST]
            self.proto.linear([self.proto.index(self.optimized)], ONE, better, None)
        elif response.status != helper.INFEASIBLE:
            return False
        self.presolves = False
        return True

    def objective(self) -> int | None:
        if not isinstance(self.optimized, Var) or not len(self.last.solution):
            return None
        return int(self.last.solution[self.proto.index(self.optimized)])

    def _objective_figures(self) -> dict[str, int]:
        objective, bound = self.objective(), self.last.inner_objective_lower_bound
        if objective is None:
            return {}
        return {"objective": objective, "objectiveBound": bound if self.minimizes else -bound}

    def _round(self) -> Any:
        job, solver, listener = self.job, helper.SolveWrapper(), _Listener(self)
        self.found, self.repeats, self.starts_again = [], 0, False
        self.starting_seconds, self.started = 0.0, time.thread_time()
        parameters = self._parameters()
        self.provisos = self._provisos_of(parameters)
        solver.set_parameters(parameters)
        solver.add_solution_callback(listener)
        if job.flags.verbose:
            solver.add_log_callback(lambda line: job.log(line + "\n"))
        job.on_stop = solver.stop_search
        response = solver.solve(self.proto.finish())
        solver.clear_solution_callback(listener)
        if listener.error is not None:
            raise listener.error
        return response

    def _provisos_of(self, parameters: Any) -> list[Proviso]:
        """Make a proviso for `--params` with which CP-SAT says OPTIMAL or INFEASIBLE of a part of the search."""
        if parameters.fix_variables_to_their_hinted_value and self.proto.model.has_solution_hint():
            return [Proviso(PARTIAL, "`--params` fixes the variables of the warm start")]
        is_one_search = parameters.num_workers == 1 and parameters.num_search_workers <= 1
        keeps_all = parameters.enumerate_all_solutions and parameters.keep_all_feasible_solutions_in_presolve
        if self.lists and not (keeps_all and is_one_search and not parameters.interleave_search):
            return [Proviso(PARTIAL, "`--params` keeps CP-SAT from listing every solution", most_solutions=0)]
        return []

    def _parameters(self) -> Any:
        job, flags, parameters = self.job, self.job.flags, helper.SatParameters()
        # Listing solutions takes one thread.
        parameters.num_workers = 1 if self.lists else min(1 if flags.threads is None else flags.threads, MOST_THREADS)
        parameters.cp_model_presolve = self.presolves
        parameters.enumerate_all_solutions = self.lists
        parameters.catch_sigint_signal = parameters.log_to_stdout = False
        parameters.log_search_progress = flags.verbose
        # The gap is measured in floats, which cannot tell large objectives apart.
        parameters.absolute_gap_limit = 0.0
        if flags.seed is not None:
            parameters.random_seed = flags.seed % 2**31
        if flags.seconds is not None:
            parameters.max_time_in_seconds = job.seconds_left()
        model = self.proto.model
        is_fixed = len(model.search_strategy) > 0 and not flags.free_search and parameters.num_workers == 1
        if is_fixed:
            parameters.search_branching = helper.SatParameters.SearchBranching.FIXED_SEARCH
        if not job.optimizes and (self.lists or is_fixed or model.has_solution_hint()):
            # Otherwise presolve may drop solutions, such as the one that the search or the hint would come to first.
            parameters.keep_all_feasible_solutions_in_presolve = True
        text = flags.extra.get("--params", "")
        if text and not parameters.merge_text_format(text):
            notes = ["it takes the fields of CP-SAT's SatParameters, as in `linearization_level:2,symmetry_level:0`"]
            raise Fault(f"CP-SAT cannot read `--params {text}`", notes=notes)
        return parameters
