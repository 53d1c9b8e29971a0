"""The table of builtins. Their signatures are the declarations without a body in `stdlib/core`."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final, partial

from mznflat.evaluate.run import Run

Builtin = Callable[[Run, list[Any]], Any]
BUILTINS: Final[dict[str, Builtin]] = {}
# Those that can be undefined for some values of a variable also get the context.
BuiltinInContext = Callable[[Run, int, list[Any]], Any]
BUILTINS_IN_CONTEXT: Final[dict[str, BuiltinInContext]] = {}
Member = Callable[..., Any]


def builtin(*names: str) -> Callable[[Builtin], Builtin]:
    def register(function: Builtin) -> Builtin:
        for name in names:
            BUILTINS[name] = function
        return function

    return register


def builtin_in_context(*names: str) -> Callable[[BuiltinInContext], BuiltinInContext]:
    def register(function: BuiltinInContext) -> BuiltinInContext:
        for name in names:
            BUILTINS_IN_CONTEXT[name] = function
        return function

    return register


def builtin_family(options: dict[str, Any], table: dict[str, Any] = BUILTINS) -> Callable[[Member], Member]:
    """Register one function under several names. Its first argument is the option of the name that was called."""

    def register(function: Member) -> Member:
        table.update({name: partial(function, option) for name, option in options.items()})
        return function

    return register
