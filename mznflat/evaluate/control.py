"""Conditionals, `default`, assertions, `let`, and what is left of a call that was inlined."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final

from mznflat.base.diagnostics import Fault, Undefined
from mznflat.base.source import Span
from mznflat.evaluate.node import Boolean, Frame, Node, take_guards
from mznflat.flat.clauses import all_of, any_of, post_clause
from mznflat.flat.core.model import MIXED, POSITIVE, ROOT
from mznflat.flat.core.variables import FALSE, TRUE, Lit, Opt
from mznflat.flat.disjunctions import bound_by_branches
from mznflat.flat.elements import choose, occurs
from mznflat.flat.sums import Sum


class Forwarding(Node):
    """A node that does some work, and then stands for the node that `target` returns."""

    def target(self, frame: Frame, context: int) -> Node:
        raise NotImplementedError

    def value(self, frame: Frame, context: int) -> Any:
        return self.target(frame, context).value(frame, context)

    def integer(self, frame: Frame, context: int) -> int:
        return self.target(frame, context).integer(frame, context)

    def test(self, frame: Frame, context: int) -> bool:
        return self.target(frame, context).test(frame, context)

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        self.target(frame, context).add_to(frame, context, total, coefficient)

    def lit(self, frame: Frame, context: int) -> Lit:
        return self.target(frame, context).lit(frame, context)

    def post(self, frame: Frame) -> None:
        self.target(frame, ROOT).post(frame)

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        return self.target(frame, context).disjoin(frame, lits, context, negated)


class FixedIf(Forwarding):
    def __init__(self, condition: Node, then: Node, otherwise: Node) -> None:
        self.condition: Final = condition
        self.then: Final = then
        self.otherwise: Final = otherwise

    def target(self, frame: Frame, context: int) -> Node:
        return self.then if self.condition.test(frame, context) else self.otherwise


class Assertion(Forwarding):
    def __init__(self, condition: Node, message: Node, result: Node, span: Span) -> None:
        self.condition: Final = condition
        self.message: Final = message
        self.result: Final = result
        self.span = span

    def target(self, frame: Frame, context: int) -> Node:
        if not self.condition.test(frame, context):
            message = f"assertion failed: {self.message.value(frame, context)}".rstrip()
            raise Fault(message, self.span).of_kind("assertion failed")
        return self.result


class Step:
    """One item of a `let`."""

    def run(self, frame: Frame, context: int) -> None:
        raise NotImplementedError


class Evaluate(Step):
    def __init__(self, expression: Node) -> None:
        self.expression: Final = expression

    def run(self, frame: Frame, context: int) -> None:
        self.expression.value(frame, context)


class Bind(Step):
    def __init__(self, slot: int, expression: Node) -> None:
        self.slot: Final = slot
        self.expression: Final = expression

    def run(self, frame: Frame, context: int) -> None:
        frame.slots[self.slot] = self.expression.value(frame, context)


class Require(Step):
    def __init__(self, constraint: Node, fixed: bool, span: Span, quote: Callable[[], str] | None) -> None:
        # Library code is quoted, since the message points at the model's call of it.
        self.quote = quote
        self.failure = ""
        self.constraint = constraint
        self.fixed = fixed
        self.span = span

    def run(self, frame: Frame, context: int) -> None:
        if context == ROOT and not self.fixed:
            self.constraint.post(frame)
            return
        lit = self.constraint.lit(frame, POSITIVE if context == ROOT else context)
        if lit is FALSE:
            raise Undefined(self.failure or self._describe_failure(), self.span)
        frame.model.require(context, lit)

    def _describe_failure(self) -> str:
        quote = self.quote
        if quote is None:
            return "this constraint of a `let` does not hold"
        text = quote()
        self.failure = f"this is only defined if {text}" if text else "this is not defined for these arguments"
        return self.failure


class Block(Forwarding):
    def __init__(self, steps: list[Step], body: Node) -> None:
        self.steps: Final = steps
        self.body = body

    def target(self, frame: Frame, context: int) -> Node:
        for step in self.steps:
            step.run(frame, context)
        return self.body


class Outcome:
    """The value of an expression, which only counts where `defined` holds."""

    def __init__(self, value: Any, defined: Lit) -> None:
        self.value: Final = value
        self.defined: Final = defined


def attempt(frame: Frame, node: Node, context: int) -> Outcome:
    """Evaluate without letting undefinedness reach the enclosing Boolean."""
    model = frame.model
    mark = len(model.guards)
    value: Any = None
    try:
        value = node.value(frame, POSITIVE if context == ROOT else context)
    except Undefined:
        model.guards.append(FALSE)
    return Outcome(value, TRUE if len(model.guards) == mark else all_of(model, take_guards(model, mark)))


class Inspected(Node):
    """The argument of a question such as `lb` or `length`: asking does not require it to be defined."""

    def __init__(self, subject: Node) -> None:
        self.subject: Final = subject

    def value(self, frame: Frame, context: int) -> Any:
        model = frame.model
        mark = len(model.guards)
        try:
            return self.subject.value(frame, POSITIVE)
        finally:
            take_guards(model, mark)


class Settled(Forwarding):
    """A fixed Boolean with variables inside. Where its value is needed, that must not depend on their guards."""

    def __init__(self, subject: Node, span: Span) -> None:
        self.subject: Final = subject
        self.span = span

    def target(self, frame: Frame, context: int) -> Node:
        return self.subject

    def value(self, frame: Frame, context: int) -> Any:
        return self.test(frame, context)

    def test(self, frame: Frame, context: int) -> bool:
        model = frame.model
        mark = len(model.guards)
        holds = self.subject.test(frame, POSITIVE if context == ROOT else context)
        if len(model.guards) > mark and take_guards(model, mark) and holds:
            raise _depends_on_variables(self.span)
        return holds

    def post_not(self, frame: Frame) -> None:
        self.subject.post_not(frame)


def _depends_on_variables(span: Span) -> Fault:
    advice = "move the `let`, call or operation that constrains variables out of it"
    return Fault("this has to be fixed, but whether it is defined depends on variables", span, [advice])


def _either(frame: Frame, context: int, condition: Lit, then: Outcome, otherwise: Outcome) -> Any:
    model = frame.model
    why = "no branch of this conditional is defined"
    if then.defined is FALSE and otherwise.defined is FALSE:
        raise Undefined(why)
    if then.defined is not TRUE:
        model.require(context, any_of(model, [condition.negated(), then.defined]), why)
    if otherwise.defined is not TRUE:
        model.require(context, any_of(model, [condition, otherwise.defined]), why)
    if then.defined is FALSE or otherwise.defined is FALSE:
        return otherwise.value if then.defined is FALSE else then.value
    return choose(model, condition, then.value, otherwise.value)


class VariableIf(Node):
    def __init__(self, condition: Node, then: Node, otherwise: Node) -> None:
        self.condition: Final = condition
        self.then: Final = then
        self.otherwise: Final = otherwise

    def value(self, frame: Frame, context: int) -> Any:
        condition = self.condition.lit(frame, MIXED)
        if condition.is_constant:
            return (self.then if condition is TRUE else self.otherwise).value(frame, context)
        return _either(
            frame, context, condition, attempt(frame, self.then, context), attempt(frame, self.otherwise, context)
        )


class BooleanIf(Boolean):
    def __init__(self, condition: Node, then: Node, otherwise: Node) -> None:
        self.condition: Final = condition
        self.then: Final = then
        self.otherwise: Final = otherwise

    def lit(self, frame: Frame, context: int) -> Lit:
        condition = self.condition.lit(frame, MIXED)
        if condition.is_constant:
            return (self.then if condition is TRUE else self.otherwise).lit(frame, context)
        first, second = [condition.negated()], [condition]
        if_true = TRUE if self.then.disjoin(frame, first, context, False) else any_of(frame.model, first)
        if_false = TRUE if self.otherwise.disjoin(frame, second, context, False) else any_of(frame.model, second)
        return all_of(frame.model, [if_true, if_false])

    def post(self, frame: Frame) -> None:
        condition = self.condition.lit(frame, MIXED)
        if condition.is_constant:
            (self.then if condition is TRUE else self.otherwise).post(frame)
            return
        first, second = [condition.negated()], [condition]
        model = frame.model
        branches: list[Lit] | None = None
        if not self.then.disjoin(frame, first, POSITIVE, False):
            branches = first[1:] if model.has_unbounded_variables else None
            post_clause(model, first)
        if not self.otherwise.disjoin(frame, second, POSITIVE, False):
            if branches is not None:
                bound_by_branches(model, branches + second[1:])
            post_clause(model, second)


class Default(Node):
    """`fallback` wherever `preferred` is absent or undefined."""

    def __init__(self, preferred: Node, fallback: Node, fixed: bool, span: Span) -> None:
        self.preferred: Final = preferred
        self.fallback: Final = fallback
        self.fixed = fixed
        self.span = span

    def value(self, frame: Frame, context: int) -> Any:
        model = frame.model
        first = attempt(frame, self.preferred, MIXED)
        found = first.value
        usable = all_of(model, [first.defined, occurs(found)])
        if usable is FALSE:
            return self.fallback.value(frame, context)
        value = found.value if isinstance(found, Opt) else found
        if usable is TRUE:
            return value
        if self.fixed:
            raise _depends_on_variables(self.span)
        second = attempt(frame, self.fallback, context)
        if isinstance(found, Opt) and found.zero_when_absent and first.defined is TRUE and second.defined is TRUE:
            if isinstance(second.value, int) and second.value == 0:
                return value
        return _either(frame, context, usable, Outcome(value, TRUE), second)


class Located(Node):
    """Reports what goes wrong in library code at the model's call. `Guarded` does that for a Boolean."""

    def __init__(self, inner: Node, span: Span) -> None:
        self.inner: Final = inner
        self.span = span

    def value(self, frame: Frame, context: int) -> Any:
        try:
            return self.inner.value(frame, context)
        except Fault as fault:
            fault.locate(self.span)
            raise

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        try:
            self.inner.add_to(frame, context, total, coefficient)
        except Fault as fault:
            fault.locate(self.span)
            raise


class Later(Forwarding):
    """An expression that is lowered when it is first reached, by which time frames have been made without room for it.

    `lower` gives the node, how many slots a frame then needs, and the node's height. `mark` is the slot that says
    whether a frame has been enlarged.
    """

    def __init__(self, lower: Callable[[], tuple[Node, int, int]], mark: int) -> None:
        self.lower = lower
        self.mark: Final = mark
        self.node: Node | None = None
        self.slots = 0
        self.height = 0

    def target(self, frame: Frame, context: int) -> Node:
        node = self.node
        if node is None:
            node, self.slots, self.height = self.lower()
            self.node = node
        if frame.slots[self.mark] is None:
            frame.slots[self.mark] = True
            frame.height += self.height
            while len(frame.slots) < self.slots:
                frame.slots.append(None)
        return node
