"""List the kinds of constraint that most passes look for, so that one walk over the model serves them all.

Most constraints are clauses, tests of one variable, or `bool2int`. Those are in none of the lists.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.arithmetic import BoolToInt
from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import Clause
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint
from mznflat.flat.linear import DOMAIN_PROPAGATION, Linear, LinearDefinition
from mznflat.flat.operations import Operation


class Kinds:
    """The lists are in the model's order. They grow only in `kinds_of`, and keep what has died since it was listed."""

    def __init__(self, constraints: list[Constraint]) -> None:
        self.constraints: Final = constraints
        self.listed = 0
        self.calls: Final[list[FlatCall]] = []
        # A sum defines an integer, or has several terms.
        self.sums_and_calls: Final[list[Constraint]] = []
        # What a solver takes the calls for; see `Operation.builtin`.
        self.builtins: Final[set[Operation]] = set()
        # Whether any constraint has had an annotation other than DOMAIN_PROPAGATION.
        self.has_annotations = False

    def catch_up(self) -> None:
        for at in range(self.listed, len(self.constraints)):
            constraint = self.constraints[at]
            if constraint.annotations is not None and constraint.annotations is not DOMAIN_PROPAGATION:
                self.has_annotations = True
            if constraint.dead or isinstance(constraint, (Clause, BoolToInt)):
                continue
            if isinstance(constraint, Linear):
                if isinstance(constraint, LinearDefinition) or len(constraint.variables) > 1:
                    self.sums_and_calls.append(constraint)
            elif isinstance(constraint, FlatCall):
                self.calls.append(constraint)
                self.sums_and_calls.append(constraint)
                self.builtins.add(constraint.operation.builtin)
        self.listed = len(self.constraints)


def kinds_of(model: FlatModel) -> Kinds:
    """Return the model's lists, after looking at the constraints that were added since the last call."""
    kinds: Kinds | None = model.kinds
    if kinds is None or kinds.constraints is not model.constraints():
        kinds = model.kinds = Kinds(model.constraints())
    kinds.catch_up()
    return kinds


def forget_kinds(model: FlatModel) -> None:
    """Have the lists made anew, since a test of one variable has been turned into a sum in place."""
    model.kinds = None
