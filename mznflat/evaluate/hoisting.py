"""Fixed work that a loop repeats is done once.

In `forall(i in I)(x[i] <= sum(w))`, the sum is evaluated where the plain loop first needs it, and then kept for as
long as the local names in it keep their values. A failure is not kept.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final

from mznflat.evaluate.control import Forwarding
from mznflat.evaluate.node import Frame, Node, add_literal
from mznflat.flat.core.model import ROOT
from mznflat.flat.core.variables import FALSE, TRUE, Lit
from mznflat.flat.sums import Sum
from mznflat.values.numbers import is_infinite, times
from mznflat.values.sets import IntSet

# The methods of a node whose results are kept.
NOTHING: Final = 0
VALUE: Final = 1
TEST: Final = 2
TERM: Final = 3
POSTED: Final = 4


def is_unchanged(old: Any, new: Any) -> bool:
    """Whether two fixed values are plainly the same. An array has to be the same object."""
    return old is new or (isinstance(old, (int, IntSet)) and type(old) is type(new) and old == new)


class Inputs:
    """The local names that an expression reads, and the values that they had when it was last evaluated."""

    def __init__(self, slots: list[int]) -> None:
        self.slots: Final = slots
        self.values: list[Any] = []
        self.context = 0
        self.epoch = -1

    def are_unchanged(self, frame: Frame, context: int) -> bool:
        if self.epoch != frame.run.epoch or self.context != context:
            return False
        for at in range(len(self.slots)):
            if not is_unchanged(self.values[at], frame.slots[self.slots[at]]):
                return False
        return True

    def record(self, frame: Frame, context: int) -> None:
        self.values = [frame.slots[slot] for slot in self.slots]
        self.context, self.epoch = context, frame.run.epoch


class Hoisted(Forwarding):
    """A fixed expression that is not evaluated again for the same `inputs`, if it is pure.

    `is_pure` is asked at the second evaluation, since the first has checked the bodies of the functions that it calls.
    """

    def __init__(self, inner: Node, inputs: Inputs, is_pure: Callable[[], bool]) -> None:
        self.inner: Final = inner
        self.inputs: Final = inputs
        self.is_pure = is_pure
        self.evaluations = 0
        self.keeps = False
        self.method = NOTHING
        self.kept: Any = None

    def target(self, frame: Frame, context: int) -> Node:
        return self.inner

    def _has(self, frame: Frame, context: int, method: int) -> bool:
        return self.method == method and self.inputs.are_unchanged(frame, context)

    def _can_keep(self) -> bool:
        if self.evaluations < 2:
            self.evaluations += 1
            self.keeps = self.evaluations == 2 and self.is_pure()
        return self.keeps

    def _keep(self, frame: Frame, context: int, method: int, result: Any) -> None:
        if self._can_keep():
            self.method, self.kept = method, result
            self.inputs.record(frame, context)

    def value(self, frame: Frame, context: int) -> Any:
        if self._has(frame, context, VALUE):
            return self.kept
        value = self.inner.value(frame, context)
        self._keep(frame, context, VALUE, value)
        return value

    def integer(self, frame: Frame, context: int) -> int:
        result: int = self.value(frame, context)
        return result

    def test(self, frame: Frame, context: int) -> bool:
        if self._has(frame, context, TEST):
            return self.kept is True
        holds = self.inner.test(frame, context)
        self._keep(frame, context, TEST, holds)
        return holds

    def lit(self, frame: Frame, context: int) -> Lit:
        if not self._can_keep():
            return self.inner.lit(frame, context)
        return TRUE if self.test(frame, context) else FALSE

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        if not self._can_keep():
            return self.inner.disjoin(frame, lits, context, negated)
        return add_literal(lits, self.lit(frame, context), negated)

    def post(self, frame: Frame) -> None:
        if not self._has(frame, ROOT, POSTED):
            self.inner.post(frame)
            self._keep(frame, ROOT, POSTED, None)

    def post_not(self, frame: Frame) -> None:
        self.inner.post_not(frame)

    def explain(self, frame: Frame) -> list[str]:
        return self.inner.explain(frame)

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        # Not through `value`, since a part of a sum may pass 64 bits.
        is_ordinary = coefficient != 0 and not is_infinite(coefficient)
        if is_ordinary and self._has(frame, context, TERM):
            term: int = self.kept
            total.constant += times(coefficient, term)
            return
        before = total.constant
        self.inner.add_to(frame, context, total, coefficient)
        if is_ordinary and not total.infinite:
            self._keep(frame, context, TERM, (total.constant - before) // coefficient)
