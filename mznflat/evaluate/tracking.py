"""The node that records where constraints come from. It is made only for `--annotate`, `--profile` and `::output`."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.source import Span
from mznflat.evaluate.loops import Loop
from mznflat.evaluate.naming import Naming
from mznflat.evaluate.node import Frame, Node
from mznflat.flat.core.variables import Lit
from mznflat.flat.origins import Site, Tracker, Trail
from mznflat.flat.sums import Sum


class _Site(Site):
    """A site with the named generators of which it is the body."""

    def __init__(self, span: Span, call: str, declares: str, loops: list[Loop]) -> None:
        super().__init__(span, call, declares, len(loops) > 0)
        self.loops: Final = loops
        self.naming: Naming | None = None

    def indices(self, frame: Frame) -> list[Any]:
        """Take the generators' values. All but integers are worded at once, since a variable's domain changes."""
        naming = self.naming = frame.run.naming
        indices: list[Any] = []
        for loop in self.loops:
            value = frame.slots[loop.slot]
            indices.append(value if type(value) is int else naming.describe(value, loop.enum))
        return indices

    def bindings(self, indices: list[Any]) -> list[str]:
        naming = self.naming
        assert naming is not None
        bindings: list[str] = []
        for at, loop in enumerate(self.loops):
            value = indices[at]
            bindings.append(f"{loop.name} = {value if isinstance(value, str) else naming.describe(value, loop.enum)}")
        return bindings


class Tracked(Node):
    """Makes its place the origin of what `inner` adds to the model. It is the body of `loop`, if that is given."""

    def __init__(self, inner: Node, tracker: Tracker, span: Span, call: str, loop: Loop | None, declares: str) -> None:
        loops: list[Loop] = []
        while loop is not None and tracker.keeps_indices:
            loops += [loop] if loop.name else []
            loop = loop.inner
        self.site: Final = _Site(span, call, declares, loops)
        self.tracker: Final = tracker
        # The body of a loop is often tracked already, as a Boolean.
        if isinstance(inner, Tracked) and inner.site.span is span and not inner.site.is_step:
            inner = inner.inner
        self.inner: Final[Node] = inner
        # The last trail, which serves again for as long as the origin around it is the same.
        self.trail: Trail | None = None
        self.around: Span | None = None

    def _enter(self, frame: Frame) -> Span | None:
        """Become the origin, and return the one to go back to."""
        around, trail, site = frame.model.origin, self.trail, self.site
        if trail is None or around is not self.around or site.has_indices:
            indices = site.indices(frame) if site.has_indices else None
            trail = self.tracker.trail(site, around if isinstance(around, Trail) else None, indices)
            self.trail, self.around = trail, around
        self.tracker.enter(frame.model, trail)
        return around

    def value(self, frame: Frame, context: int) -> Any:
        around = self._enter(frame)
        try:
            return self.inner.value(frame, context)
        finally:
            self.tracker.leave(frame.model, around)

    def integer(self, frame: Frame, context: int) -> int:
        around = self._enter(frame)
        try:
            return self.inner.integer(frame, context)
        finally:
            self.tracker.leave(frame.model, around)

    def test(self, frame: Frame, context: int) -> bool:
        around = self._enter(frame)
        try:
            return self.inner.test(frame, context)
        finally:
            self.tracker.leave(frame.model, around)

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        around = self._enter(frame)
        try:
            self.inner.add_to(frame, context, total, coefficient)
        finally:
            self.tracker.leave(frame.model, around)

    def lit(self, frame: Frame, context: int) -> Lit:
        around = self._enter(frame)
        try:
            return self.inner.lit(frame, context)
        finally:
            self.tracker.leave(frame.model, around)

    def post(self, frame: Frame) -> None:
        around = self._enter(frame)
        try:
            self.inner.post(frame)
        finally:
            self.tracker.leave(frame.model, around)

    def post_not(self, frame: Frame) -> None:
        around = self._enter(frame)
        try:
            self.inner.post_not(frame)
        finally:
            self.tracker.leave(frame.model, around)

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        around = self._enter(frame)
        try:
            return self.inner.disjoin(frame, lits, context, negated)
        finally:
            self.tracker.leave(frame.model, around)
