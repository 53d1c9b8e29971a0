"""Give a solver's constraint copies of its variables, where it would go wrong on the variables themselves.

A target's library cannot see to this. An equation can make two variables one after it has looked, and the solver's
own propagation can fix a variable or make holes in it.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, IntVar, Lit, Var, Vector, current, domain_of, high_of, low_of
from mznflat.flat.operations import BOOL_LE, INT_LIN_EQ, operation_named
from mznflat.values.annotations import Annotation
from mznflat.values.sets import IntSet, int_range

TABLE: Final = operation_named(
    "chuffed_table_int", "predicate chuffed_table_int(array [int] of var int: xs,array [int] of int: rows);\n"
)


def separate_repeats(model: FlatModel, call: FlatCall) -> None:
    """Pass a copy wherever the call has a variable for the second time."""
    seen: set[Var] = set()
    call.arguments = [_separated(model, argument, seen) for argument in call.arguments]


def _separated(model: FlatModel, argument: Any, seen: set[Var]) -> Any:
    if isinstance(argument, Vector):
        if not argument.has_variables():
            return argument
        items = [_separated(model, item, seen) for item in argument.items]
        return argument if all(new is old for new, old in zip(items, argument.items, strict=True)) else Vector(items)
    variable = current(argument)
    if not isinstance(variable, (IntVar, Lit)):
        return argument
    if variable not in seen:
        seen.add(variable)
        return argument
    if isinstance(variable, Lit):
        return _copy_lit(model, variable)
    return _copy(model, variable, variable.domain(), "domain")


def hide_holes(model: FlatModel, call: FlatCall) -> None:
    """Pass copies that follow only the bounds of the call's arrays of integers, and so never get a hole."""
    call.arguments = [Vector([_without_holes(model, item) for item in argument.items]) for argument in call.arguments]


def _without_holes(model: FlatModel, item: Any) -> Any:
    value = current(item)
    return _copy(model, value, int_range(value.low, value.high), "bounds") if isinstance(value, IntVar) else value


def open_circuit(model: FlatModel, call: FlatCall) -> None:
    """Keep two successors of `chuffed_circuit` open until Chuffed has read the call.

    It looks for a short cycle only when a successor gets fixed, so it accepts subtours that are all fixed earlier.
    """
    successors = call.arguments[0].items
    by_size = sorted([(high_of(successors[at]) - low_of(successors[at]), at) for at in range(len(successors))])
    _open_successors(model, call, [at for _, at in by_size[:2]])


def open_subcircuit(model: FlatModel, call: FlatCall) -> None:
    """Keep the fixed arcs of `chuffed_subcircuit` open, since it crashes on two cycles that it finds too late."""
    successors, first = [current(item) for item in call.arguments[0].items], call.arguments[1]
    arcs = [at for at in range(len(successors)) if isinstance(successors[at], int) and successors[at] != first + at]
    if len(arcs) >= 2:
        _open_successors(model, call, arcs)


def _open_successors(model: FlatModel, call: FlatCall, places: list[int]) -> None:
    """Pass copies that may be any node. The tables that tie them to the originals come after the call.

    There have to be two at least: a single one would be the only way into some node, and so be fixed at once.
    """
    successors, first = list(call.arguments[0].items), call.arguments[1]
    nodes = int_range(first, first + len(successors) - 1)
    for at in places:
        copy = model.new_int(model.family("copy", True), nodes)
        rows = [node for node in domain_of(successors[at]).intersect(nodes).members() for _ in range(2)]
        model.add(FlatCall(TABLE, [Vector([successors[at], copy]), Vector(rows)], TRUE), None)
        successors[at] = copy
    call.arguments = [Vector(successors), first]


def _copy(model: FlatModel, variable: IntVar, domain: IntSet, strength: str) -> IntVar:
    """Make an equal integer. It is tied by a sum, since both solvers' parsers merge the two sides of `int_eq`."""
    copy = model.new_int(model.family("copy", True), domain)
    equation = FlatCall(INT_LIN_EQ, [Vector([1, -1]), Vector([variable, copy]), 0], TRUE)
    equation.reannotate([Annotation(strength, [])])
    model.add(equation, None)
    return copy


def _copy_lit(model: FlatModel, lit: Lit) -> Lit:
    """Make an equal Boolean. It is tied by two implications, since the parsers also merge the sides of `bool_eq`."""
    copy = model.new_lit(model.family("copy", True))
    model.add(FlatCall(BOOL_LE, [lit, copy], TRUE), None)
    model.add(FlatCall(BOOL_LE, [copy, lit], TRUE), None)
    return copy
