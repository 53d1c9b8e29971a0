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
from mznflat.evaluate.run import Run
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import MIXED, ROOT
from mznflat.flat.core.names import Names
from mznflat.flat.core.selection import Goal, Output, Search, Selection
from mznflat.flat.core.variables import TRUE, IntVar, Lit, SetVar, Var, Vector
from mznflat.flat.linear import define_sum
from mznflat.flat.spelling import predicates_of
from mznflat.flat.sums import Sum
from mznflat.flat.view import Posted, Variable, View, view_of
from mznflat.lower.lowering import Lowering
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array, list_of
from mznflat.values.sets import INTEGERS, FloatSet, IntSet

# For bodies whose arguments change without end.
MOST_ROUNDS: Final = 12
# The same for `bool_not` and the parts of domains, which the selection adds with no trace of where they came from.
MOST_ROUNDS_FOR_ADDED: Final = 3


class _Expansion(Span):
    """The origin of what a body made: the place in the model, and the calls that were replaced on the way."""

    def __init__(self, place: Span, calls: list[object]) -> None:
        super().__init__(place.source, place.start, place.end)
        self.calls = calls


def redefine(selection: Selection, first: Lowering, finish: Callable[[Run], None]) -> Selection:
    """`finish` runs the other passes."""
    warnings = first.run.model.warnings
    for number in range(MOST_ROUNDS + 1):
        round = _Round(first, number)
        if not any(round.is_redefined(name) for name in predicates_of(selection)):
            break
        round.copy(view_of(selection))
        if round.changed:
            finish(round.run)
            selection = round.run.model.selection
        known = {warning.message for warning in warnings}
        warnings += [warning for warning in round.run.model.warnings if warning.message not in known]
        if not round.changed:
            break
    return selection


def _outline(value: Any) -> object:
    """All that a body can know of an argument."""
    if isinstance(value, list):
        return tuple([_outline(item) for item in value])
    return (value.domain,) if isinstance(value, Variable) else value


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
        self.lowering = Lowering(first.checker, run, verbatim=True)
        self.overlay = first.checker.program.overlay
        self.changed = False
        self.variables: dict[Variable, Var] = {}
        self.arrays: dict[int, Array] = {}
        self.vectors: dict[Array, Vector] = {}
        self.bodies: dict[object, Routine | None] = {}
        self.circular: set[str] = set()

    def is_redefined(self, predicate: str) -> bool:
        return any(function.body is not None for function in self.overlay.functions(predicate))

    def copy(self, view: View) -> None:
        run = self.run
        self.variables = {variable: self._variable(variable) for variable in view.variables}
        for variable, attached in view.variable_annotations.items():
            run.model.variable_annotations[self.variables[variable]] = self._all(attached)
        for posted in view.constraints:
            # A predicate that is declared is the solver's own, whatever other overloads its name has.
            declaration = view.predicates.get(posted.predicate, "")
            # Whatever states the constraint from now on has its annotations.
            run.model.origin, run.model.annotations = (
                posted.origin,
                self._all(posted.annotations) if posted.annotations else None,
            )
            if declaration or not self.is_redefined(posted.predicate) or not self._replace(posted):
                self._keep(posted, declaration)
        run.model.annotations = None
        for shown in view.outputs:
            value = self._resolve(shown.value) if shown.bounds is None else Array(self._all(shown.value), shown.bounds)
            run.model.outputs.append(Output(shown.name, value, shown.type))
        run.model.names = Names([output.name for output in run.model.outputs])
        objective = "" if view.objective is None else view.objective.name
        run.model.goal = Goal(view.goal, objective, [Search(each, None) for each in self._all(view.search)])

    def _all(self, values: list[Any]) -> list[Any]:
        return [self._resolve(value) for value in values]

    def _resolve(self, value: Any) -> Any:
        if isinstance(value, Variable):
            return self.variables[value]
        if isinstance(value, list):
            if id(value) not in self.arrays:
                self.arrays[id(value)] = list_of(self._all(value))
            return self.arrays[id(value)]
        return Annotation(value.name, self._all(value.arguments)) if isinstance(value, Annotation) else value

    def _variable(self, declared: Variable) -> Var:
        run, domain = self.run, declared.domain
        family = run.model.family(re.sub(r"_\d+(_not)?$", "", declared.name), declared.introduced)
        if declared.type == "bool":
            return run.model.new_lit(family)
        if declared.type == "float":
            real = run.model.new_float(family, -math.inf, math.inf)
            if isinstance(domain, FloatSet):
                run.model.constrain_float(real, domain.low, domain.high)
            return real
        if declared.type == "int":
            return run.model.new_int(family, domain if isinstance(domain, IntSet) else INTEGERS)
        return run.model.new_set(family, domain if isinstance(domain, IntSet) else INTEGERS)

    def _keep(self, posted: Posted, declaration: str) -> None:
        call = self._add(posted.predicate, self._all(posted.arguments))
        call.declaration = declaration
        call.defines = None if posted.defines is None else self.variables[posted.defines]

    def _add(self, predicate: str, arguments: list[Any]) -> FlatCall:
        call = FlatCall(
            predicate, [self._vector(each) if isinstance(each, Array) else each for each in arguments], TRUE
        )
        self.run.model.add(call, None)
        return call

    def _vector(self, array: Array) -> Vector:
        if array not in self.vectors:
            self.vectors[array] = self.run.model.vector(array.items)
        vector = self.vectors[array]
        vector.uses += 1
        return vector

    def _replace(self, posted: Posted) -> bool:
        run, name, origin = self.run, posted.predicate, posted.origin
        arguments = self._all(posted.arguments)
        body = self._body(name, [_type_of(argument) for argument in arguments])
        if body is None:
            return False
        call = (name, _outline(posted.arguments))
        earlier = origin.calls if isinstance(origin, _Expansion) else []
        place = origin or self.overlay.functions(name)[0].span
        run.model.origin = _Expansion(place, [*earlier, call])
        if call in earlier or self.number >= (MOST_ROUNDS_FOR_ADDED if origin is None else MOST_ROUNDS):
            if self.number < MOST_ROUNDS and self._restate(name, arguments):
                self.changed = True
                return True
            run.model.origin = origin
            self._warn_of_circle(name, place)
            return False
        try:
            frame = body.enter(Frame(run, [], 0, 0), ROOT, arguments)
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
        """The way out of the usual circles, through simpler predicates."""
        if name == "bool_not":
            self._add("bool_clause", [list_of(arguments), list_of([])])
            self._add("bool_clause", [list_of([]), list_of(arguments)])
            return True
        if not name.startswith("int_lin_") or name == "int_lin_eq":
            return False
        total = Sum(MIXED)
        for coefficient, term in zip(arguments[0].items, arguments[1].items, strict=True):
            total.add(term, coefficient)
        self._add(name.replace("_lin", ""), [define_sum(self.run.model, total), *arguments[2:]])
        return True

    def _warn_of_circle(self, name: str, place: Span) -> None:
        if name not in self.circular:
            self.circular.add(name)
            message = f"the solver's redefinition of `{name}` leads back to `{name}`, so that is written as it is"
            self.run.model.warnings.append(Diagnostic(message, place, "warning"))
