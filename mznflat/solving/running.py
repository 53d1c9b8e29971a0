"""Choose a solver, tell it what is wanted, and pass on what it finds."""

from __future__ import annotations

import time
from itertools import tee
from mznflat.base.lean import TYPE_CHECKING, Any, Callable, Generator, Iterable, Iterator, Sequence

from mznflat.base.diagnostics import Diagnostic, Fault
from mznflat.flat.core.provisos import ANY, PARTIAL, Proviso
from mznflat.output.reader import ERROR, STATISTIC, UNKNOWN, Answer, Reader, Said, arriving, as_text, is_status
from mznflat.solving.stream import Stream
from mznflat.targets.bundled import GECODE_ID, STANDARD_FLAGS, STANDARD_NAMES, bundled
from mznflat.targets.capabilities import WIDE
from mznflat.targets.configurations import Preferences, find_configuration
from mznflat.targets.target import Target
from mznflat.values.numbers import LARGEST_NARROW

if TYPE_CHECKING:
    from mznflat.flat.core.selection import Selection
    from mznflat.solving.in_process import InProcess
    from mznflat.solving.process import Process

# How long a solver that keeps its own time may overrun, before it is interrupted.
GRACE_SECONDS = 1.0


class Problem:
    """What a solver gets: the text of `flatzinc`, as JSON if that is passed True, or in this process `selection`."""

    def __init__(
        self, goal: str, kinds: set[str], flatzinc: Callable[[bool], Iterable[str]], selection: Callable[[], Selection]
    ) -> None:
        self.selection = selection
        self.optimizes = goal != "satisfy"
        # Those of its variables that not every solver has: the tags `set` and `float`, and WIDE.
        self.kinds = kinds
        self.flatzinc = flatzinc
        # Finds the provisos that the output model does not hold.
        self.provisos: Callable[[], list[Proviso]] = list


class SolverOptions:
    """What the user asks of a solver. Times are in milliseconds."""

    def __init__(self) -> None:
        self.all_solutions = False
        self.intermediate = False
        self.solutions: int | None = None
        self.all_optimal = False
        self.optimal_solutions: int | None = None
        self.time_limit: int | None = None
        self.cleanup_time = 1000
        self.threads: int | None = None
        self.free_search = False
        self.seed: int | None = None
        self.statistics = False
        self.verbose = False
        self.profiler: str | None = None
        # The solver's extra flags, each with its arguments; and words to pass on as they are.
        self.extra: dict[str, list[str]] = {}
        self.flags: Sequence[str] = ()
        # Whether a standard flag that the solver lacks is left out with a warning, or refused.
        self.lenient = False


def choose_solver(name: str, kinds: set[str], executable: str | None = None) -> Target:
    """Find the solver to run. For the default target, that is the first installed one with these kinds of variables."""
    if name not in STANDARD_NAMES:
        candidates = [find_configuration(name)]
    elif executable:
        candidates = [Target(id=STANDARD_NAMES[1], name=executable, flags=STANDARD_FLAGS)]
    else:
        candidates = [each for each in bundled() if kinds - {WIDE} <= set(each.tags)]
    if WIDE in kinds:
        narrow, candidates = candidates[0], [each for each in candidates if not each.capabilities.largest_integer]
        if not candidates:
            message = f"{narrow.name} is a 32-bit solver, and this model needs integers beyond ±{LARGEST_NARROW:,}"
            raise Fault(message, notes=["`--solver cpsat` and `--solver highs` take larger integers"])
    if executable:
        advice = "--fzn-cmd names it; is that an executable file?"
        candidates = [each.but(executable=[executable], advice=advice, module="", package="") for each in candidates]
    for solver in candidates:
        if solver.needs or not solver.reads_flatzinc:
            wanted = solver.needs[0] if solver.needs else f"{solver.input_type} input"
            raise Fault(f"{solver.name} needs {wanted}, which mznflat does not have").of_kind("configuration error")
        if solver.is_installed():
            return solver
    missing = [solver for solver in candidates if solver.executable]
    message = f"cannot find {' or '.join(solver.package or solver.executable[0] for solver in missing)}"
    message = message if missing else f"the configuration of {candidates[0].name} names no executable"
    raise Fault(message, notes=[solver.advice for solver in missing]).of_kind("configuration error")


