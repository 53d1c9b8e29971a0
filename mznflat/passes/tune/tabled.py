"""State a function of one variable, given by its values, in the cheapest form: a line, a test or a look-up."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import bool_to_int, is_member
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import FALSE, IntVar, Lit, Var, to_lit
from mznflat.flat.elements import position_of
from mznflat.flat.lookups import look_up_int
from mznflat.flat.sums import Sum
from mznflat.values.numbers import HALF_NARROW
from mznflat.values.sets import int_set

# A look-up has an entry for each value from the least to the greatest.
WIDEST_SPAN: Final = 1000
LONGEST_PADDING: Final = 256


def is_compact(leaf: Var) -> bool:
    return not isinstance(leaf, IntVar) or (
        leaf.high - leaf.low < WIDEST_SPAN and -HALF_NARROW < leaf.low and leaf.high < HALF_NARROW
    )


def is_among(model: FlatModel, leaf: Var, members: list[int]) -> Lit:
    """Make the literal for `leaf in members`. The values of a Boolean leaf are 0 and 1."""
    if isinstance(leaf, Lit):
        return to_lit(bool(members)) if len(members) != 1 else leaf.find() if members[0] else leaf.negated()
    return is_member(model, leaf, int_set(members)) if members else FALSE


def add_tabled(model: FlatModel, total: Sum, leaf: Var, arguments: list[int], results: list[int]) -> None:
    """Add a function of the leaf to a sum. `arguments` are all the leaf's values, in rising order."""
    if isinstance(leaf, IntVar) and len(arguments) > 1:
        slope = (results[1] - results[0]) // (arguments[1] - arguments[0])
        offset = results[0] - slope * arguments[0]
        if abs(offset) < HALF_NARROW and all(results[at] == slope * each + offset for at, each in enumerate(arguments)):
            total.add(leaf, slope)
            total.constant += offset
            return
    values = sorted(set(results))
    if len(values) <= 2:
        is_high = is_among(model, leaf, [each for at, each in enumerate(arguments) if results[at] == values[-1]])
        total.add(bool_to_int(model, is_high), values[-1] - values[0])
        total.constant += values[0]
        return
    # An array that starts at the variable's 1 needs no second variable for the position.
    start = 1 if 1 <= arguments[0] <= LONGEST_PADDING else arguments[0]
    entries: list[Any] = [results[0]] * (arguments[-1] - start + 1)
    for at, argument in enumerate(arguments):
        entries[argument - start] = results[at]
    offsets = Sum(MIXED)
    offsets.add(leaf, 1)
    offsets.constant += 1 - start
    total.add(look_up_int(model, model.vector(entries), position_of(model, offsets, len(entries))), 1)
