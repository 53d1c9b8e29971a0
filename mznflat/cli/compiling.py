"""Compile a request's model, write its files, and go on to solve it if that is wanted."""

from __future__ import annotations

import os

from mznflat.base.diagnostics import CompileError, Fault
from mznflat.base.files import dependency_rules, write_files
from mznflat.base.isolation import isolated
from mznflat.cli.checking import report_warnings, with_program
from mznflat.cli.output_flags import output_settings
from mznflat.cli.reporting import Reporter, write_out
from mznflat.cli.request import Request, UsageError
from mznflat.flat.core.model import FlatModel
from mznflat.pipeline import Compiled, Options, compile_program, inline_program
from mznflat.syntax.program import Program
from mznflat.targets.capabilities import TOO_WIDE
from mznflat.targets.target import Target, find_target


def _is_compiled() -> bool:
    return hasattr(FlatModel, "__mypyc_attrs__")


class OutOfTime(Exception):
    pass


class Compilation:
    def __init__(self, request: Request, reporter: Reporter) -> None:
        self.request = request
        self.reporter = reporter
        self.inputs: list[str] = []
        self.reads_json = False
        self.compiled: Compiled | None = None

    def run(self) -> None:
        request, options = self.request, self.request.options
        if options["explain"] is not None:
            write_out([isolated(self._explain)])
        elif options["pack_checker"]:
            from mznflat.checkers import pack

            path = options["pack_checker"]
            packed = os.path.splitext(path)[0].removesuffix(".mzc") + ".mzc"
            write_files([(packed, [isolated(lambda: pack(path))])], [path])
        elif options["emit"] == "mzn":
            self.reporter.keeps_stdout_free = request.fzn_path() == "-"
            self._write([(request.fzn_path() or "-", with_program(request, self.reporter, self._inline))])
        else:
            self.reporter.keeps_stdout_free = "-" in (request.fzn_path(), request.ozn_path())
            self._compile_and_solve()

    def _explain(self) -> str:
        from mznflat.emit.source.explanation import explain

        target = find_target(self.request.target_name())
        return explain(self.request.options["explain"], target.overlay, target.name)

    def _options(self, program: Program, target: Target) -> Options:
        given = self.request.options
        level = 0 if given["no_optimize"] else max(given["optimize"], 2 * given["two_pass"])
        options = Options(target, output_settings(self.request), level, given["seed"] or 0, self.reporter.trace)
        options.annotate, options.profile, options.progress = given["annotate"], given["profile"], self._progress
        options.trace_to_section = self.reporter.trace_to_section
        options.counts_removed = given["statistics"] or given["compiler_statistics"]
        target.capabilities.half_reification &= not given["no_half_reification"]
        target.capabilities.strict_gap = self.request.strict_gap() or target.capabilities.strict_gap
        if self.request.is_for_mip and not target.capabilities.linear:
            raise UsageError(f"--emit {given['emit']} writes the linear form, so it cannot go with another target")
        self.inputs, self.reads_json = program.files, target.reads_json
        return options

    def _progress(self, model: FlatModel, stage: str) -> None:
        limit = self.request.options["time_limit"]
        if limit and self.request.is_driver and self.reporter.milliseconds() > limit:
            raise OutOfTime
        self.reporter.progress(model, stage)

    def _inline(self, program: Program, target: Target) -> list[str]:
        return inline_program(program, self._options(program, target))

    def _compile(self, program: Program, target: Target) -> Compiled:
        options = self._options(program, target)
        program.is_disposable = True
        if not self.request.checkers:
            return compile_program(program, options)
        from mznflat.checkers import Attachment

        return Attachment(self.request.checkers[0], program).compile(options)

    def _compile_for_what_is_installed(self) -> Compiled:
        """With no solver named, compile for a pip solver if no other is installed, or if the model needs it."""
        request, options = self.request, self.request.options
        is_open = request.solves and not (options["solver"] or options["globals_dir"] or options["executable"])
        if not is_open or (request.fzn_path() and not request.is_driver):
            return with_program(request, self.reporter, self._compile)
        from mznflat.targets.configurations import Preferences, stand_ins

        if request.is_driver and Preferences().tag_defaults.get(""):
            return with_program(request, self.reporter, self._compile)
        request.solver = next((solver.bundled for solver in stand_ins()), request.solver)
        while True:
            try:
                return with_program(request, self.reporter, self._compile)
            except CompileError as error:
                request.solver = self._next_solver(error)

    def _next_solver(self, error: CompileError) -> str:
        """Name the installed pip solver that has what the last target lacked, or else raise the error."""
        from mznflat.targets.configurations import bundled

        refusal = error.diagnostics[0]
        if refusal.what == TOO_WIDE:
            able = [solver for solver in bundled() if solver.bundled == "cpsat"]
        elif self.request.solver == "cpsat" and " has no float" in refusal.message:
            able = [solver for solver in bundled() if "float" in solver.tags]
        else:
            raise error
        for solver in able:
            if solver.module and solver.is_installed():
                return solver.bundled
        refusal.notes += [solver.advice for solver in able if not solver.is_installed()]
        raise error

    def _compile_and_solve(self) -> None:
        request, options, reporter = self.request, self.request.options, self.reporter
        if reporter.terminal and not _is_compiled() and not options["no_warnings"] and not options["json_stream"]:
            from mznflat.cli.slow_build import notice

            reporter.say(notice())
        try:
            self.compiled = compiled = self._compile_for_what_is_installed()
        except OutOfTime:
            if not request.solves:
                raise Fault(f"the model is not compiled after {options['time_limit']} ms, the time limit") from None
            from mznflat.cli.solving import give_up

            return give_up(request, reporter, self.inputs)
        report_warnings(request, reporter, compiled.run.model.warnings)
        if options["profile"]:
            reporter.profile(compiled.profile)
        if options["statistics"] or options["compiler_statistics"]:
            figures = {**compiled.counts(), "method": compiled.goal, "flatTime": round(reporter.seconds(), 6)}
            reporter.statistics(figures, "Generated FlatZinc statistics:")
        fzn, ozn = request.fzn_path(), request.ozn_path()
        as_json = options["emit"] == "json" or (self.reads_json and not options["emit"])
        contents = [
            *([(fzn, self._mip_file(compiled) if request.is_for_mip else compiled.text(as_json))] if fzn else []),
            *([(ozn, [compiled.output_model])] if ozn else []),
        ]
        if contents:
            self._write(contents)
        if request.solves:
            from mznflat.cli.solving import solve_compiled

            solve_compiled(request, reporter, compiled, [*self.inputs, *(path for path, _ in contents)])

    def _mip_file(self, compiled: Compiled) -> list[str]:
        from mznflat.emit.mip_files import write_lp, write_mps

        return (write_lp if self.request.options["emit"] == "lp" else write_mps)(compiled.view())

    def _write(self, contents: list[tuple[str, list[str]]]) -> None:
        files, depfile = [(path, lines) for path, lines in contents if path != "-"], self.request.options["depfile"]
        if depfile:
            files.append((depfile, dependency_rules([path for path, _ in files], self.inputs)))
        write_files(files, self.inputs)
        for path, lines in contents:
            if path == "-":
                write_out(lines)
            elif self.request.verbose:
                self.reporter.say(f"wrote {path}\n")
