"""Calls of functions that are written in MiniZinc, or left to the solver."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.evaluate.confinement import confined
from mznflat.evaluate.declarations import Conforming, Form
from mznflat.evaluate.leaves import Slot
from mznflat.evaluate.node import Frame, Node, add_literal, chain, take_guards, values_of
from mznflat.evaluate.shared_calls import Remembered, key_of, recall, remember
from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import all_of
from mznflat.flat.core.model import MIXED, POSITIVE, ROOT
from mznflat.flat.core.variables import TRUE, Lit, SetVar, Vector, current, from_lit, to_lit
from mznflat.flat.elements import fixed_value, is_fixed
from mznflat.flat.operations import Operation
from mznflat.flat.sums import Sum
from mznflat.values.arrays import Array

MOST_GUARDS: Final = 256


class Restricted:
    """A parameter that is declared with a domain or with index sets."""

    def __init__(self, slot: int, form: Form, name: str, span: Span) -> None:
        self.slot: Final = slot
        self.form: Final = form
        self.check: Final = Conforming(Slot(slot), form, name, False, span)


class Routine:
    """One instance of a function. `prepare` fills it in when it is first called."""

    def __init__(self, name: str, prepare: Callable[[Routine], None]) -> None:
        self.name = name
        self.prepare = prepare
        self.prepared = False
        self.spare_slots = 0
        self.height = 0
        self.restricted: Final[list[Restricted]] = []
        self.body = Node()
        self.is_predicate = False
        self.total = False
        # Equal calls share one result: for free variables, recursion and `::cache_result`.
        self.memory: dict[object, Remembered] | None = None
        self.find_variant: Callable[[str], Routine | None] | None = None
        self.variants: Final[dict[str, Routine | None]] = {}

    def make_ready(self) -> None:
        if not self.prepared:
            self.prepare(self)
            self.prepared = True

    def enter(self, caller: Frame, context: int, arguments: list[Any]) -> Frame:
        self.make_ready()
        watchdog = caller.run.watchdog
        watchdog.step()
        if caller.depth >= watchdog.deepest_recursion or caller.height > watchdog.greatest_height:
            message = f"calls of `{self.name}` are nested {caller.depth:,} deep; does the recursion end?"
            raise Fault(message, notes=["--max-recursion raises the limit"])
        for _ in range(self.spare_slots):
            arguments.append(None)
        frame = Frame(caller.run, arguments, caller.depth + 1, caller.height + self.height)
        for parameter in self.restricted:
            parameter.check.value(frame, context)
        return frame

    def confine(self, frame: Frame, context: int) -> None:
        """Replace the arguments by values within their domains, for a body that runs at the root unlike its call."""
        if context != ROOT:
            for parameter in self.restricted:
                frame.slots[parameter.slot] = confined(frame, context, parameter.form, frame.slots[parameter.slot])

    def variant(self, suffix: str) -> Routine | None:
        find = self.find_variant
        if find is None:
            return None
        if suffix not in self.variants:
            self.variants[suffix] = find(suffix)
        return self.variants[suffix]

    def is_plain(self) -> bool:
        """Whether a caller can evaluate the body directly: it is not total, and its results are not shared."""
        return not self.total and self.memory is None

    def reified(self, context: int) -> Routine | None:
        implied = self.variant("_imp") if context == POSITIVE else None
        return implied or self.variant("_reif")

    def result(self, frame: Frame, context: int) -> Any:
        if self.total:
            self.confine(frame, context)
        elif self.is_predicate and context == ROOT:
            # Its literal is asked for, so it may be either way.
            context = MIXED
        memory, model = self.memory, frame.model
        if memory is None:
            return self._evaluate(frame, context)
        arguments = tuple([key_of(model, argument) for argument in frame.slots[: len(frame.slots) - self.spare_slots]])
        made_for = MIXED if self.total else context
        known = recall(model, memory, arguments, made_for, context)
        if known is not None:
            return known.value
        mark = len(model.guards)
        value = self._evaluate(frame, context)
        if len(model.guards) - mark > MOST_GUARDS:
            # Each level of a recursion would keep, and each equal call repeat, the guards of all the levels below.
            model.guards.append(all_of(model, take_guards(model, mark)))
        remember(memory, arguments, made_for, Remembered(value, model.guards[mark:]), self.is_predicate)
        return value

    def _evaluate(self, frame: Frame, context: int) -> Any:
        if self.is_predicate and not self.total:
            return from_lit(self.body.lit(frame, context))
        return self.body.value(frame, context)


class Total(Node):
    """The body of a function that is `::promise_total`: it is flattened at the root, whatever the call's context."""

    def __init__(self, body: Node) -> None:
        self.body = body

    def value(self, frame: Frame, context: int) -> Any:
        return self.body.value(frame, ROOT)

    def post(self, frame: Frame) -> None:
        self.body.post(frame)


