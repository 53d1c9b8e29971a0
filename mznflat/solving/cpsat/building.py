"""Build CP-SAT's model from a view, or say at which line it cannot be built."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterator
from typing import Any

from mznflat.base.diagnostics import Diagnostic, Fault
from mznflat.base.source import Span
from mznflat.flat.implied_bounds import implied_bounds
from mznflat.flat.provisos import Proviso, at_place
from mznflat.flat.solver_range import range_provisos
from mznflat.flat.view import Posted, Variable, View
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
    """Narrower variables might mend it."""


class Builder:
    """`completed` are half reifications to post as full ones."""

    def __init__(self, view: View, completed: set[Posted], is_stopped: Callable[[], bool] = lambda: False) -> None:
        self.view = view
        self.completed = completed
        self.is_stopped = is_stopped
        self.ranges = implied_bounds(view)
        # The variables that are kept within ±`limit` for want of a bound.
        self.clipped = [variable for variable, ends in self.ranges.items() if math.inf in map(abs, ends)]
        self.limit = 0

    def build(self) -> Proto:
        for limit in self._limits():
            self.limit = limit
            with contextlib.suppress(_Invalid):
                return self._attempt(self.view.constraints, True)
        raise self._first_refusal()

    def warning(self) -> Diagnostic | None:
        if not self.clipped:
            return None
        first = next((each for each in self.clipped if not each.introduced), self.clipped[0])
        others = f", like {len(self.clipped) - 1} more," if len(self.clipped) > 1 else ""
        message = f"{self._name(first)}{others} lacks a bound, so CP-SAT keeps it within ±{self.limit:,}"
        return Diagnostic(message, self._place(first), "warning", ["solutions beyond that are lost; give it a domain"])

    def provisos(self) -> list[Proviso]:
        """Say which proofs stand, if variables were kept within the limit."""
        given = {variable: ends for variable, ends in self.ranges.items() if math.inf not in map(abs, ends)}
        return range_provisos(self.view, [self.limit], "CP-SAT keeps", self._describe, given) if self.clipped else []

    def _describe(self, variable: Variable) -> str:
        return at_place("an expression" if variable.introduced else f"`{variable.name}`", self._place(variable))

    def largest_number(self, proto: Proto) -> int:
        """Of the coefficients, and the bounds that are the model's own."""
        ends = {end for domain in set(proto.domains) for end in (domain[0], domain[-1])} - {self.limit, -self.limit}
        return max(map(abs, ends | proto.coefficients))

    def _limits(self) -> list[int]:
        if not self.clipped:
            return [0]
        numbers = [end for ends in self.ranges.values() for end in ends if abs(end) != math.inf]
        needed = max(map(abs, numbers), default=0)
        domains = [each.domain for each in self.view.variables]
        numbers += _numbers([domains, *[each.arguments for each in self.view.constraints]])
        largest = max(map(abs, numbers), default=0)
        roomy = [min(factor * largest, LARGEST // 4) for factor in (HEADROOM, 2) if factor * largest > RANGES[0]]
        return [limit for limit in (*roomy, *RANGES) if limit > needed] or [needed]

    def _name(self, variable: Variable) -> str:
        return "an expression here" if variable.introduced else f"`{variable.name}`"

    def _place(self, variable: Variable) -> Span | None:
        uses = (
            each.origin for each in self.view.constraints if any(item is variable for item in _leaves(each.arguments))
        )
        return self.view.declarations.get(variable) or next(filter(None, uses), None)

    def _attempt(self, constraints: list[Posted], with_goal: bool) -> Proto:
        proto, view = Proto(), self.view
        self._declare(proto)
        for start in range(0, len(constraints), BATCH):
            if self.is_stopped():
                raise Stopped
            self._post(proto, constraints[start : start + BATCH])
        if with_goal:
            post_search(proto, view.search)
        if with_goal and view.objective is not None:
            if view.objective.type == "float":
                raise Fault("CP-SAT has no floats, and the objective is one", view.goal_origin)
            value = view.objective.value
            proto.model.objective.vars.append(proto.index(value) if isinstance(value, Variable) else proto.true)
            proto.model.objective.coeffs.append(1 if view.goal == "minimize" else -1)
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
        pairs = [each.arguments for each in self.view.constraints if each.predicate == "bool2int"]
        same = {pair[1]: pair[0] for pair in pairs if _is_boolean_and_its_integer(pair)}
        for variable in self.view.variables:
            domain = variable.domain
            if variable.type == "bool":
                indices[variable] = len(domains)
                domains.append(BOOLEAN)
            elif variable.type != "int":
                proto.members[variable] = {member: proto.variable() for member in self._universe(variable)}
            elif variable not in same:
                indices[variable] = len(domains)
                if isinstance(domain, IntSet):
                    domains.append(tuple(domain.bounds))
                else:
                    low, high = ranges[variable]
                    domains.append((-self.limit if low == -math.inf else low, self.limit if high == math.inf else high))
        for integer, boolean in same.items():
            indices[integer] = indices[boolean]

    def _universe(self, variable: Variable) -> list[int]:
        try:
            if variable.type == "float":
                raise Fault(f"CP-SAT has no float variables, and {self._name(variable)} is one")
            if not isinstance(variable.domain, IntSet):
                raise Fault(f"CP-SAT needs to know which values {self._name(variable)} may hold")
            return sets.listed(variable.domain)
        except Fault as fault:
            fault.span = self._place(variable)
            raise

    def _post(self, proto: Proto, constraints: list[Posted]) -> None:
        completed = self.completed
        try:
            for posted in constraints:
                name = posted.predicate
                if completed and posted in completed and f"{name[:-4]}_reif" in POSTERS:
                    name = f"{name[:-4]}_reif"
                POSTERS[name](proto, *posted.arguments)
        except Fault as fault:
            fault.span = posted.origin
            raise
        except (TypeError, ValueError, KeyError, AttributeError, IndexError, ZeroDivisionError):
            raise _unfit(posted) from None

    def _first_refusal(self) -> Fault:
        """CP-SAT does not say where its complaint lies, so find the fewest constraints that it refuses."""
        constraints = self.view.constraints
        accepted, refused, complaint = -1, len(constraints) + 1, "integer overflow"
        while refused - accepted > 1:
            middle = (accepted + refused) // 2
            try:
                self._attempt(constraints[:middle], False)
                accepted = middle
            except _Invalid as invalid:
                refused, complaint = middle, invalid.message
        if refused == 0:
            widest = max(self.view.variables, key=self._reach)
            subject = f"{self._name(widest)} can reach {self._reach(widest):,}"
            limits = f"its integers stay within ±{LARGEST:,}, and the sizes of all domains together within 64 bits"
            return Fault(f"integer overflow in CP-SAT: {subject}", self._place(widest), [limits, ADVICE])
        origin = self.view.goal_origin if refused > len(constraints) else constraints[refused - 1].origin
        if "overflow" in complaint or "kint64" in complaint:
            return Fault(f"integer overflow in CP-SAT: an expression here can pass ±{LARGEST:,}", origin, [ADVICE])
        return Fault("CP-SAT refuses this constraint", origin, [" ".join(complaint.split())[:200]])

    def _reach(self, variable: Variable) -> int:
        ends = _numbers([variable.domain]) or self.ranges.get(variable, BOOLEAN)
        return int(max(self.limit if abs(end) == math.inf else abs(end) for end in ends))


def _is_boolean_and_its_integer(pair: list[Any]) -> bool:
    if len(pair) != 2 or not isinstance(pair[0], Variable) or not isinstance(pair[1], Variable):
        return False
    domain = pair[1].domain
    return pair[0].type == "bool" and pair[1].type == "int" and isinstance(domain, IntSet) and domain.bounds == [0, 1]


def _leaves(values: list[Any]) -> Iterator[Any]:
    for value in values:
        yield from _leaves(value) if isinstance(value, list) else [value]


def _numbers(values: list[Any]) -> list[int]:
    ends = [end for leaf in _leaves(values) for end in (leaf.bounds if isinstance(leaf, IntSet) else [leaf])]
    return [end for end in ends if isinstance(end, int)]


def _unfit(posted: Posted) -> Fault:
    name = posted.predicate
    if "float" in name:
        return Fault("CP-SAT has no floats, and this constraint needs them", posted.origin)
    if name not in POSTERS:
        notes = ["it takes FlatZinc's standard predicates, and those that `--solver cpsat` writes"]
        return Fault(f"CP-SAT has no constraint `{name}`", posted.origin, notes)
    if any(abs(number) > LARGEST for number in _numbers(posted.arguments)):
        return _Invalid("integer overflow")
    return Fault(f"type error: these are not the arguments that `{name}` takes", posted.origin)
