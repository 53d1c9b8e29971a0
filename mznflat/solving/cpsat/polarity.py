"""Find which half reifications can be made full without losing a solution.

CP-SAT lists the assignments of all its variables, so each Boolean that is left free doubles the work of `-a`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from mznflat.flat.core.selection import Selection
from mznflat.flat.core.variables import Constraint, Lit, Var
from mznflat.flat.spelling import Statement, statements

# The ways of changing a Boolean that may break a constraint.
RAISING, LOWERING, BOTH = 1, 2, 3
FLIPPED = (0, LOWERING, RAISING, BOTH)
# The result rises with the first argument, and in a clause falls with the second.
GATES = ("array_bool_and", "array_bool_or", "bool_clause_reif")


def safe_to_complete(selection: Selection, shown: list[Var]) -> set[Constraint]:
    """Find those whose control literal is not shown, and can only help the other constraints by being true."""
    harms = dict.fromkeys([*shown, selection.objective_value()], BOTH)
    definitions: dict[Var, Statement] = {}
    # The arrays of statements that define nothing, by identity. Every Boolean in them can do harm both ways.
    arrays: dict[int, list[Any]] = {}
    for stated in statements(selection):
        result = _result(stated)
        if result is not None and result not in definitions:
            definitions[result] = stated
        elif stated.predicate == "bool_clause":
            for variable, harm in _uses(stated, None, LOWERING):
                harms[variable] = harms.get(variable, 0) | harm
        else:
            for argument in stated.arguments:
                if isinstance(argument, list):
                    arrays[id(argument)] = argument
                elif isinstance(argument, Lit):
                    harms[argument] = BOTH
    harms.update((item, BOTH) for items in arrays.values() for item in items if isinstance(item, Lit))
    # A result is judged after all those that depend on it. Those in a cycle never are.
    users = Counter(variable for result, each in definitions.items() for variable, _ in _uses(each, result, BOTH))
    ready, safe = [result for result in definitions if not users[result]], set()
    while ready:
        result = ready.pop()
        stated, passed = definitions[result], harms.get(result, 0)
        if stated.predicate.endswith("_imp"):
            safe.update([] if passed & RAISING else [stated.constraint])
            passed = BOTH
        for variable, harm in _uses(stated, result, passed):
            harms[variable] = harms.get(variable, 0) | harm
            users[variable] -= 1
            ready += [variable] if not users[variable] and variable in definitions else []
    return safe


def _result(stated: Statement) -> Var | None:
    name, arguments, result = stated.predicate, stated.arguments, stated.defines
    if result is None or sum(each is result for each in arguments) != 1:
        return None
    is_last = arguments[-1] is result and (name in GATES or name.endswith("_imp"))
    return result if is_last or name == "bool_not" else None


def _uses(stated: Statement, result: Var | None, harm: int) -> Iterator[tuple[Var, int]]:
    for at, argument in enumerate(stated.arguments):
        falls = stated.predicate == "bool_not" or (at == 1 and stated.predicate.startswith("bool_clause"))
        items: list[Any] = argument if isinstance(argument, list) else [] if argument is result else [argument]
        for item in items:
            if isinstance(item, Lit):
                yield item, FLIPPED[harm] if falls else harm
