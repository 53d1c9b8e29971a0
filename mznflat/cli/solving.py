"""Run a solver for a request, or read what one printed, and show the solutions."""

from __future__ import annotations

import gc
import os
import sys
from mznflat.base.lean import TYPE_CHECKING, Any, Callable, Iterable, Iterator, Sequence, signal

from mznflat.base import ON_WINDOWS
from mznflat.base.diagnostics import Fault
from mznflat.base.files import CHUNK_BYTES, GrowingFile
from mznflat.base.isolation import isolated
from mznflat.base.source import Source
from mznflat.cli.display import Display
from mznflat.cli.reporting import Reporter
from mznflat.cli.request import Request
from mznflat.compiler import load_printer
from mznflat.output.printer import Printer
from mznflat.output.reader import UNKNOWN, UNSATISFIABLE, Said, arriving, read_all
from mznflat.solving.running import Problem, SolverOptions, Solving, choose_solver
from mznflat.solving.stream import Stream
from mznflat.syntax.decoding import read_input, read_source

if TYPE_CHECKING:
    from mznflat.pipeline import Compiled

# After SIGTERM, how long beyond the solver's clean-up a reader that has stopped reading is waited for.
LAST_SECONDS = 1.0


def _stream(request: Request, reporter: Reporter, output_model: Source) -> Stream:
    def load() -> Printer:
        printer = load_printer(output_model, request.solver_name(), reporter.trace, reporter.trace_to_section)
        printer.with_sections = reporter.shows_sections
        printer.settings.only_sections = request.sections("only_sections") or printer.settings.only_sections
        printer.settings.not_sections = request.sections("not_sections") or printer.settings.not_sections
        return printer

    return Stream(load, request.options["non_unique"])


def _show(request: Request, display: Display, stream: Stream, said: Iterable[list[Said]]) -> None:
    # What was compiled stays to the end, and printing may go on for hours.
    gc.freeze()
    gc.enable()
    try:
        for events in stream.events(said):
            display.show(events)
    finally:
        display.finish(request.solves and (request.options["statistics"] or request.options["solver_statistics"]))


def _line_filter(request: Request, inputs: Sequence[str]) -> Callable[[Iterator[list[str]]], Iterator[list[str]]]:
    path = request.options["raw_file"]
    raw = GrowingFile(path, [*inputs, *filter(None, [request.solutions_path()])]) if path else None

    def filtered(batches: Iterator[list[str]]) -> Iterator[list[str]]:
        skipped = request.options["ignored_lines"] or 0
        for lines in batches:
            if raw is not None:
                raw.write([line + "\n" for line in lines])
            # Blank lines keep the numbers of those that follow.
            yield [""] * min(skipped, len(lines)) + lines[skipped:]
            skipped = max(0, skipped - len(lines))

    return filtered


def print_from_stdin(request: Request, reporter: Reporter) -> None:
    path = request.options["ozn_file"]
    source = isolated(lambda: read_source(path))
    stream, display = _stream(request, reporter, source), Display(request, reporter, [path])
    stdin: Any = sys.stdin.buffer
    lines = _line_filter(request, [path])(arriving(lambda: stdin.read1(CHUNK_BYTES)))
    _show(request, display, stream, read_all(lines))


def end_unsolved(request: Request, reporter: Reporter, inputs: Sequence[str], status: str = UNKNOWN) -> None:
    """Show a status without running a solver."""
    display = Display(request, reporter, inputs)
    display.show([status])
    display.finish(False)


def solve_compiled(request: Request, reporter: Reporter, compiled: Compiled, inputs: Sequence[str]) -> None:
    if compiled.is_unsatisfiable:
        return end_unsolved(request, reporter, inputs, UNSATISFIABLE)
    problem = Problem(compiled.goal, compiled.kinds(), compiled.text, lambda: compiled.selection)
    _solve(request, reporter, problem, Source("<output model>", compiled.output_model), inputs)


def solve_flatzinc(request: Request, reporter: Reporter) -> None:
    from mznflat.solving.flatzinc_input import FlatZincInput

    path, ozn = request.flatzinc[0], request.options["ozn_file"]
    source = read_input(path)
    given = FlatZincInput(source)

    def text(as_json: bool) -> list[str]:
        if as_json:
            raise Fault(f"this solver reads FlatZinc-JSON, so it needs the model that {source.name} was made from")
        return [source.text]

    output_model = read_source(ozn) if ozn else given.output_model(request.output_settings())
    problem = Problem(given.goal, given.kinds, text, given.selection)
    problem.provisos = given.provisos
    _solve(request, reporter, problem, output_model, [path, ozn or path])


