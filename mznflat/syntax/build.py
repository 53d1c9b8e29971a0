"""What each grammar rule builds. The grammar's alias `x` is the function `build_x`, or one of `PLAIN_NODES`."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final, re

from mznflat.base.diagnostics import Fault, syntax_error
from mznflat.base.source import Span
from mznflat.syntax import ast
from mznflat.values.numbers import GREATEST, INFINITY, LEAST

# These take a rule's children just as they come.
PLAIN_NODES: Final[dict[str, Any]] = {
    "assignment": ast.Assignment, "declaration": ast.Declaration, "enum": ast.Enum, "optimize": ast.Solve,
    "output": ast.Output, "let": ast.Let, "anonymous": ast.Anonymous, "set": ast.SetLiteral,
}  # fmt: skip
SPELLINGS: Final = {
    "==": "=", "↔": "<->", "⟷": "<->", "⇔": "<->", "→": "->", "⇒": "->", "←": "<-", "⇐": "<-", "∨": "\\/",
    "⊻": "xor", "∧": "/\\", "≠": "!=", "≤": "<=", "≥": ">=", "∈": "in", "⊆": "subset", "⊇": "superset",
    "∪": "union", "∖": "diff", "∩": "intersect", "¬": "not",
}  # fmt: skip
# The names by which a range without one end can be called.
OPEN_RANGES: Final = frozenset(["..o", "<..o", "..<o", "<..<o", "o..", "o<..", "o..<", "o<..<"])
CHAINS: Final = {"+": "+", "-": "+", "/\\": "/\\", "\\/": "\\/", "++": "++"}
CONSTANTS: Final[dict[str, Any]] = {"true": True, "false": False, "<>": None, "infinity": INFINITY, "∞": INFINITY}
ESCAPES: Final = {"n": "\n", "t": "\t", "r": "\r", '"': '"', "'": "'", "\\": "\\"}
SIGN_BEFORE: Final = r"(?:[-+*=<>(\[{,|:]|\.\.|\b(?:var|of|in|then|else|div|mod|default))\s*-\s*$"


class Filtered:
    """`subject where condition` among a call's arguments, which makes it a generator call."""

    def __init__(self, subject: ast.Expression, condition: ast.Expression) -> None:
        self.subject = subject
        self.condition = condition


def unescape(text: str, span: Span) -> str:
    if "\\" not in text:
        return text
    first, *pieces = text.split("\\")
    if all(piece[:1] in ESCAPES for piece in pieces):
        return first + "".join([ESCAPES[piece[0]] + piece[1:] for piece in pieces])
    data = b""
    for at, piece in enumerate(re.split(r"\\(x[0-9a-fA-F]{1,2}|[0-7]{1,3}|.)", text)):
        if at % 2 == 0:
            data += piece.encode(errors="surrogateescape")
        elif piece in ESCAPES:
            data += ESCAPES[piece].encode()
        elif piece[0] in "01234567" or len(piece) > 1:
            data += bytes([(int(piece[1:], 16) if piece[0] == "x" else int(piece, 8)) & 255])
        else:
            raise syntax_error(f"`\\{piece}` is not an escape sequence; write `\\\\` for a backslash", span)
    return data.decode(errors="surrogateescape")


def build_list(span: Span, parts: list[Any]) -> Any:
    return parts


def build_append(span: Span, parts: list[Any]) -> Any:
    items: list[Any] = parts[0]
    items.extend(parts[1:])
    return items


def build_pair(span: Span, parts: list[Any]) -> Any:
    return (parts[0], parts[1])


def build_include(span: Span, parts: list[Any]) -> Any:
    return ast.Include(span, unescape(parts[0][1:-1], span))


def build_alias(span: Span, parts: list[Any]) -> Any:
    return ast.Alias(span, parts[0], parts[2])


def build_satisfy(span: Span, parts: list[Any]) -> Any:
    return ast.Solve(span, parts[0], "satisfy", None)


def build_function(span: Span, parts: list[Any]) -> Any:
    return ast.Function(span, SPELLINGS.get(parts[1], parts[1]), parts[0], parts[2], parts[3], parts[4], parts[5])


def build_constant_function(span: Span, parts: list[Any]) -> Any:
    return ast.Function(span, parts[1], parts[0], [], None, parts[2], parts[3])


