"""The node that records where constraints come from. It is made only for `--annotate`, `--profile` and `::output`."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.source import Span
from mznflat.evaluate.loops import Loop
from mznflat.evaluate.node import Frame, Node
from mznflat.flat.core.variables import Lit
from mznflat.flat.origins import Tracker, Trail
from mznflat.flat.sums import Sum


class Tracked(Node):
    """Makes its place the origin of what `inner` adds to the model.

    `call` names the function that `inner` calls, `loop` holds the generators of which it is the body, and `declares`
    is the top-level name whose value it is.
    """

    def __init__(self, inner: Node, tracker: Tracker, span: Span, call: str, loop: Loop | None, declares: str) -> None:
        self.inner = inner
        self.tracker = tracker
        self.span = span
        self.call = call
        self.loop = loop
        self.declares = declares

    def _visit(self, frame: Frame) -> Tracker:
        loop = self.loop
        bindings: list[str] = []
        while loop is not None:
            bindings += [loop.describe(frame)] if loop.name else []
            loop = loop.inner
        trail = Trail(self.span, frame.model.origin, self.call, bindings, self.declares)
        return self.tracker.visit(self.span, frame.model, trail)

    def value(self, frame: Frame, context: int) -> Any:
        with self._visit(frame):
            return self.inner.value(frame, context)

    def integer(self, frame: Frame, context: int) -> int:
        with self._visit(frame):
            return self.inner.integer(frame, context)

    def test(self, frame: Frame, context: int) -> bool:
        with self._visit(frame):
            return self.inner.test(frame, context)

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        with self._visit(frame):
            self.inner.add_to(frame, context, total, coefficient)

    def lit(self, frame: Frame, context: int) -> Lit:
        with self._visit(frame):
            return self.inner.lit(frame, context)

    def post(self, frame: Frame) -> None:
        with self._visit(frame):
            self.inner.post(frame)

    def post_not(self, frame: Frame) -> None:
        with self._visit(frame):
            self.inner.post_not(frame)

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        with self._visit(frame):
            return self.inner.disjoin(frame, lits, context, negated)
