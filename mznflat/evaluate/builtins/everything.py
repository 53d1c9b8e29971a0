"""The tables with every builtin in them. Importing a module registers its builtins."""

# ruff: noqa: F401
from mznflat.evaluate.builtins import arrays, logic, maths, randomness, reflection, sets, strings, structures, tracing
from mznflat.evaluate.builtins.registry import BUILTINS, BUILTINS_IN_CONTEXT

__all__ = ["BUILTINS", "BUILTINS_IN_CONTEXT"]
