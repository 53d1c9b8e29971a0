"""A model as a tree, and its MiniZinc text.

The types are int, bool, set, opt (an optional int) and pair (a tuple of an int and a bool); a trailing `s` makes
an array of them. An operation is named by its own template, in which {0}, {1}... are the operands.
"""

from typing import Any, NamedTuple


class Node(NamedTuple):
    op: str
    type: str
    args: tuple = ()
    data: Any = None


class Variable(NamedTuple):
    """`domain` is a frozenset or None: the values of an int or an opt, or the universe of a set."""

    name: str
    type: str
    domain: Any = None


def constant(type, value):
    return Node("constant", type, data=value)


def walk(node):
    yield node
    for argument in node.args:
        yield from walk(argument)


def shown_names(model):
    return [item.data.name for item in model.args if item.type == "shown"]


def literal(value):
    if value is None:
        return "<>"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return f"({value})" if value < 0 else str(value)
    if isinstance(value, tuple):
        return f"({', '.join(map(literal, value))})"
    if len(value) > 1 and max(value) - min(value) + 1 == len(value):
        return f"({min(value)}..{max(value)})"
    return "{" + ", ".join(map(str, sorted(value))) + "}"


def type_inst(variable):
    values = "int" if variable.domain is None else literal(variable.domain).strip("()")
    return {
        "int": f"var {values}",
        "bool": "var bool",
        "set": f"var set of {values}",
        "opt": f"var opt {values}",
        "pair": f"tuple(var {values}, var bool)",
    }[variable.type]


def declaration(variable):
    return f"{type_inst(variable)}: {variable.name}"


def text(node):
    parts = [text(argument) for argument in node.args]
    data = node.data
    shown = " :: add_to_output" if node.type == "shown" else ""
    match node.op:
        case "constant":
            return literal(data)
        case "name":
            return data
        case "list":
            return f"[{', '.join(parts)}]"
        case "set":
            return f"{{{', '.join(parts)}}}"
        case "rebased":
            return f"array1d({data}..{data + len(parts) - 1}, [{', '.join(parts)}])"
        case "grid":
            ranges = ", ".join(f"{base}..{base + size - 1}" for base, size in data)
            return f"array2d({ranges}, [{', '.join(parts[2:])}])[{parts[0]}, {parts[1]}]"
        case "comprehension":
            where = "" if parts[1] == "true" else f" where {parts[1]}"
            return f"[{parts[2]} | {data} in {parts[0]}{where}]"
        case "set comprehension":
            return f"{{{parts[2]} | {data} in {parts[0]} where {parts[1]}}}"
        case "let":
            check = "" if parts[1] == "true" else f" constraint {parts[1]};"
            return f"(let {{ {declaration(data)} = {parts[0]};{check} }} in {parts[2]})"
        case "let free":
            return f"(let {{ {declaration(data)}; constraint {parts[0]}; }} in {parts[1]})"
        case "call":
            return f"{data}({', '.join(parts)})"
        case "function":
            result, parameters, annotation = data
            return (
                f"function {declaration(result)}({', '.join(map(declaration, parameters))}){annotation} = {parts[0]};"
            )
        case "free":
            return f"{declaration(data)}{shown};"
        case "defined":
            return f"{declaration(data)}{shown} = {parts[0]};"
        case "equated":
            return f"{declaration(data)}{shown}; constraint {data.name} = {parts[0]};"
        case "constraint":
            return f"constraint {parts[0]};"
        case "model":
            includes = sorted({f'include "{each.data}.mzn";' for each in walk(node) if "{" in each.op and each.data})
            # The order of items means nothing, so a name may be used before it is declared.
            return "\n".join([*includes, *(reversed(parts) if data == "reversed" else parts)]) + "\n"
    return node.op.format(*parts)
