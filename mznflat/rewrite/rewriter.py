"""Replace each call of a global by its decomposition for the target.

    all_different([a, b + 1], {})

becomes a copy of the library's body in which `except` is `{}` and `xs` is bound once to the array. That settles the
body's conditions, so only one branch is left, and the call in that branch is replaced in turn. Every variable of a
copy is a new object, so nothing is captured. A copy keeps the library's spans, which is how messages and trails
tell the modeller's code from the library's.

An expression is *at the root* if it is a Boolean that is certain to be posted, or another value whose `let`
constraints are. Evaluation may find more to be at the root than the tree shows, but never less.
"""

from __future__ import annotations

from mznflat.base.lean import Final, partial

from mznflat.base.diagnostics import Fault
from mznflat.check import typed
from mznflat.check.functions import Functions
from mznflat.check.model import CheckedModel
from mznflat.check.typed import Builtin, Generator, Inlined, Instance, Invoke, Shape, Typed, Use, Variable
from mznflat.check.types import BOOL
from mznflat.check.walking import children
from mznflat.rewrite import folding
from mznflat.rewrite.staying import MOST_COPIES, calls_global, is_total, reason_to_stay, shares_calls
from mznflat.syntax import ast

# The last argument of each of these is in the context of the call, if there are so many arguments.
TRANSPARENT: Final = {
    "redundant_constraint": 1, "symmetry_breaking_constraint": 1, "implied_constraint": 1,
    "assert": 3, "trace": 2, "trace_stdout": 2, "trace_logstream": 2,
}  # fmt: skip


def rewrite_model(model: CheckedModel) -> Rewriter:
    """Rewrite the model's items. Its functions follow one by one, when the rewriter is asked for their bodies."""
    rewriter = Rewriter(model.checker.functions)
    for variable in model.variables:
        value = variable.value
        if value is not None and variable.type.has_var:
            variable.value = rewriter.rewrite(value, value.type.kind != BOOL)
        variable.annotations = [rewriter.rewrite(annotation, False) for annotation in variable.annotations]
    for at in model.with_globals:
        model.constraints[at] = rewriter.rewrite(model.constraints[at], True)
    model.objective = None if model.objective is None else rewriter.rewrite(model.objective, True)
    model.search = [rewriter.rewrite(annotation, False) for annotation in model.search]
    return rewriter


class Rewriter:
    def __init__(self, functions: Functions) -> None:
        self.functions = functions
        self.copies: dict[Instance, int] = {}
        self.bodies: dict[Instance, Typed] = {}

    def rewrite(self, expression: Typed, at_root: bool) -> Typed:
        return _Copy(self, [], "").of(expression, at_root) if self._may_inline([expression]) else expression

    def exhausted(self) -> int:
        """How many functions will not be inlined again."""
        return list(self.copies.values()).count(MOST_COPIES)

    def _may_inline(self, expressions: list[Typed]) -> bool:
        """This sees all of a generated model, so the commonest nodes are read without making lists."""
        for each in expressions:
            if isinstance(each, (Use, typed.Constant)):
                continue
            if isinstance(each, typed.Access):
                found = self._may_inline(each.indices) or (
                    not isinstance(each.array, Use) and self._may_inline([each.array])
                )
            elif isinstance(each, Invoke) and self.copies.get(each.instance, 0) < MOST_COPIES and calls_global(each):
                found = True
            else:
                found = self._may_inline(children(each))
            if found:
                return True
        return False

    def body(self, instance: Instance) -> Typed | None:
        """The body of a function whose calls stay calls. It serves them all, in any context."""
        self.functions.check_body(instance)
        body, definition = instance.body, instance.definition
        if body is None or (definition.span.source.library and not instance.is_global()):
            return body
        if instance not in self.bodies:
            at_root = is_total(instance) and body.type.kind != BOOL
            has_globals = self._may_inline([body])
            self.bodies[instance] = _Copy(self, [definition], "").of(body, at_root) if has_globals else body
        return self.bodies[instance]

    def inline(self, call: Invoke, at_root: bool, inside: list[ast.Function]) -> Typed:
        """`inside` are the functions whose bodies the call is in. Its arguments are rewritten already."""
        instance, definition = call.instance, call.instance.definition
        try:
            self.functions.check_body(instance)
            copies = self.copies.get(instance, 0)
            if definition in inside or copies == MOST_COPIES or reason_to_stay(self.functions, instance, at_root):
                return call
            self.copies[instance] = copies + 1
            return _Copy(self, [*inside, definition], definition.name).in_place_of(call, at_root)
        except Fault as fault:
            fault.locate(call.span)
            raise


