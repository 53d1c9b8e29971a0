"""Connectives over arrays that already exist."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.evaluate.builtins.registry import builtin, builtin_in_context
from mznflat.evaluate.run import Run
from mznflat.flat.arithmetic import bool_to_int
from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import all_of, any_of, equivalent
from mznflat.flat.core.model import MIXED, ROOT, FlatModel
from mznflat.flat.core.variables import TRUE, Lit, Vector, from_lit, to_lit
from mznflat.flat.linear import EQUAL, state_linear
from mznflat.flat.operations import ARRAY_BOOL_XOR
from mznflat.flat.sums import Sum
from mznflat.values.sets import int_range

LONGEST_PARITY_CHAIN: Final = 3


@builtin("forall")
def forall(run: Run, arguments: list[Any]) -> Any:
    return from_lit(all_of(run.model, [to_lit(item) for item in arguments[0].items]))


@builtin("exists")
def exists(run: Run, arguments: list[Any]) -> Any:
    return from_lit(any_of(run.model, [to_lit(item) for item in arguments[0].items]))


@builtin("xorall")
def xorall(run: Run, arguments: list[Any]) -> Any:
    """Compute the parity of Booleans: a chain for a few, else `array_bool_xor` or a sum that is `2 * half + odd`."""
    lits = [to_lit(item) for item in arguments[0].items]
    unknown = [lit for lit in lits if not lit.is_constant]
    odd = to_lit(sum([lit is TRUE for lit in lits]) % 2)
    if len(unknown) <= LONGEST_PARITY_CHAIN:
        for lit in unknown:
            odd = equivalent(run.model, odd, lit).negated()
        return from_lit(odd)
    key = ("xorall", *unknown)
    parity = run.model.shared.lits.get(key)
    if parity is None:
        parity = run.model.shared.lits[key] = run.model.new_lit(run.model.bools)
        _state_parity(run.model, unknown, parity)
    return from_lit(equivalent(run.model, odd, parity).negated())


def _state_parity(model: FlatModel, lits: list[Lit], parity: Lit) -> None:
    if model.capabilities.has_parity:
        model.add(FlatCall(ARRAY_BOOL_XOR, [Vector([*lits, parity.negated()])], TRUE), None)
        return
    total = Sum(MIXED)
    for lit in lits:
        total.add(bool_to_int(model, lit), 1)
    total.add(model.new_int(model.ints, int_range(0, len(lits) // 2)), -2)
    total.add(bool_to_int(model, parity), -1)
    state_linear(model, total, EQUAL, TRUE, False)


@builtin_in_context("mzn_in_root_context")
def in_root_context(run: Run, context: int, arguments: list[Any]) -> Any:
    return context == ROOT
