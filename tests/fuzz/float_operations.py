"""Operations on floats. An expression of parameters alone is a Python float, and any other an exact `Fraction`."""

import math
import operator
from fractions import Fraction
from functools import cache

from tests.fuzz.operations import (
    EQUALITY,
    OPERATIONS,
    ORDER,
    TooLargeError,
    access,
    add,
    as_array,
    divide,
    infix,
    remainder,
    require,
)

DECIMALS = (0.0, 0.1, 0.2, 0.3, 0.3, 0.4, 0.6, 0.7, 0.9, 1.0, 1.0, 1.2, 2.0, -0.1, -0.3, -1.0)


AS_VARIABLE = "(let {{ var int: u = {0} }} in u)"
# Their result is a variable if an operand is.
ARITHMETIC = ("({0} + {1})", "({0} - {1})", "({0} * {1})", "({0} div {1})", "({0} mod {1})", "(-{0})", "abs({0})")


def is_variable(node):
    """Whether an integer is plainly of type `var`. The names `i` and `n` are those of loops and of depths."""
    if node.op == "name":
        return node.data[0] not in "in"
    return node.op == AS_VARIABLE or (node.op in ARITHMETIC and any(map(is_variable, node.args)))


@cache
def exact(number):
    """What a fixed number means beside a variable: its decimal, or a much shorter fraction that rounds to it."""
    if not isinstance(number, float):
        return Fraction(number)
    decimal = Fraction(repr(number))
    if decimal.denominator > 10**6 and float(shorter := decimal.limit_denominator(10**7)) == number:
        # The manual does not say how much shorter.
        if shorter.denominator > 1000:
            raise TooLargeError
        return shorter
    return decimal


def in_floats_or_fractions(meaning, operands):
    """The meaning of an operation of the family "inexact", on these nodes."""
    integers = [each for each in operands if each.type == "int" and each.op != "constant"]
    if not all(map(is_variable, integers)):
        raise TooLargeError

    def compute(*values):
        is_exact = integers or any(isinstance(each, Fraction) for each in values)
        return meaning(*map(exact if is_exact else float, values))

    return compute


def entry(index):
    return type(index)(access(as_array([Fraction(1, 10), Fraction(3, 10), Fraction(-7, 10)]), index))


def ratio(a, b):
    require(b != 0)
    return a / b


def nearest(a):
    """Halves round away from zero."""
    whole = math.floor(abs(a))
    return (whole + (abs(a) - whole >= 0.5)) * (-1 if a < 0 else 1)


def clamped(a):
    return max(-3, min(3, a))


# Halves and quarters are exact as floats, so ties are decided the same way everywhere.
add("float", "int int bool", {
    "(0.5 * {0} <= {1} + 0.5)": lambda a, b: 0.5 * a <= b + 0.5,
    "({0} / 2 < {1} * 0.25)": lambda a, b: a / 2 < b / 4,
    "({0} / 2 = 1.0 - {1})": lambda a, b: a / 2 == 1 - b,
    "({0} * 1.0 != {1} * 0.5)": lambda a, b: a != b / 2,
    "({0} / {1} > 0.7501)": lambda a, b: b != 0 and a / b > 0.7501,
    "(max({0} * 0.5, abs({1} - 0.5)) >= 1.5)": lambda a, b: max(a / 2, abs(b - 0.5)) >= 1.5,
    "((abs({0}) + 0.5) * (abs({1}) + 0.5) <= 0.75)": lambda a, b: (abs(a) + 0.5) * (abs(b) + 0.5) <= 0.75,
    "([0.5, {0} * 0.5, -1.0][{1}] >= 0.5)": lambda a, b: access(as_array([0.5, a / 2, -1]), b) >= 0.5,
}, 3)  # fmt: skip
add("float", "int int", {
    "floor({0} / 2)": lambda a: a // 2,
    "ceil({0} / 4)": lambda a: -(-a // 4),
    "round({0} / 2)": lambda a: divide(a, 2) + remainder(a, 2),
}, 2)  # fmt: skip


add("inexact", "int float", {f"({{0}} / {n})": lambda a, n=n: a / n for n in (10, 5, 3, -10)}, 2)
add("inexact", "int float", {f"({n} * {{0}})": lambda a, n=n: exact(n) * a for n in (0.1, 0.2, 0.3, 0.7)}, 2)
add("inexact", "int float", {
    "(({0} + 48) / 49)": lambda a: (a + 48) / 49,
    "(49 * {0} / 49)": lambda a: 49 * a / 49,
    "({0} / 49 * 49)": lambda a: a / 49 * 49,
    "({0} / 0.1)": lambda a: a / exact(0.1),
    "[0.1, 0.3, -0.7][{0}]": entry,
})  # fmt: skip
add("inexact", "int int float", {"({0} / {1})": ratio})
add("inexact", "float float float", infix({"+": operator.add, "-": operator.sub}), 3)
add("inexact", "float float float", {"({0} * {1})": operator.mul, "max({0}, {1})": max})
add("inexact", "float float", {"abs({0})": abs, "({0} * 10)": lambda a: a * 10, "({0} / 3)": lambda a: a / 3})
add("inexact", "float float bool", infix({**EQUALITY, **ORDER}), 6)
add("inexact", "float int", {"floor({0})": math.floor, "ceil({0})": math.ceil, "round({0})": nearest}, 4)

add("coercion", "int int", {AS_VARIABLE: lambda a: a})
INEXACT = {(each.template, each.operands) for each in OPERATIONS if each.family == "inexact"}

add("infinity", "int float bool", {
    "([1.0, infinity, 0.25][{0}] >= {1})": lambda a, b: access(as_array([1.0, math.inf, 0.25]), a) >= b,
    "([-infinity, 0.25, infinity][{0}] < {1})": lambda a, b: access(as_array([-math.inf, 0.25, math.inf]), a) < b,
}, 6)  # fmt: skip
add("infinity", "float bool", {"({0} < infinity)": lambda _: True, "({0} <= -infinity)": lambda _: False})

# Solvers keep float variables to intervals or tolerances, so these have exact ties or none.
add("real", "int int bool", {
    "(let {{ var -0.5..1.0: r = {0} / 2 }} in r <= {1})": lambda a, b: -1 <= a <= 2 and a / 2 <= b,
    "(let {{ var float: r = {0} / 10 }} in r <= 0.1 * {1} + 0.05)": lambda a, b: a <= b,
    "(let {{ var float: r = {0} * 0.5; var float: s = {1} * 0.5 }} in r * s <= 0.0)": lambda a, b: a * b <= 0,
    "(let {{ var float: r = {0} * 0.5; var float: s = {1} - 1.0 }} in r * s > 0.3)": lambda a, b: a * (b - 1) > 0,
}, 6)  # fmt: skip
for name, scale in (("sinh", 1.0), ("cosh", 1.0), ("tanh", 1.0), ("asinh", 1.0), ("atanh", 0.25)):
    value = f"{name}({scale} * max(-3, min(3, {{0}})))"

    def exceeds(a, b, name=name, scale=scale):
        return getattr(math, name)(scale * clamped(a)) > 0.5 * b + 0.07

    add("real", "int int bool", {f"(let {{{{ var float: r = {value} }}}} in r > 0.5 * {{1}} + 0.07)": exceeds})
    add("real", "int int bool", {f"({value} > 0.5 * {{1}} + 0.07)": exceeds})
