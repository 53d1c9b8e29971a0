"""Apply a solver's `redefinitions*.mzn`: replace each standard predicate that it gives a body.

A round copies the finished model into a new flat model, flattens those bodies there, and finishes that.
Nothing is shared with the earlier round, so a body never mistakes the constraint it replaces for a fact.

What a body makes depends only on its constants and its variables' domains. So where those come back in a constraint
that stems from it, the redefinitions are circular, and that constraint is stated in another way or left as it is.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final, re

from mznflat.base.diagnostics import Diagnostic, Fault
from mznflat.base.source import Span
from mznflat.check import types
from mznflat.check.functions import same_outlines
from mznflat.check.types import Type
from mznflat.evaluate.calls import Routine
from mznflat.evaluate.node import Frame
from mznflat.flat import operations as op
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import MIXED, ROOT, FlatModel
from mznflat.flat.core.names import Names
from mznflat.flat.core.selection import Goal, Output, Search, Selection, declared_domain, is_introduced, settled
from mznflat.flat.core.variables import TRUE, FloatVar, IntVar, Lit, SetVar, Var, Vector
from mznflat.flat.linear import define_sum
from mznflat.flat.operations import Operation, operation_named
from mznflat.flat.spelling import IMPLIED, REIFIED, Statement, predicates_of, statements
from mznflat.flat.sums import Sum
from mznflat.lower.lowering import Lowering
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array, list_of
from mznflat.values.sets import IntSet

# For bodies whose arguments change without end.
MOST_ROUNDS: Final = 12
# The same for `bool_not` and the parts of domains, which the selection adds with no trace of where they came from.
MOST_ROUNDS_FOR_ADDED: Final = 3
# What each linear constraint becomes once its sum has a variable.
COMPARISONS: Final = {op.INT_LIN_EQ: op.INT_EQ, op.INT_LIN_NE: op.INT_NE, op.INT_LIN_LE: op.INT_LE}


class _Expansion(Span):
    """The origin of what a body made: the place in the model, and the calls that were replaced on the way."""

    def __init__(self, place: Span, calls: list[object]) -> None:
        super().__init__(place.source, place.start, place.end)
        self.calls = calls


def redefine(first: Lowering, finish: Callable[[FlatModel], None]) -> FlatModel:
    """Return the last of the copies, or the first model if nothing is redefined. `finish` runs the passes on a copy."""
    model = first.run.model
    for number in range(MOST_ROUNDS + 1):
        round = _Round(first, number)
        if not any(round.is_redefined(name) for name in predicates_of(model.selection)):
            break
        round.copy(model.selection)
        if round.changed:
            finish(round.model)
        # The passes repeat on a copy what they have said of the model.
        known = {warning.message for warning in model.warnings}
        model.warnings += [warning for warning in round.model.warnings if warning.message not in known]
        round.model.warnings = model.warnings
        if not round.changed:
            break
        model = round.model
    return model


def _outline(value: Any) -> object:
    """Reduce an argument to what a body can know of it."""
    if isinstance(value, list):
        return tuple([_outline(item) for item in value])
    return (declared_domain(value),) if isinstance(value, Var) else value


def _type_of(value: Any) -> Type:
    if isinstance(value, Array):
        elements = [_type_of(item) for item in value.items]
        return types.array_of(
            next((each for each in elements if each.var), elements[0]) if elements else types.PAR_BOTTOM
        )
    if isinstance(value, IntSet | SetVar):
        return types.set_of(types.PAR_INT, isinstance(value, SetVar))
    kind = (
        types.BOOL if isinstance(value, bool | Lit) else types.INT if isinstance(value, int | IntVar) else types.FLOAT
    )
    return types.scalar(kind, isinstance(value, Var))


class _Round:
    def __init__(self, first: Lowering, number: int) -> None:
        self.number = number
        self.run = run = first.run.successor()
        self.model = run.model
        self.lowering = Lowering(first.checker, run, verbatim=True)
        self.overlay = first.checker.program.overlay
        self.changed = False
        self.variables: dict[Var, Var] = {}
        # By the identity of a list, which is kept so that no other gets that identity.
        self.arrays: dict[int, tuple[list[Any], Array]] = {}
        self.vectors: dict[Array, Vector] = {}
        self.bodies: dict[object, Routine | None] = {}
        self.circular: set[str] = set()

    def is_redefined(self, predicate: str) -> bool:
        return any(function.body is not None for function in self.overlay.functions(predicate))

    def copy(self, selection: Selection) -> None:
        model, goal = self.model, selection.goal
        self.variables = {variable: self._variable(variable) for variable in selection.declarations()}
        for variable, attached in selection.variable_annotations.items():
            if variable in self.variables:
                model.variable_annotations[self.variables[variable]] = self._all(settled(attached))
        for stated in statements(selection):
            # Whatever states the constraint from now on has its annotations.
            model.origin = stated.origin
            model.annotations = self._all(stated.annotations) if stated.annotations else None
            # A predicate that is declared is the solver's own, whatever other overloads its name has.
            if stated.operation.declaration or not self.is_redefined(stated.predicate) or not self._replace(stated):
                self._keep(stated)
        model.annotations = None
        for output in selection.outputs:
            values, bounds = self._all(output.values()), output.bounds()
            model.outputs.append(
                Output(output.name, values[0] if bounds is None else Array(values, bounds), output.type)
            )
        model.names = Names([output.name for output in model.outputs])
        search = [Search(each, None) for each in self._all(settled(goal.annotations()))]
        model.goal = Goal(goal.kind, goal.objective, search)

    def _all(self, values: list[Any]) -> list[Any]:
        return [self._resolve(value) for value in values]

    def _resolve(self, value: Any) -> Any:
        if isinstance(value, Var):
            return self.variables[value]
        if isinstance(value, list):
            if id(value) not in self.arrays:
                self.arrays[id(value)] = value, list_of(self._all(value))
            return self.arrays[id(value)][1]
        return Annotation(value.name, self._all(value.arguments)) if isinstance(value, Annotation) else value

    def _variable(self, old: Var) -> Var:
        model = self.model
        family = model.family(re.sub(r"_\d+(_not)?$", "", old.name), is_introduced(old))
        if isinstance(old, IntVar):
            return model.new_int(family, old.domain())
        if isinstance(old, FloatVar):
            real = model.new_float(family, -math.inf, math.inf)
            model.constrain_float(real, old.low, old.high)
            return real
        return model.new_set(family, old.universe) if isinstance(old, SetVar) else model.new_lit(family)

    def _keep(self, stated: Statement) -> None:
        operation = operation_named(stated.predicate) if stated.suffix else stated.operation
        call = self._add(operation, self._all(stated.arguments))
        if stated.defines is not None:
            call.annotate_as_defining(self.variables[stated.defines])

    def _add(self, operation: Operation, arguments: list[Any]) -> FlatCall:
        vectors = [self._vector(each) if isinstance(each, Array) else each for each in arguments]
        call = FlatCall(operation, vectors, TRUE)
        self.model.add(call, None)
        return call

    def _vector(self, array: Array) -> Vector:
        if array not in self.vectors:
            self.vectors[array] = self.model.vector(array.items)
        vector = self.vectors[array]
        vector.uses += 1
        return vector

    def _replace(self, stated: Statement) -> bool:
        name, origin = stated.predicate, stated.origin
        arguments = self._all(stated.arguments)
        body = self._body(name, [_type_of(argument) for argument in arguments])
        if body is None:
            return False
        call = (name, _outline(stated.arguments))
        earlier = origin.calls if isinstance(origin, _Expansion) else []
        place = origin or self.overlay.functions(name)[0].span
        self.model.origin = _Expansion(place, [*earlier, call])
        if call in earlier or self.number >= (MOST_ROUNDS_FOR_ADDED if origin is None else MOST_ROUNDS):
            if self.number < MOST_ROUNDS and self._restate(name, arguments):
                self.changed = True
                return True
            self.model.origin = origin
            self._warn_of_circle(name, place)
            return False
        try:
            frame = body.enter(Frame(self.run, [], 0, 0), ROOT, arguments)
            body.body.post(frame)
        except Fault as fault:
            fault.leave_call(name, place)
            raise
        self.changed = True
        return True

    def _body(self, name: str, actual: list[Type]) -> Routine | None:
        key = (name, *actual)
        if key not in self.bodies:
            functions, definitions = self.lowering.checker.functions, self.overlay.functions(name)
            found = functions.best(name, definitions, actual, [], definitions[0].span)
            if found is None or found.signature.definition.body is None or not same_outlines(found.types, actual):
                self.bodies[key] = None
            else:
                self.bodies[key] = self.lowering.function(functions.instance(found))
        return self.bodies[key]

    def _restate(self, name: str, arguments: list[Any]) -> bool:
        """State a constraint through simpler predicates, which breaks the usual circles. Returns whether it can."""
        plain = name.removesuffix(REIFIED).removesuffix(IMPLIED)
        operation, suffix = operation_named(plain), name[len(plain) :]
        if operation is op.BOOL_NOT and not suffix:
            self._add(op.BOOL_CLAUSE, [list_of(arguments), list_of([])])
            self._add(op.BOOL_CLAUSE, [list_of([]), list_of(arguments)])
            return True
        if operation not in COMPARISONS or (operation is op.INT_LIN_EQ and not suffix):
            return False
        total = Sum(MIXED)
        for coefficient, term in zip(arguments[0].items, arguments[1].items, strict=True):
            total.add(term, coefficient)
        comparison = operation_named(COMPARISONS[operation].name + suffix)
        self._add(comparison, [define_sum(self.model, total), *arguments[2:]])
        return True

    def _warn_of_circle(self, name: str, place: Span) -> None:
        if name not in self.circular:
            self.circular.add(name)
            message = f"the solver's redefinition of `{name}` leads back to `{name}`, so that is written as it is"
            self.model.warnings.append(Diagnostic(message, place, "warning"))
