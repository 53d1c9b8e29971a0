"""Reasons why a solver may search less than the whole model, and the proofs that stand all the same."""

from __future__ import annotations

import os
from mznflat.base.lean import Final

from mznflat.base.source import Span
from mznflat.values.numbers import GREATEST

# The kinds: a variable is cut to the solver's range; floats that differ are kept a gap apart; the search skips parts.
RANGE: Final = "range"
STRICT: Final = "strict"
PARTIAL: Final = "partial"
# As limits of a proviso.
NONE: Final = -1
ANY: Final = GREATEST


class Proviso:
    """One such reason. `solving/claims.py` applies it, and an output model stores its fields in this order.

    A list of solutions is complete if it has at most `most_solutions`, so "unsatisfiable" stands unless that is NONE.
    An optimum stands if it is within ±`largest_objective`. A RANGE proviso is for solvers that let a `var int` reach
    `solver_range`.
    """

    def __init__(
        self, kind: str, reason: str, solver_range: int = 0, most_solutions: int = NONE, largest_objective: int = NONE
    ) -> None:
        self.kind = kind
        self.reason = reason
        self.solver_range = solver_range
        self.most_solutions = most_solutions
        self.largest_objective = largest_objective

    def fields(self) -> tuple[str, str, int, int, int]:
        return self.kind, self.reason, self.solver_range, self.most_solutions, self.largest_objective


def at_place(subject: str, span: Span | None) -> str:
    """Add the file and line to a subject. No folder is written, so that an output model is the same in every one."""
    return subject if span is None else f"{subject} at {os.path.basename(span.source.name)}:{span.line()}"