def build_predicate(span: Span, parts: list[Any]) -> Any:
    result = ast.TypeInst(span, "ann" if parts[0] == "annotation" else "bool", [])
    result.inst = "var" if parts[0] == "predicate" else ""
    return ast.Function(span, SPELLINGS.get(parts[1], parts[1]), result, parts[2] or [], parts[3], parts[4], parts[5])


def build_unnamed_parameter(span: Span, parts: list[Any]) -> Any:
    return ast.Declaration(span, parts[0], "", [], None)


def build_constraint(span: Span, parts: list[Any]) -> Any:
    return ast.Constraint(span, parts[1], parts[0])


def build_array_type(span: Span, parts: list[Any]) -> Any:
    return ast.TypeInst(span, "array", [*parts[0], parts[1]])


def build_list_type(span: Span, parts: list[Any]) -> Any:
    from_one = ast.Call(span, "..", [ast.Literal(span, 1), ast.Literal(span, INFINITY)])
    return ast.TypeInst(span, "array", [ast.TypeInst(span, "domain", [], from_one), parts[0]])


def build_named_index(span: Span, parts: list[Any]) -> Any:
    parts[1].names = [parts[0]]
    return parts[1]


def build_merged_type(span: Span, parts: list[Any]) -> Any:
    return ast.TypeInst(span, "++", parts)


def build_qualified_type(span: Span, parts: list[Any]) -> Any:
    qualifiers: list[str] = parts[0]
    type_inst: ast.TypeInst = parts[1]
    type_inst.span = span
    type_inst.optional = qualifiers[-1] == "opt"
    type_inst.inst = "" if qualifiers[0] == "opt" else qualifiers[0]
    return type_inst


def build_any_type(span: Span, parts: list[Any]) -> Any:
    type_inst = ast.TypeInst(span, parts[0] or "any", [])
    type_inst.inst = "any"
    return type_inst


def build_tuple_type(span: Span, parts: list[Any]) -> Any:
    return ast.TypeInst(span, "tuple", parts[0])


def build_record_type(span: Span, parts: list[Any]) -> Any:
    type_inst = ast.TypeInst(span, "record", [field for field, _ in parts[0]])
    type_inst.names = [name for _, name in parts[0]]
    return type_inst


def build_set_type(span: Span, parts: list[Any]) -> Any:
    return ast.TypeInst(span, "set", [parts[1]], parts[0])


def build_primitive_type(span: Span, parts: list[Any]) -> Any:
    return ast.TypeInst(span, parts[0], [])


def build_domain_type(span: Span, parts: list[Any]) -> Any:
    return ast.TypeInst(span, "domain", [], parts[0])


def build_binary(span: Span, parts: list[Any]) -> Any:
    left: ast.Expression = parts[0]
    operator: str = SPELLINGS.get(parts[1], parts[1])
    family = CHAINS.get(operator)
    if family is None:
        return ast.Call(span, operator, [left, parts[2]])
    if isinstance(left, ast.Chain) and not left.parenthesized and CHAINS[left.operators[0]] == family:
        left.operands.append(parts[2])
        left.operators.append(operator)
        left.span = span
        return left
    return ast.Chain(span, [left, parts[2]], [operator])


def build_terms(span: Span, parts: list[Any]) -> Any:
    return build_binary(span, [parts[0], "+", parts[1]])


def build_backticked(span: Span, parts: list[Any]) -> Any:
    return ast.Call(span, parts[1][1:-1], [parts[0], parts[2]])


def build_unary(span: Span, parts: list[Any]) -> Any:
    operand: ast.Expression = parts[1]
    if parts[0] == "-" and isinstance(operand, ast.Literal) and type(operand.value) in (int, float):
        if operand.value != LEAST:
            return ast.Literal(span, -operand.value)
    return ast.Call(span, SPELLINGS.get(parts[0], parts[0]), [operand])


def build_range(span: Span, parts: list[Any]) -> Any:
    if parts[0] is None or parts[2] is None:
        return ast.OpenRange(span, parts[1], parts[0], parts[2])
    return ast.Call(span, parts[1], [parts[0], parts[2]])


def build_annotated(span: Span, parts: list[Any]) -> Any:
    subject: ast.Expression = parts[0]
    if isinstance(subject, ast.Annotated):
        return ast.Annotated(span, subject.subject, [*subject.annotations, parts[1]])
    return ast.Annotated(span, subject, [parts[1]])


