"""What the command line does, once its arguments are read."""

from __future__ import annotations

import contextlib
import os
import signal
import sys
import time
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn

from mznflat.diagnostics import CompileError, Diagnostic
from mznflat.emit.output_model import OutputSettings
from mznflat.files import chunks, write_files
from mznflat.isolation import isolated
from mznflat.pipeline import Compiled, Options, compile_program
from mznflat.solving.targets import BUNDLED, Target, find_target
from mznflat.source import Source
from mznflat.syntax.decoding import decode, read_source
from mznflat.syntax.library import standard_library
from mznflat.syntax.program import Program

INPUT_AT_FAULT = 1
INTERNAL_ERROR = 70
INTERRUPTED = 130
BROKEN_PIPE = 141

# Kept until the process exits, which is quicker than freeing it.
_results: list[Compiled] = []


class UsageError(Exception):
    pass


class Request:
    """The parsed command line; the attributes are the names of the options in `options.py`."""

    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        files: Sequence[str] = options["files"]
        for path in files:
            if path != "-" and not path.lower().endswith((".mzn", ".dzn", ".json")):
                raise UsageError(f"{path} is not a .mzn, .dzn or .json file; name it with -m or -d")
        self.models = [*options["models"], *(path for path in files if path.lower().endswith(".mzn"))]
        self.data = [*options["data"], *(path for path in files if path.lower().endswith((".dzn", ".json")))]
        self.from_stdin: bool = options["from_stdin"] or "-" in files
        if options["ozn_file"] is None and not options["list_solvers"] and not self.models and not self.from_stdin:
            raise UsageError("no model given; name a .mzn file, or `-` for standard input")

    def program(self, target: Target) -> Program:
        program = Program(standard_library(), self.options["search_dirs"], target.folder)
        for path in self.models:
            program.add_model_file(path)
        if self.from_stdin:
            program.add_model(Source("<stdin>", decode(sys.stdin.buffer.read())))
        for path in self.data:
            program.add_data_file(path)
        for text in self.options["inline_data"]:
            program.add_data(Source("<command line>", text))
        return program

    def destinations(self) -> tuple[str, str | None]:
        options = self.options
        default = "-" if self.from_stdin else os.path.splitext(self.models[0])[0] + ".fzn"
        fzn = "-" if options["to_stdout"] else options["fzn"] or default
        beside = None if fzn == "-" or fzn.startswith("/dev/") else os.path.splitext(fzn)[0] + ".ozn"
        return fzn, None if options["no_ozn"] else options["ozn"] or beside


