"""Whether a fixed integer is in a fixed set. For `i in a..b` or `i in A intersect B`, that set is not built."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.evaluate.node import FixedBoolean, Frame, Node
from mznflat.values.sets import IntSet

UNION: Final = 0
INTERSECTION: Final = 1
DIFFERENCE: Final = 2


class Members:
    """A set expression that is asked for one member. All its operands are evaluated, since any may be undefined."""

    def has(self, frame: Frame, context: int, member: int) -> bool:
        raise NotImplementedError


class OfSet(Members):
    def __init__(self, members: Node) -> None:
        self.members: Final = members

    def has(self, frame: Frame, context: int, member: int) -> bool:
        members: IntSet = self.members.value(frame, context)
        return members.contains(member)


class OfRange(Members):
    def __init__(self, low: Node, high: Node) -> None:
        self.low: Final = low
        self.high: Final = high

    def has(self, frame: Frame, context: int, member: int) -> bool:
        low, high = self.low.integer(frame, context), self.high.integer(frame, context)
        return low <= member <= high


class OfCombination(Members):
    def __init__(self, operation: int, left: Members, right: Members) -> None:
        self.operation: Final = operation
        self.left: Final = left
        self.right: Final = right

    def has(self, frame: Frame, context: int, member: int) -> bool:
        in_left, in_right = self.left.has(frame, context, member), self.right.has(frame, context, member)
        if self.operation == UNION:
            return in_left or in_right
        return in_left and in_right == (self.operation == INTERSECTION)


class FixedMembership(FixedBoolean):
    def __init__(self, member: Node, members: Members) -> None:
        self.member: Final = member
        self.members: Final = members

    def test(self, frame: Frame, context: int) -> bool:
        return self.members.has(frame, context, self.member.integer(frame, context))
