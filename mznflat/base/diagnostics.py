"""Errors and warnings: how the stages raise them, and how people read them."""

from __future__ import annotations

from mznflat.base.lean import Iterable, Sequence

from mznflat.base.source import Span

WIDEST_EXCERPT = 140
MOST_STEPS_SHOWN = 8
MOST_FRAMES = 50
BOLD, RED, YELLOW, BLUE = "1", "1;31", "1;33", "1;34"


def _is_stray_byte(character: str) -> bool:
    """Whether it stands for a byte that is not UTF-8."""
    return "\udc80" <= character <= "\udcff"


def _printable(text: str) -> str:
    """Replace the characters with which a model's text could steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else "\ufffd" if _is_stray_byte(c) else " " for c in text)


class Diagnostic:
    """One error or warning. `file`, `line` and `column` are None where it has no place in a file."""

    def __init__(
        self, message: str, span: Span | None = None, severity: str = "error", notes: Sequence[str] = ()
    ) -> None:
        self.message = message
        self.severity = severity
        self.notes = list(notes)
        self.file = span.source.name if span else None
        self.line = span.line() if span else None
        self.column = span.column() if span else None
        self.source_line = span.source_line() if span else ""
        self.width = span.end - span.start if span else 0
        if span and any(map(_is_stray_byte, span.source.text[span.start : min(span.end, span.start + WIDEST_EXCERPT)])):
            self.notes.append("this text has bytes that are not UTF-8; save the file as UTF-8")
        last = Span(span.source, max(span.start, span.end - 1), span.end) if span else None
        self.last_line = last.line() if last else None
        self.last_column = last.column() if last else None
        # For `--json-stream`: the kind of error, and the calls and loop indices that led here, outermost first.
        self.what = ""
        self.stack: list[tuple[Diagnostic, bool]] = []

    def __str__(self) -> str:
        return self.render(colour=False)

    def render(self, colour: bool) -> str:
        def paint(code: str, text: str) -> str:
            return f"\x1b[{code}m{text}\x1b[0m" if colour else text

        signal = RED if self.severity == "error" else YELLOW
        lines = [paint(signal, self.severity) + paint(BOLD, f": {_printable(self.message)}")]
        margin = " " * len(str(self.line or ""))
        if self.column is not None:
            skipped = max(0, self.column - WIDEST_EXCERPT // 2) if len(self.source_line) > WIDEST_EXCERPT else 0
            excerpt = _printable(self.source_line[skipped : skipped + WIDEST_EXCERPT])
            indent = self.column - 1 - skipped
            carets = "^" * max(1, min(self.width, len(excerpt.rstrip()) - indent))
            lines += [
                f"{margin}{paint(BLUE, '-->')} {self.file}:{self.line}:{self.column}",
                f"{paint(BLUE, f'{self.line} |')} {excerpt}",
                f"{paint(BLUE, f'{margin} |')} {' ' * indent}{paint(signal, carets)}",
            ]
        lines += [f"{margin} {paint(BLUE, '=')} {_printable(note)}" for note in self.notes]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Diagnostic {self.severity} {self.file}:{self.line}:{self.column}: {self.message}>"


class Traced:
    """What a model traces to a section. Only `trace_exp` has a span."""

    def __init__(self, section: str, text: str, is_json: bool = False, span: Span | None = None) -> None:
        self.section = section
        self.text = text
        self.is_json = is_json
        self.span = span


class CompileError(Exception):
    """The input is at fault; `diagnostics` say where and how."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = list(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


class Fault(Exception):
    """An error on its way up. It takes the first place in the user's own files that it passes."""

    def __init__(self, message: str, span: Span | None = None, notes: Sequence[str] = ()) -> None:
        self.message = message
        self.span = span
        self.notes = list(notes)
        # The calls and loop indices that led here, innermost first.
        self.steps: list[str] = []
        self.frames: list[tuple[str, Span, bool]] = []
        self.what = ""

    def of_kind(self, what: str) -> Fault:
        self.what = self.what or what
        return self

    def _kind(self) -> str:
        return self.what or ("result of evaluation is undefined" if isinstance(self, Undefined) else "")

    def locate(self, span: Span) -> None:
        if self.span is None or (self.span.source.library and not span.source.library):
            self.span = span

    def leave_call(self, name: str, span: Span) -> None:
        if self.span is not None and not self.span.source.library and not span.source.library and self.wants_steps():
            self.steps.append(f"in the call of `{name}` at {span.place()}")
        if not span.source.library and len(self.frames) < MOST_FRAMES:
            self.frames.append((f"call '{name}'", span, False))
        self.locate(span)

    def wants_steps(self) -> bool:
        return len(self.steps) < MOST_STEPS_SHOWN

    def leave_loop(self, binding: str, span: Span) -> None:
        if not span.source.library and len(self.frames) < MOST_FRAMES:
            self.frames.append((binding, span, True))
        if self.steps and self.steps[-1].startswith("with "):
            self.steps[-1] = f"with {binding}, {self.steps[-1].removeprefix('with ')}"
        else:
            self.steps.append(f"with {binding}")

    def diagnostic(self, severity: str = "error") -> Diagnostic:
        diagnostic = Diagnostic(self.message, self.span, severity, [*self.notes, *dict.fromkeys(self.steps)])
        diagnostic.what = self._kind()
        diagnostic.stack = [(Diagnostic(text, span), is_index) for text, span, is_index in reversed(self.frames)]
        return diagnostic

    def recast(self, kind: type[Fault]) -> Fault:
        other = kind(self.message, self.span, self.notes)
        other.steps, other.frames, other.what = self.steps, self.frames, self._kind()
        return other

    def __str__(self) -> str:
        return self.message


def syntax_error(problem: str, span: Span | None, notes: Sequence[str] = ()) -> Fault:
    return Fault(f"syntax error: {problem}", span, notes).of_kind("syntax error")


def type_error(problem: str, span: Span | None, notes: Sequence[str] = ()) -> Fault:
    return Fault(f"type error: {problem}", span, notes).of_kind("type error")


class Undefined(Fault):
    """A partial function has no result here: the nearest enclosing Boolean is false."""


class Inconsistent(Fault):
    """The model has no solution. That ends flattening, but is no error."""
