"""Read a request's model, and the commands that stop after checking it."""

from __future__ import annotations

import os
from mznflat.base.lean import Callable, TypeVar, signal

from mznflat.base.diagnostics import CompileError, Diagnostic
from mznflat.base.isolation import isolated
from mznflat.base.source import Source
from mznflat.check.model import check_model
from mznflat.cli.reporting import Reporter, write_out
from mznflat.cli.request import Request
from mznflat.syntax.decoding import decode
from mznflat.syntax.library import standard_library
from mznflat.syntax.program import Program
from mznflat.targets.target import Target, find_target

Result = TypeVar("Result")


def with_program(request: Request, reporter: Reporter, stages: Callable[[Program, Target], Result]) -> Result:
    def read_and_run() -> Result:
        target = find_target(request.target_name(), int(request.options["int_bits"] or 0))
        return stages(_program(request, target), target)

    # Compiled code seldom lets Python see a signal. Nothing is written yet, so Ctrl-C may simply end the process.
    handler = signal.getsignal(signal.SIGINT)
    signal.signal(signal.SIGINT, signal.SIG_IGN if handler == signal.SIG_IGN else signal.SIG_DFL)
    try:
        return isolated(read_and_run, request.limits)
    finally:
        signal.signal(signal.SIGINT, handler)
        reporter.clear_progress()


def _program(request: Request, target: Target) -> Program:
    options = request.options
    program = Program(standard_library(), options["search_dirs"], target.folder)
    program.limits, program.debug = request.limits, options["debug"]
    program.allows_multiple_assignments = options["multiple_assignments"]
    for path in request.models:
        program.add_model_file(path)
    if request.from_stdin:
        program.add_model(Source("<stdin>", decode(request.standard_input())))
    for path in request.data:
        program.add_data_file(path)
    for text in options["inline_data"]:
        program.add_data(_inline(text))
    for text in options["inline_json"]:
        program.add_json(_inline(text))
    return program


def _inline(text: str) -> Source:
    try:
        return Source("<command line>", decode(os.fsencode(text)))
    except UnicodeError:
        return Source("<command line>", text.encode(errors="replace").decode())


def report_warnings(request: Request, reporter: Reporter, warnings: list[Diagnostic]) -> None:
    if warnings and request.options["warnings_are_errors"] == "error":
        for warning in warnings:
            warning.severity = warning.what = "error"
        raise CompileError(warnings)
    reporter.warnings(warnings)


def check_only(request: Request, reporter: Reporter) -> None:
    options = request.options

    def stages(program: Program, target: Target) -> None:
        from mznflat.emit.source.interface import describe_interface, describe_types

        target.attach(program)
        model = check_model(program)
        included = [path for path in program.texts if path not in request.models]
        for path in request.checkers:
            from mznflat.checkers import Attachment

            Attachment(path, program).check_types()
        if options["interface_only"] or options["types_only"]:
            write_out([describe_interface(model, included) if options["interface_only"] else describe_types(model)])
        elif options["instance_check_only"]:
            from mznflat.evaluate.run import Run
            from mznflat.lower.lowering import Lowering
            from mznflat.lower.parameters import evaluate_parameters

            run = Run(reporter.trace, options["seed"] or 0, request.limits)
            run.trace_to_section = reporter.trace_to_section
            evaluate_parameters(model, Lowering(model.checker, run))

    with_program(request, reporter, stages)
