"""What the command tells people and editors: diagnostics, progress, statistics, profiles and solutions."""

from __future__ import annotations

import os
import sys
import time
from mznflat.base.lean import TYPE_CHECKING, Any, Iterable, Mapping, Sequence

from mznflat.base import ON_WINDOWS
from mznflat.base.diagnostics import Diagnostic, Traced
from mznflat.base.files import GrowingFile, chunks

if TYPE_CHECKING:
    from mznflat.flat.core.model import FlatModel
    from mznflat.output.solutions import Report, Solution

QUIET_SECONDS = 2.0
SECONDS_BETWEEN_UPDATES = 0.1
MOST_PENDING = 4096
WINDOWS_CLOSED_PIPE = 22  # EINVAL


def write_out(lines: Iterable[str]) -> None:
    try:
        sys.stdout.buffer.writelines(chunks(lines))
        sys.stdout.buffer.flush()
    except OSError as error:
        if ON_WINDOWS and error.errno == WINDOWS_CLOSED_PIPE:
            raise BrokenPipeError from None
        raise


def _is_terminal() -> bool:
    if sys.stderr is None or not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        return False
    if not ON_WINDOWS:
        return True
    from mznflat.cli.windows_console import follow_escapes

    return follow_escapes()


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 100
    except (OSError, ValueError):
        return 120


class Reporter:
    """Text for people: on standard error, except for statistics and solutions."""

    def __init__(self, is_driver: bool) -> None:
        self.is_driver = is_driver
        self.hides_warnings = False
        self.shows_time = False
        self.shows_sections = False
        self.separator = ""
        self.only_sections: list[str] = []
        self.not_sections: list[str] = []
        # Set while standard output is for FlatZinc.
        self.keeps_stdout_free = False
        # Where solutions go, if not to standard output.
        self.file: GrowingFile | None = None
        self._pending: list[str] = []
        self.terminal = _is_terminal()
        self.colour = self.terminal and not os.environ.get("NO_COLOR")
        self.started = time.perf_counter()
        self.next_update = self.started + QUIET_SECONDS
        self.progress_shown = False

    def seconds(self) -> float:
        return time.perf_counter() - self.started

    def milliseconds(self) -> int:
        return round(1000 * self.seconds())

    def write(self, text: str) -> None:
        self._pending.append(text)
        if len(self._pending) > MOST_PENDING:
            self.flush()

    def flush(self) -> None:
        pending, self._pending = self._pending, []
        if pending:
            (write_out if self.file is None else self.file.write)(pending)

    def say(self, text: str) -> None:
        self.clear_progress()
        if sys.stderr is not None:
            sys.stderr.write(text)
            sys.stderr.flush()

    def trace(self, text: str) -> None:
        self.relay(text)

    def relay(self, text: str) -> None:
        """Write a model's own text to standard error, byte for byte."""
        self.clear_progress()
        if sys.stderr is not None:
            sys.stderr.buffer.writelines(chunks([text]))
            sys.stderr.flush()

    def trace_to_section(self, traced: Traced) -> None:
        hidden = traced.section in self.not_sections or (
            self.only_sections and traced.section not in self.only_sections
        )
        if hidden and traced.section not in ("default", "trace_exp"):
            return
        if self.is_driver and not self.keeps_stdout_free and traced.span is None:
            self.write(traced.text)
            self.flush()
        else:
            self.relay(traced.text)

    def wrong_usage(self, message: str) -> None:
        name = "mznflat-driver" if self.is_driver else "mznflat"
        self.say(f"Usage: {name} [OPTIONS] [FILES]...\nTry '{name} -h' for help.\n\nError: {message}\n")

    def warnings(self, warnings: Sequence[Diagnostic]) -> None:
        if warnings and not self.hides_warnings:
            self.diagnostics(warnings)

    def diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.say("\n".join(diagnostic.render(self.colour) + "\n" for diagnostic in diagnostics))

    def progress(self, model: FlatModel, stage: str) -> None:
        now = time.perf_counter()
        if not self.terminal or now < self.next_update:
            return
        self.next_update = now + SECONDS_BETWEEN_UPDATES
        origin = model.origin
        place = f" {origin.source.name}:{origin.line()}" if origin is not None and stage == "flattening" else ""
        line = f"{now - self.started:.1f} s, {model.count():,} constraints: {stage}{place}"
        sys.stderr.write(f"\r{line[: _columns() - 1]}\x1b[K")
        sys.stderr.flush()
        self.progress_shown = True

    def clear_progress(self) -> None:
        if self.progress_shown:
            self.progress_shown = False
            sys.stderr.write("\r\x1b[K")
            sys.stderr.flush()

    def statistics(self, figures: Mapping[str, object], title: str = "") -> None:
        from mznflat.output.reader import Statistics, as_text

        self.write((f"% {title}\n" if title and self.is_driver else "") + as_text([Statistics(figures)]))
        self.flush()

    def profile(self, rows: Sequence[Mapping[str, Any]]) -> None:
        from mznflat.cli.profiling import profile_table

        block = "█" if (sys.stderr.encoding or "").lower().startswith("utf") else "#"
        self.say(profile_table(list(map(dict, rows)), block, _columns()))

    def _time(self) -> str:
        return f"% time elapsed: {self.seconds():.2f} s\n" if self.shows_time else ""

    def solution(self, solution: Solution, is_timed: bool) -> None:
        self.write(_as_lines(str(solution)) + (self._time() if is_timed else "") + _as_lines(self.separator))

    def checker_report(self, report: Report) -> None:
        self.warnings(report.warnings)
        lines = _as_lines(report.text).split("\n")[:-1]
        self.write("".join(f"% {line}\n" for line in ["Solution checker report:", *lines]))

    def comma(self, text: str) -> None:
        self.write(_as_lines(text))

    def status(self, name: str, text: str) -> None:
        self.write(_as_lines(text) + self._time())

    def comment(self, line: str) -> None:
        self.write(line + "\n")

    def solver_statistic(self, line: str) -> None:
        self.write(line + "\n")

    def time(self) -> None:
        self.write(self._time())

    def end_of_solutions(self) -> None:
        pass


def _as_lines(text: str) -> str:
    return text + "\n" if text and not text.endswith("\n") else text
