"""List a flat model between two passes, for `--print-passes`. It shows what would be written if the model ended here.

var 1..3: x
var bool: XB_1
XB_1 <-> x = 2  % defines XB_1
XB_1 \\/ not b
"""

from __future__ import annotations

from typing import Any

from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import Clause, Equivalence
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import needed_parts
from mznflat.flat.core.variables import TRUE, Constraint, FloatVar, IntVar, Lit, Opt, SetVar, Var, Vector, current
from mznflat.flat.linear import AT_MOST, Linear, LinearDefinition
from mznflat.flat.spelling import is_half_reified
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.sets import FloatSet, IntSet


def listing_after(name: str, model: FlatModel) -> str:
    return f"% after {name}\n{listing(model)}"


def listing(model: FlatModel) -> str:
    selection, goal = model.selection, model.goal
    if selection.variables:
        variables = selection.declarations()
        constraints = selection.domain_constraints + selection.constraints
    else:
        constraints, used = needed_parts(model)
        variables = list(dict.fromkeys(each.base() if isinstance(each, Lit) else each for each in used))
    lines = [f"var {_domain(each)}: {_value(each)}{_notes(model.variable_annotations.get(each))}" for each in variables]
    for each in constraints:
        defined = f"  % defines {_value(each.defines)}" if each.defines is not None else ""
        obliged = ", and has to hold" if defined and each.required else ""
        lines.append(_controlled(each) + _notes(each.annotations) + defined + obliged)
    lines += [f"output {each.name} = {_value(each.value)}" for each in model.outputs if not each.omitted]
    lines += [f"% proviso: {each.reason}" for each in selection.provisos]
    lines.append(f"solve{_notes(goal.annotations())} {goal.kind} {goal.objective}".rstrip())
    return "".join(f"{line}\n" for line in lines)


def _domain(variable: Var) -> str:
    if isinstance(variable, IntVar):
        return variable.domain().show()
    if isinstance(variable, FloatVar):
        return f"{variable.low}..{variable.high}"
    return f"set of {variable.universe.show()}" if isinstance(variable, SetVar) else "bool"


def _notes(annotations: list[Annotation] | None) -> str:
    return "".join(f" :: {_value(each)}" for each in annotations or [])


def _controlled(constraint: Constraint) -> str:
    control, body = constraint.control_literal().find(), _body(constraint)
    if control is TRUE:
        return body
    if control.is_constant:
        return f"not ({body})"
    opposite = control.opposite
    arrow = "->" if is_half_reified(control) else "<-" if opposite is not None and is_half_reified(opposite) else "<->"
    return f"{_value(control)} {arrow} {body}"


def _body(constraint: Constraint) -> str:
    if isinstance(constraint, Linear):
        pairs = zip(constraint.coefficients, constraint.variables, strict=True)
        terms = [f"{ {1: '', -1: '-'}.get(factor, f'{factor}*') }{_value(variable)}" for factor, variable in pairs]
        if isinstance(constraint, LinearDefinition):
            terms += [str(constraint.constant)] if constraint.constant else []
            return f"{_value(constraint.result)} = {' + '.join(terms)}".replace("+ -", "- ")
        relation = "<=" if constraint.relation == AT_MOST else "="
        return f"{' + '.join(terms)} {relation} {constraint.constant}".replace("+ -", "- ")
    if isinstance(constraint, Clause):
        return " \\/ ".join(map(_value, constraint.lits))
    if isinstance(constraint, Equivalence):
        return f"({_value(constraint.left)} <-> {_value(constraint.right)})"
    assert isinstance(constraint, FlatCall)
    return f"{constraint.operation.name}({', '.join(map(_value, constraint.arguments))})"


def _value(value: Any) -> str:
    value = current(value.value if isinstance(value, Opt) else value)
    if isinstance(value, Lit) and not value.positive:
        return f"not {_value(value.base())}"
    if isinstance(value, Var):
        family = value.family
        return family.stem if family.count == 1 and not family.introduced else f"{family.stem}_{value.number}"
    if isinstance(value, Vector | Array | tuple):
        return f"[{', '.join(map(_value, value if isinstance(value, tuple) else value.items))}]"
    if isinstance(value, Annotation):
        return value.name + (f"({', '.join(map(_value, value.arguments))})" if value.arguments else "")
    if isinstance(value, IntSet | FloatSet):
        return value.show()
    return str(value).lower() if isinstance(value, bool) else repr(value)
