"""Type-insts as written, to a type and a shape."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.base.diagnostics import Fault, type_error
from mznflat.check import types
from mznflat.check.checking import Checking
from mznflat.check.scopes import Scope
from mznflat.check.suggestions import for_set
from mznflat.check.typed import Shape, Typed, TypeInst, Variable
from mznflat.check.types import ARRAY, BOTTOM, FLOAT, GENERIC, INT, NUMBERS, RECORD, SET, TUPLE, Type
from mznflat.syntax import ast
from mznflat.values.numbers import INFINITY

TYPE_LEVELS: Final = 10
VARIABLE_SIZE: Final = "an array's size cannot depend on a variable: declare the largest, and leave elements unused"
PRIMITIVES: Final = {name: types.scalar(kind) for kind, name in enumerate(types.SCALAR_NAMES)}


def check_type_inst(checker: Checking, written: ast.TypeInst, scope: Scope, declares: bool) -> TypeInst:
    """`declares` is false in a signature or an alias, where cardinalities and index names are not allowed."""
    # Types are spelled out in full, so their cost grows with the square of their depth.
    checker.check_depth(TYPE_LEVELS, written.span)
    checker.depth += TYPE_LEVELS
    try:
        result = _unqualified(checker, written, scope, declares)
    finally:
        checker.depth -= TYPE_LEVELS
    qualified = result.type
    if written.optional:
        qualified = qualified.with_opt(True)
        innermost = qualified.element() if qualified.kind == ARRAY else qualified
        if innermost.has_var and not innermost.can_be_var():
            raise type_error(f"`{qualified}` is not allowed: only its fixed form can be optional", written.span)
    if written.inst == "var":
        if not qualified.can_be_var():
            notes = ["to choose between names, declare an enum of them"] if qualified.kind == types.STRING else []
            raise type_error(f"there are no variables of type `{qualified}`", written.span, notes)
        qualified = qualified.as_var()
    elif written.inst == "par":
        qualified = qualified.as_par()
    return result if qualified is result.type else TypeInst(qualified, result.shape)


def _unqualified(checker: Checking, written: ast.TypeInst, scope: Scope, declares: bool) -> TypeInst:
    base = written.base
    if base in PRIMITIVES:
        return TypeInst(PRIMITIVES[base], None)
    if base.startswith("$"):
        kind = INT if base.startswith("$$") else types.ANY_GENERIC if written.inst == "any" else GENERIC
        return TypeInst(types.scalar(kind, False, False, base), None)
    if base == "domain" and written.expression is not None:
        return _domain(checker, written.expression, scope, False)
    if base == "set":
        return _set(checker, written, scope, declares)
    if base == "array":
        return _array(checker, written, scope, declares)
    if base == "any":
        raise type_error("`any` can only be the whole type of a declaration that has a value", written.span)
    parts = [check_type_inst(checker, part, scope, declares) for part in written.parts]
    if base == "++":
        return _merge(parts, written)
    return _structure(parts, written.names if base == "record" else None, written)


def _structure(fields: list[TypeInst], names: list[str] | None, written: ast.TypeInst | ast.Expression) -> TypeInst:
    if names is None:
        structure = types.tuple_of([field.type for field in fields])
    else:
        if len(set(names)) < len(names):
            raise type_error("this record has two fields with the same name", written.span)
        fields = [fields[names.index(name)] for name in sorted(names)]
        structure = types.record_of([field.type for field in fields], sorted(names))
    shapes = [field.shape for field in fields]
    return TypeInst(structure, Shape(shapes) if any(shape is not None for shape in shapes) else None)


def _merge(sides: list[TypeInst], written: ast.TypeInst | ast.Expression) -> TypeInst:
    kind = sides[0].type.kind
    fields: list[TypeInst] = []
    names: list[str] = []
    for side in sides:
        if side.type.kind != kind or kind not in (TUPLE, RECORD):
            raise type_error("`++` joins two tuple types or two record types", written.span)
        shape = side.shape
        fields += [
            TypeInst(part, None if shape is None else shape.parts[at]) for at, part in enumerate(side.type.parts)
        ]
        names += side.type.names
    return _structure(fields, names if kind == RECORD else None, written)


def _alias(checker: Checking, expression: ast.Expression, scope: Scope) -> TypeInst | None:
    if isinstance(expression, ast.Name) and not scope.library and scope.find(expression.name) is None:
        return checker.alias(expression.name)
    if isinstance(expression, ast.Chain) and expression.operators[0] == "++":
        sides = [
            side for side in [_alias(checker, operand, scope) for operand in expression.operands] if side is not None
        ]
        if len(sides) == len(expression.operands):
            return _merge(sides, expression)
    return None


def _domain(checker: Checking, expression: ast.Expression, scope: Scope, is_index: bool) -> TypeInst:
    alias = _alias(checker, expression, scope)
    if alias is not None:
        return alias
    domain = checker.check(expression, scope)
    if domain.type.kind != SET or domain.type.var or domain.type.opt:
        what, notes = "an index set" if is_index else "a domain", for_set(domain.type, domain.span)
        if domain.type.var:
            notes = [VARIABLE_SIZE if is_index else "declare the widest domain, and narrow it with a `constraint`"]
        raise type_error(f"{what} must be a fixed set, but this is `{domain.type}`", domain.span, notes)
    element = domain.type.element()
    shape = Shape([])
    shape.domain = domain
    return TypeInst(types.PAR_INT if element.kind == BOTTOM else element, shape)


def _set(checker: Checking, written: ast.TypeInst, scope: Scope, declares: bool) -> TypeInst:
    element = check_type_inst(checker, written.parts[0], scope, declares)
    if (element.type.kind not in NUMBERS and element.type.kind != GENERIC) or element.type.var or element.type.opt:
        raise type_error(f"there are no sets of `{element.type}`", written.span)
    shape = Shape([])
    shape.domain = None if element.shape is None else element.shape.domain
    if written.expression is not None:
        if not declares:
            raise type_error("only a declaration can give a set's cardinality", written.span)
        if element.type.kind == FLOAT:
            raise type_error("a set of floats has no cardinality to declare", written.span)
        size = shape.cardinality = checker.check(written.expression, scope)
        if (size.type.element() if size.type.kind == SET else size.type).kind != INT or size.type.opt:
            raise type_error(f"a cardinality is an integer or a set of them, not `{size.type}`", size.span)
    return TypeInst(types.set_of(element.type), None if shape.domain is None and shape.cardinality is None else shape)


def _array(checker: Checking, written: ast.TypeInst, scope: Scope, declares: bool) -> TypeInst:
    inner = scope.child()
    names: list[str] = []
    indices: list[Typed | None] = []
    variables: list[Variable | None] = []
    for index in written.parts[:-1]:
        if isinstance(index.expression, ast.Anonymous):
            checked = TypeInst(types.PAR_INT, None)
        else:
            _reject_offset_list(index)
            if index.base == "domain" and index.expression is not None and not (index.inst or index.optional):
                checked = _domain(checker, index.expression, scope, True)
            else:
                checked = check_type_inst(checker, index, scope, declares)
        if checked.type.kind not in (INT, GENERIC, types.BOOL) or checked.type.var or checked.type.opt:
            message = f"an index set holds fixed integers or an enum, not `{checked.type}`"
            raise type_error(
                message, index.span, for_set(checked.type, index.span) if checked.type.kind == FLOAT else []
            )
        names.append(checked.type.name)
        indices.append(None if checked.shape is None else checked.shape.domain)
        variable = None
        if index.names:
            if not declares or indices[-1] is None:
                raise type_error("an index can be named only in a declaration, and needs a set", index.span)
            if index.names[0] in inner.variables:
                raise Fault(f"two indices are called `{index.names[0]}`", index.span)
            variable = inner.variables[index.names[0]] = Variable(index.span, index.names[0], checked.type)
        variables.append(variable)
    element = check_type_inst(checker, written.parts[-1], inner, declares)
    array = types.array_of(element.type, names)
    if element.shape is None and all(index is None for index in indices):
        return TypeInst(array, None)
    shape = Shape([element.shape])
    shape.indices = indices
    shape.index_variables = variables
    return TypeInst(array, shape)


def _reject_offset_list(index: ast.TypeInst) -> None:
    written = index.expression
    if isinstance(written, ast.Call) and written.name == "..":
        low, high = written.arguments
        if (
            isinstance(high, ast.Literal)
            and high.value == INFINITY
            and not (isinstance(low, ast.Literal) and low.value == 1)
        ):
            raise type_error("an index set without an end must start at 1", index.span)


def infer_indices(written: ast.TypeInst, declared: Type, actual: Type) -> Type:
    """An index set written `_` takes its enum from the value."""
    if not has_inferred_index(written) or actual.kind != declared.kind or len(actual.parts) != len(declared.parts):
        return declared
    if written.base != "array":
        fields = [written.parts[written.names.index(name)] for name in declared.names] or written.parts
        return declared.with_parts(
            [infer_indices(fields[at], part, actual.parts[at]) for at, part in enumerate(declared.parts)]
        )
    if len(actual.names) != len(declared.names):
        return declared
    inferred = [isinstance(index.expression, ast.Anonymous) for index in written.parts[:-1]]
    names = [actual.names[at] if inferred[at] else name for at, name in enumerate(declared.names)]
    return types.array_of(infer_indices(written.parts[-1], declared.element(), actual.element()), names)


def has_inferred_index(written: ast.TypeInst) -> bool:
    for part in written.parts if written.base in ("array", "tuple", "record") else []:
        if isinstance(part.expression, ast.Anonymous) or has_inferred_index(part):
            return True
    return False
