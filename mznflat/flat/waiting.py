"""Operations and comparisons on a float variable that a later equation may give a formula, as `f = 0.1 * i` does.

They are noted on the variable. Once all their operands have formulas they become exact, so the order of constraints
does not matter.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.core.variables import Constraint, FloatVar, current
from mznflat.flat.formulas import formula_of


def settled(value: Any) -> Any:
    """The value of a variable that was stated to have one, and otherwise the variable."""
    stated = isinstance(value, FloatVar) and value.low_stated and value.high_stated and value.formula is None
    return current(value) if stated else value


def is_open(value: Any) -> bool:
    """Whether it is a float variable that neither is fixed nor has a formula."""
    return isinstance(value, FloatVar) and value.formula is None and isinstance(settled(value), FloatVar)


class Waiting:
    """`result` is an operation's variable, or the literal of a comparison that the constraint `stated` makes."""

    def __init__(self, operation: str, operands: list[Any], result: Any, stated: Constraint | None) -> None:
        self.operation: Final = operation
        self.operands: Final = operands
        self.result: Final = result
        self.stated: Final = stated
        # None of the operands from here on is open.
        self.decided_from = len(operands)
        # Those that wait for one variable form a chain.
        self.earlier: Waiting | None = None

    def waits(self) -> bool:
        """Wait for the next open operand, if there is one."""
        while self.decided_from > 0:
            operand = self.operands[self.decided_from - 1]
            if is_open(operand):
                self.earlier = operand.waiting
                operand.waiting = self
                return True
            self.decided_from -= 1
        return False


def take_ready(variable: FloatVar) -> list[Waiting]:
    """What waited for a variable that is no longer open, and has nothing else to wait for; the oldest first."""
    ready: list[Waiting] = []
    waiting: Waiting | None = variable.waiting
    variable.waiting = None
    while waiting is not None:
        following = waiting.earlier
        if not waiting.waits():
            ready.append(waiting)
        waiting = following
    return ready[::-1]


def give_formula(variable: FloatVar, operation: str, operands: list[Any]) -> None:
    """Note how a variable is computed: now if integers decide its operands, and otherwise once they do."""
    variable.formula = formula_of(operation, operands)
    if variable.formula is None:
        Waiting(operation, operands, variable, None).waits()
