"""A MiniZinc-to-FlatZinc compiler."""

from mznflat.api import Flat, compile, compile_string
from mznflat.diagnostics import CompileError, Diagnostic
from mznflat.solving.solutions import Solution

__version__ = "0.1.0"
__all__ = ["CompileError", "Diagnostic", "Flat", "Solution", "compile", "compile_string"]
