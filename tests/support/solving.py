"""Compile a model, solve its FlatZinc, and read the solutions back as Python values.

A solver here is a function from FlatZinc text to what a FlatZinc solver prints: `evaluator`, or the
`gecode` fixture.
"""

import os
from collections.abc import Mapping

import mznflat
from tests.support.flatzinc import solve as evaluator
from tests.support.gecode import run_gecode

__all__ = ["evaluator", "frozen", "run_gecode", "solution_set", "solutions"]


def solutions(model_text, data=(), solver=evaluator, target=None, **compile_options):
    """Every solution; when optimising, the last one is optimal.

    `data` is a mapping, a path, or a list of those. `target` is what the compiler calls `solver`.
    """
    if isinstance(data, Mapping | str | os.PathLike):
        data = [data]
    if target is not None:
        compile_options["solver"] = target
    flat = mznflat.compile_string(model_text, data=list(data), **compile_options)
    return list(flat.solutions(solver(flat.text)))


def solution_set(model_text, names, **options):
    """The distinct solutions, each as a tuple of the named variables' values."""
    return {tuple(frozen(solution[name]) for name in names) for solution in solutions(model_text, **options)}


def frozen(value):
    """The value in a hashable form: an array is a tuple, and a record is a tuple of its sorted (field, value) pairs."""
    if isinstance(value, list | tuple):
        return tuple(frozen(item) for item in value)
    if isinstance(value, Mapping):
        return tuple((name, frozen(value[name])) for name in sorted(value))
    return frozenset(value) if isinstance(value, set) else value
