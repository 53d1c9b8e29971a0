"""The node that records where constraints come from. It is made only for `--annotate`, `--profile` and `::output`."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.source import Span
from mznflat.evaluate.loops import Loop
from mznflat.evaluate.node import Frame, Node
from mznflat.flat.core.variables import Lit
from mznflat.flat.origins import Tracker as Tracker
from mznflat.flat.origins import Trail as Trail
from mznflat.flat.sums import Sum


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
        model = frame.model
        outer = model.origin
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
        model.origin = trail
        self.tracker.settle(model)
        self.tracker.places.append(self.span)
        return outer

    def _leave(self, frame: Frame, outer: Span | None) -> None:
        self.tracker.settle(frame.model)
        self.tracker.places.pop()
        frame.model.origin = outer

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
