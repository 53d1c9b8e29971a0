"""Show solutions, statuses and the solver's comments, as the printing flags ask."""

from __future__ import annotations

from mznflat.base.lean import Sequence

from mznflat.base.diagnostics import Diagnostic
from mznflat.base.files import GrowingFile
from mznflat.cli.reporting import Reporter
from mznflat.cli.request import Request
from mznflat.output.reader import SEPARATOR, STATISTIC, STATUSES, Statistics
from mznflat.output.solutions import Event, Solution


class Display:
    def __init__(self, request: Request, reporter: Reporter, inputs: Sequence[str]) -> None:
        self.options = options = request.options
        self.reporter = reporter
        path = request.solutions_path()
        if path and path != "-":
            reporter.file = GrowingFile(path, inputs)
        reporter.separator = SEPARATOR if options["separator"] is None else options["separator"]
        reporter.shows_time, reporter.keeps_stdout_free = options["output_time"], False
        self.count = 0
        self.optimizes = False
        self.unsorted: list[Solution] = []

    def show(self, events: list[Event]) -> None:
        reporter, options = self.reporter, self.options
        for event in events:
            if isinstance(event, Solution):
                self.optimizes = event.optimised is not None
                if options["canonicalize"]:
                    self.unsorted.append(event)
                    reporter.time()
                else:
                    self._solution(event)
            elif isinstance(event, Diagnostic):
                reporter.warnings([event])
            elif isinstance(event, Statistics):
                reporter.statistics(event.figures)
            elif event in STATUSES:
                self._sorted()
                name = STATUSES[event][1]
                text = options[f"{name.lower()}_text"]
                name = "OPTIMAL_SOLUTION" if name == "ALL_SOLUTIONS" and self.optimizes else name
                reporter.status(name, event if text is None else text)
            elif event.lstrip().startswith(STATISTIC):
                reporter.solver_statistic(event)
            elif not options["no_comments"]:
                reporter.comment(event)
        if not options["no_flush"]:
            reporter.flush()

    def _solution(self, solution: Solution) -> None:
        if self.count and self.options["comma"]:
            self.reporter.comma(self.options["comma"])
        self.count += 1
        if solution.report is not None and not solution.report.is_shown:
            self.reporter.checker_report(solution.report)
        self.reporter.solution(solution, is_timed=not self.options["canonicalize"])

    def _sorted(self) -> None:
        """Show the solutions that were held back, sorted. The best one of an optimisation stays last."""
        solutions, self.unsorted = self.unsorted, []
        best = solutions[-1:] if self.optimizes else []
        for solution in sorted(solutions[: len(solutions) - len(best)], key=str) + best:
            self._solution(solution)

    def finish(self, with_statistics: bool) -> None:
        self._sorted()
        self.reporter.end_of_solutions()
        if with_statistics:
            self.reporter.statistics({"nSolutions": self.count})
        self.reporter.flush()
