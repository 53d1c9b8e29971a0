"""The protocol of the specialised tree, and the node that gives Booleans their relational meaning."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final, mypyc_attr

from mznflat.base.diagnostics import Fault, Inconsistent, Undefined
from mznflat.base.source import Span
from mznflat.evaluate.run import Run
from mznflat.flat.clauses import all_of, any_of
from mznflat.flat.core.model import MIXED, NEGATIVE, ROOT, FlatModel
from mznflat.flat.core.variables import FALSE, TRUE, Lit, from_lit, to_lit
from mznflat.flat.sums import Sum


@mypyc_attr(free_list_len=1)
class Frame:
    """The parameters and local variables of one call."""

    def __init__(self, run: Run, slots: list[Any], depth: int, height: int) -> None:
        # `depth` counts the calls that are running, and `height` bounds the nodes.
        self.height = height
        self.run: Final = run
        self.model: Final = run.model
        self.slots: Final = slots
        self.depth: Final = depth


class Node:
    """An expression that can be evaluated. It needs only `value`; the other methods save making temporary variables.

    `context` is that of the nearest enclosing Boolean, which for `lit` and `disjoin` is the node itself.
    """

    def value(self, frame: Frame, context: int) -> Any:
        raise NotImplementedError

    def integer(self, frame: Frame, context: int) -> int:
        """Evaluate a fixed integer."""
        result: int = self.value(frame, context)
        return result

    def test(self, frame: Frame, context: int) -> bool:
        """Evaluate a fixed Boolean."""
        result: bool = self.value(frame, context)
        return result

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        total.add(self.value(frame, context), coefficient)

    def lit(self, frame: Frame, context: int) -> Lit:
        """A literal that is equivalent to this Boolean; `context` is never the root."""
        return to_lit(self.value(frame, context))

    def post(self, frame: Frame) -> None:
        """Make this Boolean hold. Only called at the root."""
        frame.model.post(to_lit(self.value(frame, ROOT)))

    def post_not(self, frame: Frame) -> None:
        frame.model.post(self.lit(frame, NEGATIVE).negated())

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        """Add this Boolean, or its negation, to a clause. True if the clause now always holds."""
        return add_literal(lits, self.lit(frame, context), negated)

    def explain(self, frame: Frame) -> list[str]:
        """Describe the values on which this constraint has just failed."""
        return []


class Operand:
    """A link in a chain of nodes. Compiled code follows a chain faster than it reads a list of nodes."""

    def __init__(self, node: Node, negative: bool, next: Operand | None) -> None:
        self.node: Final = node
        self.negative = negative
        self.next: Final = next


def chain(nodes: list[Node], signs: list[int] | None = None) -> Operand | None:
    first: Operand | None = None
    for at in range(len(nodes) - 1, -1, -1):
        first = Operand(nodes[at], signs is not None and signs[at] < 0, first)
    return first


def values_of(frame: Frame, context: int, operand: Operand | None) -> list[Any]:
    if operand is None:
        return []
    # A list that is written out is allocated once.
    first, operand = operand.node.value(frame, context), operand.next
    if operand is None:
        return [first]
    values, operand = [first, operand.node.value(frame, context)], operand.next
    while operand is not None:
        values.append(operand.node.value(frame, context))
        operand = operand.next
    return values


def add_literal(lits: list[Lit], lit: Lit, negated: bool) -> bool:
    if lit.is_constant:
        return (lit is TRUE) != negated
    lits.append(lit.negated() if negated else lit)
    return False


class FixedInteger(Node):
    """A fixed integer expression, which implements `integer`."""

    def value(self, frame: Frame, context: int) -> Any:
        return self.integer(frame, context)

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        total.add_constant(self.integer(frame, context), coefficient)


class FixedBoolean(Node):
    """A fixed Boolean expression, which implements `test`."""

    def value(self, frame: Frame, context: int) -> Any:
        return self.test(frame, context)

    def lit(self, frame: Frame, context: int) -> Lit:
        return TRUE if self.test(frame, context) else FALSE


class Boolean(Node):
    """A Boolean expression, which implements `lit`."""

    def value(self, frame: Frame, context: int) -> Any:
        return from_lit(self.lit(frame, MIXED))


def explain_sides(frame: Frame, left: Node, right: Node, enum: str) -> list[str]:
    try:
        sides = [frame.run.naming.describe(side.value(frame, ROOT), enum) for side in (left, right)]
    except Fault:
        return []
    return [f"one side is {sides[0]}, and the other is {sides[1]}"]


def take_guards(model: FlatModel, mark: int) -> list[Lit]:
    guards = model.guards[mark:]
    while len(model.guards) > mark:
        model.guards.pop()
    return guards


class Guarded(Boolean):
    """The nearest enclosing Boolean: false wherever something inside it is undefined."""

    def __init__(self, inner: Node, span: Span, quote: Callable[[], str] | None) -> None:
        self.quote = quote
        self.inner: Final = inner
        self.span = span
        self.warned = span.source.library

    def _undefined(self, frame: Frame, fault: Fault, mark: int) -> None:
        fault.locate(self.span)
        if not isinstance(fault, Undefined):
            raise fault
        take_guards(frame.model, mark)
        if not self.warned:
            frame.run.stop_probe()
            self.warned = True
            fault.message += ", so the Boolean around it is false"
            frame.model.warnings.append(fault.diagnostic("warning"))

    def test(self, frame: Frame, context: int) -> bool:
        model = frame.model
        mark = len(model.guards)
        try:
            return self.inner.test(frame, context)
        except Fault as fault:
            self._undefined(frame, fault, mark)
            return False

    def lit(self, frame: Frame, context: int) -> Lit:
        model = frame.model
        mark = len(model.guards)
        try:
            result = self.inner.lit(frame, context)
        except Fault as fault:
            self._undefined(frame, fault, mark)
            result = FALSE
        if len(model.guards) == mark:
            return result
        guards = take_guards(model, mark)
        guards.append(result)
        return all_of(model, guards)

    def post(self, frame: Frame) -> None:
        try:
            self.inner.post(frame)
        except Fault as fault:
            if fault.span is None and isinstance(fault, Inconsistent):
                quote = self.quote
                text = "" if quote is None else quote()
                fault.notes += [f"its decomposition needs {text}"] if text else []
                fault.notes += self.inner.explain(frame)
            fault.locate(self.span)
            raise fault.recast(Inconsistent) if isinstance(fault, Undefined) else fault from None

    def post_not(self, frame: Frame) -> None:
        try:
            frame.model.post(self.lit(frame, NEGATIVE).negated())
        except Fault as fault:
            fault.locate(self.span)
            raise

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        model = frame.model
        mark, first = len(model.guards), len(lits)
        try:
            holds = self.inner.disjoin(frame, lits, context, negated)
        except Fault as fault:
            self._undefined(frame, fault, mark)
            del lits[first:]
            holds = negated
        if len(model.guards) == mark:
            return holds
        guards = take_guards(model, mark)
        if negated:
            for guard in guards:
                lits.append(guard.negated())
            return holds
        guards.append(TRUE if holds else any_of(model, lits[first:]))
        del lits[first:]
        return add_literal(lits, all_of(model, guards), False)