class Invocation(Node):
    def __init__(self, function: Routine, arguments: list[Node], when_fixed: Routine | None, span: Span) -> None:
        self.function: Final = function
        self.arguments: Final = chain(arguments)
        self.when_fixed: Final = when_fixed
        self.span = span

    def _choose(self, arguments: list[Any]) -> Routine:
        when_fixed = self.when_fixed
        if when_fixed is None or not all(is_fixed(argument) for argument in arguments):
            return self.function
        arguments[:] = [fixed_value(argument) for argument in arguments]
        return when_fixed

    def value(self, frame: Frame, context: int) -> Any:
        arguments = values_of(frame, context, self.arguments)
        function = self._choose(arguments)
        try:
            return function.result(function.enter(frame, context, arguments), context)
        except Fault as fault:
            fault.leave_call(function.name, self.span)
            raise

    def integer(self, frame: Frame, context: int) -> int:
        arguments = values_of(frame, context, self.arguments)
        function = self._choose(arguments)
        try:
            inner = function.enter(frame, context, arguments)
            result: int = (
                function.body.integer(inner, context) if function.is_plain() else function.result(inner, context)
            )
            return result
        except Fault as fault:
            fault.leave_call(function.name, self.span)
            raise

    def test(self, frame: Frame, context: int) -> bool:
        arguments = values_of(frame, context, self.arguments)
        function = self.function
        try:
            inner = function.enter(frame, context, arguments)
            return (
                function.body.test(inner, context) if function.is_plain() else function.result(inner, context) is True
            )
        except Fault as fault:
            fault.leave_call(function.name, self.span)
            raise

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        arguments = values_of(frame, context, self.arguments)
        function = self._choose(arguments)
        try:
            inner = function.enter(frame, context, arguments)
            if function.is_plain():
                function.body.add_to(inner, context, total, coefficient)
            else:
                total.add(function.result(inner, context), coefficient)
        except Fault as fault:
            fault.leave_call(function.name, self.span)
            raise

    def lit(self, frame: Frame, context: int) -> Lit:
        arguments = values_of(frame, context, self.arguments)
        function = self._choose(arguments)
        count = len(arguments)
        try:
            inner = function.enter(frame, context, arguments)
            reified = function.reified(context)
            if reified is not None:
                function.confine(inner, context)
                return _post_reified(frame, context, reified, inner.slots[:count])
            # A target's own form of a global is for the root; elsewhere the standard decomposition serves.
            standard = function.variant("")
            if standard is not None:
                function = standard
                inner = function.enter(frame, context, arguments[:count])
            return function.body.lit(inner, context) if function.is_plain() else to_lit(function.result(inner, context))
        except Fault as fault:
            fault.leave_call(function.name, self.span)
            raise

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        function = self.function
        function.make_ready()
        if self.when_fixed is not None or not function.is_plain() or function.find_variant:
            return add_literal(lits, self.lit(frame, context), negated)
        arguments = values_of(frame, context, self.arguments)
        try:
            return function.body.disjoin(function.enter(frame, context, arguments), lits, context, negated)
        except Fault as fault:
            fault.leave_call(function.name, self.span)
            raise

    def post(self, frame: Frame) -> None:
        arguments = values_of(frame, ROOT, self.arguments)
        function = self._choose(arguments)
        try:
            inner = function.enter(frame, ROOT, arguments)
            function.body.post(inner)
        except Fault as fault:
            fault.leave_call(function.name, self.span)
            raise


def _post_reified(frame: Frame, context: int, function: Routine, arguments: list[Any]) -> Lit:
    """Post a predicate's `_reif` or `_imp` form at the root, and return its control. Its domains become guards."""
    model, count = frame.model, len(arguments)
    key = (function, *[key_of(model, argument) for argument in arguments])
    known = model.shared.lits.get(key)
    control = known or model.new_lit(model.bools)
    inner = function.enter(frame, context, [*arguments, control])
    if known is None:
        function.confine(inner, context)
        inner.slots[count] = control
        function.body.post(inner)
        model.shared.lits[key] = control
    return control.find()


class Native(Node):
    """The body of a predicate that the solver implements."""

    def __init__(self, operation: Operation, count: int, meaning: Node | None) -> None:
        self.meaning: Final = meaning
        self.operation: Final = operation
        self.count: Final = count

    def value(self, frame: Frame, context: int) -> Any:
        if self.meaning is not None:
            return self.meaning.value(frame, context)
        name = self.operation.name
        raise Fault(f"`{name}` has no body, so it can only be used at the root, unless `{name}_reif` is declared")

    def post(self, frame: Frame) -> None:
        model = frame.model
        arguments: list[Any] = []
        for argument in frame.slots[: self.count]:
            if isinstance(argument, Array):
                argument = model.vector([current(item) for item in argument.items])
                argument.uses += 1
            if model.sets_as_booleans and any(
                isinstance(each, SetVar) for each in (argument.items if isinstance(argument, Vector) else [argument])
            ):
                raise Fault(f"`{self.operation.name}` has no body, and this solver has no set variables to pass to it")
            arguments.append(argument)
        model.add(FlatCall(self.operation, arguments, TRUE), None)
