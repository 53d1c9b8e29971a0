"""Where constraints and variables come from, for `--annotate`, `--profile` and the names of `::output` locals."""

from __future__ import annotations

import time
from mznflat.base.lean import re

from mznflat.base.source import Span
from mznflat.flat.core.model import FlatModel


class Trail(Span):
    """A place in the model, with the calls and loop indices that led to it."""

    def __init__(self, span: Span, around: Span | None, call: str, bindings: list[str], declares: str) -> None:
        super().__init__(span.source, span.start, span.end)
        outer = around if isinstance(around, Trail) else None
        self.outer: Trail | None = outer
        self.call = call
        self.bindings = bindings
        # The top-level name whose value this is.
        self.declares = declares
        self.steps: str = ", ".join(filter(None, ["" if outer is None else outer.steps, *bindings, call]))[-200:]

    def path(self) -> list[str]:
        """List the calls, loop indices and declaration that led here, the innermost first."""
        parts: list[str] = []
        trail: Trail | None = self
        while trail is not None and not trail.declares:
            parts += [placed(trail.call, trail)] if trail.call else []
            parts += [binding.replace(" = ", "=") for binding in trail.bindings[::-1]]
            trail = trail.outer
        name = None if trail is None else re.search(rf":\s*({re.escape(trail.declares)})(?!\w)", trail.text())
        if trail is not None and name is not None:
            place = Span(trail.source, trail.start + name.start(1), trail.start + name.end(1))
            parts.append(placed(trail.declares, place))
        return parts


def placed(name: str, span: Span) -> str:
    """Spell a name with its place, as in `x@3.12-14`."""
    last = Span(span.source, span.end - 1, span.end)
    end = f"-{last.column()}" if last.line() == span.line() else f"-{last.line()}.{last.column()}"
    return f"{name}@{span.line()}.{span.column()}{end if span.end - span.start > 1 else ''}"


class Tracker:
    """Charges the time that passes, and the variables that are made, to the current place."""

    def __init__(self) -> None:
        self.seconds: dict[Span, float] = {}
        # The places that are being visited, each with its model and the origin to go back to.
        self._open: list[tuple[Span, FlatModel, Span | None]] = []
        self.since = time.perf_counter()
        # Variables up to each serial number belong to the place beside it.
        self.serials: list[int] = [0]
        self.owners: list[Span | None] = [None]

    def visit(self, place: Span, model: FlatModel, origin: Trail) -> Tracker:
        """Make this the current place, and the model's origin, until the end of a `with` statement."""
        self.settle(model)
        self._open.append((place, model, model.origin))
        model.origin = origin
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        model = self._open[-1][1]
        self.settle(model)
        model.origin = self._open.pop()[2]

    def settle(self, model: FlatModel) -> None:
        now = time.perf_counter()
        place = self._open[-1][0] if self._open else None
        if place is not None:
            self.seconds[place] = self.seconds.get(place, 0.0) + now - self.since
        self.since = now
        if model.serial > self.serials[-1]:
            self.serials.append(model.serial)
            self.owners.append(place)
