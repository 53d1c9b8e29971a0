"""Make a conjunction of a product of two flags, which are integers in 0..1.

    z = p * q     becomes     z = bool2int(p = 1 /\\ q = 1)

That costs a solver three clauses and no propagator.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.arithmetic import bool_to_int
from mznflat.flat.calls import FlatFunction
from mznflat.flat.clauses import all_of
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, IntVar, Lit, current
from mznflat.flat.linear import EQUAL, compare_ints
from mznflat.flat.operations import INT_TIMES
from mznflat.passes.kinds import kinds_of
from mznflat.passes.tune.scopes import is_free_to_restate


def is_flag(value: object) -> bool:
    return isinstance(value, IntVar) and value.low == 0 and value.high == 1


class FlagLits:
    """Finds the literal for `flag = 1`, once for each flag."""

    def __init__(self, model: FlatModel) -> None:
        self.model: Final = model
        self.tests: Final[dict[IntVar, Lit]] = {}

    def of(self, flag: IntVar) -> Lit:
        lit = flag.source or self.tests.get(flag)
        if lit is None:
            lit = self.tests[flag] = compare_ints(self.model, flag, EQUAL, 1)
        return lit.find()


def conjoin_products(model: FlatModel) -> None:
    lits = FlagLits(model)
    for product in kinds_of(model).calls:
        if product.operation is INT_TIMES and isinstance(product, FlatFunction) and is_free_to_restate(product):
            arguments = product.arguments
            left, right, result = current(arguments[0]), current(arguments[1]), current(arguments[2])
            if is_flag(left) and is_flag(right):
                model.replace(product)
                both = bool_to_int(model, all_of(model, [lits.of(left), lits.of(right)]))
                if isinstance(result, IntVar) and isinstance(both, IntVar):
                    model.restate(product, result, both)
                else:
                    compare_ints(model, result, EQUAL, both, TRUE)
