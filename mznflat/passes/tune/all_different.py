"""Recover `all_different` from four or more variables that are required to differ in pairs.

    a != b,  a != c,  a != d,  b != c,  b != d,  c != d     becomes     all_different([a, b, c, d])

The search for such cliques is greedy, and has a budget.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import FALSE, TRUE, IntVar, Vector
from mznflat.flat.linear import EQUAL, Linear
from mznflat.flat.operations import operation_named
from mznflat.flat.spelling import is_difference
from mznflat.passes.kinds import kinds_of
from mznflat.values.numbers import LARGEST_NUMBERED

SMALLEST_CLIQUE: Final = 4
STEPS_PER_PAIR: Final = 40
# Chuffed's constraint loses solutions beyond this.
WIDEST_SPAN: Final = 1000


def recover_all_different(model: FlatModel) -> None:
    neighbours: dict[IntVar, dict[IntVar, Linear]] = {}
    pairs: list[Linear] = []
    for each in kinds_of(model).sums_and_calls:
        if isinstance(each, Linear) and each.constant == 0 and each.relation == EQUAL and each.control.find() is FALSE:
            if is_difference(each.coefficients) and not each.dead and each.annotations is None and not each.is_stale():
                left, right = each.variables
                neighbours.setdefault(left, {})[right] = neighbours.setdefault(right, {})[left] = each
                pairs.append(each)
    steps_left = STEPS_PER_PAIR * len(pairs)
    for pair in pairs:
        if pair.dead or steps_left < 0:
            continue
        clique = list(pair.variables)
        for candidate in neighbours[clique[0]]:
            joined = neighbours[candidate]
            steps_left -= 1
            if all(member in joined for member in clique):
                steps_left -= len(clique)
                clique.append(candidate)
        steps_left -= len(clique) * len(clique) // 2
        among = [neighbours[left][right] for at, left in enumerate(clique) for right in clique[:at]]
        fresh = [each for each in among if not each.dead]
        if len(clique) >= SMALLEST_CLIQUE and len(fresh) >= len(clique) and _is_compact(clique):
            for each in fresh:
                model.replace(each)
            name = model.capabilities.all_different
            operation = operation_named(name, f"predicate {name}(array [int] of var int: xs);\n")
            model.resume(pair)
            model.add(FlatCall(operation, [Vector(list(clique))], TRUE), None)


def _is_compact(variables: list[IntVar]) -> bool:
    low, high = min([each.low for each in variables]), max([each.high for each in variables])
    return high - low <= WIDEST_SPAN and -LARGEST_NUMBERED < low and high < LARGEST_NUMBERED
