"""Pass a variable in the place of an operand of exactly ±500,000,000.

Chuffed makes a variable of each constant operand. It takes one that ends there to have no bounds, and aborts.
`state_domains` declares the variables that end there so that Chuffed can read them.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, Vector, current, high_of, low_of
from mznflat.flat.linear import Linear
from mznflat.passes.legalise.state_domains import ALWAYS_LISTED
from mznflat.targets.capabilities import is_range_end
from mznflat.values.sets import int_set

TAKING_VARIABLES: Final = frozenset(
    "int_times int_div int_min int_max int_abs array_int_minimum array_int_maximum array_var_int_element "
    "fzn_all_different_int".split()
)


def replace_range_ends(model: FlatModel) -> None:
    replacer, count = _Replacer(model), model.count()
    for call in [each for each in model.constraints() if isinstance(each, FlatCall) and not each.dead]:
        if call.name == "array_int_element":
            replacer.restate_look_up(call)
        elif call.name in TAKING_VARIABLES:
            replacer.replace_operands(call)
        elif call.name == "inverse_offsets":
            call.arguments = [replacer.replaced(each) if isinstance(each, Vector) else each for each in call.arguments]
    if model.count() > count:
        # The new variables have to be fixed before Chuffed reads the calls.
        model.put_first(count)


def fold_range_ends(model: FlatModel) -> None:
    """Restate the sums in which a fixed variable would make such an operand. Simplifying does that anyway."""
    for linear in list(model.constraints()):
        if isinstance(linear, Linear) and linear.is_stale():
            if is_range_end(linear.constant) or any(is_range_end(current(each)) for each in linear.variables):
                model.revise(linear)
    model.annotations = None


class _Replacer:
    def __init__(self, model: FlatModel) -> None:
        self.model = model
        # An array that many calls share is looked at once.
        self.vectors: dict[Vector, Vector] = {}

    def restate_look_up(self, call: FlatCall) -> None:
        """`state_domains` may give one with a wide result the form in which the entries are variables."""
        index, entries, result = call.arguments
        self.model.origin = call.origin
        if high_of(result) - low_of(result) > ALWAYS_LISTED and self.replaced(entries) is not entries:
            call.name = "array_var_int_element"
            self.replace_operands(call)
        elif is_range_end(current(result)):
            call.arguments = [index, entries, self.replaced(result)]

    def replace_operands(self, call: FlatCall) -> None:
        self.model.origin = call.origin
        for at in range(len(call.arguments)):
            operand = self.replaced(call.arguments[at])
            if operand is not call.arguments[at]:
                call.arguments = [*call.arguments[:at], operand, *call.arguments[at + 1 :]]

    def replaced(self, argument: Any) -> Any:
        if not isinstance(argument, Vector):
            value = current(argument)
            return self._stand_in(value) if is_range_end(value) else argument
        if argument not in self.vectors:
            has_end = any(is_range_end(current(item)) for item in argument.items)
            self.vectors[argument] = Vector([self.replaced(item) for item in argument.items]) if has_end else argument
        return self.vectors[argument]

    def _stand_in(self, end: int) -> Any:
        """The hole makes its domain a list, whose values Chuffed sets up before the constraint fixes it."""
        model = self.model
        variable = model.new_int(model.family("copy", True), int_set([end, end + 2 if end > 0 else end - 2]))
        model.annotations = None
        model.add(FlatCall("int_le", [variable, end] if end > 0 else [end, variable], TRUE), None)
        return variable
