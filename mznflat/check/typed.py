"""The typed tree: names are resolved, overloads chosen and coercions written out."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable

from mznflat.base.diagnostics import type_error
from mznflat.base.source import Span
from mznflat.check.subtyping import IMPOSSIBLE, changes_representation, coercion_cost, join
from mznflat.check.suggestions import SHOW, for_mismatch
from mznflat.check.types import ARRAY, BOOL, BOTTOM, FLOAT, PAR_BOTTOM, SET, STRING, Type, array_of
from mznflat.syntax import ast


class Typed:
    def __init__(self, span: Span, type: Type) -> None:
        self.span = span
        self.type = type


class Shape:
    """The part of a type-inst that is only known at run time. `parts` mirror those of the type."""

    def __init__(self, parts: list[Shape | None]) -> None:
        self.parts = parts
        self.domain: Typed | None = None
        self.cardinality: Typed | None = None
        self.indices: list[Typed | None] = []
        # The names by which the element's type-inst refers to its own indices.
        self.index_variables: list[Variable | None] = []


class TypeInst:
    def __init__(self, type: Type, shape: Shape | None) -> None:
        self.type = type
        self.shape = shape


class Variable:
    """Anything with a name and a value: a declaration, a parameter, or a generator's variable."""

    def __init__(self, span: Span, name: str, type: Type, shape: Shape | None = None) -> None:
        self.span = span
        self.name = name
        self.type = type
        self.shape = shape
        self.value: Typed | None = None
        self.annotations: list[Typed] = []
        self.is_global = False
        # JSON has no index sets, so its arrays take the declared ones.
        self.reindexes = False
        self.shown = False
        self.uses = 0
        # The inlined function that declared it, or the enum constructor whose set it is.
        self.owner = ""


class Instance:
    """A function at one list of parameter types. Its body is checked when it is first needed."""

    def __init__(self, definition: ast.Function, types: list[Type], result: Type, bindings: dict[str, Any]) -> None:
        self.definition = definition
        self.types = types
        self.result = result
        self.bindings = bindings
        # The copy of a function over variables that is specialised to fixed arguments.
        self.fixed = False
        self.parameters: list[Variable] = []
        self.result_shape: Shape | None = None
        self.body: Typed | None = None
        self.checked = False
        self.has_free_variables = False
        self.recursive = False

    def is_global(self) -> bool:
        """Whether it is from the library of global constraints, or a target's. The core is part of the language."""
        source = self.definition.span.source
        return source.library and not source.name.startswith("stdlib/core/")


class Constant(Typed):
    def __init__(self, span: Span, type: Type, value: Any) -> None:
        super().__init__(span, type)
        self.value = value


class Table(Constant):
    """An array of literals that was read in bulk."""

    def __init__(self, span: Span, type: Type, value: Any, spell_out: Callable[[], Typed]) -> None:
        super().__init__(span, type, value)
        self.spell_out = spell_out


class Use(Typed):
    def __init__(self, span: Span, variable: Variable) -> None:
        super().__init__(span, variable.type)
        self.variable = variable
        variable.uses += 1


class Builtin(Typed):
    def __init__(self, span: Span, type: Type, name: str, arguments: list[Typed]) -> None:
        super().__init__(span, type)
        self.name = name
        self.arguments = arguments


class Addition(Typed):
    def __init__(self, span: Span, type: Type, operands: list[Typed], signs: list[int]) -> None:
        super().__init__(span, type)
        self.operands = operands
        self.signs = signs


class Invoke(Typed):
    """`when_fixed` is the overload that takes over if the arguments turn out to be fixed."""

    def __init__(self, span: Span, instance: Instance, arguments: list[Typed]) -> None:
        super().__init__(span, instance.result)
        self.instance = instance
        self.arguments = arguments
        self.when_fixed: Instance | None = None
        # The rewriter has found that it is at the root.
        self.posted = False


class Coerce(Typed):
    def __init__(self, span: Span, type: Type, operand: Typed) -> None:
        super().__init__(span, type)
        self.operand = operand


class ArrayOf(Typed):
    def __init__(self, span: Span, type: Type, items: list[Typed], extents: list[int]) -> None:
        super().__init__(span, type)
        self.items = items
        self.extents = extents


class Access(Typed):
    def __init__(self, span: Span, type: Type, array: Typed, indices: list[Typed]) -> None:
        super().__init__(span, type)
        self.array = array
        self.indices = indices


class Generator:
    """`filters` are fixed conditions, each at the outermost generator that it allows."""

    def __init__(self, variable: Variable, source: Typed, assigns: bool) -> None:
        self.variable = variable
        self.source = source
        self.assigns = assigns
        self.filters: list[Typed] = []


