"""Operators. Those on plain values are typed here; the library overloads the rest."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.base.diagnostics import Fault, type_error
from mznflat.base.source import Span
from mznflat.check import types
from mznflat.check.bulk import check_terms
from mznflat.check.calls import apply, apply_match, call_library, mixed_enums
from mznflat.check.resolving import Resolving
from mznflat.check.scopes import Scope
from mznflat.check.subtyping import ENUM_TO_INT, NUMBER_WIDENING, join
from mznflat.check.typed import Addition, Builtin, Constant, Typed, Variable, bind, coerce, let
from mznflat.check.types import (
    ARRAY,
    BOOL,
    BOOLEANS,
    BOTTOM,
    FLOAT,
    INT,
    NUMBERS,
    PAR_BOOL,
    PAR_INT,
    SET,
    STRING,
    VAR_BOOL,
    Type,
)
from mznflat.syntax import ast
from mznflat.values.numbers import INFINITY, MINUS_INFINITY

COMPARISONS: Final = ("=", "!=", "<", "<=", ">", ">=")
LOGICAL: Final = ("/\\", "\\/", "->", "<-", "<->", "xor", "not")
SET_OPERATORS: Final = ("union", "intersect", "diff", "symdiff", "subset", "superset")
RANGES: Final = ("..", "<..", "..<", "<..<")
ARITHMETIC: Final = ("+", "-", "*", "/", "div", "mod")
ON_ONE_ENUM: Final = frozenset(["<", "<=", ">", ">=", "++", *SET_OPERATORS, *RANGES])
OPERATORS: Final = frozenset([*COMPARISONS, *LOGICAL, *SET_OPERATORS, *RANGES, *ARITHMETIC, "in", "++", "default", "^"])


def boolean(span: Span, name: str, operands: list[Typed]) -> Typed:
    return Builtin(span, VAR_BOOL if any(operand.type.has_var for operand in operands) else PAR_BOOL, name, operands)


def check_chain(checker: Resolving, chain: ast.Chain, scope: Scope) -> Typed:
    for written in chain.operands:
        if isinstance(written, ast.Terms):
            return _sum_with_terms(checker, chain, scope) or checker.check(written.reread(chain.span), scope)
    operands = [checker.check(operand, scope) for operand in chain.operands]
    first = chain.operators[0]
    if scope.library or not any(operator in checker.functions.own for operator in chain.operators):
        _reject_mixed_enums(first, operands, scope, chain.span)
        whole: Typed | None
        if first == "+" or first == "-":
            whole = _addition(operands, _signs(chain), chain.span)
        else:
            whole = _builtin(checker, first, operands, chain.span)
        if whole is not None:
            return whole
    checker.check_depth(len(operands), chain.span)
    result = operands[0]
    for at, operator in enumerate(chain.operators):
        span = Span(chain.span.source, operands[0].span.start, operands[at + 1].span.end)
        result = check_operator(checker, operator, [result, operands[at + 1]], scope, span)
    return result


def _signs(chain: ast.Chain) -> list[int]:
    return [1] + [1 if operator == "+" else -1 for operator in chain.operators]


def _sum_with_terms(checker: Resolving, chain: ast.Chain, scope: Scope) -> Typed | None:
    own = checker.functions.own
    if checker.spells_out() or scope.library or "+" in own or "-" in own or "*" in own:
        return None
    operands: list[Typed] = []
    for each in chain.operands:
        operand = check_terms(checker, each, scope) if isinstance(each, ast.Terms) else checker.check(each, scope)
        if operand is None or operand.type.kind == FLOAT:
            return None
        operands.append(operand)
    return _addition(operands, _signs(chain), chain.span)


def check_operator(checker: Resolving, name: str, operands: list[Typed], scope: Scope, span: Span) -> Typed:
    own = None
    if not scope.library and name in checker.functions.own:
        own = checker.functions.resolve(name, [operand.type for operand in operands], [], False, span)
    if own is not None and own.signature.definition.body is None:
        # A declaration without a body restates the operator; no solver could implement it.
        own = None
    inside = own is not None and scope.instance is not None and scope.instance.definition is own.signature.definition
    plain = own is not None and all(
        operand.type.kind in NUMBERS and operand.type.kind != BOOL and not operand.type.name for operand in operands
    )
    if own is not None and own.cost < NUMBER_WIDENING and not inside and not (plain and own.cost >= ENUM_TO_INT):
        return apply_match(checker, own, operands, [], scope, span)
    _reject_mixed_enums(name, operands, scope, span)
    result = _builtin(checker, name, operands, span)
    if result is not None:
        return result
    return apply(checker, "pow" if name == "^" and own is None else name, operands, [], scope, span)


def _reject_mixed_enums(name: str, operands: list[Typed], scope: Scope, span: Span) -> None:
    if name in ON_ONE_ENUM and not scope.library:
        enums = {operand.type.enum() for operand in operands}
        # With an integer among them, all are read as integers.
        if len(enums) > 1 and "" not in enums:
            raise mixed_enums(name, operands, span)


def _builtin(checker: Resolving, name: str, operands: list[Typed], span: Span) -> Typed | None:
    if name in LOGICAL:
        fits = all(operand.type.kind in BOOLEANS and not operand.type.opt for operand in operands)
        if not fits or (len(operands) == 1) != (name == "not"):
            return None
        return boolean(span, name, [coerce(operand, VAR_BOOL) for operand in operands])
    if name == "+" or name == "-":
        signs = [1 if name == "+" else -1]
        return (
            _addition(operands, signs if len(operands) == 1 else [1, *signs], span) if len(operands) in (1, 2) else None
        )
    if name == "++" and len(operands) > 1:
        return _concatenation(operands, span)
    if len(operands) != 2 or name == "^":
        return None
    left, right = operands
    if name in ARITHMETIC:
        number = _number_type(operands, FLOAT if name == "/" else INT)
        if number is None or (number.kind == FLOAT and name in ("div", "mod")):
            return None
        return Builtin(span, number, name, [coerce(left, number), coerce(right, number)])
    if name == "in":
        return _membership(left, right, span)
    if name in RANGES:
        return _range(checker, name, left, right, span)
    if name == "default":
        return _default(left, right, span)
    common = join(
        left.type,
        right.type,
        name in ("union", "intersect", "diff", "symdiff") or (left.type.kind == INT and name not in ("=", "!=")),
    )
    if common is None:
        return None
    operands = [coerce(left, common), coerce(right, common)]
    if name in COMPARISONS:
        return boolean(span, name, operands)
    if common.kind != SET or common.opt:
        return None
    if name == "subset" or name == "superset":
        return boolean(span, "subset", operands if name == "subset" else [operands[1], operands[0]])
    return Builtin(span, common, name, operands)


def _number_type(operands: list[Typed], least: int) -> Type | None:
    var = False
    for operand in operands:
        if not operand.type.is_number():
            return None
        least = max(least, operand.type.kind)
        var = var or operand.type.var
    if least == INT:
        return types.VAR_INT if var else PAR_INT
    return types.VAR_FLOAT if var else types.PAR_FLOAT


def _addition(operands: list[Typed], signs: list[int], span: Span) -> Typed | None:
    number = _number_type(operands, INT)
    return None if number is None else Addition(span, number, [coerce(operand, number) for operand in operands], signs)


def _membership(value: Typed, container: Typed, span: Span) -> Typed | None:
    if container.type.kind not in (SET, ARRAY) or container.type.opt:
        return None
    common = join(value.type, container.type.element())
    if common is None or (
        container.type.kind == SET and (common.kind not in NUMBERS or (container.type.var and common.kind == FLOAT))
    ):
        return None
    if isinstance(container, Builtin) and container.name == "mzn_variable_range" and not common.opt:
        items: list[Variable | Typed] = []
        named = bind(coerce(value, common), items)
        low, high = container.arguments
        return let(items, boolean(span, "/\\", [boolean(span, "<=", [low, named]), boolean(span, "<=", [named, high])]))
    element = common if container.type.kind == ARRAY else common.as_par().with_opt(False)
    return boolean(span, "in", [coerce(value, common), coerce(container, container.type.with_parts([element]))])


def _range(checker: Resolving, name: str, low: Typed, high: Typed, span: Span) -> Typed | None:
    common = join(low.type, high.type, True)
    if common is None or not common.is_number():
        return None
    if common.kind == FLOAT:
        if name != "..":
            return call_library(
                checker, "mzn_open_float_range", [low, high, Constant(span, types.PAR_STRING, name)], span
            )
        floats = [coerce(low, common), coerce(high, common)]
        return None if common.var else Builtin(span, types.set_of(common), "mzn_float_range", floats)
    number = types.VAR_INT if common.var else PAR_INT
    low, high = coerce(low, number), coerce(high, number)
    one = Constant(span, PAR_INT, 1)
    if name.startswith("<"):
        low = Addition(low.span, PAR_INT.var_if(low.type.var), [low, one], [1, 1])
    if name.endswith("<"):
        high = Addition(high.span, PAR_INT.var_if(high.type.var), [high, one], [1, -1])
    element = PAR_INT if common.kind == BOTTOM or (common.var and common.kind == BOOL) else common.as_par()
    return Builtin(span, types.set_of(element, common.var), "mzn_variable_range" if common.var else "..", [low, high])


def complete_range(checker: Resolving, written: ast.OpenRange, scope: Scope, whole: Typed | None) -> Typed:
    """A missing end is that of `whole` (an index set), or of the other end's enum, or infinite."""
    span, name = written.span, written.operator
    ends = [None if end is None else checker.check(end, scope) for end in (written.low, written.high)]
    given = ends[0] or ends[1]
    if whole is None and given is None:
        raise Fault(f"`{name}` without either end only has a meaning as an array index", span)
    if whole is None and given is not None and given.type.name:
        whole = checker.members_of(given.type.name, span)
    filled = []
    for at, end in enumerate(ends):
        if end is None and whole is not None:
            end = Builtin(span, whole.type.element(), "mzn_set_end", [whole, Constant(span, PAR_BOOL, at == 1)])
        elif end is None:
            end = Constant(span, PAR_INT, INFINITY if at else MINUS_INFINITY)
            name = name.removesuffix("<") if at else name.removeprefix("<")
        filled.append(end)
    return check_operator(checker, name, filled, scope, span)


