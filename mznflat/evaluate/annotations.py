"""Annotated expressions. The flat model puts the annotations on the constraints that state the expression."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.evaluate.node import Frame, Node
from mznflat.evaluate.run import Run
from mznflat.flat.arithmetic import BoolToInt
from mznflat.flat.calls import FlatFunction
from mznflat.flat.core.model import ROOT
from mznflat.flat.core.variables import Constraint, Lit, Var, current
from mznflat.flat.linear import LONGEST_INLINED, LinearDefinition
from mznflat.flat.sums import Sum
from mznflat.values.annotations import UNWRITTEN, Annotation, combined


class Annotating(Node):
    """Evaluates `subject` under other annotations than those around it."""

    def __init__(self, subject: Node) -> None:
        self.subject = subject

    def annotations(self, frame: Frame, context: int) -> list[Annotation] | None:
        raise NotImplementedError

    def _enter(self, frame: Frame, context: int) -> list[Annotation] | None:
        outer = frame.model.annotations
        frame.model.annotations = self.annotations(frame, context)
        return outer

    def value(self, frame: Frame, context: int) -> Any:
        outer = self._enter(frame, context)
        try:
            return self.subject.value(frame, context)
        finally:
            frame.model.annotations = outer

    def lit(self, frame: Frame, context: int) -> Lit:
        outer = self._enter(frame, context)
        try:
            return self.subject.lit(frame, context)
        finally:
            frame.model.annotations = outer

    def post(self, frame: Frame) -> None:
        outer, mark = self._enter(frame, ROOT), frame.model.count()
        try:
            self.subject.post(frame)
            if frame.model.annotations is not None:
                _annotate_constraining_definitions(frame.run, mark)
            elif outer is not None:
                frame.run.unannotated.update(frame.model.added_since(mark))
        finally:
            frame.model.annotations = outer

    def disjoin(self, frame: Frame, lits: list[Lit], context: int, negated: bool) -> bool:
        outer = self._enter(frame, context)
        try:
            return self.subject.disjoin(frame, lits, context, negated)
        finally:
            frame.model.annotations = outer


def _annotate_constraining_definitions(run: Run, mark: int) -> None:
    """Annotate the definitions that became constraints: `x * y = z` only gives the product another result."""
    for at in range(mark, run.model.count()):
        constraint = run.model.constraints()[at]
        if constraint.required and _is_operation(constraint) and constraint not in run.unannotated:
            run.model.annotate(constraint)


def _is_operation(constraint: Constraint) -> bool:
    """Whether a constraint computes something. A long sum does not count: `domain` on it can take exponential time."""
    if isinstance(constraint, LinearDefinition):
        return len(constraint.variables) <= LONGEST_INLINED
    return isinstance(constraint, FlatFunction) or (
        constraint.defines is not None and not isinstance(constraint, BoolToInt)
    )


class AnnotatedBoolean(Annotating):
    def __init__(self, subject: Node, written: list[Node]) -> None:
        super().__init__(subject)
        self.written = written

    def annotations(self, frame: Frame, context: int) -> list[Annotation] | None:
        own, outer = _evaluate(frame, context, self.written), frame.model.annotations
        return combined(outer or [], own) or None


class Unannotated(Annotating):
    """Keeps the modeller's annotations from what a decomposition adds, such as a redundant constraint."""

    def annotations(self, frame: Frame, context: int) -> list[Annotation] | None:
        return None


class AnnotatedValue(Node):
    """Annotates the constraint that defines a value; with `computes`, even if it was defined earlier."""

    def __init__(self, subject: Node, written: list[Node], computes: bool) -> None:
        self.subject = subject
        self.written = written
        self.computes = computes

    def value(self, frame: Frame, context: int) -> Any:
        model = frame.model
        own, outer, serial = _evaluate(frame, context, self.written), model.annotations, model.serial
        if not own:
            return self.subject.value(frame, context)
        model.annotations = own
        try:
            value = self.subject.value(frame, context)
            result = current(value)
            if isinstance(result, Var) and (self.computes or result.serial > serial):
                definition = result.definition
                if definition is not None and not isinstance(definition, BoolToInt):
                    definition.reannotate(combined(definition.annotations or [], own))
        finally:
            model.annotations = outer
        return value

    def add_to(self, frame: Frame, context: int, total: Sum, coefficient: int) -> None:
        if _evaluate(frame, context, self.written):
            total.add(self.value(frame, context), coefficient)
        else:
            self.subject.add_to(frame, context, total, coefficient)


def _evaluate(frame: Frame, context: int, nodes: list[Node]) -> list[Annotation]:
    annotations: list[Annotation] = [node.value(frame, context) for node in nodes]
    return [annotation for annotation in annotations if annotation.name not in UNWRITTEN]