def _solver_options(request: Request, reporter: Reporter, optimizes: bool) -> SolverOptions:
    given, options = request.options, SolverOptions()
    options.all_solutions = given["all_solutions"] or (given["all_satisfaction"] and not optimizes)
    options.all_solutions &= not given["no_intermediate" if optimizes else "no_all_satisfaction"]
    options.intermediate = given["intermediate"] and not given["no_intermediate"]
    options.solutions, options.threads, options.seed = given["solutions"], given["threads"], given["seed"]
    options.all_optimal, options.optimal_solutions = given["all_optimal"], given["optimal_solutions"]
    options.free_search, options.profiler = given["free_search"], given["profiler"]
    options.statistics = given["statistics"] or given["solver_statistics"]
    options.verbose = given["verbose_solving"] or (given["verbose"] and request.is_driver)
    overall = given["time_limit"]
    if overall and request.is_driver:
        overall = max(1, overall - reporter.milliseconds())
    options.time_limit = min(filter(None, [overall, given["solver_time_limit"]]), default=None)
    options.cleanup_time = options.cleanup_time if given["cleanup_time"] is None else given["cleanup_time"]
    options.extra, options.lenient = request.solver_flags, request.is_driver
    backend = ["-b", given["backend"]] if given["backend"] else []
    options.flags = [*backend, *(word for text in given["fzn_flags"] for word in _split(text)), *given["fzn_flag"]]
    return options


def _split(text: str) -> list[str]:
    import shlex

    try:
        words = shlex.shlex(text, posix=True)
        # On Windows a backslash is part of a path.
        words.whitespace_split, words.commenters, words.escape = True, "", "" if ON_WINDOWS else "\\"
        return list(words)
    except ValueError as error:
        raise Fault(f"cannot read --fzn-flags: {error}") from None


def _solve(request: Request, reporter: Reporter, problem: Problem, output_model: Source, inputs: Sequence[str]) -> None:
    solver = choose_solver(request.solver_name(), problem.kinds, request.options["executable"])
    options = _solver_options(request, reporter, problem.optimizes)
    solving = Solving(solver, problem, options)
    reporter.warnings(solving.warnings)
    solving.on_error_output, solving.quotes_error_output = reporter.say, reporter.shows_sections
    if request.options["raw_file"] or request.options["ignored_lines"]:
        solving.filter_lines = _line_filter(request, inputs)
    if request.verbose:
        solving.on_start = lambda command: reporter.say(f"running {' '.join(command)}\n")
    stream, display = _stream(request, reporter, output_model), Display(request, reporter, inputs)

    def show() -> None:
        from contextlib import closing

        with closing(solving.said(stream)) as said:
            _show(request, display, stream, said)

    _stopping_gently(solving, show)


def _stopping_gently(solving: Solving, work: Callable[[], None]) -> None:
    """Do `work`, and pass signals on to the solver, which has a process group of its own. The second one kills it."""
    from mznflat.solving.process import abandon_all

    received: list[int] = []

    def stop(number: int, frame: object) -> None:
        received.append(number)
        if len(received) > 1:
            raise KeyboardInterrupt
        solving.interrupt()
        if number != signal.SIGINT and sys.platform != "win32":
            signal.signal(signal.SIGALRM, leave)
            signal.setitimer(signal.ITIMER_REAL, min(solving.options.cleanup_time / 1000, 1e6) + LAST_SECONDS)

    def leave(number: int, frame: object) -> None:
        abandon_all()
        os._exit(128 + signal.SIGINT)

    numbers = [signal.SIGINT, signal.SIGTERM]
    # `nohup` asks for a hang-up to be ignored.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        numbers.append(signal.SIGHUP)
    handlers = [signal.signal(number, stop) for number in numbers]
    try:
        work()
    finally:
        abandon_all()
        for number, handler in zip(numbers, handlers, strict=True):
            signal.signal(number, handler)
    if received:
        raise KeyboardInterrupt
