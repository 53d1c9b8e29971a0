"""MiniZinc's relational semantics over the tree, by trying every assignment. It shares no code with the compiler.

A node becomes a function from a scope, which is a dict by name, to its value.
"""

from itertools import combinations, product
from operator import itemgetter
from typing import NamedTuple

from tests.fuzz.float_operations import INEXACT, in_floats_or_fractions
from tests.fuzz.operations import MEANINGS, TooLargeError, UndefinedError, access, as_array, require
from tests.fuzz.tree import Variable, shown_names

LARGEST_VALUE = 2**200
OBJECTIVE = Variable("objective", "int")


class Answer(NamedTuple):
    """What the solutions show: each a text if the model has an output item, or else a tuple of the values of `names`.

    `optimal` are those that may be printed last. It is None where nothing is optimised. `scopes` has the values behind
    an output item's texts. A printed objective may be `tolerance` from a float optimum.
    """

    names: list | None
    shown: set
    optimal: set | None = None
    optimum: int | None = None
    scopes: list = ()
    tolerance: float = 0


def values_of(variable):
    if variable.type == "bool":
        return [False, True]
    values = sorted(variable.domain)
    if variable.type == "set":
        return [frozenset(members) for size in range(len(values) + 1) for members in combinations(values, size)]
    if variable.type == "pair":
        return list(product(values, (False, True)))
    if variable.type == "table":
        return list(product(values, values))
    return [None, *values] if variable.type == "opt" else values


def within(variable, value):
    """The value, which is undefined outside the variable's domain."""
    if variable.domain is None or value is None:
        if variable.type == "int" and abs(value) > LARGEST_VALUE:
            raise TooLargeError
    elif variable.type in ("set", "table"):
        require(variable.domain.issuperset(value))
    else:
        require((value[0] if variable.type == "pair" else value) in variable.domain)
    return value


def meaning_of(node):
    key = node.op, tuple([each.type for each in node.args])
    return in_floats_or_fractions(MEANINGS[key], node.args) if key in INEXACT else MEANINGS[key]


def prepare(node):
    if node.op == "name":
        return itemgetter(node.data)
    if node.op == "constant":
        return lambda _, value=node.data: value
    parts = [prepare(argument) for argument in node.args]
    form = FORMS.get(node.op)
    compute = form(node, *parts) if form else strict(meaning_of(node), parts)
    if node.type != "bool":
        return compute

    def false_if_undefined(scope):
        try:
            return compute(scope)
        except UndefinedError:
            return False

    return false_if_undefined


def strict(meaning, parts):
    match parts:
        case [only]:
            return lambda scope: meaning(only(scope))
        case [left, right]:
            return lambda scope: meaning(left(scope), right(scope))
    return lambda scope: meaning(*[part(scope) for part in parts])


def default(_, preferred, fallback):
    def compute(scope):
        try:
            value = preferred(scope)
        except UndefinedError:
            value = None
        return fallback(scope) if value is None else value

    return compute


def let(node, value, check, body):
    def compute(scope):
        inner = {**scope, node.data.name: within(node.data, value(scope))}
        require(check(inner))
        return body(inner)

    return compute


def let_free(node, check, body):
    def compute(scope):
        inners = ({**scope, node.data.name: value} for value in values_of(node.data))
        return any(check(inner) and body(inner) for inner in inners)

    return compute


def comprehension(node, source, where, body):
    def compute(scope):
        members = source(scope)
        inners = ({**scope, node.data: v} for v in (members.values() if isinstance(members, dict) else sorted(members)))
        values = [body(inner) for inner in inners if where(inner)]
        return as_array(values) if node.op == "comprehension" else frozenset(values)

    return compute


def grid(node, *parts):
    (top, height), (left, width) = node.data
    cells = list(product(range(top, top + height), range(left, left + width)))
    return strict(lambda row, column, *values: access(dict(zip(cells, values, strict=True)), (row, column)), parts)


def call(node, *arguments):
    def compute(scope):
        signature, body = scope[node.data]
        inner = dict(scope)
        for parameter, argument in zip(signature.parameters, arguments, strict=True):
            inner[parameter.name] = within(parameter, argument(scope))
        return within(signature.result, body(inner))

    return compute


FORMS = {
    "if {0} then {1} else {2} endif": lambda _, test, yes, no: lambda scope: yes(scope) if test(scope) else no(scope),
    "recursion": lambda node, base, step: lambda scope: base(scope) if scope[node.data] <= 0 else step(scope),
    "one fewer": lambda node: lambda scope: scope[node.data] - 1,
    "annotated": lambda _, inner: inner,
    "let equated": lambda _, value: value,
    "({0} default {1})": default,
    "let": let,
    "let free": let_free,
    "comprehension": comprehension,
    "set comprehension": comprehension,
    "list": lambda _, *parts: lambda scope: as_array([part(scope) for part in parts]),
    "rebased": lambda node, *parts: lambda scope: dict(enumerate([part(scope) for part in parts], node.data)),
    "grid": grid,
    "call": call,
}


def define(variable, compute, scopes):
    left = []
    for scope in scopes:
        try:
            left.append({**scope, variable.name: within(variable, compute(scope))})
        except UndefinedError:
            continue
    return left


def extend(item, scopes):
    """The scopes that one more item leaves."""
    match item.op:
        case "function":
            function = (item.data, prepare(item.args[0]))
            return [{**scope, item.data.result.name: function} for scope in scopes]
        case "constraint":
            return list(filter(prepare(item.args[0]), scopes))
        case "free" | "confined":
            values = values_of(item.data)
            return [{**scope, item.data.name: value} for scope in scopes for value in values]
        case "defined" | "equated":
            return define(item.data, prepare(item.args[0]), scopes)
        case "solve" if item.data[0] != "satisfy":
            return define(OBJECTIVE, prepare(item.args[1]), scopes)
    return scopes


def show(value, type):
    if type in ("set", "table"):
        return str(sorted(value) if type == "set" else list(value))
    if type == "pair":
        return f"({value[0]}, {show(value[1], 'bool')})"
    return "<>" if value is None else str(value).lower()


def printer(output):
    """From a scope to the text of an output item."""
    parts = [(prepare(each), each.type) for each in output.args]
    return lambda scope: " ".join([show(compute(scope), type) for compute, type in parts])


def scopes_of(model):
    scopes = [{}]
    for item in model.args:
        scopes = extend(item, scopes)
    return scopes


def answer(model, scopes=None):
    """`scopes` are the model's solutions, if they are known already."""
    scopes = scopes_of(model) if scopes is None else scopes
    items = {item.op: item for item in model.args}
    if "output" in items:
        names, shown = None, list(map(printer(items["output"]), scopes))
    else:
        names = shown_names(model)
        shown = [tuple([scope[name] for name in names]) for scope in scopes]
    if not scopes or OBJECTIVE.name not in scopes[0]:
        return Answer(names, set(shown), scopes=scopes)
    costs = [scope[OBJECTIVE.name] for scope in scopes]
    optimum = min(costs) if items["solve"].data[0] == "minimize" else max(costs)
    return Answer(
        names, set(shown), {each for each, cost in zip(shown, costs, strict=True) if cost == optimum}, optimum
    )
