"""Constants, names, and calls of builtins."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final

from mznflat.base.diagnostics import Fault, Inconsistent, Undefined
from mznflat.base.source import Span
from mznflat.evaluate.node import FixedInteger, Frame, Node, chain, values_of
from mznflat.evaluate.run import Run
from mznflat.flat.sums import Sum

HEIGHT_OF_A_DECLARATION: Final = 4


class Constant(Node):
    def __init__(self, constant: Any) -> None:
        self.constant: Final = constant

    def value(self, frame: Frame, context: int) -> Any:
        return self.constant


class IntConstant(FixedInteger):
    def __init__(self, number: int) -> None:
        self.number = number
        self.boxed: Final[Any] = number

    def value(self, frame: Frame, context: int) -> Any:
        return self.boxed

    def integer(self, frame: Frame, context: int) -> int:
        return self.number


class Slot(Node):
    def __init__(self, slot: int) -> None:
        self.slot: Final = slot

    def value(self, frame: Frame, context: int) -> Any:
        return frame.slots[self.slot]

    def integer(self, frame: Frame, context: int) -> int:
        result: int = frame.slots[self.slot]
        return result

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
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
        # What names the variable, as its annotations may, runs once it is there.
        self.afterwards: list[Callable[[], None]] = []

    def value(self, frame: Frame, context: int) -> Any:
        return self.content if self.ready else self.force(frame.run, frame.height)

    def integer(self, frame: Frame, context: int) -> int:
        result: int = self.content if self.ready else self.force(frame.run, frame.height)
        return result

    def force(self, run: Run, height: int) -> Any:
        if self.ready:
            return self.content
        run.stop_probe()
        if self.evaluating:
            raise Fault(f"`{self.name}` is defined in terms of itself", self.span)
        if height > run.watchdog.greatest_height:
            raise Fault("declarations depend on later ones too deeply", self.span, ["--max-recursion raises the limit"])
        self.evaluating = True
        base_height, run.base_height = run.base_height, height + HEIGHT_OF_A_DECLARATION
        origin, run.model.origin = run.model.origin, self.span
        annotations, run.model.annotations = run.model.annotations, None
        try:
            self.content = self.evaluate()
            self.ready = True
            for step in self.afterwards:
                step()
        except Fault as fault:
            fault.locate(self.span)
            if not isinstance(fault, Undefined):
                raise
            raise fault.recast(Inconsistent if self.is_var else Fault) from None
        finally:
            self.evaluating = False
            run.model.origin, run.model.annotations = origin, annotations
            run.base_height = base_height
        return self.content


class Apply(Node):
    def __init__(self, function: Callable[[Run, list[Any]], Any], arguments: list[Node], span: Span) -> None:
        self.function = function
        self.arguments: Final = chain(arguments)
        self.span = span

    def value(self, frame: Frame, context: int) -> Any:
        values = values_of(frame, context, self.arguments)
        try:
            return self.function(frame.run, values)
        except Fault as fault:
            fault.locate(self.span)
            raise


class ApplyInContext(Node):
    """A builtin that may be undefined for some values of its variables."""

    def __init__(self, function: Callable[[Run, int, list[Any]], Any], arguments: list[Node], span: Span) -> None:
        self.function = function
        self.arguments: Final = chain(arguments)
        self.span = span

    def value(self, frame: Frame, context: int) -> Any:
        values = values_of(frame, context, self.arguments)
        try:
            return self.function(frame.run, context, values)
        except Fault as fault:
            fault.locate(self.span)
            raise
