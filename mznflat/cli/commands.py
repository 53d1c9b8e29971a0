"""Read the arguments, do what they ask, and turn what goes wrong into an exit status.

Clients start the driver several times for each solve, so each job's modules are loaded only for that job.
"""

from __future__ import annotations

import os
import sys

from mznflat import preloading  # noqa: F401
from mznflat.base.diagnostics import CompileError, Diagnostic, Fault
from mznflat.cli.arguments import default_arguments, read_arguments
from mznflat.cli.options import read_plain
from mznflat.cli.reporting import Reporter
from mznflat.cli.request import Request, UsageError
from mznflat.targets.bundled import STANDARD_NAMES, TARGETS

INPUT_AT_FAULT = 1
WRONG_USAGE = 2
INTERNAL_ERROR = 70
INTERRUPTED = 130
BROKEN_PIPE = 141


class Command:
    def __init__(self, arguments: list[str], is_driver: bool) -> None:
        self.arguments = arguments
        self.is_driver = is_driver
        self.reporter = Reporter(is_driver)
        self.verbose = False
        self._report_as("--json-stream" in arguments)
        # Kept until the process exits, which is quicker than freeing it.
        self.work: object = None

    def _report_as(self, json: bool) -> None:
        if json and type(self.reporter) is Reporter:
            from mznflat.cli.json_stream import JsonReporter

            self.reporter = JsonReporter(self.is_driver)

    def _request(self) -> Request:
        options, solver_flags = read_arguments(self.arguments, self.is_driver)
        self._report_as(options["json_stream"])
        request = Request(options, solver_flags, self.is_driver)
        solver = request.solver_name()
        # A plain compile for a bundled target depends on no file but those that it names.
        is_plain = solver in STANDARD_NAMES or (solver in TARGETS and not request.solves)
        if not is_plain and not request.lists and not request.only_prints:
            request.add_defaults(read_plain(default_arguments(solver)) or {})
        return request

    def _run(self) -> None:
        if len(self.arguments) == 2 and self.arguments[0] in ("-h", "--help") and self.arguments[1][:1] != "-":
            from mznflat.cli.listing import describe_flags

            if not self.arguments[1].lower().endswith(".mzn"):
                return describe_flags(self.arguments[1])
        request = self._request()
        reporter, self.verbose = self.reporter, request.verbose
        reporter.hides_warnings = request.options["no_warnings"]
        reporter.only_sections, reporter.not_sections = map(request.sections, ("only_sections", "not_sections"))
        reporter.warnings([Diagnostic(message, severity="warning") for message in request.warnings])
        if request.lists:
            from mznflat.cli.listing import list_solvers

            list_solvers(request)
        elif request.only_prints or request.flatzinc:
            from mznflat.cli.solving import print_from_stdin, solve_flatzinc

            (solve_flatzinc if request.flatzinc else print_from_stdin)(request, reporter)
        else:
            from mznflat.cli.compiling import Compilation

            self.work = compilation = Compilation(request, reporter)
            compilation.run()

    def execute(self) -> int:
        """Run the command, report what goes wrong, and return the exit status."""
        try:
            try:
                self._run()
            except UsageError as mistake:
                self.reporter.wrong_usage(str(mistake))
                return WRONG_USAGE
            except (Fault, CompileError) as fault:
                self.reporter.diagnostics([fault.diagnostic()] if isinstance(fault, Fault) else fault.diagnostics)
                return INPUT_AT_FAULT
            finally:
                self.reporter.flush()
        except BrokenPipeError:
            return BROKEN_PIPE
        except KeyboardInterrupt:
            return INTERRUPTED
        except OSError as failure:
            self.reporter.say(f"error: cannot read or write a standard stream: {failure.strerror or failure}\n")
            return INPUT_AT_FAULT
        except Exception as error:
            if self.verbose:
                import traceback

                traceback.print_exception(error)
            self.reporter.say(f"mznflat: internal error: {type(error).__name__}: {error}\n")
            self.reporter.say("This is a bug in mznflat; run again with -v and report the traceback with the model.\n")
            return INTERNAL_ERROR
        return 0


def run_and_exit(arguments: list[str], is_driver: bool) -> None:
    """Run the command, and exit without freeing the model, which can take as long as writing it."""
    command = Command(arguments, is_driver)
    status = command.execute()
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except (OSError, ValueError, AttributeError):
            continue
    os._exit(status)