def build_index(span: Span, parts: list[Any]) -> Any:
    return ast.Index(span, parts[0], parts[1])


def build_field(span: Span, parts: list[Any]) -> Any:
    return ast.Field(span, parts[0], parts[1])


def build_tuple_field(span: Span, parts: list[Any]) -> Any:
    return ast.Field(span, parts[0], parts[1][1:])


def build_reciprocal(span: Span, parts: list[Any]) -> Any:
    return ast.Call(span, "^", [parts[0], ast.Literal(span, -1)])


def build_name(span: Span, parts: list[Any]) -> Any:
    return ast.Name(span, parts[0])


def build_integer(span: Span, parts: list[Any]) -> Any:
    text: str = parts[0]
    value = INFINITY if len(text) > 100 else int(text) if text.isdigit() else int(text, 0)
    # The least integer has no positive twin, so its sign is looked for here.
    if value > GREATEST and not (
        value == -LEAST and re.search(SIGN_BEFORE, span.source.text[max(0, span.start - 80) : span.start])
    ):
        raise Fault("this integer does not fit in 64 bits", span)
    return ast.Literal(span, value)


def build_real(span: Span, parts: list[Any]) -> Any:
    text: str = parts[0]
    try:
        value = float.fromhex(text) if text[1] in "xX" else float(text)
    except OverflowError:
        value = math.inf
    if math.isinf(value):
        raise Fault("this number is too large for a float", span)
    return ast.Literal(span, value)


def build_constant(span: Span, parts: list[Any]) -> Any:
    return ast.Literal(span, CONSTANTS[parts[0]])


def build_parenthesized(span: Span, parts: list[Any]) -> Any:
    inner: ast.Expression = parts[0]
    inner.parenthesized = True
    inner.span = span
    return inner


def build_tuple(span: Span, parts: list[Any]) -> Any:
    return ast.Structure(span, [parts[0], *parts[1]], None)


def build_record(span: Span, parts: list[Any]) -> Any:
    return ast.Structure(span, [value for _, value in parts[0]], [name for name, _ in parts[0]])


def build_call(span: Span, parts: list[Any]) -> Any:
    name: str = SPELLINGS.get(parts[0], parts[0])
    arguments: list[ast.Expression] = []
    names: list[str] = []
    for argument in parts[1]:
        if isinstance(argument, Filtered):
            raise syntax_error("`where` belongs to a generator call, which ends in `(expression)`", span)
        if isinstance(argument, tuple):
            if argument[0] in names:
                raise Fault(f"the argument `{argument[0]}` is given twice", argument[1].span).of_kind("type error")
            names.append(argument[0])
            arguments.append(argument[1])
        elif names:
            raise Fault("a positional argument cannot follow a named one", argument.span).of_kind("type error")
        else:
            arguments.append(argument)
    if name in OPEN_RANGES and len(arguments) == 1:
        ends = (None, arguments[0]) if name[0] == "o" else (arguments[0], None)
        return ast.OpenRange(span, name.strip("o"), ends[0], ends[1])
    return ast.Call(span, name, arguments, names or None)


def build_generator_call(span: Span, parts: list[Any]) -> Any:
    """Turn `sum(i in s)(x)`, whose generators were parsed as arguments, into `sum([x | i in s])`."""
    generators: list[ast.Generator] = []
    names: list[str] = []
    for argument in parts[1]:
        where: ast.Expression | None = None
        if isinstance(argument, Filtered):
            where = argument.condition
            argument = argument.subject
        if isinstance(argument, ast.Call) and argument.name in ("in", "=") and len(argument.arguments) == 2:
            names.append(_binder(argument.arguments[0], span))
            if argument.name == "=" and len(names) > 1:
                raise syntax_error("an assignment generator binds one name", argument.span)
            generators.append(ast.Generator(names, argument.arguments[1], where, argument.name == "="))
            names = []
        else:
            names.append(_binder(argument if where is None else where, span))
    if names or not generators:
        notes = ["an element of a table is written `a[i, j]`, and a product needs its `*`"]
        raise syntax_error("expected a generator such as `i in 1..n`", span, notes)
    return ast.Call(span, parts[0], [ast.Comprehension(span, parts[2], generators, False, None)])


