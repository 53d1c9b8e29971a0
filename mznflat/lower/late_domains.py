"""Constraints that only give a domain to a variable that was declared without one.

Each is also posted as soon as its variable is made, so that what is flattened before it can rely on the bounds.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.check import typed
from mznflat.check.model import CheckedModel
from mznflat.check.typed import Builtin, Generator, Typed, Variable
from mznflat.check.types import ARRAY, FLOAT, INT, SET
from mznflat.check.walking import children

RELATIONS: Final = ("=", "<", "<=", ">", ">=", "in", "subset")
# Evaluating these twice, or early, changes nothing.
PURE: Final = ("..", "*", "div", "array2set", "mzn_float_range", "index_set", "length", "card", "min", "max")
PLAIN: Final = (typed.Constant, typed.Use, typed.Addition, typed.ArrayOf, typed.Access, typed.Coerce)


def late_domains(model: CheckedModel) -> dict[Variable, list[Typed]]:
    found: dict[Variable, list[Typed]] = {variable: [] for variable in model.variables if _lacks_domain(variable)}
    for constraint in model.constraints if found else []:
        _collect(constraint, [], found)
    return {variable: constraints for variable, constraints in found.items() if constraints}


def _lacks_domain(variable: Variable) -> bool:
    type, shape = variable.type, variable.shape
    if type.kind == ARRAY:
        type, shape = type.element(), shape.parts[0] if shape is not None and shape.parts else None
    return variable.value is None and type.var and not type.opt and type.kind in (INT, FLOAT, SET) and shape is None


def _collect(constraint: Typed, generators: list[Generator], found: dict[Variable, list[Typed]]) -> None:
    """Add to `found` the conjuncts that give a domain. `generators` are those of the `forall`s around it."""
    if not isinstance(constraint, Builtin) or not constraint.arguments:
        return
    first = constraint.arguments[0]
    if constraint.name == "/\\":
        for conjunct in constraint.arguments:
            _collect(conjunct, generators, found)
    elif constraint.name == "forall" and isinstance(first, typed.Comprehension):
        if all(not each.filters and not each.assigns and _is_plain_source(each) for each in first.generators):
            _collect(first.body, generators + first.generators, found)
    elif constraint.name in RELATIONS:
        sides = [side for side in constraint.arguments if not _is_pure(side)]
        subject = _subject(sides[0], generators) if len(sides) == 1 else None
        if subject is not None and subject in found and all(_runs_without_others(each, subject) for each in generators):
            whole: Typed = constraint
            if generators:
                loop = typed.Comprehension(constraint.span, generators, constraint)
                whole = Builtin(constraint.span, constraint.type, "forall", [loop])
            found[subject].append(whole)


def _is_plain_source(generator: Generator) -> bool:
    return isinstance(generator.source, typed.Use) or _is_pure(generator.source)


def _runs_without_others(generator: Generator, subject: Variable) -> bool:
    source = generator.source
    return _is_pure(source) or (isinstance(source, typed.Use) and source.variable is subject)


def _subject(side: Typed, generators: list[Generator]) -> Variable | None:
    """Find the declaration that a side names, or names a fixed element of."""
    if isinstance(side, typed.Access) and all(_is_pure(index) for index in side.indices):
        side = side.array
    if not isinstance(side, typed.Use):
        return None
    for generator in generators:
        if generator.variable is side.variable and isinstance(generator.source, typed.Use):
            return generator.source.variable
    return side.variable


def _is_pure(expression: Typed) -> bool:
    """Whether it is plain arithmetic on parameters."""
    is_plain = isinstance(expression, PLAIN) or (isinstance(expression, Builtin) and expression.name in PURE)
    return is_plain and not expression.type.has_var and all(_is_pure(part) for part in children(expression))
