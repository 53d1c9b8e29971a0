"""What the parts of lowering call back into: an expression holds builtins and calls, which hold expressions."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.check.checker import Checker
from mznflat.check.typed import Comprehension, Instance, Typed, Variable
from mznflat.check.types import ARRAY
from mznflat.evaluate.calls import Routine
from mznflat.evaluate.leaves import Cell
from mznflat.evaluate.loops import Loop
from mznflat.evaluate.node import Node
from mznflat.evaluate.run import Run
from mznflat.flat.origins import Tracker
from mznflat.values.arrays import Array

NO_LOOP: Final = -1


class TopLevel:
    """The declarations and functions that an expression may name. `Lowering` has them."""

    def __init__(self, checker: Checker, run: Run) -> None:
        self.checker = checker
        self.run = run
        self.tracker: Tracker | None = None
        # The literal ones that have been lowered.
        self.arrays: list[Array] = []

    def cell(self, variable: Variable) -> Cell:
        raise NotImplementedError

    def function(self, instance: Instance) -> Routine:
        raise NotImplementedError


class Lowerer:
    """Lowers the expressions of one frame. `Unit` does that."""

    def __init__(self, lowering: TopLevel) -> None:
        self.lowering = lowering
        self.slots: dict[Variable, int] = {}
        # The slot of the innermost generator around what is being lowered.
        self.loop_slot = NO_LOOP
        # How many nodes are around what is being lowered, and the most so far. That bounds the stack of a call.
        self.depth = 0
        self.height = 0

    def descend(self, levels: int) -> None:
        self.depth += levels
        self.height = max(self.height, self.depth)

    def slot(self, variable: Variable) -> int:
        return self.slots.setdefault(variable, len(self.slots))

    def varies(self, variable: Variable, loop_slot: int) -> bool:
        """Guess whether a name changes with each turn of a loop or, outside loops, with each call."""
        return variable.type.kind != ARRAY if loop_slot == NO_LOOP else self.slot(variable) >= loop_slot

    def lower(self, expression: Typed) -> Node:
        raise NotImplementedError

    def all(self, expressions: list[Typed]) -> list[Node]:
        return [self.lower(expression) for expression in expressions]

    def unguarded(self, expression: Typed) -> Node:
        """Lower an expression, without the node that makes a Boolean false where it is undefined."""
        raise NotImplementedError

    def comprehension(self, comprehension: Comprehension, fold: str) -> tuple[Loop, Node]:
        """Lower the generators and the body. `fold` is `forall`, `exists` or `sum` if that consumes them."""
        raise NotImplementedError
