"""A MiniZinc-to-FlatZinc compiler."""

# The commands import this package too, so it loads nothing until a name is used; not even `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from mznflat.api import Flat, Model, compile, compile_string
    from mznflat.base.diagnostics import CompileError, Diagnostic
    from mznflat.base.limits import Limits
    from mznflat.output.solutions import Solution, Solutions

__version__ = "0.1.0"
__all__ = [
    "CompileError",
    "Diagnostic",
    "Flat",
    "Limits",
    "Model",
    "Solution",
    "Solutions",
    "compile",
    "compile_string",
]
_HOMES = {
    "CompileError": "base.diagnostics",
    "Diagnostic": "base.diagnostics",
    "Limits": "base.limits",
    "Solution": "output.solutions",
    "Solutions": "output.solutions",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'mznflat' has no attribute {name!r}")
        from importlib import import_module

        value = globals()[name] = getattr(import_module(f"mznflat.{_HOMES.get(name, 'api')}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
