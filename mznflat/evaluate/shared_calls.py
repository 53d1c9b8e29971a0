"""Equal calls share one result."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.evaluate.node import Frame, Node, add_literal, chain, values_of
from mznflat.flat.core.model import MIXED, NEGATIVE, POSITIVE, ROOT, FlatModel
from mznflat.flat.core.variables import TRUE, Lit, Opt, current
from mznflat.flat.sums import Sum
from mznflat.values.arrays import Array

# For each context, the others whose results also serve it. A positive result serves the root, which posts its guards.
_STRONGER_CONTEXTS: Final = {ROOT: (MIXED, POSITIVE), POSITIVE: (ROOT, MIXED), NEGATIVE: (ROOT, MIXED), MIXED: (ROOT,)}


class Remembered:
    """The result of a call, and what has to hold for it to be defined."""

    def __init__(self, value: Any, guards: list[Lit]) -> None:
        self.value: Final = value
        self.guards: Final = guards


def key_of(model: FlatModel, value: Any) -> object:
    if isinstance(value, Array):
        # Equal arrays get one token, and each array is only read once.
        derived = value.derived()
        if "key" not in derived:
            content = (tuple(value.bounds), tuple([key_of(model, item) for item in value.items]))
            derived["key"] = model.shared.array_tokens.setdefault(content, object())
        return derived["key"]
    if isinstance(value, tuple):
        return tuple([key_of(model, field) for field in value])
    if isinstance(value, Opt):
        return (value.occurs.find(), current(value.value))
    if isinstance(value, float) and value == 0.0:
        # 0.0 equals -0.0, but they are shown differently.
        return repr(value)
    return current(value)


def recall(
    model: FlatModel, memory: dict[object, Remembered], key: object, made_for: int, context: int
) -> Remembered | None:
    """Find the result of an equal call. A half-reified literal or a free variable serves only some contexts."""
    known = memory.get((made_for, key))
    for other in _STRONGER_CONTEXTS[made_for]:
        known = known or memory.get((other, key))
    if known is not None:
        for guard in known.guards:
            model.require(context, guard)
    return known


def remember(memory: dict[object, Remembered], key: object, made_for: int, result: Remembered, is_lit: bool) -> None:
    """Keep a call's result. One with guards or a literal is kept for its context; any other serves them all."""
    memory[made_for if result.guards or is_lit else MIXED, key] = result


class Calls:
    """What the calls of one global have given, wherever its decomposition was copied to."""

    def __init__(self) -> None:
        self.values: Final[dict[object, Remembered]] = {}
        self.lits: Final[dict[object, Remembered]] = {}
        self.posted: Final[set[object]] = set()
        # Those that went into a sum or a clause, and so left no result.
        self.merged: Final[set[object]] = set()


class Decomposition(Node):
    """The body of a global, which is not run again for the same `arguments`."""

    def __init__(self, body: Node, arguments: list[Node], owner: object) -> None:
        self.body = body
        self.arguments: Final = chain(arguments)
        self.owner: Final = owner

    def _calls(self, model: FlatModel) -> Calls:
        calls: Calls | None = model.shared.calls.get(self.owner)
        if calls is None:
            calls = model.shared.calls[self.owner] = Calls()
        return calls

    def _key(self, frame: Frame) -> object:
        """Make the key of this call; None if it has annotations, which have to reach its own constraints."""
        model = frame.model
        if model.annotations is not None:
            return None
        return tuple([key_of(model, value) for value in values_of(frame, MIXED, self.arguments)])

    def _result(self, frame: Frame, context: int, key: object, is_lit: bool) -> Any:
        model = frame.model
        calls = self._calls(model)
        memory = calls.lits if is_lit else calls.values
        known = None if key is None else recall(model, memory, key, context, context)
        if known is not None:
            return known.value
        mark = len(model.guards)
        value = self.body.lit(frame, context) if is_lit else self.body.value(frame, context)
        if key is not None:
            remember(memory, key, context, Remembered(value, model.guards[mark:]), is_lit)
        return value

    def _is_first(self, model: FlatModel, key: object) -> bool:
        """Whether this is the first equal call in a sum or clause. That one is merged in, without a variable."""
        merged = self._calls(model).merged
        if key is not None and key in merged:
            return False
        merged.add(key)
        return True

    def value(self, frame: Frame, context: int) -> Any:
        return self._result(frame, context, self._key(frame), False)

    def test(self, frame: Frame, context: int) -> bool:
        return self.body.test(frame, context)

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        key = self._key(frame)
        if self._is_first(frame.model, key):
            self.body.add_to(frame, context, total, coefficient)
        else:
            total.add(self._result(frame, context, key, False), coefficient)

    def _lit(self, frame: Frame, context: int, key: object) -> Lit:
        if key is not None and key in self._calls(frame.model).posted:
            return TRUE
        lit: Lit = self._result(frame, context, key, True)
        return lit.find()

    def lit(self, frame: Frame, context: int) -> Lit:
        return self._lit(frame, context, self._key(frame))

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        key = self._key(frame)
        if self._is_first(frame.model, key) and key not in self._calls(frame.model).posted:
            return self.body.disjoin(frame, lits, context, negated)
        return add_literal(lits, self._lit(frame, context, key), negated)

    def post(self, frame: Frame) -> None:
        key, posted = self._key(frame), self._calls(frame.model).posted
        if key is None or key not in posted:
            self.body.post(frame)
            if key is not None:
                posted.add(key)
