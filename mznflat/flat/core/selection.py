"""The finished model: the part of a flat model that a solver is given, with what it shows and seeks.

Every writer and every solver in this process reads this one form. `flat/spelling.py` gives its constraints as FlatZinc.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.source import Span
from mznflat.flat.core.variables import Constraint, Lit, Var
from mznflat.values.annotations import Annotation

ARRAY_STEM: Final = "XA"


class Output:
    """A scalar or an array that the solver prints; `type` is its elements' FlatZinc type."""

    def __init__(self, name: str, value: Any, type: str) -> None:
        self.name = name
        self.value = value
        self.type = type
        # Set if it is fixed, and the output model has to hold its value.
        self.omitted = False


class Search:
    """An annotation of the solve item."""

    def __init__(self, annotation: Annotation, span: Span | None) -> None:
        self.annotation = annotation
        self.span = span


class Goal:
    """`kind` is satisfy, minimize or maximize, and `objective` is the name of an output."""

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
        # Both in the order in which they were made.
        self.variables: list[Var] = []
        self.constraints: list[Constraint] = []
        self.declaration_order: list[Any] = []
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
                old.scheduled = False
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
        self.declaration_order = variables

    def declared(self, lit: Lit) -> Lit:
        """Return whichever of the literal and its negation stands for both."""
        lit = lit.find()
        opposite = lit.opposite
        if opposite is None or not opposite.name:
            return lit
        return opposite if not lit.name or (len(self.negations) > 0 and lit in self.negations) else lit
