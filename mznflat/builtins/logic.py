"""Connectives over arrays that already exist."""

from __future__ import annotations

from typing import Any

from mznflat.builtins.registry import builtin
from mznflat.flat.clauses import all_of, any_of, equivalent
from mznflat.flat.model import ROOT
from mznflat.flat.variables import FALSE, from_lit, to_lit
from mznflat.flatten.run import Run


@builtin("forall")
def forall(run: Run, arguments: list[Any]) -> Any:
    return from_lit(all_of(run, [to_lit(item) for item in arguments[0].items]))


@builtin("exists")
def exists(run: Run, arguments: list[Any]) -> Any:
    return from_lit(any_of(run, [to_lit(item) for item in arguments[0].items]))


@builtin("xorall")
def xorall(run: Run, arguments: list[Any]) -> Any:
    """A chain, since Chuffed has no `array_bool_xor`."""
    odd = FALSE
    for item in arguments[0].items:
        odd = equivalent(run, odd, to_lit(item)).negated()
    return from_lit(odd)


@builtin("mzn_in_root_context")
def in_root_context(run: Run, arguments: list[Any]) -> Any:
    return run.context == ROOT
