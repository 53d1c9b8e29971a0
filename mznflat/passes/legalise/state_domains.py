"""Relax each domain to one that a declaration can state, and state the rest as constraints.

    before: var 5..infinity: x
    after:  var int: x; int_le(5,x)

Afterwards a number has both bounds or neither, and a domain with holes is short enough to list.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.flat import operations as op
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import Selection
from mznflat.flat.core.variables import FALSE, TRUE, FloatVar, IntVar, Lit, SetVar, Var, current, is_narrow
from mznflat.targets.capabilities import CHUFFED_RANGE
from mznflat.values.numbers import is_infinite
from mznflat.values.sets import EMPTY, INTEGERS, int_range, int_set

# Chuffed takes 17 bytes for each number from the least to the greatest of a listed domain, or of a look-up's result.
# Up to the first span, a range costs it more than that. The wider ones of a model share the second.
ALWAYS_LISTED: Final = 10_000
LISTED_IN_ALL: Final = 5_000_000
FLOAT_SLACK: Final = 1e-9


def state_domains(model: FlatModel) -> None:
    selection, for_chuffed = model.selection, model.capabilities.has_range_ends
    unusual = [variable for variable in selection.variables if not _is_plain(variable)]
    unlisted = _spare_chuffeds_memory(selection, unusual) if for_chuffed else set()
    for variable in unusual:
        if isinstance(variable, IntVar):
            if not variable.bounded or (variable.has_holes() and not _can_list(variable, unlisted)):
                _state_int(selection, variable)
            if for_chuffed and (variable.low == -CHUFFED_RANGE or variable.high == CHUFFED_RANGE):
                _list_past_range_end(selection, variable)
        elif isinstance(variable, FloatVar):
            _state_float(selection, variable)
        elif isinstance(variable, SetVar) and not variable.universe.is_listable():
            for hole in variable.universe.holes().ranges():
                _state(selection, op.SET_INTERSECT, [variable, hole, EMPTY])
            variable.redeclare(int_range(variable.universe.low, variable.universe.high))


def _is_plain(variable: Var) -> bool:
    """Whether it is a Boolean, or has a short range of small numbers, as nearly all variables do."""
    if not isinstance(variable, IntVar):
        return isinstance(variable, Lit)
    is_short = variable.bounded and not variable.has_holes() and variable.high - variable.low <= ALWAYS_LISTED
    return is_short and -CHUFFED_RANGE < variable.low and variable.high < CHUFFED_RANGE


def _spare_chuffeds_memory(selection: Selection, variables: list[Var]) -> set[IntVar]:
    """Choose the widest variables to be declared as ranges, and give their look-ups the form that works on bounds.

    Gecode takes both forms of a look-up in a fixed array to the same propagator.
    """
    spans: dict[IntVar, int] = {}
    has_wide_ranges = False
    for variable in variables:
        if isinstance(variable, IntVar) and _is_costly(variable):
            has_wide_ranges = True
            if variable.has_holes() and variable.domain().is_listable():
                spans[variable] = variable.high - variable.low
    look_ups: list[tuple[FlatCall, IntVar]] = []
    # Chuffed's tables make a literal for each value, so there a range would cost far more than a list.
    tabled: set[object] = set()
    for call in selection.constraints if has_wide_ranges else []:
        if isinstance(call, FlatCall) and call.operation.builtin is op.ARRAY_INT_ELEMENT:
            result = current(call.arguments[-1])
            if isinstance(result, IntVar) and _is_costly(result):
                spans[result] = result.high - result.low
                look_ups.append((call, result))
        elif isinstance(call, FlatCall) and call.operation.name == "chuffed_table_int":
            tabled.update([current(item) for item in call.arguments[0].items])
    unlisted: set[IntVar] = set()
    total = 0
    for candidate in sorted(spans, key=spans.__getitem__):
        total += spans[candidate]
        if total > LISTED_IN_ALL and candidate not in tabled:
            unlisted.add(candidate)
    for look_up, entry in look_ups:
        if entry in unlisted:
            look_up.operation = op.ARRAY_VAR_INT_ELEMENT
    return unlisted


def _is_costly(variable: IntVar) -> bool:
    return variable.bounded and variable.high - variable.low > ALWAYS_LISTED and is_narrow(variable)


def _state(selection: Selection, operation: op.Operation, arguments: list[Any], holds: Lit = TRUE) -> None:
    selection.state(FlatCall(operation, arguments, holds))


def _can_list(variable: IntVar, unlisted: set[IntVar]) -> bool:
    return variable not in unlisted and variable.domain().is_listable()


def _state_int(selection: Selection, variable: IntVar) -> None:
    low, high, definition = variable.low, variable.high, variable.definition
    # Otherwise the holes follow from the definition.
    if definition is None or definition.dead or definition.required:
        ends = variable.domain().bounds
        for at in range(1, len(ends) - 1, 2):
            first, last = ends[at] + 1, ends[at + 1] - 1
            if first == last:
                _state(selection, op.INT_NE, [variable, first])
            else:
                _state(selection, op.SET_IN, [variable, int_range(first, last)], FALSE)
    if not variable.bounded and not is_infinite(low):
        _state(selection, op.INT_LE, [low, variable])
    if not variable.bounded and not is_infinite(high):
        _state(selection, op.INT_LE, [variable, high])
    variable.redeclare(int_range(low, high) if variable.bounded else INTEGERS)


def _list_past_range_end(selection: Selection, variable: IntVar) -> None:
    """List a domain that ends at ±500,000,000 with one more value, which a constraint takes out again.

    Chuffed takes such a domain to have no bounds, and aborts if it is small or listed.
    """
    low, high = variable.low, variable.high
    if not variable.has_holes() and high - low > ALWAYS_LISTED:
        return
    beyond: list[int] = []
    if low == -CHUFFED_RANGE:
        beyond.append(low - 2)
        _state(selection, op.INT_LE, [low, variable])
    if high == CHUFFED_RANGE:
        beyond.append(high + 2)
        _state(selection, op.INT_LE, [variable, high])
    variable.redeclare(variable.domain().union(int_set(beyond)))


def _state_float(selection: Selection, variable: FloatVar) -> None:
    low = variable.low if variable.low_stated else variable.low - FLOAT_SLACK * abs(variable.low)
    high = variable.high if variable.high_stated else variable.high + FLOAT_SLACK * abs(variable.high)
    if math.isinf(low) or math.isinf(high):
        if not math.isinf(low):
            _state(selection, op.FLOAT_LE, [low, variable])
        if not math.isinf(high):
            _state(selection, op.FLOAT_LE, [variable, high])
        low, high = -math.inf, math.inf
    variable.redeclare(low, high, True)
