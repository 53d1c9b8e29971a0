"""The syntax tree. Operators are calls, and nothing changes after parsing unless it is disposable."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final

from mznflat.base.source import Span

# What a `Column` can hold, one bit each.
INTEGERS: Final = 1
FLOATS: Final = 2
BOOLEANS: Final = 4
STRINGS: Final = 8
NAMES: Final = 16
ABSENT: Final = 32
INTEGER_SETS: Final = 64
NAME_SETS: Final = 128
EMPTY_SETS: Final = 256
STRUCTURES: Final = 512


class Expression:
    def __init__(self, span: Span) -> None:
        self.span = span
        self.parenthesized = False


class Literal(Expression):
    """An int, float, bool or string; None is `<>`."""

    def __init__(self, span: Span, value: Any) -> None:
        super().__init__(span)
        self.value = value


class Numbers(Expression):
    """An array of number literals that was read in bulk."""

    def __init__(self, span: Span, values: list[Any], extents: list[int], floats: bool) -> None:
        super().__init__(span)
        self.values = values
        self.extents = extents
        self.floats = floats


class Column:
    """The literals of an array, as values; or, if they are tuples or records, a column for each field.

    A name is one `Name` for all its uses. A set of names is a list of those, and so is `{}`.
    """

    def __init__(self) -> None:
        self.kinds = 0
        self.values: list[Any] = []
        # By their spelling.
        self.names: dict[str, Name] = {}
        self.fields: list[Column] = []
        # A tuple's are "".
        self.labels: list[str] = []


class Literals(Expression):
    """Any other array of literals that was read in bulk. `reread` gives the ordinary tree for its span."""

    def __init__(self, span: Span, column: Column, extents: list[int], reread: Callable[[Span], Expression]) -> None:
        super().__init__(span)
        self.column = column
        self.extents = extents
        self.reread = reread


class Reference:
    """A name, or an element with literal indices. One object stands for it throughout a file."""

    def __init__(self, name: str, indices: list[int]) -> None:
        self.name = name
        self.indices = indices


class Element(Expression):
    """An `Index` such as `x[1, 2]` that was read in one piece. `reread` gives the ordinary tree for its span."""

    def __init__(self, span: Span, reference: Reference, reread: Callable[[Span], Expression]) -> None:
        super().__init__(span)
        self.reference = reference
        self.reread = reread


class Term:
    """A coefficient times a reference, which stands from `start` to `end`."""

    def __init__(self, coefficient: int, reference: Reference, start: int, end: int) -> None:
        self.coefficient = coefficient
        self.reference = reference
        self.start = start
        self.end = end


class Terms(Expression):
    """Terms that were read in bulk, as one operand of a `Chain`. `reread` gives the ordinary tree for that."""

    def __init__(self, span: Span, terms: list[Term], reread: Callable[[Span], Expression]) -> None:
        super().__init__(span)
        self.terms = terms
        self.reread = reread


class Json(Expression):
    """A JSON or Python value, whose meaning depends on the declaration that it is assigned to."""

    def __init__(self, span: Span, value: Any) -> None:
        super().__init__(span)
        self.value = value


class Evaluated(Expression):
    """An array that another model has evaluated, with its type there. No source spells it."""

    def __init__(self, span: Span, array: Any, type: Any) -> None:
        super().__init__(span)
        self.array = array
        self.type = type


class Name(Expression):
    def __init__(self, span: Span, name: str) -> None:
        super().__init__(span)
        self.name = name


class Anonymous(Expression):
    pass


class Call(Expression):
    """A call or an operator. `names` are those of its last arguments, as in `f(1, b: 2)`."""

    def __init__(self, span: Span, name: str, arguments: list[Expression], names: list[str] | None = None) -> None:
        super().__init__(span)
        self.name = name
        self.arguments = arguments
        self.names = names


class Chain(Expression):
    """A run of `+` and `-`, or of one of `/\\`, `\\/` and `++`, kept flat so that depth stays small."""

    def __init__(self, span: Span, operands: list[Expression], operators: list[str]) -> None:
        super().__init__(span)
        self.operands = operands
        self.operators = operators


class OpenRange(Expression):
    """A range that lacks one end or both."""

    def __init__(self, span: Span, operator: str, low: Expression | None, high: Expression | None) -> None:
        super().__init__(span)
        self.operator = operator
        self.low = low
        self.high = high


class SetLiteral(Expression):
    def __init__(self, span: Span, members: list[Expression]) -> None:
        super().__init__(span)
        self.members = members


class ArrayLiteral(Expression):
    """An array of any dimension. `keys` index the first item or all; `labels`, a matrix's rows and columns."""

    def __init__(self, span: Span, items: list[Expression], extents: list[int]) -> None:
        super().__init__(span)
        self.items = items
        self.extents = extents
        self.keys: list[Expression] | None = None
        self.labels: list[list[Expression]] | None = None


