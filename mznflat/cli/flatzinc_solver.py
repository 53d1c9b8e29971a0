"""The commands `fzn-...`: a pip solver with the standard flags and output of a FlatZinc solver."""

from __future__ import annotations

import contextlib
import gc
import os
import signal
import sys

from mznflat.base.diagnostics import Diagnostic, Fault
from mznflat.cli.reporting import write_out
from mznflat.output.reader import ERROR, as_text
from mznflat.solving.flatzinc_reader import read_flatzinc
from mznflat.solving.in_process import InProcess
from mznflat.solving.jobs import Flags
from mznflat.syntax.decoding import read_input
from mznflat.targets.bundled import SOLVERS
from mznflat.targets.target import Target

CLEANUP_SECONDS = 1.0
STANDARD = {
    "-a": "Print all solutions, or each better one",
    "-i": "Print each better solution",
    "-n N": "Stop after N solutions of a satisfaction problem",
    "-t MS": "Stop after this many milliseconds",
    "-p N": "Use N threads",
    "-f": "Let the solver choose its search",
    "-r N": "The random seed",
    "-s": "Print statistics",
    "-v": "Log to standard error",
}


def main(target: str) -> None:
    """Run a solver's command, and exit without freeing the model or waiting for a solver that does not stop."""
    gc.disable()
    try:
        status = _run(SOLVERS[target](), sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        status = 141
    except KeyboardInterrupt:
        status = 130
    with contextlib.suppress(OSError):
        sys.stderr.flush()
    os._exit(status)


def _usage(solver: Target) -> str:
    rows = {flag: text for flag, text in STANDARD.items() if flag[:2] in solver.flags}
    for flag in solver.extra_flags:
        rows[flag.name if flag.kind == "bool" else f"{flag.name} {flag.kind.upper()}"] = flag.description
    lines = [f"  {flag:<{max(map(len, rows))}}  {text}" for flag, text in rows.items()]
    return "\n".join([f"Usage: {solver.executable[0]} [FLAGS] FILE.fzn", "", f"Solve with {solver.name}.", "", *lines])


def _run(solver: Target, words: list[str]) -> int:
    if "-h" in words or "--help" in words:
        print(_usage(solver))
        return 0
    if words == ["--version"]:
        from mznflat import __version__

        print(f"{solver.executable[0]} {__version__}")
        return 0
    try:
        flags = Flags()
        files = flags.read(solver, words)
        if len(files) != 1:
            raise Fault("name one FlatZinc file, or `-` for standard input")
    except Fault as fault:
        print(f"{fault.diagnostic()}\n\n{_usage(solver)}", file=sys.stderr)
        return 2
    try:
        _solve(solver, flags, files[0])
    except Fault as fault:
        print(fault.diagnostic(), file=sys.stderr)
        print(ERROR)
        return 1
    return 0


def _log(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


def _solve(solver: Target, flags: Flags, path: str) -> None:
    if not solver.is_installed():
        raise Fault(f"cannot find {solver.package}", notes=[solver.advice])
    source = read_input(path)
    running = InProcess(solver, lambda: read_flatzinc(source), flags, CLEANUP_SECONDS, _log)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, frame: running.interrupt())
    while said := running.said():
        _log("".join(f"{each}\n" for each in said if isinstance(each, Diagnostic)))
        write_out([as_text(said)])
    running.wait()