def _default(value: Typed, fallback: Typed, span: Span) -> Typed | None:
    present = value.type if value.type.kind == ARRAY else value.type.with_opt(False)
    common = join(present, fallback.type)
    if common is None:
        return None
    wide = common if common.kind == ARRAY or not value.type.opt else common.with_opt(True)
    return Builtin(span, common, "default", [coerce(value, wide), coerce(fallback, common)])


def _concatenation(operands: list[Typed], span: Span) -> Typed | None:
    kinds = {operand.type.kind for operand in operands} - {BOTTOM}
    if any(operand.type.opt for operand in operands):
        return None
    if kinds <= {STRING}:
        return Builtin(span, types.PAR_STRING, "mzn_join_strings", operands)
    if all(operand.type.kind == ARRAY and len(operand.type.names) > 1 for operand in operands):
        return _stack(operands, span)
    if kinds <= {ARRAY, SET}:
        element: Type | None = types.PAR_BOTTOM
        for operand in operands:
            if operand.type.kind == BOTTOM or len(operand.type.names) > 1 or element is None:
                return None
            element = join(element, operand.type.element(), True)
        if element is None:
            return None
        joined = types.array_of(element)
        return Builtin(span, joined, "mzn_join_arrays", [coerce(operand, joined) for operand in operands])
    fields = [field for operand in operands for field in operand.type.parts]
    flat = Builtin(span, types.tuple_of(fields), "mzn_join_tuples", operands)
    if kinds != {types.RECORD}:
        return flat if kinds == {types.TUPLE} else None
    names = [name for operand in operands for name in operand.type.names]
    if len(set(names)) < len(names):
        raise type_error("records that `++` joins cannot have a field in common", span)
    order = [names.index(name) for name in sorted(names)]
    record = types.record_of([fields[at] for at in order], sorted(names))
    return Builtin(span, record, "mzn_reorder", [flat, Constant(span, PAR_INT, order)])


def _stack(arrays: list[Typed], span: Span) -> Typed | None:
    """Arrays of several dimensions are joined along the first."""
    common: Type | None = arrays[0].type
    for array in arrays:
        common = (
            None if common is None or len(common.names) != len(array.type.names) else join(common, array.type, True)
        )
    if common is None:
        return None
    joined = types.array_of(common.element(), ["", *common.names[1:]])
    result = coerce(arrays[0], joined)
    for array in arrays[1:]:
        result = Builtin(span, joined, "mzn_concatenate", [result, coerce(array, joined), Constant(span, PAR_INT, 0)])
    return result


def as_int(expression: Typed) -> Typed:
    type = expression.type
    return coerce(expression, types.scalar(INT, type.var, type.opt)) if type.kind != INT else expression
