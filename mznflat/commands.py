"""What the command line does, once its arguments are read."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Sequence
from typing import Any

from mznflat.api import check_target
from mznflat.diagnostics import CompileError, Diagnostic
from mznflat.emit.output_model import OutputSettings
from mznflat.files import chunks, write_files
from mznflat.isolation import isolated
from mznflat.pipeline import Compiled, compile_program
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
    """The parsed command line; the attributes are the names of the options in `cli.py`."""

    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        files: Sequence[str] = options["files"]
        for path in files:
            if path != "-" and not path.lower().endswith((".mzn", ".dzn", ".json")):
                raise UsageError(f"{path} is not a .mzn, .dzn or .json file; name it with -m or -d")
        self.models = [*options["models"], *(path for path in files if path.lower().endswith(".mzn"))]
        self.data = [*options["data"], *(path for path in files if path.lower().endswith((".dzn", ".json")))]
        self.from_stdin: bool = options["from_stdin"] or "-" in files
        if options["ozn_file"] is None and not self.models and not self.from_stdin:
            raise UsageError("no model given; name a .mzn file, or `-` for standard input")

    def program(self) -> Program:
        program = Program(standard_library(), self.options["search_dirs"])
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


def _print_solutions(path: str) -> None:
    from mznflat.solving.printer import Printer
    from mznflat.solving.reader import SEPARATOR

    printer = Printer(read_source(path), _trace)
    for event in printer.read((line.decode(errors="replace") for line in sys.stdin.buffer), False):
        text = str(event)
        ending = "\n" if isinstance(event, str) or (text and not text.endswith("\n")) else ""
        _write_out([text, ending, "" if isinstance(event, str) else SEPARATOR + "\n"])


def _check_only(request: Request) -> None:
    from mznflat.check.model import check_model
    from mznflat.emit.interface import describe_interface
    from mznflat.flatten.run import Run
    from mznflat.rewrite.parameters import evaluate_parameters
    from mznflat.rewrite.rewriter import Rewriter

    model = check_model(request.program())
    if request.options["interface_only"]:
        _write_out([describe_interface(model)])
    elif request.options["instance_check_only"]:
        evaluate_parameters(model, Rewriter(model.checker, Run(_trace, request.options["seed"])))


def _compile(request: Request) -> None:
    options = request.options
    started = time.perf_counter()
    settings = OutputSettings(options["output_mode"], options["output_objective"], options["output_output_item"])
    program = isolated(request.program)
    compiled = isolated(lambda: compile_program(program, settings, options["optimize"], options["seed"], _trace))
    _results.append(compiled)
    if compiled.warnings and options["warnings_are_errors"] == "error":
        for warning in compiled.warnings:
            warning.severity = "error"
        raise CompileError(compiled.warnings)
    if not options["no_warnings"]:
        _report(compiled.warnings)
    fzn, ozn = request.destinations()
    contents = [
        (path, lines) for path, lines in ((fzn, compiled.flatzinc.lines), (ozn, [compiled.output_model])) if path
    ]
    write_files([(path, lines) for path, lines in contents if path != "-"], program.files)
    if options["statistics"]:
        figures = {
            **compiled.flatzinc.counts,
            "method": f'"{compiled.goal}"',
            "flatTime": round(time.perf_counter() - started, 6),
        }
        _write_out([*(f"%%%mzn-stat: {name}={value}\n" for name, value in figures.items()), "%%%mzn-stat-end\n"])
    for path, lines in contents:
        if path == "-":
            _write_out(lines)
        elif options["verbose"]:
            print(f"wrote {path}", file=sys.stderr)


def execute(request: Request) -> int:
    """Returns the exit status."""
    options = request.options
    try:
        check_target(options["solver"])
        check_target(options["globals_dir"])
        if options["ozn_file"] is not None:
            isolated(lambda: _print_solutions(options["ozn_file"]))
        elif options["model_check_only"] or options["instance_check_only"] or options["interface_only"]:
            isolated(lambda: _check_only(request))
        else:
            _compile(request)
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
