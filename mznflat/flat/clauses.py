"""Clauses and equivalences, plain or reified. A conjunction is a negated clause."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.core.model import FlatModel, Revisable
from mznflat.flat.core.sharing import mix
from mznflat.flat.core.variables import FALSE, TRUE, Lit, sort_by_age


class Clause(Revisable):
    """`control` is equivalent to the disjunction of `lits`."""

    def __init__(self, lits: list[Lit], control: Lit) -> None:
        super().__init__()
        self.lits: Final = lits
        self.control: Final = control

    def operands(self) -> list[Any]:
        return self.lits

    def control_literal(self) -> Lit:
        return self.control

    def revise(self, model: FlatModel) -> None:
        stale = self.control.alias is not None and self.control.find().is_constant
        for lit in self.lits:
            stale = stale or lit.alias is not None
        if stale:
            control = model.replace(self)
            state_clause(model, list(self.lits), control, self.defines is not None)


class Equivalence(Revisable):
    """`control` is equivalent to `left <-> right`, both positive."""

    def __init__(self, left: Lit, right: Lit, control: Lit) -> None:
        super().__init__()
        self.left: Final = left
        self.right: Final = right
        self.control: Final = control

    def operands(self) -> list[Any]:
        return [self.left, self.right]

    def control_literal(self) -> Lit:
        return self.control

    def revise(self, model: FlatModel) -> None:
        left, right, control = self.left.find(), self.right.find(), self.control.find()
        if control.is_constant:
            model.replace(self)
            model.unify_lits(left, right if control is TRUE else right.negated())
        elif left.is_constant or right.is_constant or left.base() is right.base():
            model.unify_lits(model.replace(self), equivalent(model, left, right))


def _sorted_without_constants(lits: list[Lit]) -> bool:
    """Normalise a clause in place; False if it always holds."""
    count = 0
    ordered = True
    for lit in lits:
        found = lit.find()
        if found is TRUE:
            return False
        if found is not FALSE:
            ordered = ordered and (count == 0 or lits[count - 1].serial + 1 < found.serial)
            lits[count] = found
            count += 1
    while len(lits) > count:
        lits.pop()
    if ordered:
        return True
    sort_by_age(lits, None)
    count = 1
    for at in range(1, len(lits)):
        if lits[at] is lits[count - 1].opposite:
            return False
        if lits[at] is not lits[count - 1]:
            lits[count] = lits[at]
            count += 1
    while len(lits) > count:
        lits.pop()
    return True


def _same(first: list[Lit], second: list[Lit]) -> bool:
    if len(first) != len(second):
        return False
    at = 0
    while at < len(first) and first[at] is second[at]:
        at += 1
    return at == len(first)


def state_clause(model: FlatModel, lits: list[Lit], control: Lit | None, defining: bool) -> Lit:
    """Make `control`, or a new literal, equivalent to the disjunction. Takes over `lits`."""
    known: Lit | None = None
    digest = 1
    if not _sorted_without_constants(lits):
        known = TRUE
    elif len(lits) < 2:
        known = lits[0] if lits else FALSE
    elif control is FALSE:
        for lit in lits:
            model.post(lit.negated())
        return FALSE
    else:
        for lit in lits:
            digest = mix(digest, lit.serial)
        other = model.table.first_like(digest, lits[-1])
        while other is not None and known is None:
            if not other.dead and isinstance(other, Clause) and _same(other.lits, lits):
                known = other.control.find()
                model.annotate(other)
            other = other.next_like()
    if known is not None:
        if control is not None:
            model.unify_lits(control, known)
        return known
    if control is None:
        control = model.new_lit(model.bools)
        defining = True
    # A copy has no spare room.
    clause = Clause(lits[:], control)
    model.add(clause, control.base() if defining else None)
    model.table.add(clause, digest, lits[-1])
    return control


def post_clause(model: FlatModel, lits: list[Lit]) -> None:
    state_clause(model, lits, TRUE, False)


def post_as_it_is(model: FlatModel, lits: list[Lit]) -> None:
    """Post a clause without revising the model, as `post_clause` does for a single literal. Takes over `lits`."""
    if _sorted_without_constants(lits):
        model.add(Clause(lits, TRUE), None)


def any_of(model: FlatModel, lits: list[Lit]) -> Lit:
    return state_clause(model, lits, None, True)


def all_of(model: FlatModel, lits: list[Lit]) -> Lit:
    return any_of(model, [lit.negated() for lit in lits]).negated()


def equivalent(model: FlatModel, left: Lit, right: Lit) -> Lit:
    left, right = left.find(), right.find()
    if left.serial > right.serial:
        left, right = right, left
    if left.is_constant:
        return right if left is TRUE else right.negated()
    same_sign = left.positive == right.positive
    left, right = left.base(), right.base()
    if left is right:
        return TRUE if same_sign else FALSE
    key = ("<->", left, right)
    control = model.shared.lits.get(key)
    if control is None:
        control = model.shared.lits[key] = model.new_lit(model.bools)
        model.add(Equivalence(left, right, control), control)
    return control.find() if same_sign else control.negated()