def _report(diagnostics: Sequence[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        print(diagnostic, file=sys.stderr)


def _trace(text: str) -> None:
    sys.stderr.write(text)


def _write_out(lines: Sequence[str]) -> None:
    sys.stdout.buffer.writelines(chunks(lines))
    sys.stdout.buffer.flush()


def _print_solutions(output_model: Source, lines: Iterable[str]) -> None:
    from mznflat.solving.printer import read_solutions
    from mznflat.solving.reader import SEPARATOR

    for event in read_solutions(output_model, lines, _trace, with_values=False):
        text = str(event)
        ending = "\n" if isinstance(event, str) or (text and not text.endswith("\n")) else ""
        _write_out([text, ending, "" if isinstance(event, str) else SEPARATOR + "\n"])


def _list_solvers() -> None:
    from mznflat.solving.configurations import configurations

    found, faults = configurations()
    _report([fault.diagnostic("warning") for fault in faults])
    lines = ["Bundled targets:\n", *(f"  {name:<28}{summary}\n" for name, summary in BUNDLED.items())]
    lines += [
        "Solver configurations:\n",
        *(f"  {each.id:<28}{each.name} {each.version} ({each.path})\n" for each in found),
    ]
    _write_out(lines if found else [*lines, "  none found\n"])


def _solve(request: Request, target: Target, compiled: Compiled) -> None:
    import shlex

    from mznflat.emit.flatzinc_json import to_json
    from mznflat.solving.running import SolverOptions, run_solver, runnable

    options, flatzinc = request.options, compiled.flatzinc
    target = runnable(target, bool(flatzinc.counts.get("flatSetVars") or flatzinc.counts.get("flatFloatVars")))
    names = ("all_solutions", "solutions", "time_limit", "threads", "free_search", "seed", "statistics")
    flags = [flag for given in options["fzn_flags"] for flag in shlex.split(given)]
    solver_options = SolverOptions(**{name: options[name] for name in names}, flags=flags)
    # The solver has a session of its own, so being told to stop has to reach the clean-up below.
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    lines = to_json(flatzinc.lines) if target.reads_json else flatzinc.lines
    with contextlib.closing(run_solver(target, lines, solver_options)) as answer:
        _print_solutions(Source("<output model>", compiled.output_model), answer)


def _check_only(request: Request, target: Target) -> None:
    from mznflat.check.model import check_model
    from mznflat.emit.interface import describe_interface
    from mznflat.flatten.run import Run
    from mznflat.rewrite.parameters import evaluate_parameters
    from mznflat.rewrite.rewriter import Rewriter

    model = check_model(request.program(target))
    if request.options["interface_only"]:
        _write_out([describe_interface(model)])
    elif request.options["instance_check_only"]:
        evaluate_parameters(model, Rewriter(model.checker, Run(_trace, request.options["seed"] or 0)))


def _compile(request: Request, target: Target) -> None:
    options = request.options
    started = time.perf_counter()
    output = OutputSettings(options["output_mode"], options["output_objective"], options["output_output_item"])

    def stages() -> tuple[Program, Compiled]:
        program = request.program(target)
        return program, compile_program(
            program, Options(target, output, options["optimize"], options["seed"] or 0, _trace)
        )

    # Compiled code never lets Python see a signal. Nothing has been written yet, so Ctrl-C may simply end the process.
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        program, compiled = isolated(stages)
    finally:
        signal.signal(signal.SIGINT, handler)
    _results.append(compiled)
    if compiled.warnings and options["warnings_are_errors"] == "error":
        for warning in compiled.warnings:
            warning.severity = "error"
        raise CompileError(compiled.warnings)
    if not options["no_warnings"]:
        _report(compiled.warnings)
    if options["statistics"]:
        figures = {
            **compiled.flatzinc.counts,
            "method": f'"{compiled.goal}"',
            "flatTime": round(time.perf_counter() - started, 6),
        }
        _write_out([*(f"%%%mzn-stat: {name}={value}\n" for name, value in figures.items()), "%%%mzn-stat-end\n"])
    if not options["solve"] or options["fzn"]:
        _write(request, target, program, compiled)
    if options["solve"]:
        _solve(request, target, compiled)


def _write(request: Request, target: Target, program: Program, compiled: Compiled) -> None:
    options, flatzinc = request.options, compiled.flatzinc.lines
    if (options["emit"] or ("json" if target.reads_json else "fzn")) == "json":
        from mznflat.emit.flatzinc_json import to_json

        flatzinc = to_json(flatzinc)
    fzn, ozn = request.destinations()
    contents = [(path, lines) for path, lines in ((fzn, flatzinc), (ozn, [compiled.output_model])) if path]
    write_files([(path, lines) for path, lines in contents if path != "-"], program.files)
    for path, lines in contents:
        if path == "-":
            _write_out(lines)
        elif options["verbose"]:
            print(f"wrote {path}", file=sys.stderr)


def execute(request: Request) -> int:
    """Returns the exit status."""
    options = request.options
    try:
        if options["list_solvers"]:
            isolated(_list_solvers)
        elif options["ozn_file"] is not None:
            answer = (line.decode(errors="replace") for line in sys.stdin.buffer)
            _print_solutions(isolated(lambda: read_source(options["ozn_file"])), answer)
        else:
            target = isolated(lambda: find_target(options["globals_dir"] or options["solver"]))
            if options["model_check_only"] or options["instance_check_only"] or options["interface_only"]:
                isolated(lambda: _check_only(request, target))
            else:
                _compile(request, target)
    except CompileError as error:
        _report(error.diagnostics)
        return INPUT_AT_FAULT
    except BrokenPipeError:
        return BROKEN_PIPE
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        _report([Diagnostic(f"cannot read or write a standard stream: {error.strerror or error}")])
        return INPUT_AT_FAULT
    except Exception as error:
        if options["verbose"]:
            import traceback

            traceback.print_exception(error)
        print(f"mznflat: internal error: {type(error).__name__}: {error}", file=sys.stderr)
        print("This is a bug in mznflat; run again with -v and report the traceback with the model.", file=sys.stderr)
        return INTERNAL_ERROR
    return 0


def execute_and_exit(request: Request) -> NoReturn:
    """Leaves without freeing the model, which can take as long as writing it."""
    status = execute(request)
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError, ValueError, AttributeError):
            stream.flush()
    os._exit(status)
