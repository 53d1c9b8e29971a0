"""Where constraints come from, for `--annotate`, `--profile` and the names of a `let`'s `::output` variables.

Without those, none of these nodes is made.
"""

from __future__ import annotations

import time
from mznflat.base.lean import Any, re

from mznflat.base.source import Span
from mznflat.evaluate.loops import Loop
from mznflat.evaluate.node import Frame, Node
from mznflat.evaluate.run import Run
from mznflat.flat.core.variables import Lit
from mznflat.flat.sums import Sum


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
        """From the inside out."""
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

    def settle(self, run: Run) -> None:
        now = time.perf_counter()
        place = self.places[-1] if self.places else None
        if place is not None:
            self.seconds[place] = self.seconds.get(place, 0.0) + now - self.since
        self.since = now
        if run.model.serial > self.serials[-1]:
            self.serials.append(run.model.serial)
            self.owners.append(place)


class Tracked(Node):
    """`call` names the function that `inner` calls; `loop` holds the generators of which it is the body."""

    def __init__(self, inner: Node, tracker: Tracker, span: Span, call: str, loop: Loop | None) -> None:
        self.inner = inner
        self.tracker = tracker
        self.span = span
        self.call = call
        self.loop = loop
        self.declares = ""

    def _enter(self, frame: Frame) -> Span | None:
        run = frame.run
        outer = run.model.origin
        steps = [outer.steps] if isinstance(outer, Trail) and outer.steps else []
        loop = self.loop
        bindings: list[str] = []
        while loop is not None:
            bindings += [loop.describe(frame)] if loop.name else []
            loop = loop.inner
        steps += [*bindings, self.call] if self.call else bindings
        trail = Trail(
            self.span, ", ".join(steps)[-200:], outer if isinstance(outer, Trail) else None, self.call, bindings
        )
        trail.declares = self.declares
        run.model.origin = trail
        self.tracker.settle(run)
        self.tracker.places.append(self.span)
        return outer

    def _leave(self, frame: Frame, outer: Span | None) -> None:
        self.tracker.settle(frame.run)
        self.tracker.places.pop()
        frame.run.model.origin = outer

    def value(self, frame: Frame, context: int) -> Any:
        outer = self._enter(frame)
        try:
            return self.inner.value(frame, context)
        finally:
            self._leave(frame, outer)

    def integer(self, frame: Frame, context: int) -> int:
        outer = self._enter(frame)
        try:
            return self.inner.integer(frame, context)
        finally:
            self._leave(frame, outer)

    def test(self, frame: Frame, context: int) -> bool:
        outer = self._enter(frame)
        try:
            return self.inner.test(frame, context)
        finally:
            self._leave(frame, outer)

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        outer = self._enter(frame)
        try:
            self.inner.add_to(frame, context, total, coefficient)
        finally:
            self._leave(frame, outer)

    def lit(self, frame: Frame, context: int) -> Lit:
        outer = self._enter(frame)
        try:
            return self.inner.lit(frame, context)
        finally:
            self._leave(frame, outer)

    def post(self, frame: Frame) -> None:
        outer = self._enter(frame)
        try:
            self.inner.post(frame)
        finally:
            self._leave(frame, outer)

    def post_not(self, frame: Frame) -> None:
        outer = self._enter(frame)
        try:
            self.inner.post_not(frame)
        finally:
            self._leave(frame, outer)

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        outer = self._enter(frame)
        try:
            return self.inner.disjoin(frame, lits, context, negated)
        finally:
            self._leave(frame, outer)
