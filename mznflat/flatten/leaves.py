"""Constants, names, and calls of builtins."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from mznflat.diagnostics import Fault, Undefined
from mznflat.flat.model import ROOT
from mznflat.flat.sums import Sum
from mznflat.flatten.node import FixedInteger, Frame, Node, chain, inconsistent, values_of
from mznflat.flatten.run import Run
from mznflat.source import Span


class Constant(Node):
    def __init__(self, constant: Any) -> None:
        self.constant = constant

    def value(self, frame: Frame) -> Any:
        return self.constant


class IntConstant(FixedInteger):
    def __init__(self, number: int) -> None:
        self.number = number
        self.boxed: Any = number

    def value(self, frame: Frame) -> Any:
        return self.boxed

    def integer(self, frame: Frame) -> int:
        return self.number


class Slot(Node):
    def __init__(self, slot: int) -> None:
        self.slot = slot

    def value(self, frame: Frame) -> Any:
        return frame.slots[self.slot]

    def integer(self, frame: Frame) -> int:
        result: int = frame.slots[self.slot]
        return result

    def add_to(self, frame: Frame, total: Sum, coefficient: int) -> None:
        total.add(frame.slots[self.slot], coefficient)


class Cell(Node):
    """A top-level declaration, evaluated at the root when it is first needed."""

    def __init__(self, name: str, span: Span, is_var: bool, evaluate: Callable[[], Any]) -> None:
        self.name = name
        self.span = span
        self.is_var = is_var
        self.evaluate = evaluate
        self.content: Any = None
        self.ready = False
        self.evaluating = False
        # Annotations may name the variable, so they run once it is there.
        self.afterwards: Callable[[], None] | None = None

    def value(self, frame: Frame) -> Any:
        return self.content if self.ready else self.force(frame.run)

    def integer(self, frame: Frame) -> int:
        result: int = self.content if self.ready else self.force(frame.run)
        return result

    def force(self, run: Run) -> Any:
        if self.ready:
            return self.content
        if self.evaluating:
            raise Fault(f"`{self.name}` is defined in terms of itself", self.span)
        self.evaluating = True
        context, side_effects = run.context, run.side_effects
        run.context = ROOT
        origin, run.origin = run.origin, self.span
        try:
            self.content = self.evaluate()
            self.ready = True
            afterwards = self.afterwards
            if afterwards is not None:
                afterwards()
        except Fault as fault:
            fault.locate(self.span)
            if not isinstance(fault, Undefined):
                raise
            raise inconsistent(fault) if self.is_var else Fault(fault.message, fault.span, fault.notes) from None
        finally:
            self.evaluating = False
            run.context = context
            run.origin = origin
            run.side_effects = side_effects
        return self.content


class Apply(Node):
    def __init__(self, function: Callable[[Run, list[Any]], Any], arguments: list[Node], span: Span) -> None:
        self.function = function
        self.arguments = chain(arguments)
        self.span = span

    def value(self, frame: Frame) -> Any:
        values = values_of(frame, self.arguments)
        try:
            return self.function(frame.run, values)
        except Fault as fault:
            fault.locate(self.span)
            raise
