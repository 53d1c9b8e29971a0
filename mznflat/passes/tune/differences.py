"""Reify `x - y <= c` in full, also where one direction would do.

    b -> x - y <= 3     becomes     b <-> x - y <= 3

Chuffed has a quick propagator for two variables, but takes a half-reified sum to its general one.
"""

from __future__ import annotations

from mznflat.flat.core.model import FlatModel
from mznflat.flat.linear import EQUAL, Linear
from mznflat.flat.spelling import is_difference
from mznflat.passes.kinds import kinds_of


def reify_differences(model: FlatModel) -> None:
    for linear in kinds_of(model).sums_and_calls:
        if isinstance(linear, Linear) and is_difference(linear.coefficients) and not linear.dead:
            is_comparison = linear.constant == 0 or (linear.constant == -1 and linear.relation != EQUAL)
            control = linear.control.find()
            if not is_comparison and not control.is_constant:
                control.relied_on = control.negated().relied_on = True