def _binder(expression: object, span: Span) -> str:
    if isinstance(expression, ast.Name):
        return expression.name
    if isinstance(expression, ast.Anonymous):
        return "_"
    place = expression.span if isinstance(expression, ast.Expression) else span
    notes = ["a generator's condition follows `where`, and several generators are separated by commas"]
    if isinstance(expression, ast.Literal):
        notes = ["an element of a table is written `a[i, j]`, and a product needs its `*`"]
    raise syntax_error("expected a generator such as `i in 1..n`", place, notes)


def build_filtered(span: Span, parts: list[Any]) -> Any:
    return Filtered(parts[0], parts[1])


def build_generator(span: Span, parts: list[Any]) -> Any:
    return ast.Generator(parts[0], parts[1], parts[2], False)


def build_assignment_generator(span: Span, parts: list[Any]) -> Any:
    return ast.Generator([parts[0]], parts[1], parts[2], True)


def build_set_comprehension(span: Span, parts: list[Any]) -> Any:
    return ast.Comprehension(span, parts[0], parts[1], True, None)


def build_comprehension(span: Span, parts: list[Any]) -> Any:
    key, body = parts[0] if isinstance(parts[0], tuple) else (None, parts[0])
    return ast.Comprehension(span, body, parts[1], False, key)


def build_array(span: Span, parts: list[Any]) -> Any:
    entries: list[Any] = parts[0]
    keys = [entry[0] for entry in entries if isinstance(entry, tuple)]
    if not keys:
        return ast.ArrayLiteral(span, entries, [len(entries)])
    if len(keys) < len(entries) and not (len(keys) == 1 and isinstance(entries[0], tuple)):
        raise syntax_error("give an index for the first element of an array, or for all", span)
    items = [entry[1] if isinstance(entry, tuple) else entry for entry in entries]
    array = ast.ArrayLiteral(span, items, [len(items)])
    array.keys = keys
    return array


def build_plain_row(span: Span, parts: list[Any]) -> Any:
    return ([], parts[0])


def build_matrix(span: Span, parts: list[Any]) -> Any:
    rows: list[Any] = parts[0]
    columns: list[ast.Expression] = []
    if rows and rows[0][1] is None:
        columns, rows = rows[0][0], rows[1:]
    width = len(columns) if columns else len(rows[0][1]) if rows else 0
    items: list[ast.Expression] = []
    row_labels: list[ast.Expression] = []
    for labels, cells in rows:
        if cells is None or len(labels) > 1 or len(labels) != len(rows[0][0]):
            raise syntax_error("give every row of a two-dimensional array one index, or none", span)
        if len(cells) != width:
            raise syntax_error(f"this row has {len(cells)} elements, but {width} were expected", cells[0].span)
        row_labels.extend(labels)
        items.extend(cells)
    matrix = ast.ArrayLiteral(span, items, [len(rows), width])
    if row_labels or columns:
        matrix.labels = [row_labels, columns]
    return matrix


def build_cube(span: Span, parts: list[Any]) -> Any:
    layers = [build_matrix(span, [rows]) for rows in parts[0]]
    if any(layer.extents != layers[0].extents or layer.labels for layer in layers):
        raise syntax_error("the layers of a three-dimensional array must have one shape and no indices", span)
    items = [item for layer in layers for item in layer.items]
    return ast.ArrayLiteral(span, items, [len(layers) if items else 0, *layers[0].extents])


def build_conditional(span: Span, parts: list[Any]) -> Any:
    return ast.If(span, [condition for condition, _ in parts[0]], [result for _, result in parts[0]], parts[1])


def build_string(span: Span, parts: list[Any]) -> Any:
    return ast.Literal(span, unescape(parts[0][1:-1], span))


def build_interpolation(span: Span, parts: list[Any]) -> Any:
    pieces: list[ast.Expression] = []
    for piece in [parts[0][1:], *parts[1]]:
        if isinstance(piece, str):
            pieces.append(ast.Literal(span, unescape(piece[:-2], span)))
        else:
            pieces.append(ast.Call(piece.span, "format", [piece]))
    pieces.append(ast.Literal(span, unescape(parts[2][:-1], span)))
    chain = ast.Chain(span, pieces, ["++"] * (len(pieces) - 1))
    chain.parenthesized = True
    return chain


def builder(alias: str) -> Callable[[Span, list[Any]], Any]:
    node = PLAIN_NODES.get(alias)
    return globals()["build_" + alias] if node is None else lambda span, parts: node(span, *parts)
