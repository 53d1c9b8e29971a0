"""Make a conjunction of a product of two flags, which are integers in 0..1.

    z = p * q     becomes     z = bool2int(p = 1 /\\ q = 1)

That costs a solver three clauses and no propagator.
"""

from __future__ import annotations

from mznflat.flat.arithmetic import bool_to_int
from mznflat.flat.calls import FlatFunction
from mznflat.flat.clauses import all_of
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, IntVar, Lit, current
from mznflat.flat.linear import EQUAL, compare_ints
from mznflat.flat.operations import INT_TIMES
from mznflat.passes.tune.scopes import is_free_to_restate


def is_flag(value: object) -> bool:
    return isinstance(value, IntVar) and value.low == 0 and value.high == 1


def lit_of(model: FlatModel, flag: IntVar) -> Lit:
    source = flag.source
    return source.find() if source is not None else compare_ints(model, flag, EQUAL, 1)


def conjoin_products(model: FlatModel) -> None:
    products = [each for each in model.constraints() if isinstance(each, FlatFunction) and each.operation is INT_TIMES]
    for product in products:
        if is_free_to_restate(product):
            left, right, result = [current(argument) for argument in product.arguments]
            if is_flag(left) and is_flag(right):
                model.replace(product)
                both = bool_to_int(model, all_of(model, [lit_of(model, left), lit_of(model, right)]))
                if isinstance(result, IntVar) and isinstance(both, IntVar):
                    model.restate(product, result, both)
                else:
                    compare_ints(model, result, EQUAL, both, TRUE)
