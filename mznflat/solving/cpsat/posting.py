"""Go through the variables and the constraints of the finished model, and put each into CP-SAT's."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.core.selection import Selection
from mznflat.flat.core.variables import Constraint, IntVar, Lit, Var
from mznflat.flat.operations import BOOL2INT
from mznflat.flat.spelling import Statement, arguments_of
from mznflat.solving.cpsat.builtins import POSTERS as STANDARD_POSTERS
from mznflat.solving.cpsat.globals import POSTERS as GLOBAL_POSTERS
from mznflat.solving.cpsat.proto import BOOLEAN, Domain, Proto
from mznflat.solving.cpsat.sets import POSTERS as SET_POSTERS

POSTERS: Final = STANDARD_POSTERS | SET_POSTERS | GLOBAL_POSTERS
BATCH: Final = 4096


class Stopped(Exception):
    pass


def declare_all(
    proto: Proto, selection: Selection, open_domains: dict[IntVar, Domain], universe: Callable[[Var], list[int]]
) -> None:
    """Declare the variables. `open_domains` is for integers without bounds, and `universe` lists a set's values."""
    # The integer form of a Boolean is that Boolean.
    same = {pair[1]: pair[0] for pair in arguments_of(selection, BOOL2INT) if _is_boolean_and_its_integer(pair)}
    previous: IntVar | None = None
    domain: Domain = BOOLEAN
    for variable in selection.declarations():
        if isinstance(variable, Lit):
            proto.bind(variable, proto.variable())
        elif not isinstance(variable, IntVar):
            proto.members[variable] = {member: proto.variable() for member in universe(variable)}
        elif not variable.bounded:
            proto.bind(variable, proto.variable(open_domains[variable]))
        elif variable not in same:
            if previous is None or not variable.shares_domain(previous):
                previous, domain = variable, tuple(variable.domain().bounds)
            proto.bind(variable, proto.variable(domain))
    for integer, boolean in same.items():
        proto.bind(integer, proto.index(boolean))


def _is_boolean_and_its_integer(pair: list[Any]) -> bool:
    if len(pair) != 2:
        return False
    integer = pair[1]
    return isinstance(pair[0], Lit) and isinstance(integer, IntVar) and integer.low == 0 and integer.high == 1


def post_all(
    proto: Proto, stream: Iterable[Statement], completed: set[Constraint], is_stopped: Callable[[], bool]
) -> Statement | None:
    """Post the statements, up to one that CP-SAT has no constraint for, which is returned.

    `completed` are half reifications to post as full ones.
    """
    for at, stated in enumerate(stream):
        if not at % BATCH and is_stopped():
            raise Stopped
        name = stated.predicate
        if len(completed) > 0 and stated.constraint in completed and f"{name[:-4]}_reif" in POSTERS:
            name = f"{name[:-4]}_reif"
        try:
            _call(POSTERS[name], proto, stated.arguments)
        except Fault as fault:
            fault.span = stated.origin
            raise
        except (TypeError, ValueError, KeyError, AttributeError, IndexError, ZeroDivisionError):
            return stated
    return None


def _call(poster: Callable[..., None], proto: Proto, arguments: list[Any]) -> None:
    """Call a poster. Compiled code makes a list and a tuple for a `*`, so the usual lengths are spelled out."""
    if len(arguments) == 2:
        poster(proto, arguments[0], arguments[1])
    elif len(arguments) == 3:
        poster(proto, arguments[0], arguments[1], arguments[2])
    else:
        poster(proto, *arguments)
