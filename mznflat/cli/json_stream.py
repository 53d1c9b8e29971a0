"""Report as one JSON object a line on standard output, in the form of `minizinc --json-stream`."""

from __future__ import annotations

import json
import re
from mznflat.base.lean import TYPE_CHECKING, Any, Iterable, Mapping, Sequence

from mznflat.base.diagnostics import Diagnostic, Traced
from mznflat.cli.reporting import Reporter, write_out

if TYPE_CHECKING:
    from mznflat.output.solutions import Report, Solution

KINDS_WITH_STACK = ("evaluation error", "assertion failed", "result of evaluation is undefined")


def _location(diagnostic: Diagnostic) -> dict[str, Any]:
    if not diagnostic.file:
        return {}
    first = {"filename": diagnostic.file, "firstLine": diagnostic.line, "firstColumn": diagnostic.column}
    return {"location": {**first, "lastLine": diagnostic.last_line, "lastColumn": diagnostic.last_column}}


def _respelled(text: str, word: str, spelling: str) -> str:
    """Replace a word wherever it stands outside strings."""
    return re.sub(f'("(?:[^"\\\\]|\\\\.)*")|{word}', lambda found: found[1] or spelling, text) if word in text else text


def _value(text: str) -> Any:
    try:
        return json.loads(_respelled(text, "infinity", "Infinity"))
    except (ValueError, RecursionError):
        return text


def _traced(traced: Traced) -> dict[str, Any]:
    message = _value(traced.text) if traced.is_json else traced.text
    if traced.span is not None:
        message = {"message": traced.text.removesuffix("\n"), **_location(Diagnostic("", traced.span))}
    return {"type": "trace", "section": traced.section, "message": message}


class JsonReporter(Reporter):
    def __init__(self, is_driver: bool) -> None:
        super().__init__(is_driver)
        self.shows_sections = True
        self._statistics: dict[str, object] = {}

    def _send(self, message: dict[str, Any], is_timed: bool = False, at_once: bool = True) -> None:
        self.clear_progress()
        self._send_statistics()
        time = {"time": self.milliseconds()} if is_timed and self.shows_time else {}
        # JSON has no infinity, but readers make one of a number that is too large.
        self.write(_respelled(json.dumps(message | time), "Infinity", "1e999") + "\n")
        if at_once:
            self.flush()

    def _send_statistics(self) -> None:
        if self._statistics:
            figures, self._statistics = self._statistics, {}
            self.statistics(figures)

    def trace(self, text: str) -> None:
        if self.is_driver:
            self.relay(text)
        else:
            self.trace_to_section(Traced("default", text))

    def trace_to_section(self, traced: Traced) -> None:
        self._send(_traced(traced))

    def _diagnostic(self, each: Diagnostic) -> dict[str, Any]:
        what = "warning" if each.severity == "warning" else each.what or ("evaluation error" if each.file else "error")
        # Clients show the message alone.
        text = "\n".join([each.message.removeprefix(f"{what}: "), *each.notes]) if self.is_driver else each.message
        stack = [
            {**_location(step), "isCompIter": is_index, "description": step.message} for step, is_index in each.stack
        ]
        fields: dict[str, Any] = {
            "type": each.severity,
            "what": what,
            "message": text,
            "notes": each.notes,
            **_location(each),
        }
        if each.column and (stack or what in KINDS_WITH_STACK):
            excerpt = each.source_line[each.column - 1 :][: min(each.width, 60)]
            fields["stack"] = [*stack, {**_location(each), "isCompIter": False, "description": excerpt}]
        return fields

    def diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        """Write diagnostics to standard output, also when solutions go to a file."""
        self.clear_progress()
        self._send_statistics()
        self.flush()
        write_out([json.dumps(self._diagnostic(each)) + "\n" for each in diagnostics])

    def wrong_usage(self, message: str) -> None:
        self._send({"type": "error", "what": "argument parsing error", "message": message})

    def statistics(self, figures: Mapping[str, object], title: str = "") -> None:
        self._send({"type": "statistics", "statistics": figures})

    def profile(self, rows: Sequence[Mapping[str, Any]]) -> None:
        self._send({"type": "profile", "entries": rows})

    def _solution(self, solution: Solution) -> dict[str, Any]:
        output = {name: _value(text) if is_json else text for name, text, is_json in solution.sections}
        # `mznflat` always has these two, whatever the model and the output mode.
        always = {} if self.is_driver else dict.fromkeys(("default", "raw"), str(solution))
        return {"output": always | output, "sections": list(output)}

    def solution(self, solution: Solution, is_timed: bool) -> None:
        self._send({"type": "solution", **self._solution(solution)}, is_timed, at_once=False)

    def _checker_message(self, message: Solution | str | Diagnostic | Traced) -> dict[str, Any]:
        from mznflat.output.reader import STATUSES, UNKNOWN

        if isinstance(message, Traced | Diagnostic):
            return _traced(message) if isinstance(message, Traced) else self._diagnostic(message)
        if isinstance(message, str):
            return {"type": "status", "status": STATUSES.get(message, STATUSES[UNKNOWN])[1]}
        return {"type": "solution", **self._solution(message)}

    def checker_report(self, report: Report) -> None:
        messages = [self._checker_message(message) for message in report.messages]
        # Clients read `output`, so it is there also where the checker has no solution, or fails.
        plain = {"output": {"default": report.text, "raw": report.text}, "sections": ["default", "raw"]}
        last = [plain, *(message for message in messages if message["type"] == "solution")][-1]
        self._send({"type": "checker", "messages": messages, "output": last["output"], "sections": last["sections"]})

    def comma(self, text: str) -> None:
        """Write nothing between solutions, since it would not be JSON."""

    def status(self, name: str, text: str) -> None:
        self._send({"type": "status", "status": name}, is_timed=True)

    def comment(self, line: str) -> None:
        self._send({"type": "comment", "comment": line + "\n"}, at_once=False)

    def solver_statistic(self, line: str) -> None:
        from mznflat.output.reader import read_statistic

        statistic = read_statistic(line)
        if statistic is None:
            self._send_statistics()
        else:
            self._statistics[statistic[0]] = statistic[1]

    def time(self) -> None:
        if self.shows_time:
            self._send({"type": "time"}, is_timed=True)

    def end_of_solutions(self) -> None:
        self._send_statistics()
