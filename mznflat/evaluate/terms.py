"""The terms of a written-out sum, evaluated without a node for each."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.source import Source, Span
from mznflat.evaluate.arrays import FixedAccess, Site
from mznflat.evaluate.integers import BoolToInt, LinearTerm
from mznflat.evaluate.leaves import IntConstant
from mznflat.evaluate.node import Frame, Guarded, Node
from mznflat.flat.arithmetic import bool_to_int
from mznflat.flat.core.variables import IntVar, Lit, to_lit
from mznflat.flat.sums import Sum
from mznflat.syntax.ast import Term
from mznflat.values.arrays import Array
from mznflat.values.numbers import checked, times


class BulkSum(LinearTerm):
    """A long sum of terms such as `3 * x[1]`. `sources` says which of the operands each term's name means."""

    def __init__(
        self, source: Source, terms: list[Term], sources: list[int], operands: list[Node], are_boolean: list[bool]
    ) -> None:
        self.source: Final = source
        self.terms: Final = terms
        self.sources: Final = sources
        self.operands: Final = operands
        self.are_boolean: Final = are_boolean
        self.undefined: Final[dict[Term, Node]] = {}

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        for at, term in enumerate(self.terms):
            value = self.operands[self.sources[at]].value(frame, context)
            if term.reference.indices:
                value = _element(value, term.reference.indices)
            factor = checked(times(coefficient, term.coefficient))
            if isinstance(value, IntVar):
                total.add_variable(value, factor)
            elif isinstance(value, (Lit, bool)):
                total.add(bool_to_int(frame.model, to_lit(value)), factor)
            elif value is None:
                self._out_of_range(term, self.sources[at]).add_to(frame, context, total, factor)
            else:
                total.add(value, factor)

    def _out_of_range(self, term: Term, position: int) -> Node:
        """Make the ordinary nodes for a term whose index is out of range, since they know what that means."""
        if term not in self.undefined:
            span = Span(self.source, term.start, term.end)
            indices: list[Node] = [IntConstant(index) for index in term.reference.indices]
            access: Node = FixedAccess(self.operands[position], indices, Site(span, []))
            self.undefined[term] = BoolToInt(Guarded(access, span, None)) if self.are_boolean[position] else access
        return self.undefined[term]


def _element(array: Array, indices: list[int]) -> Any:
    position = 0
    for at, index in enumerate(indices):
        low, high = array.bounds[at + at], array.bounds[at + at + 1]
        if index < low or index > high:
            return None
        position = position * (high - low + 1) + (index - low)
    return array.items[position]
