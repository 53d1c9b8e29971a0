"""For each variable, the constraints that are revised when it changes."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.core.variables import Constraint, FloatVar, IntVar, Lit, SetVar, Var

LONGEST_TUPLE: Final = 4
_NONE: Final[Any] = ()


def joined(first: list[Any], second: list[Any]) -> list[Any]:
    """The longer list, extended by the other: along a chain of aliases, an item then moves only log n times."""
    longer, shorter = (second, first) if len(second) > len(first) else (first, second)
    longer.extend(shorter)
    return longer


class WatchLists:
    def __init__(self) -> None:
        # At half the serial number, which a literal shares with its negation.
        # Most variables have two or three watchers, and a tuple holds those in half the memory of a list.
        self._lists: Final[list[Any]] = []

    def of(self, variable: Var) -> Any:
        """Return the tuple or list of a variable's watchers."""
        at = variable.serial >> 1
        return self._lists[at] if at < len(self._lists) else _NONE

    def join(self, absorbed: Var, kept: Var) -> None:
        """Give a variable the watchers of its new alias too."""
        if self.of(absorbed) is not _NONE:
            self._lists[kept.serial >> 1] = joined(self._as_list(absorbed), self._as_list(kept))

    def _as_list(self, variable: Var) -> list[Constraint]:
        at = self._place(variable)
        if isinstance(self._lists[at], tuple):
            self._lists[at] = list(self._lists[at])
        watchers: list[Constraint] = self._lists[at]
        return watchers

    def _place(self, variable: Var) -> int:
        at = int(variable.serial >> 1)
        while len(self._lists) <= at:
            self._lists.append(_NONE)
        return at

    def add(self, constraint: Constraint) -> None:
        """Have a constraint watch its operands and its control."""
        if constraint.dead:
            return
        for operand in constraint.operands():
            if isinstance(operand, IntVar):
                self._watch(operand, constraint)
                if operand.alias is not None:
                    self._watch(operand.find(), constraint)
            elif isinstance(operand, Lit):
                self._watch_lit(operand, constraint)
            elif isinstance(operand, FloatVar):
                self._watch(operand, constraint)
            elif isinstance(operand, SetVar):
                self._watch(operand, constraint)
                if operand.alias is not None:
                    self._watch(operand.find(), constraint)
        self._watch_lit(constraint.control_literal(), constraint)

    def _watch_lit(self, lit: Lit, constraint: Constraint) -> None:
        if not lit.is_constant:
            self._watch(lit, constraint)
        if lit.alias is not None:
            self._watch_lit(lit.find(), constraint)

    def _watch(self, variable: Var, constraint: Constraint) -> None:
        at = self._place(variable)
        watchers = self._lists[at]
        if isinstance(watchers, list):
            watchers.append(constraint)
        elif len(watchers) < LONGEST_TUPLE:
            self._lists[at] = watchers + (constraint,)
        else:
            self._lists[at] = [*watchers, constraint]
