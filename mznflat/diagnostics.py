"""Errors and warnings: how the stages raise them, and how people read them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from mznflat.source import Span

WIDEST_EXCERPT = 140
MOST_CALLS_SHOWN = 6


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

    def __str__(self) -> str:
        lines = [f"{self.severity}: {self.message}"]
        margin = " " * len(str(self.line or ""))
        if self.column is not None:
            skipped = max(0, self.column - WIDEST_EXCERPT // 2) if len(self.source_line) > WIDEST_EXCERPT else 0
            excerpt = "".join(c if c.isprintable() else " " for c in self.source_line[skipped:][:WIDEST_EXCERPT])
            indent = self.column - 1 - skipped
            carets = "^" * max(1, min(self.width, len(excerpt) - indent))
            lines += [
                f"{margin}--> {self.file}:{self.line}:{self.column}",
                f"{self.line} | {excerpt}",
                f"{margin} | {' ' * indent}{carets}",
            ]
        lines += [f"{margin} = {note}" for note in self.notes]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Diagnostic {self.severity} {self.file}:{self.line}:{self.column}: {self.message}>"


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
        self.calls: list[tuple[str, Span]] = []

    def locate(self, span: Span) -> None:
        if self.span is None or (self.span.source.library and not span.source.library):
            self.span = span

    def leave_call(self, name: str, span: Span) -> None:
        if self.span is not None and not self.span.source.library and len(self.calls) < MOST_CALLS_SHOWN:
            self.calls.append((name, span))
        self.locate(span)

    def diagnostic(self, severity: str = "error") -> Diagnostic:
        calls = dict.fromkeys(f"in the call of `{name}` at {span.place()}" for name, span in self.calls)
        return Diagnostic(self.message, self.span, severity, [*self.notes, *calls])

    def __str__(self) -> str:
        return self.message


class Undefined(Fault):
    """A partial function has no result here: the nearest enclosing Boolean is false."""


class Inconsistent(Fault):
    """The model has no solution. That ends flattening, but is no error."""
