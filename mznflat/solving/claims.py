"""Decide whether "optimal", "complete" or "unsatisfiable" may be printed. Nothing else does.

A status is a claim about the user's model. A solver only knows the FlatZinc, cut to its own range and solved to its own
gap. Each such difference is a `Proviso`, and a proof that one of them may have spoiled is not passed on.
"""

from __future__ import annotations

from mznflat.base.lean import Sequence

from mznflat.base.diagnostics import Diagnostic
from mznflat.flat.core.provisos import ANY, PARTIAL, RANGE, STRICT, Proviso
from mznflat.output.reader import COMPLETE, UNKNOWN, UNSATISFIABLE, UNSATISFIABLE_OR_UNBOUNDED

PROOFS = (COMPLETE, UNSATISFIABLE, UNSATISFIABLE_OR_UNBOUNDED)
ADVICE = {
    RANGE: ["give it a domain"],
    STRICT: ["`--strict-gap` sets the gap; `<=` and `>=` need none"],
    PARTIAL: [],
}


class Claims:
    """Judges the statuses of one search. `solver_range` is how far the solver lets a `var int` go; 0 if unknown."""

    def __init__(self, provisos: Sequence[Proviso], optimizes: bool, solver_range: int = 0) -> None:
        self.optimizes = optimizes
        self.provisos = [each for each in provisos if each.kind != RANGE]
        ranges = sorted((each for each in provisos if each.kind == RANGE), key=lambda each: each.solver_range)
        if solver_range != ANY:
            self.provisos += [each for each in ranges if each.solver_range <= solver_range][-1:] or ranges[:1]

    def judge(self, status: str, solutions: int, objective: object) -> tuple[str, Diagnostic | None]:
        """Return the status that may be printed, or "" for none, and the reason if that is not the solver's.

        `solutions` counts those that the solver found, and `objective` is that of the last, if it is known.
        """
        if status not in PROOFS:
            return status, None
        is_optimum = status == COMPLETE and self.optimizes
        for proviso in self.provisos:
            stands = (
                _covers(proviso.largest_objective, objective) if is_optimum else solutions <= proviso.most_solutions
            )
            if not stands:
                claim = "this solution is the best" if is_optimum else "there is no other solution"
                message = f"it is not proved that {claim if solutions else 'there is no solution'}: {proviso.reason}"
                return "" if solutions else UNKNOWN, Diagnostic(message, None, "warning", ADVICE[proviso.kind])
        return status, None


def _covers(largest: int, objective: object) -> bool:
    return largest == ANY or (isinstance(objective, int | float) and abs(objective) <= largest)
