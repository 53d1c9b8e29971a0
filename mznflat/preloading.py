"""Import from compiled code what would otherwise be imported by name, which is ten times slower.

Python finds a compiled module through a small extension of its own, which it has to look for and load. One compiled
module calls another directly, but still leaves that one's package to Python. So the commands and the Python interface
import this first. Nothing depends on the lists: what they lack is imported when it is needed.
"""

# ruff: noqa: F401, I001
from __future__ import annotations

from mznflat import base, check, emit, evaluate, flat, lower, output, passes, rewrite, syntax, targets, values
from mznflat.base import source
from mznflat.check import printing
from mznflat.evaluate import builtins
from mznflat.flat import core
from mznflat.passes import legalise, simplify, tune
from mznflat.targets.capabilities import LEARNING, PROPAGATING


def is_compiled() -> bool:
    return hasattr(source.Source, "__mypyc_attrs__")


def load_passes(kind: str) -> None:
    """Import the passes that most models run for this kind of target. Interpreted, that would gain nothing."""
    if not is_compiled():
        return
    from mznflat.passes import find_provisos, select
    from mznflat.passes.legalise import adapt_search, fit_annotations, guard_products, omit_fixed, replace_range_ends
    from mznflat.passes.legalise import state_domains, weaken_propagation, wide_parts
    from mznflat.passes.simplify import merge, propagate

    if kind in (PROPAGATING, LEARNING):
        from mznflat.passes.legalise import check_floats, guard_natives
        from mznflat.passes.simplify import half_reify
        from mznflat.passes.tune import all_different, boolean_sums, bound_objective, conjoin_products, drop_equal_calls
        from mznflat.passes.tune import fold_unary, short_sums, tabulate, value_sets
    if kind == LEARNING:
        from mznflat.passes.tune import differences, mirror_costs, order_declarations
