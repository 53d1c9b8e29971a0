"""Constraints that are calls of FlatZinc predicates."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.core.model import FlatModel, Revisable
from mznflat.flat.core.sharing import Key
from mznflat.flat.core.variables import TRUE, FloatVar, IntVar, Lit, SetVar, Var, Vector, current, to_lit
from mznflat.flat.operations import Operation
from mznflat.values.sets import IntSet

_TYPES: Final[dict[str, Any]] = {
    "bool": (bool, Lit),
    "int": (int, IntVar),
    "float": (float, FloatVar),
    "set": (IntSet, SetVar),
}


def _is_of_kind(value: Any, kind: str) -> bool:
    if kind.startswith("array of "):
        return isinstance(value, Vector) and all(_is_of_kind(item, kind[len("array of ") :]) for item in value.items)
    fixed, variable = _TYPES[kind.split()[-1]]
    if isinstance(value, variable):
        return kind.startswith("var ")
    return isinstance(value, fixed) and isinstance(value, bool) == (fixed is bool)


class FlatCall(Revisable):
    """A call of an operation. Unless `control` is TRUE it is reified, as in `set_in_reif(x, s, control)`."""

    def __init__(self, operation: Operation, arguments: list[Any], control: Lit) -> None:
        super().__init__()
        self.operation = operation
        self.arguments = arguments
        self.control = control

    def operands(self) -> list[Any]:
        return []

    def all_arguments(self) -> list[Any]:
        return self.arguments

    def is_well_formed(self) -> bool:
        kinds = self.operation.signature
        return not kinds or (len(kinds) == len(self.arguments) and all(map(_is_of_kind, self.arguments, kinds)))

    def control_literal(self) -> Lit:
        return self.control

    def revise(self, model: FlatModel) -> None:
        pass


class Redundant(FlatCall):
    """A call that rules out no solution, and is only there to steer the solver."""


class FlatFunction(FlatCall):
    """A call whose last argument is a total function of the others."""

    def rebuild(self, model: FlatModel, operands: list[Any]) -> Any:
        """Flatten the same function of these operands, and return its value."""
        raise NotImplementedError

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
        model.replace(self)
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
    """Add a call as the definition of `result`, and share that under `key`."""
    model.shared.keep(key, result)
    model.add(call, result)
    return result


def state_call(model: FlatModel, operation: Operation, arguments: list[Any], root: bool, kind: Any) -> Lit:
    """Post a predicate that has a `_reif` form, or reify it. `kind` is a subclass of FlatCall."""
    key = (operation, *arguments)
    control = model.shared.lits.get(key)
    if control is None:
        control = model.shared.lits[key] = TRUE if root else model.new_lit(model.bools)
        model.add(kind(operation, arguments, control), None if root else control)
        return control
    model.annotate(control.base().definition)
    if root:
        model.post(control)
    return control.find()
