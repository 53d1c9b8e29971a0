"""Array, set, tuple and record literals, and taking them apart."""

from __future__ import annotations

from mznflat.base.diagnostics import Fault, type_error
from mznflat.base.source import Span
from mznflat.check import types
from mznflat.check.calls import call_library
from mznflat.check.comprehensions import key_indices
from mznflat.check.operators import as_int, complete_range
from mznflat.check.resolving import Resolving
from mznflat.check.scopes import Scope
from mznflat.check.suggestions import for_dimensions, for_mismatch, for_unknown_field
from mznflat.check.typed import Access, ArrayOf, Builtin, Constant, Typed, Variable, bind, coerce, common_type, let
from mznflat.check.types import ARRAY, BOTTOM, CONTAINERS, FLOAT, INT, INTEGRALS, NUMBERS, PAR_INT, SET
from mznflat.syntax import ast
from mznflat.values.arrays import Array


def array_literal(items: list[Typed], extents: list[int], span: Span) -> Typed:
    element = common_type(items, "the elements of an array")
    items = [coerce(item, element) for item in items]
    type = types.array_of(element, [""] * len(extents))
    values = [item.value for item in items if isinstance(item, Constant)]
    if items and len(values) == len(items):
        return Constant(span, type, Array(values, [bound for extent in extents for bound in (1, extent)]))
    return ArrayOf(span, type, items, extents)


def check_numbers(numbers: ast.Numbers) -> Typed:
    type = types.array_of(types.PAR_FLOAT if numbers.floats else PAR_INT, [""] * len(numbers.extents))
    return Constant(
        numbers.span, type, Array(numbers.values, [bound for extent in numbers.extents for bound in (1, extent)])
    )


def check_array(checker: Resolving, written: ast.ArrayLiteral, scope: Scope) -> Typed:
    span = written.span
    array = array_literal([checker.check(item, scope) for item in written.items], written.extents, span)
    if written.keys is not None:
        keys = array_literal([checker.check(key, scope) for key in written.keys], [len(written.keys)], span)
        indices = key_indices(Typed(span, keys.type.element()))
        if len(indices) > 1 and len(written.keys) < len(written.items):
            raise Fault("in an array of several dimensions, every element needs its index", span)
        return Builtin(span, types.array_of(array.type.element(), indices), "mzn_with_keys", [array, keys])
    if written.labels is not None:
        labels = [
            array_literal([checker.check(label, scope) for label in side], [len(side)], span) for side in written.labels
        ]
        indices = [key_indices(Typed(span, side.type.element()))[0] for side in labels]
        return Builtin(span, types.array_of(array.type.element(), indices), "mzn_with_labels", [array, *labels])
    return array


def set_of_members(checker: Resolving, members: Typed) -> Typed:
    element = members.type.element()
    if element.kind not in NUMBERS or (element.var and element.kind == FLOAT):
        notes = ["a range is a set already: write it without braces"] if element.kind == SET else []
        raise type_error(f"there are no sets of `{element}`", members.span, notes)
    if element.var:
        return call_library(checker, "array2set", [members], members.span)
    return Builtin(members.span, types.set_of(element.with_opt(False)), "array2set", [members])


def check_structure(checker: Resolving, written: ast.Structure, scope: Scope) -> Typed:
    fields = [checker.check(field, scope) for field in written.fields]
    names = written.names
    if names is None:
        return Builtin(written.span, types.tuple_of([field.type for field in fields]), "mzn_tuple", fields)
    if len(set(names)) < len(names):
        raise Fault("this record has two fields with the same name", written.span)
    fields = [fields[names.index(name)] for name in sorted(names)]
    return Builtin(written.span, types.record_of([field.type for field in fields], sorted(names)), "mzn_tuple", fields)


def check_field(checker: Resolving, written: ast.Field, scope: Scope) -> Typed:
    operand = checker.check(written.structure, scope)
    arrays = []
    structure = operand.type
    while structure.kind == ARRAY:
        arrays.append(structure)
        structure = structure.element()
    names = structure.names if structure.kind == types.RECORD else [str(at + 1) for at in range(len(structure.parts))]
    if not structure.is_structure() or written.name not in names:
        notes = for_unknown_field(written.name, structure)
        raise type_error(f"`{structure}` has no field `{written.name}`", written.span, notes)
    position = names.index(written.name)
    result = structure.parts[position]
    if structure.opt:
        if result.kind == ARRAY:
            raise type_error("an array cannot be optional; use `deopt` before taking this field", written.span)
        result = result.with_opt(True)
    for array in reversed(arrays):
        result = array.with_parts([result])
    return Builtin(written.span, result, "mzn_field", [operand, Constant(written.span, PAR_INT, position)])


def check_index(checker: Resolving, written: ast.Index, scope: Scope) -> Typed:
    span = written.span
    array = checker.check(written.array, scope)
    if array.type.kind == SET and not array.type.var:
        array = coerce(array, types.array_of(array.type.element()))
    if array.type.kind != ARRAY:
        raise type_error(f"only an array can be indexed, and this is `{array.type}`", array.span)
    enums = array.type.names
    if len(enums) != len(written.indices):
        given = [index.span for index in written.indices]
        dimensions = f"{len(enums)} dimension{'s' if len(enums) > 1 else ''}"
        notes = for_dimensions(written.array.span, len(enums), given) if len(given) < len(enums) else []
        raise type_error(f"this array has {dimensions}, but is indexed with {len(given)}", span, notes)
    items: list[Variable | Typed] = []
    indices = []
    for at, index in enumerate(written.indices):
        if isinstance(index, ast.OpenRange):
            array = bind(array, items)
            element = types.scalar(INT, name=enums[at])
            whole = Builtin(span, types.set_of(element), "mzn_index_set", [array, Constant(span, PAR_INT, at)])
            checked = complete_range(checker, index, scope, whole)
        else:
            checked = checker.check(index, scope)
        indices.append(_index(checked, enums[at], scope))
    var = any(index.type.var for index in indices)
    element = array.type.element()
    if var and not element.can_be_var():
        raise type_error(f"a variable cannot index an array of `{element}`", span)
    if any(index.type.opt for index in indices):
        if element.kind in CONTAINERS or (element.kind == SET and (var or element.var)):
            raise type_error(f"an optional index cannot be used on an array of `{element}`", span)
        element = element.with_opt(True)
    element = element.var_if(var)
    kept = [enums[at] for at, index in enumerate(indices) if index.type.kind == SET]
    if kept:
        return let(items, Builtin(span, types.array_of(element, kept), "mzn_slice", [array, *indices]))
    return Access(span, element, array, indices)


def _index(index: Typed, enum: str, scope: Scope) -> Typed:
    type = index.type.element() if index.type.kind == SET else index.type
    if type.kind not in INTEGRALS or (index.type.kind == SET and (index.type.var or index.type.opt)):
        raise type_error(
            f"an index must be an integer, an enum or a fixed range, but this is `{index.type}`",
            index.span,
            for_mismatch(type, types.scalar(INT, type.var, type.opt, enum), index.span),
        )
    # Generic library code indexes by position.
    if (
        enum
        and type.name != enum
        and type.kind != BOTTOM
        and not scope.library
        and (scope.instance is None or not scope.instance.bindings)
    ):
        notes = for_mismatch(type, types.scalar(INT, type.var, type.opt, enum), index.span)
        raise type_error(f"this index must be `{enum}`, but is `{type}`", index.span, notes)
    return index if index.type.kind == SET else as_int(index)
