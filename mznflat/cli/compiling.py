"""Check or compile a request's model, write its files, and go on to solve it if that is wanted."""

from __future__ import annotations

import os
from mznflat.base.lean import TYPE_CHECKING, Any, Callable, Final, Iterable, TypeVar, signal

from mznflat import compiler
from mznflat.base.diagnostics import CompileError, Fault
from mznflat.base.files import dependency_rules, write_files
from mznflat.base.isolation import isolated
from mznflat.cli.reporting import Reporter, write_out
from mznflat.cli.request import Request, UsageError
from mznflat.preloading import is_compiled
from mznflat.syntax.decoding import read_input

if TYPE_CHECKING:
    from mznflat.flat.core.model import FlatModel
    from mznflat.flat.profile import Profile
    from mznflat.pipeline import Compiled, Options

Result = TypeVar("Result")
STOPPING_SIGNALS: Final = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


class OutOfTime(Exception):
    pass


class Compilation:
    def __init__(self, request: Request, reporter: Reporter) -> None:
        self.request = request
        self.reporter = reporter
        self.target = compiler.find_target(request.target_name())
        given, inputs = request.options, compiler.Inputs(request.models, request.options["search_dirs"])
        inputs.data, inputs.inline_data, inputs.inline_json = request.data, given["inline_data"], given["inline_json"]
        inputs.checker, inputs.limits, inputs.debug = next(iter(request.checkers), None), request.limits, given["debug"]
        inputs.allows_multiple_assignments = given["multiple_assignments"]
        self.inputs = inputs
        # Kept until the process exits, which is quicker than freeing it.
        self.compiled: Compiled | None = None
        self.profile: Profile | None = None
        self.is_interrupted = False

    def run(self) -> None:
        request, given = self.request, self.request.options
        if given["explain"] is not None:
            write_out([isolated(lambda: compiler.explain(given["explain"], self.target))])
        elif request.only_checks:
            self._run(self._check)
        elif given["pack_checker"]:
            from mznflat.checkers import pack

            path = given["pack_checker"]
            packed = os.path.splitext(path)[0].removesuffix(".mzc") + ".mzc"
            write_files([(packed, [isolated(lambda: pack(path))])], [path])
        elif given["emit"] == "mzn":
            self.reporter.keeps_stdout_free = request.fzn_path() == "-"
            inlined = self._run(lambda: compiler.inline(self.inputs, self.target, self._options()))
            self._write([(request.fzn_path() or "-", inlined)])
        else:
            self.reporter.keeps_stdout_free = "-" in (request.fzn_path(), request.ozn_path())
            self._compile_and_solve()

    def _run(self, stages: Callable[[], Result], asks_to_stop: bool = False) -> Result:
        # Compiled code seldom lets Python see a signal. Nothing is written yet, so Ctrl-C may simply end the process.
        handlers = self._on_signals(signal.SIG_DFL)
        try:
            if self.request.from_stdin:
                self.inputs.text, self.inputs.text_name = read_input("-").text, "<stdin>"
            if asks_to_stop:
                self._on_signals(self._ask_to_stop)
            return isolated(stages, self.request.limits)
        finally:
            _restore(handlers)
            self.reporter.clear_progress()

    def _on_signals(self, handler: Any) -> dict[Any, Any]:
        """Handle the requests to stop that are not ignored, and return the handlers that they had."""
        heard = [number for number in STOPPING_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
        return {number: signal.signal(number, handler) for number in heard}

    def _ask_to_stop(self, number: int, frame: object) -> None:
        """Have the compile stop at its next report of progress. A second signal ends the process."""
        self.is_interrupted = True
        self._on_signals(signal.SIG_DFL)

    def _options(self) -> Options:
        from mznflat.pipeline import Options

        given, reporter, options = self.request.options, self.reporter, Options()
        options.optimize = 0 if given["no_optimize"] else max(given["optimize"], 2 * given["two_pass"])
        options.seed, options.int_bits = given["seed"] or 0, int(given["int_bits"] or 0)
        options.half_reification = not given["no_half_reification"]
        options.strict_gap = self.request.strict_gap() or options.strict_gap
        options.output = self.request.output_settings()
        options.annotate = given["annotate"]
        options.trace, options.trace_to_section = reporter.trace, reporter.trace_to_section
        options.progress = self._progress
        if given["print_passes"]:
            from mznflat.emit.listing import listing_after

            options.after_pass = lambda name, model: reporter.say(listing_after(name, model))
        return options

    def _progress(self, model: FlatModel, stage: str) -> None:
        limit = self.request.options["time_limit"]
        if self.is_interrupted or (limit and self.request.is_driver and self.reporter.milliseconds() > limit):
            self._report_unfinished(model, stage)
            raise KeyboardInterrupt if self.is_interrupted else OutOfTime
        self.reporter.progress(model, stage)

    def _report_unfinished(self, model: FlatModel, stage: str) -> None:
        if self.profile is not None:
            from mznflat.cli.profiling import stopped_at

            self.profile.end_stage(stage)
            self.profile.count_made(model)
            self.reporter.diagnostics([stopped_at(model.origin, stage)])
            self.reporter.profile(self.profile.rows())
            self.profile = None

    def _check(self) -> None:
        from mznflat.emit.source.interface import describe_interface, describe_types

        request, given = self.request, self.request.options
        model = compiler.check(self.inputs, self.target)
        included = [path for path in self.inputs.texts if path not in request.models + request.data]
        if given["interface_only"] or given["types_only"]:
            write_out([describe_interface(model, included) if given["interface_only"] else describe_types(model)])
        elif given["instance_check_only"]:
            from mznflat.pipeline import check_data

            check_data(model, self._options())

    def _compile(self) -> tuple[Compiled, Iterable[str]]:
        """Compile, and write the text that a file or a solver's command needs."""
        request, options, emit = self.request, self._options(), self.request.options["emit"]
        if request.options["profile"]:
            from mznflat.flat.profile import Profile

            self.profile = options.profile = Profile()
        if request.is_for_mip and not self.target.capabilities.linear:
            raise UsageError(f"--emit {emit} writes the linear form, so it cannot go with another target")
        if request.leaves_solver_open():
            first = compiler.stand_in(set()) or self.target
            target, compiled = compiler.compile_or_fall_back(self.inputs, first, options)
            self.target, request.solver = target, request.solver if target is self.target else target.bundled
        else:
            compiled = compiler.compile_model(self.inputs, self.target, options)
        if request.is_for_mip:
            from mznflat.emit.mip_files import write_lp, write_mps

            return compiled, (write_lp if emit == "lp" else write_mps)(compiled.selection)
        as_json = emit == "json" or (self.target.reads_json and not emit)
        text = compiled.text(as_json) if request.fzn_path() or not (self.target.module or as_json) else []
        # A command that runs in the place of a pip solver gets its text later, under the solver's time limit.
        compiled.run.watchdog.report = None
        return compiled, text

    def _compile_and_solve(self) -> None:
        request, given, reporter = self.request, self.request.options, self.reporter
        if reporter.terminal and not is_compiled() and not given["no_warnings"] and not given["json_stream"]:
            from mznflat.cli.slow_build import notice

            reporter.say(notice())
        try:
            compiled, text = self._run(self._compile, asks_to_stop=given["profile"])
        except OutOfTime:
            if not request.solves:
                raise Fault(f"the model is not compiled after {given['time_limit']} ms, the time limit") from None
            from mznflat.cli.solving import end_unsolved

            return end_unsolved(request, reporter, self.inputs.files)
        self.compiled = compiled
        self._report(compiled)
        fzn, ozn = request.fzn_path(), request.ozn_path()
        contents = [*([(fzn, text)] if fzn else []), *([(ozn, [compiled.output_model])] if ozn else [])]
        try:
            if self.is_interrupted:
                raise KeyboardInterrupt
            if contents:
                self._write(contents)
        finally:
            if self.profile is not None:
                reporter.profile(compiled.profile(self.profile))
        if request.solves:
            from mznflat.cli.solving import solve_compiled

            solve_compiled(request, reporter, compiled, [*self.inputs.files, *(path for path, _ in contents)])

    def _report(self, compiled: Compiled) -> None:
        given, reporter, warnings = self.request.options, self.reporter, compiled.run.model.warnings
        if warnings and given["warnings_are_errors"] == "error":
            for warning in warnings:
                warning.severity = warning.what = "error"
            raise CompileError(warnings)
        reporter.warnings(warnings)
        if given["statistics"] or given["compiler_statistics"]:
            figures = {**compiled.counts(), "method": compiled.goal, "flatTime": round(reporter.seconds(), 6)}
            reporter.statistics(figures, "Generated FlatZinc statistics:")

    def _write(self, contents: list[tuple[str, Iterable[str]]]) -> None:
        files, depfile = [(path, lines) for path, lines in contents if path != "-"], self.request.options["depfile"]
        if depfile:
            files.append((depfile, dependency_rules([path for path, _ in files], self.inputs.files)))
        # The text is made as it is written, which takes a while. An exception lets the unfinished files be removed.
        handlers = self._on_signals(signal.default_int_handler)
        try:
            write_files(files, self.inputs.files)
        finally:
            _restore(handlers)
        for path, lines in contents:
            if path == "-":
                write_out(lines)
            elif self.request.verbose:
                self.reporter.say(f"wrote {path}\n")


def _restore(handlers: dict[Any, Any]) -> None:
    for number, handler in handlers.items():
        signal.signal(number, handler)
