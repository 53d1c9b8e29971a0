"""Build CP-SAT's model from the finished model, or say at which line it cannot be built."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Callable, Iterable
from typing import Any

from mznflat.base.diagnostics import Diagnostic, Fault, type_error
from mznflat.base.source import Span
from mznflat.flat.core.provisos import Proviso, at_place
from mznflat.flat.core.selection import Selection, declared_domain, is_introduced, settled
from mznflat.flat.core.variables import Constraint, IntVar, Lit, SetVar, Var
from mznflat.flat.operations import BOOL2INT
from mznflat.flat.solver_range import OpenPart, range_provisos
from mznflat.flat.spelling import Statement, arguments_of, statements
from mznflat.solving.cpsat import builtins, globals, sets
from mznflat.solving.cpsat.proto import BOOLEAN, Proto, helper
from mznflat.solving.cpsat.search import post_search
from mznflat.targets.cpsat import LARGEST
from mznflat.values.numbers import LARGEST_NARROW
from mznflat.values.sets import IntSet

POSTERS = builtins.POSTERS | sets.POSTERS | globals.POSTERS
# How far a variable without bounds may go: the first of these with which nothing overflows.
RANGES = (2**40, LARGEST_NARROW, 2**24, 2**16)
# Unless the model has numbers that come within this factor of that.
HEADROOM = 2**8
BATCH = 4096
ADVICE = "tighter domains, or smaller units, may bring it within the limit"


class Stopped(Exception):
    pass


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
        for limit in self._limits():
            self.limit = limit
            with contextlib.suppress(_Invalid):
                return self._attempt(None)
        raise self._first_refusal()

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
        values = (leaf for each in statements(self.selection) for leaf in each.leaves())
        largest = max(needed, _largest(values), _largest(map(declared_domain, self.selection.variables)))
        roomy = [min(factor * largest, LARGEST // 4) for factor in (HEADROOM, 2) if factor * largest > RANGES[0]]
        return [limit for limit in (*roomy, *RANGES) if limit > needed] or [needed]

    def _name(self, variable: Var) -> str:
        return "an expression here" if is_introduced(variable) else f"`{variable.name}`"

    def _place(self, variable: Var) -> Span | None:
        uses = (each.origin for each in statements(self.selection) if any(leaf is variable for leaf in each.leaves()))
        return variable.family.declaration or next(filter(None, uses), None)

    def _attempt(self, count: int | None) -> Proto:
        """Build the whole model, or only its first `count` constraints."""
        proto, goal, objective = Proto(), self.selection.goal, self.selection.objective_value()
        self._declare(proto)
        self._post(proto, itertools.islice(statements(self.selection), count))
        if count is None:
            post_search(proto, settled(goal.annotations()))
        if count is None and objective is not None:
            if isinstance(objective, float):
                raise Fault("CP-SAT has no floats, and the objective is one", goal.objective_span)
            proto.model.objective.vars.append(proto.index(objective) if isinstance(objective, Var) else proto.true)
            proto.model.objective.coeffs.append(1 if goal.kind == "minimize" else -1)
        try:
            complaint = helper.CpSatHelper.validate_model(proto.finish())
        except TypeError:
            complaint = "integer overflow"
        if complaint:
            raise _Invalid(complaint)
        return proto

    def _declare(self, proto: Proto) -> None:
        indices, domains, ranges = proto.indices, proto.domains, self.ranges
        # The integer form of a Boolean is that Boolean.
        same = {
            pair[1]: pair[0] for pair in arguments_of(self.selection, BOOL2INT) if _is_boolean_and_its_integer(pair)
        }
        for variable in self.selection.declarations():
            if isinstance(variable, Lit):
                indices[variable] = len(domains)
                domains.append(BOOLEAN)
            elif not isinstance(variable, IntVar):
                proto.members[variable] = {member: proto.variable() for member in self._universe(variable)}
            elif variable not in same:
                indices[variable] = len(domains)
                if variable.bounded:
                    domains.append(tuple(variable.domain().bounds))
                else:
                    low, high = ranges[variable]
                    domains.append((-self.limit if low == -math.inf else low, self.limit if high == math.inf else high))
        for integer, boolean in same.items():
            indices[integer] = indices[boolean]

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

    def _post(self, proto: Proto, stream: Iterable[Statement]) -> None:
        completed = self.completed
        for at, stated in enumerate(stream):
            if not at % BATCH and self.is_stopped():
                raise Stopped
            name = stated.predicate
            if completed and stated.constraint in completed and f"{name[:-4]}_reif" in POSTERS:
                name = f"{name[:-4]}_reif"
            try:
                POSTERS[name](proto, *stated.arguments)
            except Fault as fault:
                fault.span = stated.origin
                raise
            except (TypeError, ValueError, KeyError, AttributeError, IndexError, ZeroDivisionError):
                raise _unfit(stated) from None

    def _first_refusal(self) -> Fault:
        """Find the fewest constraints that CP-SAT refuses, since it does not say where its complaint lies."""
        accepted, refused, complaint = -1, self.selection.count_constraints() + 1, "integer overflow"
        while refused - accepted > 1:
            middle = (accepted + refused) // 2
            try:
                self._attempt(middle)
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


def _is_boolean_and_its_integer(pair: list[Any]) -> bool:
    if len(pair) != 2 or not isinstance(pair[0], Lit) or not isinstance(pair[1], IntVar):
        return False
    return pair[1].low == 0 and pair[1].high == 1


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