class Comprehension(Typed):
    def __init__(self, span: Span, generators: list[Generator], body: Typed) -> None:
        super().__init__(span, array_of(body.type))
        self.generators = generators
        self.body = body


class Conditional(Typed):
    def __init__(self, span: Span, type: Type, condition: Typed, then: Typed, otherwise: Typed) -> None:
        super().__init__(span, type)
        self.condition = condition
        self.then = then
        self.otherwise = otherwise


class LetIn(Typed):
    def __init__(self, span: Span, type: Type, items: list[Variable | Typed], body: Typed) -> None:
        super().__init__(span, type)
        self.items = items
        self.body = body


class Annotated(Typed):
    def __init__(self, span: Span, subject: Typed, annotations: list[Typed]) -> None:
        super().__init__(span, subject.type)
        self.subject = subject
        self.annotations = annotations


class Inlined(Typed):
    """The body of the function `name` in the place of a call. `bindings` name the arguments that need it."""

    def __init__(self, call: Typed, name: str, bindings: list[Variable | Typed], body: Typed) -> None:
        super().__init__(call.span, call.type)
        self.name = name
        self.bindings = bindings
        self.body = body
        # Where equal calls share a result: the function, and a name or literal for each argument.
        self.instance: Instance | None = None
        self.arguments: list[Typed] = []


class Deferred(Typed):
    """A call in a branch that may never be taken. It is rewritten when `rewritten` is first asked for."""

    def __init__(self, call: Invoke, rewrite: Callable[[], Typed]) -> None:
        super().__init__(call.span, call.type)
        self.call = call
        self.rewrite = rewrite
        self.result: Typed | None = None

    def rewritten(self) -> Typed:
        result = self.result
        if result is None:
            result = self.result = self.rewrite()
        return result


def coerce(expression: Typed, target: Type, what: str = "this") -> Typed:
    """Fit an expression to a type. What was fixed stays so, since lowering specialises on that."""
    source = expression.type
    if source is target:
        return expression
    if coercion_cost(source, target) >= IMPOSSIBLE:
        notes = for_mismatch(source, target, expression.span, what.startswith(("the value of", "the result of")))
        raise type_error(f"{what} must be `{target}`, but is `{source}`", expression.span, notes)
    # An expression without a type has to become a Boolean to be the one that is false where it is undefined.
    becomes_boolean = source.kind == BOTTOM and target.kind == BOOL and not target.opt
    if not changes_representation(source, target) and not becomes_boolean:
        return expression
    if isinstance(expression, Table) and source.mentions(SET):
        return coerce(expression.spell_out(), target, what)
    target = target if source.has_var else target.as_par()
    if isinstance(expression, Constant) and target.kind == FLOAT and type(expression.value) is int:
        if abs(expression.value) < 2**53:
            return Constant(expression.span, target, float(expression.value))
    if isinstance(expression, Builtin) and expression.name == "array2set" and target.kind == SET:
        # {1, 2} is two floats, where 1..2 is an interval.
        members = expression.arguments[0]
        if members.type.element().kind != BOTTOM:
            floats = coerce(members, members.type.with_parts([target.element().with_opt(members.type.element().opt)]))
            return Builtin(expression.span, target, "array2set", [floats])
    if isinstance(expression, Comprehension) and target.kind == ARRAY and len(target.names) == 1:
        return Comprehension(expression.span, expression.generators, coerce(expression.body, target.element()))
    if isinstance(expression, ArrayOf) and target.kind == ARRAY and len(target.names) == len(source.names):
        items = [coerce(item, target.element()) for item in expression.items]
        return ArrayOf(expression.span, target, items, expression.extents)
    return Coerce(expression.span, target, expression)


def bind(value: Typed, items: list[Variable | Typed]) -> Typed:
    """Name a value in a `let` that is being put together, so that it is evaluated once."""
    if isinstance(value, (Use, Constant)):
        return value
    variable = Variable(value.span, "", value.type)
    variable.value = value
    items.append(variable)
    return Use(value.span, variable)


def let(items: list[Variable | Typed], body: Typed) -> Typed:
    return LetIn(body.span, body.type, items, body) if items else body


def common_type(items: list[Typed], what: str) -> Type:
    common = PAR_BOTTOM
    for item in items:
        joined = join(common, item.type, True)
        if joined is None:
            raise type_error(
                f"{what} must have one type, but this is `{item.type}` and others are `{common}`",
                item.span,
                [SHOW] if STRING in (common.kind, item.type.kind) else [],
            )
        common = joined
    return common
