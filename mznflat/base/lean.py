"""Provide names from the standard modules that together take longer to import than a small model takes to compile.

A type checker sees the real names. At run time each is what the standard module itself takes from the interpreter,
a stand-in for a type, or a module that is imported on first use. `tests/test_start_up.py` says which runs need this.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    import enum
    import json
    import operator
    import re
    import signal
    from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
    from functools import partial
    from typing import Any, Final, Protocol, TypeAlias, TypeVar

    from mypy_extensions import i32, i64, mypyc_attr
else:
    import _operator as operator
    import _signal as signal
    from _collections_abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
    from _functools import partial

    Any = Final = Protocol = TypeAlias = object
    i32 = i64 = int

    def mypyc_attr(**_: object) -> Callable[[type], type]:
        return lambda decorated: decorated

    def TypeVar(name: str) -> type:
        return object

    class _ImportedWhenUsed:
        def __init__(self, module: str) -> None:
            self._module = module

        def __getattr__(self, name: str) -> object:
            value = self.__dict__[name] = getattr(__import__(self._module), name)
            return value

    enum, json, re = map(_ImportedWhenUsed, ("enum", "json", "re"))


__all__ = [
    "TYPE_CHECKING", "Any", "Callable", "Final", "Generator", "Iterable", "Iterator", "Mapping", "Protocol", "Sequence",
    "TypeAlias", "TypeVar", "enum", "i32", "i64", "json", "mypyc_attr", "operator", "partial", "re", "signal",
]  # fmt: skip
