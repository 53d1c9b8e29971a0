"""Pass a variable in the place of an operand, or of a fixed output, of exactly ±500,000,000.

    before: int_max(x,500000000,z)
    after:  var {500000000,500000002}: copy; int_le(copy,500000000); int_max(x,copy,z)

Chuffed makes a variable of each constant operand. It takes one that ends there to have no bounds, and aborts.
`state_domains` declares the variables that end there so that Chuffed can read them.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat import operations as op
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, Vector, current, high_of, low_of
from mznflat.flat.linear import Linear
from mznflat.passes.kinds import kinds_of
from mznflat.passes.legalise.state_domains import ALWAYS_LISTED
from mznflat.targets.capabilities import is_range_end
from mznflat.values.arrays import Array
from mznflat.values.sets import int_set

_ARITHMETIC: Final = (op.INT_TIMES, op.INT_DIV, op.INT_MIN, op.INT_MAX, op.INT_ABS, op.ARRAY_VAR_INT_ELEMENT)
# By the name that Chuffed reads: the positions of the arguments whose constants it makes variables of.
VARIABLE_ARGUMENTS: Final[dict[str, list[int]]] = {
    **{each.name: [0, 1, 2] for each in (*_ARITHMETIC, op.ARRAY_INT_MINIMUM, op.ARRAY_INT_MAXIMUM)},
    **{f"chuffed_{name}": [0, 1] for name in ("array_int_minimum", "array_int_maximum")},
    **{f"chuffed_{name}": [0] for name in ("table_int", "regular", "seq_precede", "circuit", "subcircuit")},
    **{f"chuffed_{name}": [0] for name in ("disjunctive_strict", "cumulative")},
    "chuffed_cumulative_vars": [0, 1, 2, 3],
    "chuffed_maximum_arg_bool": [2],
    "fzn_all_different_int": [0],
    "inverse_offsets": [0, 2],
}


def replace_range_ends(model: FlatModel) -> None:
    replacer, count = _Replacer(model), model.count()
    for call in [each for each in kinds_of(model).calls if not each.dead]:
        if call.operation.builtin is op.ARRAY_INT_ELEMENT:
            replacer.restate_look_up(call)
        elif call.operation.name in VARIABLE_ARGUMENTS:
            replacer.replace_operands(call)
    for output in model.outputs:
        shown = output.value
        if not isinstance(shown, Array):
            output.value = replacer.replaced(shown)
        elif _has_end(shown.items):
            output.value = Array([replacer.replaced(item) for item in shown.items], shown.bounds)
    if model.count() > count:
        # The new variables have to be fixed before Chuffed reads the calls.
        model.put_first(count)


def fold_range_ends(model: FlatModel) -> None:
    """Restate the sums in which a fixed variable would be such an operand.

        before: b <-> x = 500000000, with x fixed to 400000000
        after:  b is false

    Above `-O0`, simplifying does that anyway.
    """
    for linear in list(model.constraints()):
        if isinstance(linear, Linear) and linear.is_stale():
            if is_range_end(linear.constant) or any(is_range_end(current(each)) for each in linear.variables):
                model.revise(linear)


def _has_end(items: list[Any]) -> bool:
    return any(is_range_end(current(item)) for item in items)


class _Replacer:
    def __init__(self, model: FlatModel) -> None:
        self.model = model
        # An array that many calls share is looked at once.
        self.vectors: dict[Vector, Vector] = {}

    def restate_look_up(self, call: FlatCall) -> None:
        """Replace the result of a look-up, and also its entries if `state_domains` might make variables of those."""
        index, entries, result = call.arguments
        self.model.origin = call.origin
        if high_of(result) - low_of(result) > ALWAYS_LISTED and self.replaced(entries) is not entries:
            call.operation = op.ARRAY_VAR_INT_ELEMENT
            self.replace_operands(call)
        elif is_range_end(current(result)):
            call.arguments = [index, entries, self.replaced(result)]

    def replace_operands(self, call: FlatCall) -> None:
        self.model.origin = call.origin
        places = VARIABLE_ARGUMENTS[call.operation.name]
        call.arguments = [self.replaced(each) if at in places else each for at, each in enumerate(call.arguments)]

    def replaced(self, argument: Any) -> Any:
        if not isinstance(argument, Vector):
            value = current(argument)
            return self._stand_in(value) if is_range_end(value) else argument
        if argument not in self.vectors:
            has_end = _has_end(argument.items)
            self.vectors[argument] = Vector([self.replaced(item) for item in argument.items]) if has_end else argument
        return self.vectors[argument]

    def _stand_in(self, end: int) -> Any:
        """Make a variable that a constraint fixes to `end`. Its hole makes Chuffed set up its values before that."""
        model = self.model
        variable = model.new_int(model.family("copy", True), int_set([end, end + 2 if end > 0 else end - 2]))
        model.add(FlatCall(op.INT_LE, [variable, end] if end > 0 else [end, variable], TRUE), None)
        return variable
