"""The finished model: the part of a flat model that a solver is given, with what it shows and seeks.

Every writer and every solver in this process reads this one form. `flat/spelling.py` gives its constraints as FlatZinc.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.flat.core.names import identifier
from mznflat.flat.core.provisos import Proviso
from mznflat.flat.core.variables import Constraint, FloatVar, IntVar, Lit, Opt, SetVar, Var, Vector, current
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.numbers import is_infinite
from mznflat.values.sets import FloatSet, IntSet

ARRAY_STEM: Final = "XA"


class Output:
    """A scalar or an array that the solver prints; `type` is its elements' FlatZinc type."""

    def __init__(self, name: str, value: Any, type: str) -> None:
        self.name = name
        self.value = value
        self.type = type
        # Set if it is fixed, and the output model has to hold its value.
        self.omitted = False

    def bounds(self) -> list[int] | None:
        """Return low, high for each dimension of an array, and None for a scalar."""
        return self.value.bounds if isinstance(self.value, Array) else None

    def values(self) -> list[Any]:
        """List the constants and declared variables that it shows. A scalar has one."""
        return [settled(item) for item in (self.value.items if isinstance(self.value, Array) else [self.value])]


class Search:
    """An annotation of the solve item."""

    def __init__(self, annotation: Annotation, span: Span | None) -> None:
        self.annotation = annotation
        self.span = span


class Goal:
    """The solve item. `kind` is satisfy, minimize or maximize, and `objective` is the name of an output."""

    def __init__(self, kind: str, objective: str, search: list[Search]) -> None:
        self.kind = kind
        self.objective = objective
        self.search = search
        self.objective_span: Span | None = None

    def annotations(self) -> list[Annotation]:
        return [each.annotation for each in self.search]


class Selection:
    """The finished model. Its variables have names, and none is an alias or, unless a file declared it so, fixed."""

    def __init__(self, outputs: list[Output], goal: Goal) -> None:
        self.outputs = outputs
        self.goal = goal
        # One of the outputs, unless it comes from a file that does not print its objective.
        self.objective: Output | None = None
        for output in outputs:
            if output.name == goal.objective:
                self.objective = output
        # Both in the order in which they were made.
        self.variables: list[Var] = []
        self.constraints: list[Constraint] = []
        self._declaration_order: list[Var] = []
        self.variable_annotations: dict[Var, list[Annotation]] = {}
        # Literals that are declared beside their opposite, and defined as its negation.
        self.negations: dict[Lit, None] = {}
        # The parts of domains that a declaration cannot state.
        self.domain_constraints: list[Constraint] = []
        # No other name is this stem with a number, so a writer may name arrays so.
        self.array_stem = ""
        # Whether the solver has `int_lt` and `array_bool_or`; see `Capabilities`.
        self.has_less_than = True
        self.has_disjunctions = True
        # Without them, a comparison of one or two variables is written as a sum too.
        self.has_comparisons = True
        self.provisos: list[Proviso] = []

    def schedule(self, constraint: Constraint, pending: list[Constraint]) -> None:
        """Choose a constraint to be written. If that is news, it also joins `pending`."""
        if not constraint.scheduled and not constraint.dead:
            constraint.scheduled = True
            pending.append(constraint)

    def replace(self, replacements: dict[Constraint, list[Constraint]]) -> None:
        """Write other constraints in the place of these, each with the origin and annotations of the old one."""
        constraints: list[Constraint] = []
        for old in self.constraints:
            if old in replacements:
                old.scheduled, old.dead = False, True
                for new in replacements[old]:
                    new.origin, new.annotations = old.origin, old.annotations
                    self.schedule(new, constraints)
            else:
                constraints.append(old)
        self.constraints = constraints

    def state(self, part_of_domain: Constraint) -> None:
        """Add a constraint for what a declaration cannot say. These are written before the others."""
        self.domain_constraints.append(part_of_domain)

    def omit(self, fixed: list[Output]) -> None:
        """Leave these outputs to the output model."""
        for output in fixed:
            output.omitted = True
        self.outputs = [output for output in self.outputs if not output.omitted]

    def declare_in_order(self, variables: list[Var]) -> None:
        self._declaration_order = variables

    def declarations(self) -> list[Var]:
        """List the variables in the order in which they are declared."""
        return self._declaration_order or self.variables

    def open_integers(self) -> list[IntVar]:
        """List the integers that are declared without bounds."""
        return [each for each in self.declarations() if isinstance(each, IntVar) and not each.bounded]

    def objective_value(self) -> Any:
        """Return the variable or the number that is optimised, or None."""
        return None if self.objective is None else settled(self.objective.value)

    def count_serials(self) -> int:
        """Return the length of a list that has a place for the serial number of each variable."""
        return self.variables[-1].serial + 1 if self.variables else 0

    def count_constraints(self) -> int:
        return len(self.negations) + len(self.domain_constraints) + len(self.constraints)

    def counts(self) -> dict[str, int]:
        """Count the variables of each type and the constraints, under the names that `-s` prints."""
        bools = ints = floats = sets = 0
        for variable in self.variables:
            if isinstance(variable, Lit):
                bools += 1
            elif isinstance(variable, IntVar):
                ints += 1
            elif isinstance(variable, FloatVar):
                floats += 1
            else:
                sets += 1
        counts = {"flatBoolVars": bools, "flatIntVars": ints, "flatFloatVars": floats, "flatSetVars": sets}
        return {**counts, "flatConstraints": self.count_constraints()}

    def declared(self, lit: Lit) -> Lit:
        """Return whichever of the literal and its negation stands for both."""
        lit = lit.find()
        opposite = lit.opposite
        if opposite is None or not opposite.is_declared:
            return lit
        return opposite if not lit.is_declared or (len(self.negations) > 0 and lit in self.negations) else lit


