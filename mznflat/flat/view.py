"""A finished model as plain data: what its FlatZinc says, item for item, with nothing to parse.

A value is a `bool`, `int`, `float`, `IntSet`, `Variable` or list of them; in an annotation also a `str`, `FloatSet`
or `Annotation`. An array that several constraints share is one list, and nothing here is to be changed.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any

from mznflat.base.source import Span
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.names import identifier
from mznflat.flat.core.selection import Output, Selection
from mznflat.flat.core.variables import FloatVar, IntVar, Lit, Opt, SetVar, Var, Vector, current, is_narrow
from mznflat.flat.spelling import Speller, is_introduced
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.sets import FloatSet, IntSet


class Variable:
    """`type` is bool, int, float or `set of int`. A Boolean has no `domain`, nor has a number without bounds."""

    def __init__(self, name: str, type: str, domain: IntSet | FloatSet | None, introduced: bool, defined: bool) -> None:
        self.name = name
        self.type = type
        self.domain = domain
        self.introduced = introduced
        self.defined = defined

    def __reduce__(self) -> tuple[Any, ...]:
        return Variable, (self.name, self.type, self.domain, self.introduced, self.defined)


class Posted:
    """One constraint. Its `origin` in the model's text is not pickled."""

    def __init__(
        self,
        predicate: str,
        arguments: list[Any],
        annotations: list[Annotation] | None,
        defines: Variable | None,
        origin: Span | None,
    ) -> None:
        self.predicate = predicate
        self.arguments = arguments
        self.annotations = annotations
        self.defines = defines
        self.origin = origin

    def __reduce__(self) -> tuple[Any, ...]:
        return Posted, (self.predicate, self.arguments, self.annotations, self.defines, None)


class Shown:
    """An output. An array has `bounds`: low, high for each dimension. `type` is that of a scalar or the elements."""

    def __init__(self, name: str, type: str, value: Any, bounds: list[int] | None) -> None:
        self.name = name
        self.type = type
        self.value = value
        self.bounds = bounds

    def __reduce__(self) -> tuple[Any, ...]:
        return Shown, (self.name, self.type, self.value, self.bounds)


class View:
    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.variable_annotations: dict[Variable, list[Annotation]] = {}
        self.constraints: list[Posted] = []
        # The FlatZinc declaration of each predicate that is not a standard one.
        self.predicates: dict[str, str] = {}
        self.outputs: list[Shown] = []
        self.goal = "satisfy"
        self.objective: Shown | None = None
        self.search: list[Annotation] = []
        # No other name is this stem with a number, so a writer may name arrays so.
        self.array_stem = ""
        # Where variables are declared, and the solve item. Of a compiled model, only floats and wide integers.
        self.declarations: dict[Variable, Span] = {}
        self.goal_origin: Span | None = None


def view_of(selection: Selection) -> View:
    builder = _Builder(selection)
    view = builder.view
    view.array_stem = selection.array_stem
    for variable, attached in selection.variable_annotations.items():
        declared = builder.variables.get(variable.serial)
        if declared is not None:
            view.variable_annotations[declared] = builder.values(attached)
    for each in selection.variables:
        if isinstance(each, FloatVar) or (isinstance(each, IntVar) and not (each.bounded and is_narrow(each))):
            declared, place = builder.variables[each.serial], each.family.declaration
            if declared is not None and place is not None:
                view.declarations[declared] = place
    builder.spell_all()
    view.outputs = [builder.shown(output) for output in selection.outputs]
    goal = selection.goal
    view.goal, view.search = goal.kind, builder.values(goal.annotations())
    view.goal_origin = goal.objective_span
    for shown in view.outputs:
        if shown.name == goal.objective:
            view.objective = shown
    return view


def _variable(variable: Var) -> Variable:
    type = "bool"
    domain: IntSet | FloatSet | None = None
    if isinstance(variable, IntVar):
        type, domain = "int", variable.domain() if variable.bounded else None
    elif isinstance(variable, FloatVar):
        type, domain = "float", None if math.isinf(variable.low) else FloatSet([(variable.low, variable.high)])
    elif isinstance(variable, SetVar):
        type, domain = "set of int", variable.universe
    return Variable(variable.name, type, domain, is_introduced(variable), False)


class _Builder(Speller):
    def __init__(self, selection: Selection) -> None:
        super().__init__(selection)
        self.view = View()
        self.variables: dict[int, Any] = {each.serial: _variable(each) for each in selection.variables}
        ordered = selection.declaration_order or selection.variables
        self.view.variables = [self.variables[each.serial] for each in ordered if each is not None]
        self.lists: dict[Vector, list[Any]] = {}

    def value(self, value: Any) -> Any:
        if isinstance(value, Var):
            now = current(value)
            return self.variables[now.serial] if isinstance(now, Var) else now
        if isinstance(value, Vector):
            if value not in self.lists:
                self.lists[value] = self.values(value.items)
            return self.lists[value]
        if isinstance(value, Array):
            return self.values(value.items)
        if isinstance(value, Annotation):
            return Annotation(identifier(value.name), self.values(value.arguments))
        if isinstance(value, Opt):
            return self.value(value.value)
        return self.values(list(value)) if isinstance(value, tuple) else value

    def values(self, values: list[Any]) -> list[Any]:
        return [self.value(value) for value in values]

    def shown(self, output: Output) -> Shown:
        value = output.value
        return Shown(output.name, output.type, self.value(value), value.bounds if isinstance(value, Array) else None)

    def comparison(self, name: str, suffix: str, left: Any, right: Any, last: Lit | None) -> None:
        self._post(name, suffix, [self.value(left), self.value(right)], last)

    def linear(
        self,
        name: str,
        suffix: str,
        coefficients: list[int],
        sign: int,
        terms: list[IntVar],
        limit: int,
        last: Lit | None,
    ) -> None:
        signed = coefficients if sign > 0 else [-coefficient for coefficient in coefficients]
        self._post(name, suffix, [signed, self.values(terms), limit], last)

    def junction(self, name: str, lits: list[Lit], negated: bool, last: Lit) -> None:
        self._post(name, "", [[self.value(lit.negated() if negated else lit) for lit in lits]], last)

    def clause(self, suffix: str, lits: list[Lit], last: Lit | None) -> None:
        positive: list[Any] = []
        negative: list[Any] = []
        for lit in lits:
            declared = self.selection.declared(lit)
            (positive if declared is lit.find() else negative).append(self.value(declared))
        self._post("bool_clause", suffix, [positive, negative], last)

    def call(self, name: str, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        self._post(name, suffix, self.values(arguments), last)

    def _post(self, name: str, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        if last is not None:
            arguments.append(self.value(last))
        defines = None if self.defined is None else self.variables[self.defined.serial]
        if defines is not None:
            defines.defined = True
        constraint = self.constraint
        if isinstance(constraint, FlatCall) and constraint.declaration:
            self.view.predicates.setdefault(name, constraint.declaration)
        attached = constraint.annotations
        annotations = self.values(attached) if attached else None
        self.view.constraints.append(Posted(name + suffix, arguments, annotations, defines, constraint.origin))
