"""Compare an integer sum whose coefficients are too long for a solver, digit by digit.

With a base of 1000, `3141592 * i + 2718281 * j <= 0` is `3141 * i + 2718 * j + carry <= 0`,
where `carry` is `(592 * i + 281 * j) / 1000`, rounded up.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.clauses import all_of
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import TRUE, Lit
from mznflat.flat.division import floor_divide
from mznflat.flat.linear import AT_MOST, EQUAL, state_linear
from mznflat.flat.sums import Sum
from mznflat.values.numbers import HALF_NARROW, is_wide

# A MIP solver takes 1e-6 for zero, which a coefficient of this size cannot make a whole unit.
# A variable without bounds gets this base too.
SHORT_BASE: Final = 10_000
LONGEST_BASE: Final = 1_000_000


def _largest_coefficient(total: Sum) -> int:
    return max([abs(coefficient) for coefficient in total.coefficients] or [0])


def _reach(total: Sum) -> int:
    """The most that the magnitudes of the terms with bounds add up to."""
    reach = 0
    for at, variable in enumerate(total.variables):
        reach += abs(total.coefficients[at]) * (max(-variable.low, variable.high) if variable.bounded else 1)
    return reach


def is_short(total: Sum) -> bool:
    """Whether a 32-bit solver can hold a variable that is defined as the sum."""
    return _reach(total) + abs(total.constant) <= HALF_NARROW


def can_be_stated(model: FlatModel, total: Sum) -> bool:
    """Whether the target's solver can compare the sum with zero as it stands."""
    if is_wide(_largest_coefficient(total)):
        return False
    capabilities = model.capabilities
    return capabilities.linear or capabilities.largest_wide > 0 or is_short(total) or not _base_for(model, total)


def _is_decided(total: Sum) -> bool:
    total.measure()
    return total.least() > 0 or total.most() < 0 or not total.variables


def _digits(total: Sum, base: int, high: bool) -> Sum:
    """One part of `total = base * high + low`. Both parts of a number have its sign."""
    part = Sum(MIXED)
    part.constant = digits_of(total.constant, base, high)
    for at, variable in enumerate(total.variables):
        part.add_variable(variable, digits_of(total.coefficients[at], base, high))
    return part


def digits_of(number: int, base: int, high: bool) -> int:
    magnitude = abs(number) // base if high else abs(number) % base
    return magnitude if number >= 0 else -magnitude


def _base_for(model: FlatModel, total: Sum) -> int:
    """The greatest power of ten whose low digits make a short sum; 0 if the variables are too wide for any."""
    is_open = not all(variable.bounded for variable in total.variables)
    base, largest = SHORT_BASE if model.capabilities.linear or is_open else LONGEST_BASE, _largest_coefficient(total)
    # The more digits stay in the last sum, the better it propagates.
    spare = 0 if model.capabilities.linear or is_open else 40 * _reach(total) // HALF_NARROW
    while base > 1 and (base > largest or base > spare > 0 or not is_short(_digits(total, base, False))):
        base //= 10
    return base if base > 1 else 0


def state_long_sum(model: FlatModel, total: Sum, relation: int, control: Lit | None) -> Lit:
    """A literal for `total = 0` or `total <= 0`, which `control` may fix. Takes over `total`."""
    parts: list[Lit] = []
    each_control = control if control is TRUE or relation == AT_MOST else None
    is_split = False
    while not _is_decided(total):
        is_long_for_mip = is_split and model.capabilities.linear and _largest_coefficient(total) > SHORT_BASE
        if can_be_stated(model, total) and not is_long_for_mip:
            break
        base, is_split = _base_for(model, total) or SHORT_BASE, True
        dividend = _digits(total, base, False)
        dividend.constant += base - 1
        carry = floor_divide(model, dividend, base)
        if relation == EQUAL:
            rest = _digits(total, base, False)
            rest.add(carry, -base)
            parts.append(state_linear(model, rest, EQUAL, each_control, False))
        total = _digits(total, base, True)
        total.add(carry, 1)
    if not parts:
        return state_linear(model, total, relation, control, False)
    return all_of(model, [*parts, state_linear(model, total, relation, each_control, False)])
