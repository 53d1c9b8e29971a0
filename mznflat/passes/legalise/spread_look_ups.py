"""State as clauses each look-up in a fixed array that Chuffed can take in neither of its forms.

    before: r = [0, 7, 2000000000][i]
    after:  i = 1 -> r = 0; i = 2 -> r = 7; i = 3 -> r = 2000000000

`array_int_element` costs Chuffed memory for each number between the entries. `state_domains` writes
`array_var_int_element` instead, but for that Chuffed has to number the literals of each entry, and cannot for these.
"""

from __future__ import annotations

from mznflat.flat.arithmetic import is_member
from mznflat.flat.calls import FlatFunction
from mznflat.flat.clauses import post_clause
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import needed_among
from mznflat.flat.core.variables import IntVar, current, domain_of, is_narrow
from mznflat.flat.linear import EQUAL, compare_ints
from mznflat.flat.operations import ARRAY_INT_ELEMENT
from mznflat.passes.legalise.state_domains import ALWAYS_LISTED
from mznflat.values.sets import int_set


def spread_look_ups(model: FlatModel) -> None:
    limit = model.capabilities.largest_small_domain
    for look_up in needed_among(model, [each for each in model.constraints() if _is_too_wide(each, limit)]):
        if isinstance(look_up, FlatFunction) and not look_up.dead:
            model.replace(look_up)
            index, entries, result = look_up.arguments
            positions: dict[int, list[int]] = {}
            for position in domain_of(index).members():
                positions.setdefault(entries.items[position - 1], []).append(position)
            for entry, places in positions.items():
                is_chosen = is_member(model, index, int_set(places))
                post_clause(model, [is_chosen.negated(), compare_ints(model, result, EQUAL, entry)])


def _is_too_wide(look_up: object, limit: int) -> bool:
    if not isinstance(look_up, FlatFunction) or look_up.operation is not ARRAY_INT_ELEMENT or look_up.dead:
        return False
    result, entries = current(look_up.arguments[2]), look_up.arguments[1]
    if not isinstance(result, IntVar) or not is_narrow(result) or result.high - result.low <= ALWAYS_LISTED:
        return False
    return entries.has_large_literal() and any(abs(entry) > limit for entry in entries.items)
