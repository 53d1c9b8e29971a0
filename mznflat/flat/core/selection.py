"""What a flat model shows and seeks, and the part of it that a solver is given."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.source import Span
from mznflat.flat.core.variables import Constraint, Lit, Var
from mznflat.values.annotations import Annotation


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
    """The finished model. Its variables have names, and its constraints are `scheduled`."""

    def __init__(self, outputs: list[Output], goal: Goal) -> None:
        self.outputs = outputs
        self.goal = goal
        # At their serial numbers.
        self.variables: list[Var | None] = []
        # The same, if they are to be declared in another order.
        self.declaration_order: list[Var | None] = []
        self.variable_annotations: dict[Var, list[Annotation]] = {}
        # In the order in which they were made, among those that were left out.
        self.constraints: list[Constraint] = []
        # Literals that are declared beside their opposite, and defined as its negation.
        self.negations: dict[Lit, None] = {}
        # The parts of domains that a declaration cannot state.
        self.domain_constraints: list[Constraint] = []
        # For the arrays that a writer names.
        self.array_stem = ""
        # Of the solver: see `Capabilities`.
        self.has_less_than = True
        self.has_disjunctions = True
        # Without them, a comparison of one or two variables is written as a sum too.
        self.has_comparisons = True

    def declared(self, lit: Lit) -> Lit:
        """Whichever of the literal and its negation stands for both."""
        lit = lit.find()
        opposite = lit.opposite
        if opposite is None or not opposite.name:
            return lit
        return opposite if not lit.name or (len(self.negations) > 0 and lit in self.negations) else lit
