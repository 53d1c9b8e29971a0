"""State each look-up in an array of floats as a look-up of Booleans or integers, since Gecode has none for floats.

    before: r = [f, g][i]
    after:  [r = f, r = g][i]

Only a look-up whose result is used is expanded: an entry that is only compared or rounded needs no float at all.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import needed_constraints
from mznflat.flat.core.variables import current, from_lit, to_lit
from mznflat.flat.elements import FloatElement
from mznflat.flat.float_functions import int_to_float
from mznflat.flat.floats import FloatSum, compare_in_floats, define_float_sum
from mznflat.flat.formulas import refuse_infinity
from mznflat.flat.lookups import look_up_bool, look_up_int

MOST_ENTRIES_COMPARED: Final = 8
BITS_PER_TABLE: Final = 28
MOST_TABLES: Final = 4
MOST_BITS_AFTER_POINT: Final = 200


def expand_float_elements(model: FlatModel) -> None:
    for element in needed_constraints(model):
        if isinstance(element, FloatElement) and not element.dead:
            model.replace(element)
            try:
                _expand(model, element)
            except Fault as fault:
                fault.span = fault.span or element.origin
                raise


def _expand(model: FlatModel, element: FloatElement) -> None:
    index, items = element.index.find(), element.choices.items
    positions = index.domain().members()
    entries = [current(items[position - 1]) for position in positions]
    if any(isinstance(entry, float) and math.isinf(entry) for entry in entries):
        raise refuse_infinity()
    if len(entries) > MOST_ENTRIES_COMPARED and _from_digits(model, element, positions, entries):
        return
    equal: list[Any] = [False] * len(items)
    for at, position in enumerate(positions):
        equal[position - 1] = from_lit(compare_in_floats(model, element.result, "eq", entries[at], False))
    model.post(to_lit(look_up_bool(model, model.vector(equal), index)))


def _from_digits(model: FlatModel, element: FloatElement, positions: list[int], entries: list[Any]) -> bool:
    """State a look-up of fixed floats exactly, by a few tables of their binary digits. Return whether that worked."""
    if not all(isinstance(entry, float) for entry in entries):
        return False
    ratios = [entry.as_integer_ratio() for entry in entries]
    denominator: int = max([bottom for _, bottom in ratios])
    numerators: list[int] = [top * (denominator // bottom) for top, bottom in ratios]
    bits = max([abs(numerator).bit_length() for numerator in numerators])
    if bits > MOST_TABLES * BITS_PER_TABLE or denominator.bit_length() > MOST_BITS_AFTER_POINT:
        return False
    total = FloatSum()
    for shift in range(0, bits, BITS_PER_TABLE):
        digits: list[Any] = [0] * len(element.choices.items)
        for at, position in enumerate(positions):
            digit = (abs(numerators[at]) >> shift) % (1 << BITS_PER_TABLE)
            digits[position - 1] = digit if numerators[at] > 0 else -digit
        part = int_to_float(model, look_up_int(model, model.vector(digits), element.index))
        total.add(part, math.ldexp(1.0, shift + 1 - denominator.bit_length()))
    model.post(compare_in_floats(model, element.result, "eq", define_float_sum(model, total), True))
    return True