class Solving:
    """Runs a solver on a problem. `warnings` are known before it starts."""

    def __init__(self, solver: Target, problem: Problem, options: SolverOptions) -> None:
        self.solver = solver
        self.problem = problem
        self.options = options
        self.warnings: list[Diagnostic] = []
        self.on_error_output: Callable[[str], None] = lambda text: None
        self.on_start: Callable[[list[str]], None] = lambda command: None
        # Gets the solver's output as text, and gives a batch of lines for each that it gets.
        self.filter_lines: Callable[[Iterator[list[str]]], Iterator[list[str]]] | None = None
        self.quotes_error_output = True
        self.interrupted = False
        self._process: Process | InProcess | None = None
        self._by_keyboard = False
        # How many solutions to show, or 0 for all.
        self.most = 0
        self._only_last = False
        self._standard = self._standard_flags()
        self._extra = self._extra_flags()

    def _warn(self, message: str, *notes: str) -> None:
        self.warnings.append(Diagnostic(message, severity="warning", notes=notes))

    def _range(self) -> int:
        """Say how far the solver lets a `var int` go, or 0 if unknown. A solver in this process judges that itself."""
        if self.solver.module:
            return ANY
        return LARGEST_NARROW if GECODE_ID in (self.solver.id, self.solver.alias) else 0

    def _provisos_of_flags(self) -> list[Proviso]:
        """Withhold the proof of an optimum under Gecode's `-step`, which skips small improvements of a float."""
        words = [*self._extra, *self.options.flags]
        steps = [words[at + 1] for at in range(len(words) - 1) if words[at] in ("-step", "--step")]
        if not steps or not steps[-1].strip("+-0.") or self._range() != LARGEST_NARROW:
            return []
        return [Proviso(PARTIAL, f"`-step` skips improvements of less than {steps[-1]}", most_solutions=ANY)]

    def _standard_flags(self) -> dict[str, Any]:
        """Choose the standard flags to give, each with its number or text; a switch has True."""
        options, has = self.options, self.solver.flags
        wanted: dict[str, object] = {}
        if self.problem.optimizes:
            if options.solutions is not None:
                self._warn("-n is ignored when optimising", "-i shows each improving solution")
            improving = "-i" if "-i" in has else "-a"
            is_asked = options.all_solutions or options.intermediate
            # Most solvers lose a best solution that they have not printed, when they are stopped.
            self._only_last = improving in has and not (is_asked or self.solver.keeps_best)
            self._only_last &= not options.all_optimal and options.optimal_solutions is None
            wanted = {improving: is_asked or self._only_last, "-a-o": options.all_optimal}
            wanted["-n-o"] = options.optimal_solutions
        else:
            self.most = options.solutions or 0
            counts = "-n" in has or "-a" not in has
            wanted = {"-a": options.all_solutions or (not counts and options.solutions not in (None, 1))}
            wanted["-n"] = options.solutions if counts else None
        wanted |= {"-f": options.free_search, "-s": options.statistics, "-v": options.verbose, "-t": options.time_limit}
        wanted |= {"-p": options.threads, "-r": options.seed, "--cp-profiler": options.profiler}
        given = {flag: value for flag, value in wanted.items() if value is not None and value is not False}
        # The time limit is also kept here, and the other two only ask for more words.
        lacking = " or ".join(flag for flag in given if flag not in has and flag not in ("-t", "-s", "-v"))
        if lacking and not options.lenient:
            raise Fault(f"{self.solver.name} does not take {lacking}")
        if lacking:
            self._warn(f"{self.solver.name} does not take {lacking}, so it runs without")
        switches = {flag: value for flag, value in given.items() if flag in has and value is True}
        return switches | {flag: value for flag, value in given.items() if flag in has}

    def _extra_flags(self) -> list[str]:
        given = {}
        for name, value in Preferences().defaults(self.solver):
            flag = self.solver.extra_flag(name)
            try:
                given.update({} if flag is None else {str(name): flag.arguments(value or None)})
            except ValueError as wanted:
                raise Fault(f"{name} takes {wanted}", name.span).of_kind("configuration error") from None
        given.update(self.options.extra)
        named = {*given, *self._standard, *(word.partition("=")[0] for word in self.options.flags)}
        missing = [flag for flag in self.solver.required_flags if flag not in named]
        if missing:
            notes = ["give it on the command line, or under `solverDefaults` in ~/.minizinc/Preferences.json"]
            raise Fault(f"{self.solver.name} needs {' and '.join(missing)}", notes=notes).of_kind("configuration error")
        return [word for words in given.values() for word in words]

    def interrupt(self) -> None:
        """Ask the solver for its last solution; the second time, kill it. A signal handler may call this."""
        self.interrupted = True
        if self._process is not None:
            self._process.interrupt()

    def error_output(self) -> str:
        return "" if self._process is None else self._process.error_output

    def said(self, stream: Stream) -> Generator[list[Said], None, None]:
        """Run the solver, and yield what it says for `stream` to read. Closing the iterator stops the solver."""
        from contextlib import closing

        stream.most, stream.solver_range = self.most, self._range()
        stream.provisos = lambda: [] if self.solver.module else [*self.problem.provisos(), *self._provisos_of_flags()]
        started, flags = time.monotonic(), dict(self._standard)
        while True:
            reader = Reader()
            with closing(self._run(flags, reader, stream, started)) as batches:
                yield from _last_only(batches) if self._only_last else batches
            asked = int(flags.get("-n", 0))
            if not 0 < asked <= reader.answers or reader.status or stream.has_enough() or self.interrupted:
                break
            # Some of the solutions looked the same, so start again and ask for more.
            del flags["-n"]
            flags |= {"-a": True} if "-a" in self.solver.flags else {"-n": 4 * asked}
        if not reader.status and not stream.count:
            yield [UNKNOWN]
        if self._by_keyboard:
            raise KeyboardInterrupt

    def _start(self, flags: dict[str, Any], started: float) -> Process | InProcess:
        solver, words = self.solver, [*self._extra, *self.options.flags]
        if solver.module:
            flags = self._with_time_left(flags, started)[0]
            self.on_start([solver.name, *_as_words(flags), *words])
            return self._start_in_process(flags, words)
        from mznflat.solving.process import ModelFile, Process

        # Writing counts against the time limit, so it comes first.
        model = ModelFile(self.problem.flatzinc(solver.reads_json), ".fzn.json" if solver.reads_json else ".fzn")
        flags, seconds = self._with_time_left(flags, started)
        command = [*solver.executable, *_as_words(flags), *words]
        self.on_start(command)
        return Process(command, model, seconds, self.options.cleanup_time / 1000, self._pass_on)

    def _with_time_left(self, flags: dict[str, Any], started: float) -> tuple[dict[str, Any], float | None]:
        """Put what is left of the time limit into the flags, and say after how many seconds to stop the solver."""
        if not self.options.time_limit:
            return flags, None
        left = max(1, self.options.time_limit - round(time.monotonic() - started, 1) * 1000)
        return ({**flags, "-t": round(left)}, left / 1000 + GRACE_SECONDS) if "-t" in flags else (flags, left / 1000)

    def _start_in_process(self, standard: dict[str, Any], words: list[str]) -> InProcess:
        from mznflat.solving.in_process import InProcess
        from mznflat.solving.jobs import Flags

        solver, flags = self.solver, Flags()
        for flag, value in standard.items():
            flags.set(flag, value)
        if files := flags.read(solver, words):
            raise Fault(f"{solver.name} does not take {files[0]}")
        return InProcess(solver, self.problem.selection, flags, self.options.cleanup_time / 1000, self._pass_on)

    def _pass_on(self, error_output: str) -> None:
        self.on_error_output(error_output.replace(self.solver.noise, ""))

    def _read(self, read: Callable[[], Any]) -> Any:
        while True:
            try:
                return read()
            except KeyboardInterrupt:
                self._by_keyboard = True
                self.interrupt()

    def _batches(self, process: Process | InProcess, reader: Reader) -> Iterator[list[Said]]:
        """Pass on what a running solver says. One in this process goes through text only for `filter_lines`."""
        from mznflat.solving.process import Process

        if isinstance(process, Process):
            lines = arriving(lambda: self._read(process.read))
            return map(reader.read, lines if self.filter_lines is None else self.filter_lines(lines))
        batches: Iterator[list[Said]] = iter(lambda: self._read(process.said), [])
        if self.filter_lines is None:
            return map(reader.take, batches)
        batches, copies = tee(batches)
        texts = self.filter_lines(as_text(said).splitlines() for said in copies)
        warnings = ([each for each in said if isinstance(each, Diagnostic)] for said in batches)
        return ([*warned, *reader.read(lines)] for warned, lines in zip(warnings, texts, strict=True))

    def _run(
        self, flags: dict[str, Any], reader: Reader, stream: Stream, started: float
    ) -> Generator[list[Said], None, None]:
        process = self._process = self._start(flags, started)
        try:
            if self.interrupted and not process.interrupted:
                process.interrupt()
            yield []
            for said in self._batches(process, reader):
                yield said
                if not process.interrupted and (stream.has_surplus or (stream.has_enough() and "-n" not in flags)):
                    process.interrupt()
            status = process.wait()
        finally:
            process.close()
        self.interrupted |= process.interrupted
        if reader.status == ERROR or (status != 0 and not process.interrupted):
            yield [] if reader.status == ERROR else [ERROR]
            quoted = process.error_output.strip().splitlines()[-5:] if self.quotes_error_output else []
            ending = f"with exit status {status}" if status >= 0 else f"on signal {-status}"
            raise Fault(f"{self.solver.name} failed, {ending}", notes=[*quoted, *filter(None, reader.block[-5:])])
        if not process.interrupted:
            yield reader.finish()


def _as_words(flags: dict[str, Any]) -> list[str]:
    return [str(word) for flag, value in flags.items() for word in (flag, value) if word is not True]


def _last_only(batches: Iterator[list[Said]]) -> Iterator[list[Said]]:
    """Hold each solution back, with the statistics that follow it, until it is known to be the last."""
    held: list[Said] = []
    try:
        for batch in batches:
            passed: list[Said] = []
            for each in batch:
                if isinstance(each, Answer):
                    if held and isinstance(held[0], Answer):
                        each.supersedes, held[0].supersedes = held[0], None
                    held = [each]
                elif isinstance(each, str) and is_status(each):
                    passed, held = [*passed, *held, each], []
                else:
                    (held if held and isinstance(each, str) and each.startswith(STATISTIC) else passed).append(each)
            yield passed
    except Fault:
        yield held
        raise
    yield held
