"""Where constraints and variables come from, for `--annotate`, `--profile` and the names of `::output` locals."""

from __future__ import annotations

import time
from mznflat.base.lean import re

from mznflat.base.source import Span
from mznflat.flat.core.model import FlatModel


class Trail(Span):
    """A place in the model, with the calls and loop indices that led to it."""

    def __init__(self, span: Span, steps: str, outer: Trail | None, call: str, bindings: list[str]) -> None:
        super().__init__(span.source, span.start, span.end)
        self.steps = steps
        self.outer = outer
        self.call = call
        self.bindings = bindings
        # The top-level name whose value this is.
        self.declares = ""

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
            parts.append(
                placed(trail.declares, Span(trail.source, trail.start + name.start(1), trail.start + name.end(1)))
            )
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
        self.places: list[Span] = []
        self.since = time.perf_counter()
        # Variables up to each serial number belong to the place beside it.
        self.serials: list[int] = [0]
        self.owners: list[Span | None] = [None]

    def settle(self, model: FlatModel) -> None:
        now = time.perf_counter()
        place = self.places[-1] if self.places else None
        if place is not None:
            self.seconds[place] = self.seconds.get(place, 0.0) + now - self.since
        self.since = now
        if model.serial > self.serials[-1]:
            self.serials.append(model.serial)
            self.owners.append(place)
