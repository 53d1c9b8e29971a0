"""Lower the expressions of one frame: a top-level item, or a function's body."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final, partial

from mznflat.base.source import Span
from mznflat.check import typed
from mznflat.check.subtyping import changes_representation
from mznflat.check.typed import Shape, Typed, Variable
from mznflat.check.types import ARRAY, BOOL, FLOAT, INT, SET, Type
from mznflat.evaluate import arrays, control, integers, leaves, logic
from mznflat.evaluate.annotations import AnnotatedBoolean, AnnotatedValue
from mznflat.evaluate.calls import Invocation
from mznflat.evaluate.coercions import Coerce, FixedIntToFloat
from mznflat.evaluate.declarations import Conforming, Form, Fresh
from mznflat.evaluate.hoisting import Hoisted, Inputs
from mznflat.evaluate.loops import Collecting, Loop
from mznflat.evaluate.node import Frame, Guarded, Node
from mznflat.evaluate.shared_calls import Decomposition
from mznflat.lower.generators import are_plain, lower_generators
from mznflat.lower.indexing import needed_by_body
from mznflat.lower.interfaces import NO_LOOP, Lowerer, TopLevel
from mznflat.lower.operations import apply, arithmetic_for, is_anonymous, lower_builtin
from mznflat.lower.purity import is_pure, locals_read
from mznflat.values.arrays import Array

QUICK: Final = frozenset(["in", "length", "mzn_field"])


class Unit(Lowerer):
    """Lowers the expressions of one frame. `owner` is their function, which names the auxiliary variables."""

    def __init__(self, lowering: TopLevel, owner: str) -> None:
        super().__init__(lowering)
        self.owner = owner
        # How many expressions so far may put a condition on variables.
        self.constraining = 0

    def frame(self) -> Frame:
        slots: list[Any] = [None] * len(self.slots)
        run = self.lowering.run
        return Frame(run, slots, 0, run.base_height + self.height)

    def tracked(self, node: Node, span: Span, call: str = "", loop: Loop | None = None, declares: str = "") -> Node:
        tracker = self.lowering.tracker
        if tracker is None or span.source.library:
            return node
        from mznflat.evaluate.tracking import Tracked

        return Tracked(node, tracker, span, call, loop, declares)

    def comprehension(self, comprehension: typed.Comprehension, fold: str) -> tuple[Loop, Node]:
        around = self.loop_slot
        needed = needed_by_body(fold, comprehension.body) if fold else []
        loop = lower_generators(self, comprehension.generators, needed)
        self.descend(2 * len(comprehension.generators))
        body = self.tracked(self.lower(comprehension.body), comprehension.body.span, "", loop)
        self.depth -= 2 * len(comprehension.generators)
        self.loop_slot = around
        return loop, body

    def lower(self, expression: Typed) -> Node:
        node = self._guarded(expression)
        if (self.loop_slot == NO_LOOP and not self.owner) or not _is_worth_hoisting(expression):
            return node
        read = locals_read([expression])
        if any(self.varies(variable, self.loop_slot) for variable in read):
            return node
        return Hoisted(node, Inputs([self.slot(variable) for variable in read]), partial(is_pure, expression))

    def _guarded(self, expression: Typed) -> Node:
        constraining = self.constraining
        node = self.unguarded(expression)
        if expression.type.kind != BOOL or expression.type.opt:
            return node
        total = isinstance(expression, (typed.Constant, typed.Use)) or is_anonymous(expression)
        if not total and not isinstance(node, (Guarded, logic.Not, logic.Junction, logic.Equivalence)):
            node = Guarded(node, expression.span, self._quoter(expression))
        if expression.type.var:
            return self.tracked(node, expression.span)
        return node if self.constraining == constraining else control.Settled(node, expression.span)

    def _quoter(self, expression: Typed) -> Callable[[], str] | None:
        return partial(self._quote, expression) if expression.span.source.library else None

    def _quote(self, expression: Typed) -> str:
        from mznflat.check.printing.quoting import quote

        return quote(self.lowering.checker, expression)

    def unguarded(self, expression: Typed) -> Node:
        self.constraining += _may_constrain(expression)
        self.descend(1)
        node = self._node(expression)
        self.depth -= 1
        return node

    def _node(self, expression: Typed) -> Node:
        if isinstance(expression, typed.Use):
            variable = expression.variable
            return self.lowering.cell(variable) if variable.is_global else leaves.Slot(self.slot(variable))
        if isinstance(expression, typed.Constant):
            value = expression.value
            if isinstance(value, Array):
                self.lowering.arrays.append(value)
            return leaves.IntConstant(value) if type(value) is int else leaves.Constant(value)
        if isinstance(expression, typed.Builtin):
            return lower_builtin(self, expression)
        if isinstance(expression, typed.Access):
            return self._access(expression)
        if isinstance(expression, typed.Addition):
            return self._addition(expression)
        if isinstance(expression, typed.Invoke):
            when_fixed = None if expression.when_fixed is None else self.lowering.function(expression.when_fixed)
            call = Invocation(
                self.lowering.function(expression.instance), self.all(expression.arguments), when_fixed, expression.span
            )
            return self.tracked(call, expression.span, expression.instance.definition.name)
        if isinstance(expression, typed.Coerce):
            return self._coercion(expression)
        if isinstance(expression, typed.Conditional):
            return self._conditional(expression)
        if isinstance(expression, typed.LetIn):
            return control.Block(self._steps(expression.items), self.lower(expression.body))
        if isinstance(expression, typed.Comprehension):
            loop, body = self.comprehension(expression, "")
            return Collecting(loop, body, are_plain(expression.generators))
        if isinstance(expression, typed.ArrayOf):
            return arrays.ArrayOf(self.all(expression.items), expression.extents)
        if isinstance(expression, typed.Inlined):
            return self._inlined(expression)
        if isinstance(expression, typed.Deferred):
            mark = self.slot(Variable(expression.span, "", expression.type))
            return control.Later(partial(self._deferred, expression, self.loop_slot), mark)
        assert isinstance(expression, typed.Annotated)
        return self._annotated(expression)

    def _annotated(self, annotated: typed.Annotated) -> Node:
        subject, written = annotated.subject, self.all(annotated.annotations)
        if subject.type.kind == BOOL and not subject.type.opt:
            return AnnotatedBoolean(self.lower(subject), written)
        if isinstance(subject, typed.Access):
            computes = any(index.type.var for index in subject.indices)
        else:
            computes = isinstance(subject, typed.Addition) or (
                isinstance(subject, typed.Builtin) and subject.name in ("*", "/", "div", "mod", "abs", "sum")
            )
        return AnnotatedValue(self.lower(subject), written, computes)

    def _inlined(self, call: typed.Inlined) -> Node:
        steps, body = self._steps(call.bindings), self.lower(call.body)
        if call.instance is not None:
            body = Decomposition(body, self.all(call.arguments), call.instance)
        node: Node = control.Block(steps, body)
        if not call.span.source.library and (call.type.kind != BOOL or call.type.opt):
            node = control.Located(node, call.span)
        return self.tracked(node, call.span, call.name)

    def _deferred(self, call: typed.Deferred, loop_slot: int) -> tuple[Node, int, int]:
        around, self.loop_slot = self.loop_slot, loop_slot
        height, self.height = self.height, 0
        node = self.unguarded(call.rewritten())
        added, self.height, self.loop_slot = self.height, height, around
        return node, len(self.slots), added

    def _access(self, access: typed.Access) -> Node:
        array, indices = self.lower(access.array), self.all(access.indices)
        site = arrays.Site(access.span, access.array.type.names)
        if any(index.type.var or index.type.opt for index in access.indices):
            return arrays.VariableAccess(array, indices, site)
        if len(indices) == 1:
            return arrays.Access1(array, indices[0], site)
        if len(indices) == 2:
            return arrays.Access2(array, indices[0], indices[1], site)
        return arrays.FixedAccess(array, indices, site)

    def _addition(self, addition: typed.Addition) -> Node:
        operands = self.all(addition.operands)
        if addition.type.kind == FLOAT:
            signs = leaves.Constant("".join(["+" if sign > 0 else "-" for sign in addition.signs]))
            return apply(arithmetic_for("mzn_add_floats", addition.type), [signs, *operands], addition.span)
        if addition.type.var:
            return integers.Addition(operands, addition.signs)
        return integers.FixedAddition(operands, addition.signs, addition.span)

    def _coercion(self, coercion: typed.Coerce) -> Node:
        operand, source = self.lower(coercion.operand), coercion.operand.type
        if not changes_representation(source, coercion.type):
            return operand
        if source.kind == BOOL and coercion.type.kind == INT and not source.opt:
            return integers.BoolToInt(operand) if source.var else integers.FixedBoolToInt(operand)
        if source.kind == INT and coercion.type.kind == FLOAT and not source.opt and not source.var:
            return FixedIntToFloat(operand)
        return Coerce(operand, source, coercion.type)

    def _conditional(self, conditional: typed.Conditional) -> Node:
        condition, then, otherwise = self.all([conditional.condition, conditional.then, conditional.otherwise])
        if not conditional.condition.type.var:
            return control.FixedIf(condition, then, otherwise)
        if conditional.type.kind == BOOL and not conditional.type.opt:
            return control.BooleanIf(condition, then, otherwise)
        return control.VariableIf(condition, then, otherwise)

    def _steps(self, items: list[Variable | Typed]) -> list[control.Step]:
        steps: list[control.Step] = []
        for item in items:
            if isinstance(item, Typed):
                steps.append(control.Require(self.lower(item), not item.type.var, item.span, self._quoter(item)))
                continue
            value = self.declaration(item)
            steps.append(control.Bind(self.slot(item), value))
            steps += [control.Evaluate(node) for node in self.after_declaration(item, leaves.Slot(self.slot(item)))]
        return steps

    def declaration(self, variable: Variable) -> Node:
        if variable.value is not None:
            value = self._guarded(variable.value) if variable.type.var else self.lower(variable.value)
            if variable.type.var and isinstance(value, control.Settled):
                value = value.subject
            return self.conforming(
                value, variable.type, variable.shape, variable.name, variable.value, variable.reindexes
            )
        owner = (variable.owner or self.owner).removeprefix("fzn_").removeprefix("mzn_")
        stem = f"{owner}_{variable.name}" if owner else variable.name
        return Fresh(
            self.form(variable.type, variable.shape), variable.name, stem, not variable.is_global, variable.span
        )

    def after_declaration(self, variable: Variable, value: Node) -> list[Node]:
        nodes = []
        if variable.annotations:
            nodes.append(apply("annotate", [value, *self.all(variable.annotations)], variable.span))
        if variable.shown:
            nodes.append(apply("mzn_show_local", [leaves.Constant(variable), value], variable.span))
        return nodes

    def conforming(
        self, value: Node, type: Type, shape: Shape | None, name: str, origin: Typed, reindex: bool = False
    ) -> Node:
        return value if shape is None else Conforming(value, self.form(type, shape), name, reindex, origin.span)

    def form(self, type: Type, shape: Shape | None) -> Form:
        parts = [] if type.kind == SET else type.parts
        if shape is None:
            return Form(type, [self.form(part, None) for part in parts])
        form = Form(type, [self.form(part, shape.parts[at] if shape.parts else None) for at, part in enumerate(parts)])
        form.constrains = True
        form.domain = None if shape.domain is None else self.lower(shape.domain)
        form.cardinality = None if shape.cardinality is None else self.lower(shape.cardinality)
        form.has_variable_cardinality = shape.cardinality is not None and shape.cardinality.type.has_var
        if type.kind == ARRAY:
            form.indices = [None if index is None else self.lower(index) for index in shape.indices]
            form.slots = [-1 if variable is None else self.slot(variable) for variable in shape.index_variables]
        return form


def _is_worth_hoisting(expression: Typed) -> bool:
    """Whether it is fixed, and calls a function or goes through an array or a set."""
    if expression.type.has_var:
        return False
    if isinstance(expression, typed.Builtin):
        return expression.name not in QUICK and any(each.type.kind in (ARRAY, SET) for each in expression.arguments)
    return isinstance(expression, (typed.Invoke, typed.Comprehension, typed.ArrayOf))


def _may_constrain(expression: Typed) -> bool:
    if isinstance(expression, (typed.Invoke, typed.LetIn)):
        return True
    return expression.type.has_var and not isinstance(expression, typed.Use)
