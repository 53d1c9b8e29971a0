"""What the parts of lowering call back into: an expression holds builtins and calls, which hold expressions."""

from __future__ import annotations

from mznflat.check.checker import Checker
from mznflat.check.typed import Comprehension, Instance, Typed, Variable
from mznflat.evaluate.calls import Routine
from mznflat.evaluate.leaves import Cell
from mznflat.evaluate.loops import Loop
from mznflat.evaluate.node import Node
from mznflat.evaluate.run import Run
from mznflat.flat.origins import Tracker
from mznflat.values.arrays import Array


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

    def slot(self, variable: Variable) -> int:
        return self.slots.setdefault(variable, len(self.slots))

    def lower(self, expression: Typed) -> Node:
        raise NotImplementedError

    def all(self, expressions: list[Typed]) -> list[Node]:
        return [self.lower(expression) for expression in expressions]

    def unguarded(self, expression: Typed) -> Node:
        """Lower an expression, without the node that makes a Boolean false where it is undefined."""
        raise NotImplementedError

    def loop_body(self, comprehension: Comprehension, loop: Loop) -> Node:
        raise NotImplementedError