class _Copy:
    """One copy of an expression, or of the body of the function `owner`."""

    def __init__(self, rewriter: Rewriter, inside: list[ast.Function], owner: str) -> None:
        self.rewriter = rewriter
        self.inside = inside
        self.owner = owner
        # What stands for each variable of the original: a use of its copy, another name, or a literal.
        self.replacements: dict[Variable, Typed] = {}
        # How many branches, of which the data will take only one, are around what is being copied.
        self.branches = 0

    def in_place_of(self, call: Invoke, at_root: bool) -> Typed:
        instance = call.instance
        bindings: list[Variable | Typed] = []
        for at, parameter in enumerate(instance.parameters):
            self._bind(parameter, call.arguments[at], bindings)
        assert instance.body is not None
        body = self.of(instance.body, at_root and _keeps_context(call, instance.body))
        if instance.result_shape is not None:
            result = Variable(body.span, "result", instance.result, self._shape(instance.result_shape))
            result.value = body
            body = typed.let([result], Use(body.span, result))
        forwarded = body if isinstance(body, Inlined) else None
        if forwarded is not None and all(folding.only_names_a_value(item) for item in forwarded.bindings):
            bindings += forwarded.bindings
            body = forwarded.body
        inlined = Inlined(call, self.owner, folding.without_unused(bindings, body), body)
        if not call.span.source.library and shares_calls(instance):
            inlined.instance = instance
            for parameter in instance.parameters:
                argument = self.replacements[parameter]
                variable = argument.variable if isinstance(argument, Use) else None
                if variable is not None and variable in bindings and variable not in inlined.bindings:
                    # The body may depend on it through what was folded, so its value is still part of the call's key.
                    argument = variable.value or argument
                inlined.arguments.append(argument)
        return inlined

    def _bind(self, original: Variable, value: Typed, items: list[Variable | Typed]) -> None:
        """Substitute a name or a literal, unless the declaration says more about it. Bind anything else."""
        only_a_name = original.shape is None and not original.annotations and not original.shown
        if only_a_name and original.span.source.library and _can_be_repeated(value):
            self.replacements[original] = value
        else:
            self._declare(original, items).value = value

    def _declare(self, original: Variable, items: list[Variable | Typed]) -> Variable:
        shape = self._shape(original.shape)
        variable = self._fresh(original)
        variable.shape, variable.shown = shape, original.shown
        variable.annotations = self._all(original.annotations)
        items.append(variable)
        return variable

    def _fresh(self, original: Variable) -> Variable:
        variable = Variable(original.span, original.name, original.type)
        variable.owner = self.owner
        self.replacements[original] = Use(original.span, variable)
        return variable

    def _shape(self, original: Shape | None) -> Shape | None:
        if original is None:
            return None
        shape = Shape([])
        shape.domain, shape.cardinality = self._optional(original.domain), self._optional(original.cardinality)
        shape.indices = [self._optional(index) for index in original.indices]
        shape.index_variables = [None if each is None else self._fresh(each) for each in original.index_variables]
        shape.parts = [self._shape(part) for part in original.parts]
        return shape

    def _optional(self, expression: Typed | None) -> Typed | None:
        return None if expression is None else self.of(expression, False)

    def _all(self, expressions: list[Typed]) -> list[Typed]:
        return [self.of(expression, False) for expression in expressions]

    def of(self, original: Typed, at_root: bool) -> Typed:
        span, type = original.span, original.type
        if isinstance(original, Use):
            # It keeps the parameter's type, which is what the body was checked with.
            replacement = self.replacements.get(original.variable)
            return original if replacement is None else folding.retyped(replacement, original, type)
        if isinstance(original, typed.Constant):
            return original
        if isinstance(original, Builtin):
            builtin = Builtin(span, type, original.name, self._operands(original, at_root))
            return folding.fold_builtin(builtin) if span.source.library else builtin
        if isinstance(original, typed.Access):
            return typed.Access(span, type, self.of(original.array, False), self._all(original.indices))
        if isinstance(original, typed.Addition):
            addition = typed.Addition(span, type, self._all(original.operands), original.signs)
            return folding.fold_addition(addition) if span.source.library else addition
        if isinstance(original, Invoke):
            return self._call(original, at_root)
        if isinstance(original, typed.Coerce):
            return typed.Coerce(span, type, self.of(original.operand, False))
        if isinstance(original, typed.Conditional):
            return self._conditional(original, at_root)
        if isinstance(original, typed.LetIn):
            return self._let(original, at_root)
        if isinstance(original, typed.Comprehension):
            return self._comprehension(original, False)
        if isinstance(original, typed.ArrayOf):
            return typed.ArrayOf(span, type, self._all(original.items), original.extents)
        assert isinstance(original, typed.Annotated)
        return typed.Annotated(span, self.of(original.subject, at_root), self._all(original.annotations))

    def _operands(self, call: Builtin, at_root: bool) -> list[Typed]:
        name, operands = call.name, call.arguments
        if not at_root:
            return self._all(operands)
        if name == "/\\":
            return [self.of(operand, True) for operand in operands]
        if TRANSPARENT.get(name) == len(operands):
            return [*self._all(operands[:-1]), self.of(operands[-1], _keeps_context(call, operands[-1]))]
        array = operands[0] if name == "forall" else None
        if isinstance(array, typed.Comprehension):
            return [self._comprehension(array, True)]
        if isinstance(array, typed.ArrayOf):
            return [typed.ArrayOf(array.span, array.type, [self.of(item, True) for item in array.items], array.extents)]
        return self._all(operands)

    def _call(self, original: Invoke, at_root: bool) -> Typed:
        call = Invoke(original.span, original.instance, self._all(original.arguments))
        call.when_fixed, call.posted = original.when_fixed, at_root
        if not calls_global(call):
            return call
        if self.branches:
            return typed.Deferred(call, partial(self.rewriter.inline, call, at_root, self.inside))
        return self.rewriter.inline(call, at_root, self.inside)

    def _conditional(self, original: typed.Conditional, at_root: bool) -> Typed:
        condition = self.of(original.condition, False)
        at_root = at_root and not original.condition.type.var
        known = folding.truth(condition) if original.span.source.library else None
        if known is not None:
            taken = original.then if known else original.otherwise
            return self.of(taken, at_root and _keeps_context(original, taken))
        self.branches += 1
        then = self.of(original.then, at_root and _keeps_context(original, original.then))
        otherwise = self.of(original.otherwise, at_root and _keeps_context(original, original.otherwise))
        self.branches -= 1
        return typed.Conditional(original.span, original.type, condition, then, otherwise)

    def _let(self, original: typed.LetIn, at_root: bool) -> Typed:
        items: list[Variable | Typed] = []
        for item in original.items:
            if isinstance(item, Typed):
                constraint = self.of(item, at_root and item.type.var)
                if not (item.span.source.library and folding.truth(constraint)):
                    items.append(constraint)
            elif item.value is None:
                self._declare(item, items)
            else:
                self._bind(item, self.of(item.value, at_root and item.value.type.kind != BOOL), items)
        body = self.of(original.body, at_root and _keeps_context(original, original.body))
        if original.span.source.library:
            items = folding.without_unused(items, body)
        return typed.LetIn(original.span, original.type, items, body) if items else body

    def _comprehension(self, original: typed.Comprehension, posts_each: bool) -> Typed:
        generators: list[Generator] = []
        for at, each in enumerate(original.generators):
            # In `i, j in S`, both have the one source.
            shares = at > 0 and each.source is original.generators[at - 1].source
            source = generators[-1].source if shares else self.of(each.source, False)
            generator = Generator(self._fresh(each.variable), source, each.assigns)
            generator.filters = self._all(each.filters)
            generators.append(generator)
        copy = typed.Comprehension(original.span, generators, self.of(original.body, posts_each))
        copy.type = original.type
        return copy


def _keeps_context(whole: Typed, result: Typed) -> bool:
    """A Boolean that is the result of an optional one is not posted."""
    return result.type.kind != BOOL or (whole.type.kind == BOOL and not whole.type.opt)


def _can_be_repeated(argument: Typed) -> bool:
    """The library computes with integers, so a name of the model's that has an enum in its type is bound as those."""
    if isinstance(argument, Use):
        variable = argument.variable
        return variable.span.source.library or variable.type.as_integers() is variable.type
    return folding.literal(argument) is not None
