"""Build CP-SAT's model from the finished model, or say at which line it cannot be built."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from mznflat.base.diagnostics import Diagnostic, Fault, type_error
from mznflat.base.source import Span
from mznflat.flat.core.provisos import Proviso, at_place
from mznflat.flat.core.selection import Selection, declared_domain, is_introduced, settled
from mznflat.flat.core.variables import Constraint, IntVar, SetVar, Var
from mznflat.flat.solver_range import OpenPart, range_provisos
from mznflat.flat.spelling import SHORTEST_SHARED, Statement, statements
from mznflat.solving.cpsat import sets
from mznflat.solving.cpsat.drafts import helper
from mznflat.solving.cpsat.posting import POSTERS, declare_all, post_all
from mznflat.solving.cpsat.proto import Domain, Proto
from mznflat.solving.cpsat.search import post_search
from mznflat.targets.cpsat import LARGEST
from mznflat.values.numbers import LARGEST_NARROW
from mznflat.values.sets import IntSet

# How far a variable without bounds may go: the first of these with which nothing overflows.
RANGES = (2**40, LARGEST_NARROW, 2**24, 2**16)
# Unless the model has numbers that come within this factor of that.
HEADROOM = 2**8
ADVICE = "tighter domains, or smaller units, may bring it within the limit"


class _Invalid(Fault):
    """CP-SAT refuses the model, and narrower variables might mend that."""


class Builder:
    """Builds CP-SAT's model. `completed` are half reifications to post as full ones."""

    def __init__(
        self, selection: Selection, completed: set[Constraint], is_stopped: Callable[[], bool] = lambda: False
    ) -> None:
        self.selection = selection
        self.completed = completed
        self.is_stopped = is_stopped
        self.open_part = OpenPart(selection)
        self.ranges = self.open_part.bounds()
        # The variables that are kept within ±`limit` for want of a bound.
        self.clipped = [variable for variable, ends in self.ranges.items() if math.inf in map(abs, ends)]
        self.limit = 0

    def build(self) -> Proto:
        """Build the model. CP-SAT validates it as it starts, so that is only done here to choose among limits."""
        for limit in self._limits():
            self.limit = limit
            with contextlib.suppress(_Invalid):
                proto = self._attempt(None)
                return _validated(proto) if self.clipped else proto
        raise self._first_refusal()

    def check(self, proto: Proto) -> None:
        """Raise an error at the line that is to blame, if CP-SAT refuses the model."""
        try:
            _validated(proto)
        except _Invalid:
            raise self._first_refusal() from None

    def warning(self) -> Diagnostic | None:
        if not self.clipped:
            return None
        first = next((each for each in self.clipped if not is_introduced(each)), self.clipped[0])
        others = f", like {len(self.clipped) - 1} more," if len(self.clipped) > 1 else ""
        message = f"{self._name(first)}{others} lacks a bound, so CP-SAT keeps it within ±{self.limit:,}"
        return Diagnostic(message, self._place(first), "warning", ["solutions beyond that are lost; give it a domain"])

    def provisos(self) -> list[Proviso]:
        """Say which proofs stand, if variables were kept within the limit."""
        if not self.clipped:
            return []
        given = {variable: ends for variable, ends in self.ranges.items() if math.inf not in map(abs, ends)}
        return range_provisos(self.open_part, [self.limit], "CP-SAT keeps", self._describe, given)

    def _describe(self, variable: Var) -> str:
        return at_place("an expression" if is_introduced(variable) else f"`{variable.name}`", self._place(variable))

    def largest_number(self, proto: Proto) -> int:
        """Find the largest of the coefficients, and of the bounds that are the model's own."""
        ends = {end for domain in set(proto.domains) for end in (domain[0], domain[-1])} - {self.limit, -self.limit}
        return max(map(abs, ends | proto.coefficients))

    def _limits(self) -> list[int]:
        if not self.clipped:
            return [0]
        numbers = [end for ends in self.ranges.values() for end in ends if abs(end) != math.inf]
        needed = max(map(abs, numbers), default=0)
        values = (leaf for _, leaf in _new_leaves(self.selection))
        largest = max(needed, _largest(values), _largest(map(declared_domain, self.selection.variables)))
        roomy = [min(factor * largest, LARGEST // 4) for factor in (HEADROOM, 2) if factor * largest > RANGES[0]]
        return [limit for limit in (*roomy, *RANGES) if limit > needed] or [needed]

    def _name(self, variable: Var) -> str:
        return "an expression here" if is_introduced(variable) else f"`{variable.name}`"

    def _place(self, variable: Var) -> Span | None:
        uses = (stated.origin for stated, leaf in _new_leaves(self.selection) if leaf is variable)
        return variable.family.declaration or next(filter(None, uses), None)

    def _attempt(self, count: int | None) -> Proto:
        """Build the whole model, or only its first `count` constraints."""
        selection, limit = self.selection, self.limit
        goal, objective = selection.goal, selection.objective_value()
        proto = Proto(selection.count_serials())
        open_domains: dict[IntVar, Domain] = {
            variable: (-limit if low == -math.inf else low, limit if high == math.inf else high)
            for variable, (low, high) in self.ranges.items()
        }
        declare_all(proto, selection, open_domains, self._universe)
        unfit = post_all(proto, itertools.islice(statements(selection), count), self.completed, self.is_stopped)
        if unfit is not None:
            raise _unfit(unfit)
        if count is None:
            post_search(proto, settled(goal.annotations()))
        if count is None and objective is not None:
            if isinstance(objective, float):
                raise Fault("CP-SAT has no floats, and the objective is one", goal.objective_span)
            proto.model.objective.vars.append(proto.index(objective) if isinstance(objective, Var) else proto.true)
            proto.model.objective.coeffs.append(1 if goal.kind == "minimize" else -1)
        try:
            proto.finish()
        except TypeError:
            raise _Invalid("integer overflow") from None
        return proto

    def _universe(self, variable: Var) -> list[int]:
        try:
            if not isinstance(variable, SetVar):
                raise Fault(f"CP-SAT has no float variables, and {self._name(variable)} is one")
            if not variable.universe.is_finite():
                raise Fault(f"CP-SAT needs to know which values {self._name(variable)} may hold")
            return sets.listed(variable.universe)
        except Fault as fault:
            fault.span = self._place(variable)
            raise

    def _first_refusal(self) -> Fault:
        """Find the fewest constraints that CP-SAT refuses, since it does not say where its complaint lies."""
        accepted, refused, complaint = -1, self.selection.count_constraints() + 1, "integer overflow"
        while refused - accepted > 1:
            middle = (accepted + refused) // 2
            try:
                _validated(self._attempt(middle))
                accepted = middle
            except _Invalid as invalid:
                refused, complaint = middle, invalid.message
        if refused == 0:
            widest = max(self.selection.declarations(), key=self._reach)
            subject = f"{self._name(widest)} can reach {self._reach(widest):,}"
            limits = f"its integers stay within ±{LARGEST:,}, and the sizes of all domains together within 64 bits"
            return Fault(f"integer overflow in CP-SAT: {subject}", self._place(widest), [limits, ADVICE])
        culprit = next(itertools.islice(statements(self.selection), refused - 1, None), None)
        origin = self.selection.goal.objective_span if culprit is None else culprit.origin
        if "overflow" in complaint or "kint64" in complaint:
            return Fault(f"integer overflow in CP-SAT: an expression here can pass ±{LARGEST:,}", origin, [ADVICE])
        return Fault("CP-SAT refuses this constraint", origin, [" ".join(complaint.split())[:200]])

    def _reach(self, variable: Var) -> int:
        if isinstance(variable, IntVar) and not variable.bounded:
            return int(max(self.limit if abs(end) == math.inf else abs(end) for end in self.ranges[variable]))
        return _largest([declared_domain(variable), 1])


def _validated(proto: Proto) -> Proto:
    if complaint := helper.CpSatHelper.validate_model(proto.model):
        raise _Invalid(complaint)
    return proto


def _new_leaves(selection: Selection) -> Iterator[tuple[Statement, Any]]:
    """List each argument and each item of an array, with its statement. An array that comes again is left out."""
    seen: dict[int, list[Any]] = {}
    for stated in statements(selection):
        for argument in stated.arguments:
            if not isinstance(argument, list):
                yield stated, argument
            elif id(argument) not in seen:
                if len(argument) >= SHORTEST_SHARED:
                    seen[id(argument)] = argument
                yield from ((stated, item) for item in argument)


def _largest(values: Iterable[Any]) -> int:
    """Find how far from zero the integers and sets among these values reach."""
    ends = (end for value in values for end in (value.bounds if isinstance(value, IntSet) else [value]))
    return max((abs(end) for end in ends if isinstance(end, int)), default=0)


def _unfit(stated: Statement) -> Fault:
    name = stated.predicate
    if "float" in name:
        return Fault("CP-SAT has no floats, and this constraint needs them", stated.origin)
    if name not in POSTERS:
        notes = ["it takes FlatZinc's standard predicates, and those that `--solver cpsat` writes"]
        return Fault(f"CP-SAT has no constraint `{name}`", stated.origin, notes)
    if _largest(stated.leaves()) > LARGEST:
        return _Invalid("integer overflow")
    return type_error(f"these are not the arguments that `{name}` takes", stated.origin)
