"""Generators, and the nodes that consume them without building an array."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.evaluate.integers import LinearTerm
from mznflat.evaluate.logic import Connective
from mznflat.evaluate.node import Frame, Node
from mznflat.evaluate.row_index import RowIndex
from mznflat.flat.core.model import POSITIVE, ROOT
from mznflat.flat.core.variables import Lit
from mznflat.flat.disjunctions import post_disjunction
from mznflat.flat.sums import Sum
from mznflat.values.arrays import Array, list_of
from mznflat.values.numbers import is_infinite
from mznflat.values.sets import INTEGERS, IntSet

VISITS_BEFORE_PLANNING: Final = 32


class Sink:
    def take(self, frame: Frame, context: int) -> bool:
        """Consume one iteration; False ends the loops."""
        raise NotImplementedError


class Loop:
    def __init__(self, slot: int, span: Span) -> None:
        self.slot: Final = slot
        self.span = span
        # For messages; only the model's own generators have a name.
        self.name = ""
        self.enum = ""
        self.filter: Node | None = None
        self.inner: Loop | None = None
        # Most loops are short or run once, so an index is planned only for one that is back after many visits.
        self.plan_index: Callable[[], RowIndex | None] | None = None
        self.index: RowIndex | None = None
        self.visits = 0

    def run(self, frame: Frame, context: int, sink: Sink) -> bool:
        raise NotImplementedError

    def least_count(self, frame: Frame, context: int) -> int:
        inner = self.inner
        return self.size(frame, context) * (1 if inner is None else inner.least_count(frame, context))

    def size(self, frame: Frame, context: int) -> int:
        return 0

    def describe(self, frame: Frame) -> str:
        return f"{self.name} = {frame.run.naming.describe(frame.slots[self.slot], self.enum)}"

    def visit(self, frame: Frame, context: int, sink: Sink, value: Any) -> bool:
        frame.slots[self.slot] = value
        self.visits += 1
        frame.run.watchdog.step()
        condition, inner = self.filter, self.inner
        try:
            if condition is not None and not condition.test(frame, context):
                return True
            return sink.take(frame, context) if inner is None else inner.run(frame, context, sink)
        except Fault as fault:
            if self.name and fault.wants_steps():
                fault.leave_loop(self.describe(frame), self.span)
            raise

    def candidates(self, frame: Frame, context: int, source: Any, low: int, high: int) -> list[int] | None:
        """List the rows from `low` to `high` that the index cannot rule out; None if all have to be visited."""
        plan = self.plan_index
        if plan is not None and self.visits >= VISITS_BEFORE_PLANNING:
            self.plan_index, self.index = None, plan()
        index = self.index
        if index is None:
            return None
        visits, self.visits = self.visits, 0
        return index.candidates(frame, context, source, low, high, visits)

    def visit_each(self, frame: Frame, context: int, sink: Sink, values: list[Any]) -> bool:
        at = 0
        while at < len(values) and self.visit(frame, context, sink, values[at]):
            at += 1
        return at == len(values)

    def visit_range(self, frame: Frame, context: int, sink: Sink, low: int, high: int) -> bool:
        if low <= high and (is_infinite(low) or is_infinite(high)):
            raise Fault("a generator cannot run over an infinite set; does a variable lack bounds?", self.span)
        while low <= high:
            if not self.visit(frame, context, sink, low):
                return False
            low += 1
        return True


class RangeLoop(Loop):
    def __init__(self, slot: int, span: Span, low: Node, high: Node) -> None:
        super().__init__(slot, span)
        self.low: Final = low
        self.high: Final = high

    def size(self, frame: Frame, context: int) -> int:
        low, high = self.low.integer(frame, context), self.high.integer(frame, context)
        return 0 if is_infinite(low) or is_infinite(high) else max(0, high - low + 1)

    def run(self, frame: Frame, context: int, sink: Sink) -> bool:
        low, high = self.low.integer(frame, context), self.high.integer(frame, context)
        rows = self.candidates(frame, context, INTEGERS, low, high)
        if rows is not None:
            return self.visit_each(frame, context, sink, rows)
        return self.visit_range(frame, context, sink, low, high)


class SetLoop(Loop):
    """A generator over a set. `least` and `most` come from `where` conditions, and cut the set beforehand."""

    def __init__(self, slot: int, span: Span, source: Node, least: Node | None, most: Node | None) -> None:
        super().__init__(slot, span)
        self.source: Final = source
        self.least: Final = least
        self.most: Final = most

    def run(self, frame: Frame, context: int, sink: Sink) -> bool:
        members: IntSet = self.source.value(frame, context)
        least, most = self.least, self.most
        low = members.low if least is None else least.integer(frame, context)
        high = members.high if most is None else most.integer(frame, context)
        rows = self.candidates(frame, context, members, max(low, members.low), min(high, members.high))
        if rows is not None:
            return self.visit_each(frame, context, sink, rows)
        bounds = members.bounds
        for at in range(0, len(bounds), 2):
            if not self.visit_range(frame, context, sink, max(low, bounds[at]), min(high, bounds[at + 1])):
                return False
        return True


class ArrayLoop(Loop):
    def __init__(self, slot: int, span: Span, source: Node) -> None:
        super().__init__(slot, span)
        self.source: Final = source

    def run(self, frame: Frame, context: int, sink: Sink) -> bool:
        array: Array = self.source.value(frame, context)
        items = array.items
        rows = self.candidates(frame, context, array, 0, len(items) - 1)
        return self.visit_each(frame, context, sink, items if rows is None else [items[row] for row in rows])


class Assignment(Loop):
    def __init__(self, slot: int, span: Span, source: Node) -> None:
        super().__init__(slot, span)
        self.source: Final = source

    def run(self, frame: Frame, context: int, sink: Sink) -> bool:
        return self.visit(frame, context, sink, self.source.value(frame, context))


class _Collect(Sink):
    def __init__(self, body: Node) -> None:
        self.body: Final = body
        self.items: Final[list[Any]] = []

    def take(self, frame: Frame, context: int) -> bool:
        self.items.append(self.body.value(frame, context))
        if len(self.items) > frame.run.watchdog.largest_array:
            frame.run.watchdog.check_size(len(self.items))
        return True


class Collecting(Node):
    """A comprehension. With `plain` generators, independent sets without filters, its size is known beforehand."""

    def __init__(self, loop: Loop, body: Node, plain: bool) -> None:
        self.plain = plain
        self.loop: Final = loop
        self.body: Final = body

    def value(self, frame: Frame, context: int) -> Any:
        sink = _Collect(self.body)
        try:
            frame.run.watchdog.check_size(self.loop.least_count(frame, context) if self.plain else 0)
            self.loop.run(frame, context, sink)
        except Fault as fault:
            fault.locate(self.loop.span)
            raise
        return list_of(sink.items)


class _Add(Sink):
    def __init__(self, body: Node, total: Sum, coefficient: int) -> None:
        self.body: Final = body
        self.total: Final = total
        self.coefficient: Final = coefficient

    def take(self, frame: Frame, context: int) -> bool:
        self.body.add_to(frame, context, self.total, self.coefficient)
        return True


class Summation(LinearTerm):
    def __init__(self, loop: Loop, body: Node) -> None:
        self.loop: Final = loop
        self.body: Final = body

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        self.loop.run(frame, context, _Add(self.body, total, coefficient))


class _Post(Sink):
    def __init__(self, body: Node) -> None:
        self.body: Final = body

    def take(self, frame: Frame, context: int) -> bool:
        self.body.post(frame)
        return True


class _While(Sink):
    def __init__(self, body: Node, expected: bool) -> None:
        self.body: Final = body
        self.expected = expected

    def take(self, frame: Frame, context: int) -> bool:
        return self.body.test(frame, context) == self.expected


class _Disjoin(Sink):
    def __init__(self, body: Node, lits: list[Lit], context: int, negated: bool) -> None:
        self.body: Final = body
        self.lits: Final = lits
        self.context: Final = context
        self.negated = negated

    def take(self, frame: Frame, context: int) -> bool:
        return not self.body.disjoin(frame, self.lits, self.context, self.negated)


class _Nothing(Sink):
    def take(self, frame: Frame, context: int) -> bool:
        return True


class Quantifier(Connective):
    """`forall` or `exists`. Where an inner generator can be undefined, all of them run even after the answer."""

    def __init__(self, conjunction: bool, loop: Loop, body: Node, partial: bool) -> None:
        super().__init__(conjunction)
        self.loop: Final = loop
        self.body: Final = body
        self.partial = partial

    def _stops(self, frame: Frame, context: int, sink: Sink) -> bool:
        if self.loop.run(frame, context, sink):
            return False
        if self.partial:
            self.loop.run(frame, context, _Nothing())
        return True

    def test(self, frame: Frame, context: int) -> bool:
        return self._stops(frame, context, _While(self.body, self.conjunction)) != self.conjunction

    def gather(self, frame: Frame, lits: list[Lit], context: int) -> bool:
        return self._stops(frame, context, _Disjoin(self.body, lits, context, self.conjunction))

    def post(self, frame: Frame) -> None:
        if self.conjunction:
            self.loop.run(frame, ROOT, _Post(self.body))
            return
        lits: list[Lit] = []
        if not self._stops(frame, ROOT, _Disjoin(self.body, lits, POSITIVE, False)):
            post_disjunction(frame.model, lits)
