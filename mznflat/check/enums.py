"""Enum definitions: their members, their constructors, and the inverses of those."""

from __future__ import annotations

from mznflat.base.diagnostics import Fault, type_error
from mznflat.base.source import Span
from mznflat.check import types
from mznflat.check.checking import Checking
from mznflat.check.scopes import Scope
from mznflat.check.typed import Addition, Builtin, Coerce, Constant, Typed, Use, Variable, coerce
from mznflat.check.types import ARRAY, INT, INT_SET, INTEGRALS, PAR_INT, PAR_STRING, SET, Type
from mznflat.syntax import ast


class Part:
    """One operand of the `++` in an enum's definition: named members, or a constructor over a set."""

    def __init__(self, enum: str, span: Span, earlier: list[Part]) -> None:
        self.enum = enum
        self.span = span
        self.earlier = earlier
        self.names: list[str] = []
        self.constructor = ""
        self.source: ast.Expression | None = None
        self.arguments: Variable | None = None
        self.checking = False


class Enums:
    def __init__(self, checker: Checking) -> None:
        self.checker = checker
        self.parts: dict[str, list[Part]] = {}
        self.named: dict[str, tuple[Part, int]] = {}
        self.constructors: dict[str, Part] = {}

    def define(self, enum: str, definition: ast.Expression) -> list[tuple[str, Span]]:
        """Returns the members' names, for the caller to check against other declarations."""
        parts: list[Part] = []
        self.parts[enum] = parts
        declared = []
        is_chain = isinstance(definition, ast.Chain) and definition.operators[0] == "++"
        for operand in definition.operands if isinstance(definition, ast.Chain) and is_chain else [definition]:
            written = ast.spelled_out(operand)
            part = Part(enum, written.span, list(parts))
            parts.append(part)
            if isinstance(written, (ast.SetLiteral, ast.ArrayLiteral)):
                for member in written.members if isinstance(written, ast.SetLiteral) else written.items:
                    if not isinstance(member, ast.Name):
                        notes = ["write them without double quotes; a name such as '1' or '2 pm' goes in single quotes"]
                        raise Fault("the members of an enum are names", member.span, notes)
                    part.names.append(member.name)
                    declared.append((member.name, member.span))
                    self.named[member.name] = (part, len(part.names))
            elif isinstance(written, ast.Call) and len(written.arguments) == 1 and written.name[:1] not in "+-":
                self._define_constructor(part, written)
            else:
                raise Fault(
                    "an enum is defined by `{A, B}`, `Constructor(set)` or `_(1..n)`, joined by `++`", written.span
                )
        return declared

    def _define_constructor(self, part: Part, written: ast.Call) -> None:
        part.source = written.arguments[0]
        part.constructor = "_" if written.name == "anon_enum" else written.name
        if written.name == "anon_enum":
            part.source = ast.Call(written.span, "mzn_anonymous_members", written.arguments)
        elif written.name in self.constructors:
            raise Fault(f"the constructor `{written.name}` is already defined", written.span)
        elif written.name != "_":
            self.constructors[written.name] = part

    def _arguments(self, part: Part) -> Typed:
        if part.arguments is None:
            assert part.source is not None
            if part.checking:
                raise Fault(f"the enum `{part.enum}` is defined in terms of itself", part.span)
            part.checking = True
            try:
                source = self.checker.check(part.source, Scope(None, False, None))
            finally:
                part.checking = False
            coerce(source, INT_SET, "the argument of an enum constructor")
            part.arguments = Variable(part.span, part.enum, source.type)
            part.arguments.is_global, part.arguments.owner = True, part.constructor
            part.arguments.value = source
        return Use(part.span, part.arguments)

    def _offset(self, part: Part, position: int, span: Span) -> Typed:
        """`position` plus the number of members before a part."""
        known = Constant(span, PAR_INT, position + sum([len(earlier.names) for earlier in part.earlier]))
        sizes: list[Typed] = [
            Builtin(span, PAR_INT, "card", [self._arguments(each)]) for each in part.earlier if each.constructor
        ]
        return Addition(span, PAR_INT, [known, *sizes], [1] * (len(sizes) + 1)) if sizes else known

    def value(self, enum: str, span: Span) -> Typed:
        """What the enum's own name stands for. Evaluating it also records the members' names."""
        arguments: list[Typed] = [Constant(span, PAR_STRING, enum)]
        for part in self.parts[enum]:
            if part.constructor:
                source = self._arguments(part)
                arguments += [Constant(span, PAR_STRING, (part.constructor, source.type.element().name)), source]
            else:
                arguments += [Constant(span, PAR_STRING, None), Constant(span, PAR_STRING, part.names)]
        return Builtin(span, types.set_of(types.scalar(INT, name=enum)), "mzn_enum", arguments)

    def member(self, name: str, span: Span) -> Typed | None:
        if name not in self.named:
            return None
        part, position = self.named[name]
        type = types.scalar(INT, name=part.enum)
        number = self._offset(part, position, span)
        return Constant(span, type, number.value) if isinstance(number, Constant) else Coerce(span, type, number)

    def construct(self, name: str, arguments: list[Typed], span: Span) -> Typed | None:
        """A call of a constructor or its inverse; None if it is neither."""
        inverse = name.endswith("⁻¹")
        part = self.constructors.get(name.removesuffix("⁻¹"))
        if part is None or len(arguments) > 1 or (inverse and not arguments):
            return None
        source = self._arguments(part)
        inner = source.type.element().name
        argument = arguments[0] if arguments else source
        given = argument.type
        while given.kind in (SET, ARRAY):
            given = given.element()
        wanted = part.enum if inverse else inner
        if given.kind not in INTEGRALS or (wanted and given.name != wanted and given.kind != types.BOTTOM):
            if self.checker.own_functions(name):
                return None
            raise type_error(f"`{name}` takes `{wanted or 'int'}`, but this is `{argument.type}`", argument.span)
        function = "mzn_deconstruct" if inverse else "mzn_construct"
        result = self.checker.call_library(function, [self._offset(part, 0, span), source, argument])
        return _retag(result, inner if inverse else part.enum)


def _retag(expression: Typed, enum: str) -> Typed:
    """The same integers, as members of another enum."""
    return Coerce(expression.span, _with_enum(expression.type, enum), expression)


def _with_enum(type: Type, enum: str) -> Type:
    if type.kind in (SET, ARRAY):
        return type.with_parts([_with_enum(type.element(), enum)])
    return types.scalar(INT, type.var, type.opt, enum)
