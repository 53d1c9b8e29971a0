"""How large a model's numbers can get, by interval arithmetic on absolute values.

So the bound holds for every partial sum too, in whatever order a compiler adds the terms.
"""

import math
import re
from typing import NamedTuple

from tests.fuzz.tree import Variable

SELECTS = re.compile(
    r"\(let \{\{ var int: u .*|"
    r"list|rebased|grid|annotated|let equated|recursion|(min|max|abs|if|array1d|reverse)\b.*|.*(\]|default.*)"
)
LITERAL = re.compile(r"(?<![{\w])\d+")
LONGEST_RANGE = 50


class Size(NamedTuple):
    """The largest absolute value in something, and how many elements it may have."""

    largest: int
    length: int = 1


def size_of(value):
    if isinstance(value, frozenset):
        return Size(max((size_of(member).largest for member in value), default=1), max(1, len(value)))
    return Size(max(1, math.ceil(abs(value))) if isinstance(value, int | float) else 4 if value else 1)


def joined(*sizes):
    return Size(max(each.largest for each in sizes), max(each.length for each in sizes))


def operation_size(op, sizes):
    largest = [each.largest for each in sizes]
    length = sum(each.length for each in sizes)
    if op.startswith("pow"):
        return Size(largest[0] ** (2 if op.endswith(", 2)") else 3))
    if op.startswith("product"):
        return Size(largest[0] ** length)
    if " div " in op or " mod " in op or "~div" in op or SELECTS.fullmatch(op):
        return Size(max(largest), length)
    value = math.prod(largest) if re.search(r"\} ~?\* \{", op) else sum(largest)
    if "sum" in op or "count" in op or "card" in op:
        value *= length
    value *= max([1, *map(int, LITERAL.findall(op))])
    return Size(value, LONGEST_RANGE if "}..{" in op else length)


class Measure:
    def __init__(self):
        self.peak = 0

    def size(self, node, scope):
        size = self.unrecorded_size(node, scope)
        self.peak = max(self.peak, size.largest)
        return Size(1) if node.type == "bool" else size

    def bound(self, variable, size):
        size = joined(size, size_of(variable.domain))
        self.peak = max(self.peak, size.largest)
        return size if variable.type == "set" else Size(size.largest, 2 if variable.type == "table" else 1)

    def unrecorded_size(self, node, scope):
        args, data = node.args, node.data
        match node.op:
            case "constant":
                return size_of(data)
            case "name":
                return scope[data]
            case "recursion":
                return self.size(args[0 if scope[data] <= 0 else 1], scope)
            case "let" | "let free":
                value = self.size(args[0], scope) if node.op == "let" else Size(1)
                inner = {**scope, data.name: self.bound(data, value)}
                self.size(args[-2], inner)
                return self.size(args[-1], inner)
            case "comprehension" | "set comprehension":
                source = self.size(args[0], scope)
                inner = {**scope, data: Size(source.largest)}
                self.size(args[1], inner)
                return Size(self.size(args[2], inner).largest, source.length)
            case "call":
                function, inner = scope[data], dict(scope)
                for parameter, argument in zip(function.data.parameters, args, strict=True):
                    if parameter.type == "par":
                        inner[parameter.name] = (
                            scope[argument.data] - 1 if argument.op == "one fewer" else argument.data
                        )
                    else:
                        inner[parameter.name] = self.bound(parameter, self.size(argument, scope))
                return self.bound(function.data.result, self.size(function.args[0], inner))
        sizes = [self.size(argument, scope) for argument in args]
        # Choosing among values compares them, which takes their difference.
        self.peak = max(self.peak, sum(sorted(each.largest for each in sizes)[-2:]))
        if " div " in node.op or "~div" in node.op:
            # A quotient by a divisor of either sign is one of two opposite values.
            self.peak = max(self.peak, 2 * sizes[0].largest)
        size = operation_size(node.op, sizes)
        return size if node.type.endswith("s") or node.type in ("set", "table") else Size(size.largest)


def largest_number(model):
    measure, scope = Measure(), {}
    for item in model.args:
        if item.op == "function":
            scope[item.data.result.name] = item
            continue
        sizes = [measure.size(argument, scope) for argument in item.args]
        if isinstance(item.data, Variable):
            scope[item.data.name] = measure.bound(item.data, joined(Size(1), *sizes))
            if item.op in ("defined", "equated") and item.data.domain is not None:
                measure.peak = max(measure.peak, sizes[0].largest + size_of(item.data.domain).largest)
    return measure.peak
