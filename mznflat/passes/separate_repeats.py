"""Give a constraint copies of a variable that it holds twice, for the solvers' constraints that get that wrong.

A target's library cannot see to this, since an equation can make two variables one after it has looked.
"""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.evaluate.run import Run
from mznflat.flat.calls import FlatCall
from mznflat.flat.variables import TRUE, Constraint, IntVar, Lit, Var, Vector, current
from mznflat.values.annotations import Annotation
from mznflat.values.sets import INTEGERS


def separate_repeats(run: Run, predicates: frozenset[str]) -> None:
    """The last step before writing: nothing may simplify the copies away."""
    if not predicates:
        return
    calls = [
        each for each in run.constraints if isinstance(each, FlatCall) and each.name in predicates and not each.dead
    ]
    for call in calls:
        seen: set[Var] = set()
        call.arguments = [_separated(run, call, argument, seen) for argument in call.arguments]


def _separated(run: Run, call: Constraint, argument: Any, seen: set[Var]) -> Any:
    if isinstance(argument, Vector):
        if not argument.has_variables():
            return argument
        items = [_separated(run, call, item, seen) for item in argument.items]
        return argument if all(new is old for new, old in zip(items, argument.items, strict=True)) else Vector(items)
    variable = current(argument)
    if not isinstance(variable, (IntVar, Lit)):
        return argument
    if variable not in seen:
        seen.add(variable)
        return argument
    run.origin = call.origin
    return _copy(run, variable)


def _copy(run: Run, variable: IntVar | Lit) -> Var:
    """Both solvers' parsers would merge the two sides of `int_eq` or `bool_eq`."""
    family = run.family("copy", True)
    if isinstance(variable, Lit):
        lit = run.new_lit(family)
        run.add(FlatCall("bool_le", [variable, lit], TRUE), None)
        run.add(FlatCall("bool_le", [lit, variable], TRUE), None)
        return lit
    copy = run.new_int(family, INTEGERS)
    copy.set_domain(variable.domain())
    equation = FlatCall("int_lin_eq", [Vector([1, -1]), Vector([variable, copy]), 0], TRUE)
    equation.annotations = [Annotation("domain", [])]
    run.add(equation, None)
    return copy
