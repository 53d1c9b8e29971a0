"""Drop a call of a solver's constraint that equals an earlier one.

    all_different([a, b, c]),  all_different([a, b, d]),  c = d     becomes     all_different([a, b, c])

Sums and clauses are shared as they are made, and need no such pass.
"""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, Vector, current
from mznflat.passes.kinds import kinds_of


def drop_equal_calls(model: FlatModel) -> None:
    seen: set[tuple[Any, ...]] = set()
    for call in kinds_of(model).calls:
        if call.operation.declaration and call.defines is None and call.control is TRUE:
            if not call.dead and call.annotations is None and all(map(_is_comparable, call.arguments)):
                key = (call.operation.name, *[_now(argument) for argument in call.arguments])
                if key in seen:
                    model.drop(call)
                seen.add(key)


def _now(argument: Any) -> Any:
    if isinstance(argument, Vector) and argument.has_variables():
        return tuple([current(item) for item in argument.items])
    return current(argument)


def _is_comparable(argument: Any) -> bool:
    return argument.plain() if isinstance(argument, Vector) else not isinstance(argument, (tuple, float))
