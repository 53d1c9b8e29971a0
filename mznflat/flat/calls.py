"""Constraints that are calls of FlatZinc predicates."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable

from mznflat.flat.core.model import FlatModel, Revisable
from mznflat.flat.core.sharing import Key
from mznflat.flat.core.variables import TRUE, IntVar, Lit, Var, current, to_lit
from mznflat.flat.operations import Operation, operation_named


class FlatCall(Revisable):
    """`name(arguments)`; unless `control` is TRUE, `name_reif(arguments, control)`."""

    def __init__(self, operation: Operation | str, arguments: list[Any], control: Lit) -> None:
        super().__init__()
        self.operation = operation_named(operation) if isinstance(operation, str) else operation
        self.name = self.operation.name
        self.arguments = arguments
        self.control = control
        # A predicate of the model's or the solver's own, which the FlatZinc has to declare.
        self.declaration = self.operation.declaration

    def operands(self) -> list[Any]:
        return []

    def control_literal(self) -> Lit:
        return self.control

    def revise(self, model: FlatModel) -> None:
        pass


class Redundant(FlatCall):
    """It rules out no solution, and is only there to steer the solver."""


class FlatFunction(FlatCall):
    """The last argument is a total function of the others, which `rebuild` can compute anew."""

    def __init__(
        self, operation: Operation | str, arguments: list[Any], rebuild: Callable[[FlatModel, list[Any]], Any]
    ) -> None:
        super().__init__(operation, arguments, TRUE)
        self.rebuild = rebuild

    def operands(self) -> list[Any]:
        return self.arguments

    def is_decided(self) -> bool:
        """Whether the operands' bounds would now give something simpler."""
        return False

    def revise(self, model: FlatModel) -> None:
        stale = self.is_decided()
        for at in range(len(self.arguments) - 1):
            argument = self.arguments[at]
            stale = stale or (isinstance(argument, Var) and current(argument) is not argument)
        if not stale:
            return
        self.dead = True
        result = self.arguments[-1]
        mark = model.count()
        value = self.rebuild(model, [current(argument) for argument in self.arguments[:-1]])
        # The definition that takes this one's place keeps its annotations; one of an operand's does not get them.
        if isinstance(value, Var) and not any(current(argument) is value for argument in self.arguments[:-1]):
            if model.count() > mark or isinstance(value.definition, FlatFunction):
                model.annotate(value.definition)
        if isinstance(result, Lit):
            model.unify_lits(result, to_lit(value))
        elif isinstance(result, IntVar) and isinstance(value, IntVar):
            model.restate(self, result, value)
        elif isinstance(result, IntVar):
            model.fix(result, value)
        elif isinstance(value, IntVar):
            # A pass has put its number in the place of a fixed result.
            model.fix(value, result)
        else:
            model.post(to_lit(value == result))


def define(model: FlatModel, key: Key, call: FlatCall, result: Var) -> Any:
    """Record that `call` defines `result`, for whoever asks for `key` next."""
    model.shared.keep(key, result)
    model.add(call, result)
    return result


def state_call(model: FlatModel, name: str, arguments: list[Any], root: bool, kind: Any = None) -> Lit:
    """Post a predicate that has a `_reif` form, or reify it. `kind` is a subclass of FlatCall."""
    key = (name, *arguments)
    control = model.shared.lits.get(key)
    if control is None:
        control = model.shared.lits[key] = TRUE if root else model.new_lit(model.bools)
        model.add((kind or FlatCall)(name, arguments, control), None if root else control)
        return control
    model.annotate(control.base().definition)
    if root:
        model.post(control)
    return control.find()
