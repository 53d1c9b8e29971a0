"""MiniZinc's relational semantics over the tree, by trying every assignment. It shares no code with the compiler."""

from itertools import combinations

from tests.fuzz.operations import MEANINGS, UndefinedError, access, as_array, require
from tests.fuzz.tree import shown_names

LARGEST_VALUE = 10_000


class TooLargeError(Exception):
    """The model computes numbers that say more about a solver's integers than about the compiler."""


def values_of(variable):
    if variable.type == "bool":
        return [False, True]
    values = sorted(variable.domain)
    if variable.type == "set":
        return [frozenset(members) for size in range(len(values) + 1) for members in combinations(values, size)]
    if variable.type == "pair":
        return [(value, flag) for value in values for flag in (False, True)]
    return [None, *values] if variable.type == "opt" else values


def within(variable, value):
    """The value, which is undefined outside the variable's domain."""
    if variable.domain is not None and value is not None:
        members = value if variable.type == "set" else {value[0] if variable.type == "pair" else value}
        require(members <= variable.domain)
    return value


def evaluate(node, scope):
    try:
        value = _evaluate(node, scope)
    except UndefinedError:
        if node.type == "bool":
            return False
        raise
    if node.type == "int" and abs(value) > LARGEST_VALUE:
        raise TooLargeError
    return value


def _evaluate(node, scope):
    args, data = node.args, node.data
    match node.op:
        case "constant":
            return data
        case "name":
            return scope[data]
        case "if {0} then {1} else {2} endif":
            return evaluate(args[1] if evaluate(args[0], scope) else args[2], scope)
        case "({0} default {1})":
            try:
                value = evaluate(args[0], scope)
            except UndefinedError:
                value = None
            return evaluate(args[1], scope) if value is None else value
        case "let":
            inner = {**scope, data.name: within(data, evaluate(args[0], scope))}
            require(evaluate(args[1], inner))
            return evaluate(args[2], inner)
        case "let free":
            inners = ({**scope, data.name: value} for value in values_of(data))
            return any(evaluate(args[0], inner) and evaluate(args[1], inner) for inner in inners)
        case "comprehension" | "set comprehension":
            source = evaluate(args[0], scope)
            inners = ({**scope, data: v} for v in (source.values() if isinstance(source, dict) else sorted(source)))
            values = [evaluate(args[2], inner) for inner in inners if evaluate(args[1], inner)]
            return as_array(values) if node.op == "comprehension" else frozenset(values)
    values = [evaluate(argument, scope) for argument in args]
    match node.op:
        case "list":
            return as_array(values)
        case "set":
            return frozenset(values)
        case "rebased":
            return dict(enumerate(values, data))
        case "grid":
            (top, height), (left, width) = data
            cells = [(top + row, left + column) for row in range(height) for column in range(width)]
            return access(dict(zip(cells, values[2:], strict=True)), (values[0], values[1]))
        case "call":
            function = scope[data]
            result, parameters, _ = function.data
            bound = {each.name: within(each, value) for each, value in zip(parameters, values, strict=True)}
            return within(result, evaluate(function.args[0], {**scope, **bound}))
    return MEANINGS[node.op, tuple(argument.type for argument in args)](*values)


def _extend(item, scope):
    """The scopes that one more item leaves."""
    if item.op == "function":
        return [{**scope, item.data[0].name: item}]
    if item.op == "constraint":
        return [scope] if evaluate(item.args[0], scope) else []
    if item.op == "free":
        return [{**scope, item.data.name: value} for value in values_of(item.data)]
    try:
        return [{**scope, item.data.name: within(item.data, evaluate(item.args[0], scope))}]
    except UndefinedError:
        return []


def extend(item, scopes):
    return [extended for scope in scopes for extended in _extend(item, scope)]


def solutions(model):
    """Each solution as a tuple of the shown variables' values."""
    scopes = [{}]
    for item in model.args:
        scopes = extend(item, scopes)
    names = shown_names(model)
    return {tuple(scope[name] for name in names) for scope in scopes}
