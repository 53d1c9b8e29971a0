"""Where constraints and variables come from, for `--annotate`, `--profile` and the names of `::output` locals."""

from __future__ import annotations

import os
from mznflat.base.lean import Any, Final, re

from mznflat.base.source import Span
from mznflat.flat.core.model import FlatModel

# A comment shows this many characters of the calls and loop indices, counted from the innermost.
LONGEST_STEPS: Final = 200


class Site:
    """An expression of the user's that is tracked.

    `call` names the function that it calls, `declares` is the top-level name whose value it is, and `has_indices` says
    that it is the body of generators whose values are kept.
    """

    def __init__(self, span: Span, call: str, declares: str, has_indices: bool) -> None:
        self.span: Final = span
        self.line: Final = span.line()
        self.call: Final = call
        self.declares: Final = declares
        self.has_indices: Final = has_indices
        # Whether a path through it mentions it.
        self.is_step: Final = has_indices or call != "" or declares != ""

    def bindings(self, indices: list[Any]) -> list[str]:
        """Word the values of its generators, as in `row = 3`."""
        raise NotImplementedError


class Account:
    """What a line has cost when it was reached through the line of `caller`. Only a profile keeps these."""

    def __init__(self, span: Span | None, caller: Account | None) -> None:
        self.span: Final = span
        self.caller: Final = caller
        # By file, and then by line.
        self.callees: Final[dict[str, dict[int, Account]]] = {}
        # Whether its line is also among those of its callers.
        self.is_recursive = False
        self.seconds = 0.0
        self.constraints = 0
        self.variables = 0


class Trail(Span):
    """A place in the model, with the calls and loop indices that led to it. These are only worded on demand."""

    def __init__(self, site: Site, around: Trail | None, indices: list[Any] | None) -> None:
        super().__init__(site.span.source, site.span.start, site.span.end)
        self.site: Final = site
        # The nearest call, loop body or declaration around it.
        self.outer: Final[Trail | None] = None if around is None else around.last_step()
        self.indices: Final = indices
        self.account: Account | None = None

    def last_step(self) -> Trail | None:
        return self if self.site.is_step else self.outer

    def bindings(self) -> list[str]:
        indices = self.indices
        return [] if indices is None else self.site.bindings(indices)

    def path(self) -> list[str]:
        """List the calls, loop indices and declaration that led here, the innermost first."""
        parts: list[str] = []
        trail: Trail | None = self
        while trail is not None and not trail.site.declares:
            parts += [placed(trail.site.call, trail)] if trail.site.call else []
            parts += [binding.replace(" = ", "=") for binding in trail.bindings()[::-1]]
            trail = trail.outer
        name = None if trail is None else re.search(rf":\s*({re.escape(trail.site.declares)})(?!\w)", trail.text())
        if trail is not None and name is not None:
            place = Span(trail.source, trail.start + name.start(1), trail.start + name.end(1))
            parts.append(placed(trail.site.declares, place))
        return parts


def placed(name: str, span: Span) -> str:
    """Spell a name with its place, as in `x@3.12-14`."""
    last = Span(span.source, span.end - 1, span.end)
    end = f"-{last.column()}" if last.line() == span.line() else f"-{last.line()}.{last.column()}"
    return f"{name}@{span.line()}.{span.column()}{end if span.end - span.start > 1 else ''}"


def line_of(origin: Span) -> int:
    return origin.site.line if isinstance(origin, Trail) else origin.line()


class Tracker:
    """Is told as an evaluation enters and leaves each site. `keeps_indices` says whether trails hold loop indices."""

    def __init__(self, keeps_indices: bool) -> None:
        self.keeps_indices: Final = keeps_indices

    def trail(self, site: Site, around: Trail | None, indices: list[Any] | None) -> Trail:
        return Trail(site, around, indices)

    def enter(self, model: FlatModel, trail: Trail) -> None:
        model.origin = trail

    def leave(self, model: FlatModel, origin: Span | None) -> None:
        model.origin = origin


class Comments:
    """The comments of `--annotate`, such as `% model.mzn:12: row = 3, all_different`, for each constraint in turn."""

    def __init__(self) -> None:
        self.text = ""
        self._origin: Span | None = None
        # Neighbours mostly have these in common, so the last of each is kept with its words.
        self._path = ""
        self._file = ""
        self._outer: Trail | None = None
        self._outer_steps = ""

    def changes_at(self, origin: Span | None) -> bool:
        """Move on to a constraint with this origin, and say whether `text` is now another."""
        last, self._origin = self._origin, origin
        if self.text and (origin is last or _reads_the_same(origin, last)):
            return False
        before, self.text = self.text, f"% {'added by the compiler' if origin is None else self._words(origin)}\n"
        return self.text != before

    def _words(self, origin: Span) -> str:
        if origin.source.name != self._path:
            self._path, self._file = origin.source.name, os.path.basename(origin.source.name)
        step, text = _last_step(origin), f"{self._file}:{line_of(origin)}"
        if step is not None:
            if step.outer is not self._outer:
                self._outer, self._outer_steps = step.outer, _steps(step.outer)
            steps = _joined(self._outer_steps, _own_steps(step))
            text = f"{text}: {steps[-LONGEST_STEPS:]}" if steps else text
        if text.isprintable():
            return text
        # Lone surrogates stand for bytes that are not UTF-8, which pass through.
        return "".join([c if c.isprintable() or 0xDC80 <= ord(c) <= 0xDCFF else " " for c in text])


def _last_step(origin: Span) -> Trail | None:
    return origin.last_step() if isinstance(origin, Trail) else None


def _reads_the_same(origin: Span | None, other: Span | None) -> bool:
    if origin is None or other is None or origin.source is not other.source:
        return False
    return _last_step(origin) is _last_step(other) and line_of(origin) == line_of(other)


def _joined(first: str, second: str) -> str:
    return f"{first}, {second}" if first and second else first or second


def _own_steps(trail: Trail) -> str:
    return _joined(", ".join(trail.bindings()), trail.site.call)


def _steps(trail: Trail | None) -> str:
    """Word the calls and loop indices up to here, the outermost first, as far back as a comment shows them."""
    steps = ""
    while trail is not None and len(steps) < LONGEST_STEPS:
        steps, trail = _joined(_own_steps(trail), steps), trail.outer
    return steps
