"""The connectives, and relations between values that are not integers."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.evaluate.node import Boolean, Frame, Node, Operand, add_literal, chain, explain_sides
from mznflat.flat.clauses import any_of, equivalent
from mznflat.flat.core.model import MIXED, NEGATIVE, POSITIVE, ROOT
from mznflat.flat.core.variables import FALSE, TRUE, Lit, from_lit
from mznflat.flat.disjunctions import post_disjunction
from mznflat.flat.relations import contains, equal, less
from mznflat.flat.sets import is_subset

IS_EQUAL: Final = 0
IS_NOT_EQUAL: Final = 1
IS_LESS: Final = 2
IS_AT_MOST: Final = 3
IS_MEMBER: Final = 4
IS_SUBSET: Final = 5


class Not(Boolean):
    def __init__(self, operand: Node) -> None:
        self.operand: Final = operand

    def test(self, frame: Frame, context: int) -> bool:
        return not self.operand.test(frame, context)

    def lit(self, frame: Frame, context: int) -> Lit:
        return self.operand.lit(frame, -context).negated()

    def post(self, frame: Frame) -> None:
        self.operand.post_not(frame)

    def post_not(self, frame: Frame) -> None:
        self.operand.post(frame)

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        return self.operand.disjoin(frame, lits, -context, not negated)


class Connective(Boolean):
    """A disjunction of its operands or, for a conjunction, the negated disjunction of their negations."""

    def __init__(self, conjunction: bool) -> None:
        self.conjunction = conjunction

    def gather(self, frame: Frame, lits: list[Lit], context: int) -> bool:
        raise NotImplementedError

    def lit(self, frame: Frame, context: int) -> Lit:
        lits: list[Lit] = []
        lit = TRUE if self.gather(frame, lits, context) else any_of(frame.model, lits)
        return lit.negated() if self.conjunction else lit

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        if negated == self.conjunction:
            return self.gather(frame, lits, context)
        return add_literal(lits, self.lit(frame, context), negated)


class Junction(Connective):
    def __init__(self, conjunction: bool, operands: list[Node]) -> None:
        super().__init__(conjunction)
        self.operands: Final = chain(operands)

    def test(self, frame: Frame, context: int) -> bool:
        operand = self.operands
        while operand is not None and operand.node.test(frame, context) == self.conjunction:
            operand = operand.next
        return (operand is None) == self.conjunction

    def gather(self, frame: Frame, lits: list[Lit], context: int) -> bool:
        operand = self.operands
        while operand is not None and not operand.node.disjoin(frame, lits, context, self.conjunction):
            operand = operand.next
        return operand is not None

    def post(self, frame: Frame) -> None:
        if self.conjunction:
            self._post_each(frame, self.operands, True)
        else:
            self._post_clause(frame)

    def post_not(self, frame: Frame) -> None:
        if self.conjunction:
            self._post_clause(frame)
        else:
            self._post_each(frame, self.operands, False)

    def _post_each(self, frame: Frame, operand: Operand | None, holds: bool) -> None:
        while operand is not None:
            if holds:
                operand.node.post(frame)
            else:
                operand.node.post_not(frame)
            operand = operand.next

    def _post_clause(self, frame: Frame) -> None:
        lits: list[Lit] = []
        operand = self.operands
        while operand is not None:
            if operand.next is None and not lits:
                # With every other way out closed, the last operand is at the root.
                self._post_each(frame, operand, not self.conjunction)
                return
            if operand.node.disjoin(frame, lits, NEGATIVE if self.conjunction else POSITIVE, self.conjunction):
                return
            operand = operand.next
        post_disjunction(frame.model, lits)


class Equivalence(Boolean):
    def __init__(self, left: Node, right: Node) -> None:
        self.left: Final = left
        self.right: Final = right

    def test(self, frame: Frame, context: int) -> bool:
        return self.left.test(frame, context) == self.right.test(frame, context)

    def lit(self, frame: Frame, context: int) -> Lit:
        left = self.left.lit(frame, MIXED)
        if left.is_constant:
            return self.right.lit(frame, context) if left is TRUE else self.right.lit(frame, -context).negated()
        return equivalent(frame.model, left, self.right.lit(frame, MIXED))

    def post(self, frame: Frame) -> None:
        self._post(frame, self.left.lit(frame, MIXED))

    def post_not(self, frame: Frame) -> None:
        self._post(frame, self.left.lit(frame, MIXED).negated())

    def _post(self, frame: Frame, left: Lit) -> None:
        if left is TRUE:
            self.right.post(frame)
        elif left is FALSE:
            self.right.post_not(frame)
        else:
            frame.model.unify_lits(left, self.right.lit(frame, MIXED))


class Relation(Boolean):
    def __init__(self, relation: int, left: Node, right: Node) -> None:
        self.relation: Final = relation
        self.left: Final = left
        self.right: Final = right

    def explain(self, frame: Frame) -> list[str]:
        return explain_sides(frame, self.left, self.right, "")

    def _relate(self, frame: Frame, context: int, root: bool) -> Lit:
        model = frame.model
        left: Any = self.left.value(frame, context)
        right: Any = self.right.value(frame, context)
        if self.relation == IS_EQUAL:
            return equal(model, left, right, root)
        if self.relation == IS_NOT_EQUAL:
            return equal(model, left, right, False).negated()
        if self.relation == IS_MEMBER:
            return contains(model, right, left, root)
        if self.relation == IS_SUBSET:
            return is_subset(model, left, right, root)
        return less(model, left, right, self.relation == IS_LESS, root)

    def value(self, frame: Frame, context: int) -> Any:
        return from_lit(self._relate(frame, context, False))

    def lit(self, frame: Frame, context: int) -> Lit:
        return self._relate(frame, context, False)

    def post(self, frame: Frame) -> None:
        frame.model.post(self._relate(frame, ROOT, True))