def type_name(value: Any) -> str:
    """Name the FlatZinc type of a variable or a constant."""
    if isinstance(value, (bool, Lit)):
        return "bool"
    if isinstance(value, (int, IntVar)):
        return "int"
    if isinstance(value, (float, FloatVar)):
        return "float"
    return "set of int" if isinstance(value, (IntSet, SetVar)) else "something else"


def declared_domain(variable: Var) -> IntSet | FloatSet | None:
    """Return the domain in a variable's declaration. A Boolean has none, nor has a variable without bounds."""
    if isinstance(variable, IntVar) and variable.bounded:
        return variable.domain()
    if isinstance(variable, FloatVar) and not math.isinf(variable.low):
        return FloatSet([(variable.low, variable.high)])
    return variable.universe if isinstance(variable, SetVar) and variable.universe.is_finite() else None


def is_introduced(variable: Var) -> bool:
    return not variable.shown and (variable.family.introduced or (isinstance(variable, Lit) and not variable.positive))


def settled(value: Any) -> Any:
    """Turn an argument into what FlatZinc says for it: a constant, a declared variable, a list or an annotation."""
    if isinstance(value, Var):
        if value.is_declared and not value.is_constant:
            return value
        now = current(value)
        return now if isinstance(now, Var) else settled(now)
    if isinstance(value, (Vector, Array)):
        return [settled(item) for item in value.items]
    if isinstance(value, (list, tuple)):
        return [settled(item) for item in value]
    if isinstance(value, Annotation):
        return Annotation(identifier(value.name), settled(value.arguments))
    if isinstance(value, Opt):
        return settled(value.value)
    if not _has_literal(value):
        raise unwritable(value)
    return value


def _has_literal(value: Any) -> bool:
    if isinstance(value, int):
        return not is_infinite(value)
    if isinstance(value, float):
        return math.isfinite(value)
    if isinstance(value, FloatSet):
        return math.isfinite(value.low) and math.isfinite(value.high)
    return value.is_finite() if isinstance(value, IntSet) else isinstance(value, str)


def unwritable(value: Any) -> Fault:
    """Make the error for a constant that FlatZinc has no literal for."""
    if isinstance(value, int):
        return Fault("integer overflow: a constraint has a number that does not fit in 64 bits")
    if isinstance(value, IntSet):
        return Fault(f"the set {value.show()} is too large for FlatZinc; does a set variable lack a domain?")
    if isinstance(value, float) or (isinstance(value, FloatSet) and len(value.intervals) == 1):
        return Fault("FlatZinc has no infinite floats")
    return Fault("FlatZinc cannot hold an absent value or a set of floats, here or in an annotation")