class Structure(Expression):
    """A tuple, or with `names` a record."""

    def __init__(self, span: Span, fields: list[Expression], names: list[str] | None) -> None:
        super().__init__(span)
        self.fields = fields
        self.names = names


class Generator:
    def __init__(self, names: list[str], source: Expression, where: Expression | None, assigns: bool) -> None:
        self.names = names
        self.source = source
        self.where = where
        self.assigns = assigns


class Comprehension(Expression):
    def __init__(
        self, span: Span, body: Expression, generators: list[Generator], is_set: bool, key: Expression | None
    ) -> None:
        super().__init__(span)
        self.body = body
        self.generators = generators
        self.is_set = is_set
        self.key = key


class Index(Expression):
    def __init__(self, span: Span, array: Expression, indices: list[Expression]) -> None:
        super().__init__(span)
        self.array = array
        self.indices = indices


class Field(Expression):
    """An access such as `r.name` or `t.1`."""

    def __init__(self, span: Span, structure: Expression, name: str) -> None:
        super().__init__(span)
        self.structure = structure
        self.name = name


class If(Expression):
    def __init__(
        self, span: Span, conditions: list[Expression], results: list[Expression], otherwise: Expression | None
    ) -> None:
        super().__init__(span)
        self.conditions = conditions
        self.results = results
        self.otherwise = otherwise


class Let(Expression):
    def __init__(self, span: Span, items: list[Item], body: Expression) -> None:
        super().__init__(span)
        self.items = items
        self.body = body


class Annotated(Expression):
    def __init__(self, span: Span, subject: Expression, annotations: list[Expression]) -> None:
        super().__init__(span)
        self.subject = subject
        self.annotations = annotations


class TypeInst:
    """A written type. `base` is a primitive, `$T`, `$$E`, or one of domain, any, set, array, tuple, record and ++."""

    def __init__(self, span: Span, base: str, parts: list[TypeInst], expression: Expression | None = None) -> None:
        self.span = span
        self.base = base
        # An array's index sets and then its element; a set's element; the fields; the sides of ++.
        self.parts = parts
        # A domain, or a set's cardinality.
        self.expression = expression
        self.inst = ""
        self.optional = False
        # A record's field names, or the name that an array gives this index.
        self.names: list[str] = []


class Item:
    def __init__(self, span: Span) -> None:
        self.span = span


class Include(Item):
    def __init__(self, span: Span, file: str) -> None:
        super().__init__(span)
        self.file = file


class Declaration(Item):
    def __init__(
        self, span: Span, type_inst: TypeInst, name: str, annotations: list[Expression], value: Expression | None
    ) -> None:
        super().__init__(span)
        self.type_inst = type_inst
        self.name = name
        self.annotations = annotations
        self.value = value


class Assignment(Item):
    def __init__(self, span: Span, name: str, value: Expression) -> None:
        super().__init__(span)
        self.name = name
        self.value = value


class Enum(Item):
    def __init__(self, span: Span, name: str, annotations: list[Expression], value: Expression | None) -> None:
        super().__init__(span)
        self.name = name
        self.annotations = annotations
        self.value = value


class Alias(Item):
    def __init__(self, span: Span, name: str, type_inst: TypeInst) -> None:
        super().__init__(span)
        self.name = name
        self.type_inst = type_inst


class Constraint(Item):
    def __init__(self, span: Span, expression: Expression, label: Expression | None) -> None:
        super().__init__(span)
        self.expression = expression
        self.label = label


class Solve(Item):
    def __init__(self, span: Span, annotations: list[Expression], goal: str, objective: Expression | None) -> None:
        super().__init__(span)
        self.annotations = annotations
        self.goal = goal
        self.objective = objective


class Output(Item):
    def __init__(self, span: Span, section: Expression | None, expression: Expression) -> None:
        super().__init__(span)
        self.section = section
        self.expression = expression


class Function(Item):
    """A function, predicate, test or annotation. `capture` names the annotations of its call."""

    def __init__(
        self,
        span: Span,
        name: str,
        result: TypeInst,
        parameters: list[Declaration],
        capture: str | None,
        annotations: list[Expression],
        body: Expression | None,
    ) -> None:
        super().__init__(span)
        self.name = name
        self.result = result
        self.parameters = parameters
        self.capture = capture
        self.annotations = annotations
        self.body = body


def spelled_out(expression: Expression) -> Expression:
    return expression.reread(expression.span) if isinstance(expression, Literals) else expression


def has_annotation(annotations: list[Expression], name: str) -> bool:
    return any(isinstance(annotation, Name) and annotation.name == name for annotation in annotations)


def declared_names(item: Item) -> list[str]:
    if isinstance(item, Enum) and isinstance(item.value, SetLiteral):
        return [item.name, *[member.name for member in item.value.members if isinstance(member, Name)]]
    return [item.name] if isinstance(item, Function | Declaration | Enum) else []
