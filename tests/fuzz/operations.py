"""The strict operations, each with a template, a signature and a meaning. An array is a dict from its indices."""

import math
import operator
import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from tests.fuzz.tree import MEMBERS, PART


class UndefinedError(Exception):
    pass


class TooLargeError(Exception):
    """The model would take too long to evaluate, or the checker cannot be sure what it means."""


class Operation(NamedTuple):
    template: str
    operands: tuple
    result: str
    meaning: Callable
    family: str
    weight: int
    include: str | None


def require(condition):
    if not condition:
        raise UndefinedError


def divide(a, b):
    require(b != 0)
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def remainder(a, b):
    return a - b * divide(a, b)


def power(a, b):
    return a**b if b >= 0 else divide(1, a**-b)


def span(low, high):
    if high - low > 50 or abs(low) > 10_000:
        raise TooLargeError
    return frozenset(range(low, high + 1))


def member(number):
    require(1 <= number <= len(MEMBERS))
    return MEMBERS[number - 1]


def rank(name):
    return MEMBERS.index(name) + 1


def in_table(table, name):
    require(name in PART)
    return table[PART.index(name)]


def access(array, index):
    require(index in array)
    return array[index]


def extreme(pick, values):
    require(len(values) > 0)
    return pick(values)


def present(array):
    return [value for value in array.values() if value is not None]


def weak(meaning, otherwise=None):
    return lambda a, b: otherwise if a is None or b is None else meaning(a, b)


def distinct(values):
    return len(set(values)) == len(values)


def as_array(values):
    return dict(enumerate(values, 1))


def is_inverse(f, g):
    return all(g.get(f[i]) == i for i in f) and all(f.get(g[j]) == j for j in g)


def best_index(pick, array):
    return pick(array, key=array.get)


def sum_within_domain(array):
    require(all(-1 <= value <= 2 for value in array.values()))
    return sum(array.values())


CUBE = {(0, -1): 3, (0, 0): 1, (1, -1): 0, (1, 0): 2}
WIDE_SET = frozenset(range(-400, 401)) - {0, 1}
PADDING = "[0, 0, 0, 0, 0, 0, 0, 0, 0]"
OPERATIONS = []
MEANINGS = {}


def add(family, signature, meanings, weight=1):
    """`signature` is the operands' types and then the result's."""
    *operands, result = signature.split()
    for template, meaning in meanings.items():
        called = re.search(r"(\w+)\(", template)[1] if family == "global" else None
        include = "nvalue_fn" if called == "nvalue" else called
        operation = Operation(template, tuple(operands), result, meaning, family, weight, include)
        OPERATIONS.append(operation)
        MEANINGS[template, operation.operands] = meaning


def infix(meanings):
    return {f"({{0}} {symbol} {{1}})": meaning for symbol, meaning in meanings.items()}


EQUALITY = {"=": operator.eq, "!=": operator.ne}
ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}

add("core", "int int bool", infix(EQUALITY), 8)
add("core", "int int bool", infix(ORDER), 3)
add("core", "int int int", infix({"+": operator.add, "-": operator.sub}), 5)
add("linear", "int int", {"(-{0})": operator.neg, "(2 * {0})": lambda a: 2 * a, "({0} * -3)": lambda a: -3 * a}, 2)
add("linear", "ints int", {"sum({0})": lambda a: sum(a.values())}, 3)
add("count", "bool int", {"bool2int({0})": int}, 10)
add("count", "bool int int", {"({0} + {1})": operator.add, "({0} * {1})": operator.mul}, 2)
add("count", "bools int", {"count({0})": lambda a: sum(a.values())}, 2)

add("core", "bool bool", {"(not {0})": operator.not_}, 4)
add("core", "bool bool bool", infix({"\\/": operator.or_, "<->": operator.eq}), 4)
add("logic", "bool bool bool", infix({"/\\": operator.and_, "->": operator.le, "xor": operator.ne}), 4)
add("logic", "bool bool bool", infix({"<-": operator.ge, **EQUALITY, **ORDER}))
add("logic", "bools bool", {"forall({0})": lambda a: all(a.values()), "exists({0})": lambda a: any(a.values())}, 4)
add("logic", "bools bool", {"xorall({0})": lambda a: sum(a.values()) % 2 == 1})
add("logic", "bools bools bool", {"clause({0}, {1})": lambda a, b: any(a.values()) or not all(b.values())})

add("product", "int int int", {"({0} * {1})": operator.mul, "min({0}, {1})": min, "max({0}, {1})": max}, 3)
add("product", "int int", {"abs({0})": abs}, 3)
add("product", "ints int", {"product({0})": lambda a: math.prod(a.values())})
add("product", "ints int", {"min({0})": lambda a: extreme(min, a.values())})
add("product", "ints int", {"max({0})": lambda a: extreme(max, a.values())})
add("division", "int int int", infix({"div": divide, "mod": remainder}), 5)
add("division", "int int int", {"pow({0}, max(-2, min(3, {1})))": lambda a, b: power(a, max(-2, min(3, b)))})
add("division", "int int", {f"pow({{0}}, {n})": lambda a, n=n: power(a, n) for n in (-2, -1, 0, 2, 3)})

for kind in ("int", "bool", "set", "opt", "pair"):
    add("access", f"{kind}s int {kind}", {"{0}[{1}]": access}, 7)
add("access", "int ints bool", {"({0} in {1})": lambda a, b: a in b.values()})
add("access", "ints ints ints", {"({0} ++ {1})": lambda a, b: as_array([*a.values(), *b.values()])})

add("core", "int set bool", {"({0} in {1})": lambda a, b: a in b}, 4)
add("set", "set set set", infix({"union": operator.or_, "intersect": operator.and_}), 2)
add("set", "set set set", infix({"diff": operator.sub, "symdiff": operator.xor}), 2)
add("set", "set set bool", infix({**EQUALITY, "subset": operator.le, "superset": operator.ge}), 3)
add("set", "set set bool", infix({"<": lambda a, b: sorted(a) < sorted(b), "<=": lambda a, b: sorted(a) <= sorted(b)}))
add("set", "set int", {"card({0})": len, "min({0})": lambda a: extreme(min, a)}, 3)
add("set", "set int", {"max({0})": lambda a: extreme(max, a), "sum(m in {0})(m)": sum}, 2)
add("set", "int int set", {"({0}..{1})": span}, 2)
add("set", "int set", {"{{{0}}}": lambda a: frozenset([a])}, 2)
add("set", "int int set", {"{{{0}, {1}}}": lambda *a: frozenset(a)}, 5)
add("set", "int int int set", {"{{{0}, {1}, {2}}}": lambda *a: frozenset(a)}, 2)
add("set", "opts set", {"array2set({0})": lambda a: frozenset(present(a))})
# Fixed sets that are too wide to be listed or gone through.
add("set", "int bool", {"({0} in -400..-1 union 2..400)": lambda a: a in WIDE_SET})
add("set", "int set bool", {"({0} in ({1} symdiff (-400..-1 union 2..400)))": lambda a, s: a in s ^ WIDE_SET})
add("set", "set int", {
    "(card({0} union (-400..-1 union 2..400)) - 799)": lambda s: len(s | WIDE_SET) - 799,
    "(799 - card((-400..-1 union 2..400) diff {0}))": lambda s: len(s & WIDE_SET),
})  # fmt: skip
add("set", "set bool", {
    "(-400..400 subset ({0} union (-400..-1 union 2..400)))": lambda s: s >= {0, 1},
    "(2..400 subset ((-400..-1 union 2..400) diff {0}))": lambda s: not any(2 <= m <= 400 for m in s),
})  # fmt: skip
add("set", "int set int bool", {
    "({0} in [-400..-1 union 2..400, {1}][{2}])": lambda a, s, i: a in access({1: WIDE_SET, 2: s}, i),
})  # fmt: skip
add("set", "sets set", {"array_union({0})": lambda a: frozenset().union(*a.values())})

add("opt", "opt bool", {"occurs({0})": lambda a: a is not None, "absent({0})": lambda a: a is None}, 2)
add("opt", "opt opt bool", infix(EQUALITY), 5)
add("opt", "opt int bool", infix(EQUALITY), 2)
add("opt", "opt opt bool", infix({symbol: weak(meaning, True) for symbol, meaning in ORDER.items()}))
add("opt", "opt opt bool", infix({"~=": weak(operator.eq, True), "~!=": weak(operator.ne, True)}))
add("opt", "opt opt opt", infix({"~+": weak(operator.add), "~-": weak(operator.sub), "~*": weak(operator.mul)}))
add("opt", "opt opt opt", infix({"~div": weak(divide)}))
add("opt", "opt opt int", infix({"+": lambda a, b: (a or 0) + (b or 0)}), 2)
add("opt", "opt int int", infix({"*": lambda a, b: b if a is None else a * b}))
add(
    "opt",
    "opt int",
    {"(let {{ var opt int: o = {0} }} in if occurs(o) then deopt(o) else 2 endif)": lambda a: 2 if a is None else a},
)
add("opt", "opts int", {"sum({0})": lambda a: sum(present(a)), "product({0})": lambda a: math.prod(present(a))})
add("opt", "ints opt opt", {"{0}[{1}]": lambda a, i: None if i is None else access(a, i)})

add("pair", "int bool pair", {"({0}, {1})": lambda a, b: (a, b)}, 8)
add("pair", "pair int", {"({0}).1": operator.itemgetter(0)}, 6)
add("pair", "pair bool", {"({0}).2": operator.itemgetter(1)}, 3)
add("pair", "pair pair bool", infix({**EQUALITY, "<": operator.lt, "<=": operator.le}), 2)

add("enum", "enum enum bool", infix({**EQUALITY, "<": operator.lt, ">=": operator.ge}), 2)
add("enum", "enum bool", {"({0} in Part)": lambda a: a in PART}, 3)
add("enum", "enum int", {"pay[{0}]": lambda a: in_table((4, -1), a), "enum2int({0})": rank}, 4)
add("enum", "int enum", {"to_enum(E, {0})": member}, 2)
add(
    "enum",
    "enum enum",
    {"enum_next({0})": lambda a: member(rank(a) + 1), "enum_prev({0})": lambda a: member(rank(a) - 1)},
)
add("enum", "enum enum enum", {"max({0}, {1})": max})
add("enum", "table enum int", {"{0}[{1}]": in_table}, 8)
add("enum", "table int", {"sum(m in Part)({0}[m] * pay[m])": lambda a: 4 * a[0] - a[1]}, 2)
add("enum", "int int table", {"array1d(Part, [{0}, {1}])": lambda *a: a})

add("array", "ints int", {
    "(let {{ array[int] of var int: a = {0} }} in length(a))": len,
    "reverse({0})[min(index_set({0}))]": lambda a: access(a, max(a, default=0)),
    "sum(j, k in {0} where j < k)(k - j)": lambda a: sum(k - j for j in a.values() for k in a.values() if j < k),
    "(let {{ array[int] of var -1..2: a = {0} }} in sum(a))": sum_within_domain,
}, 2)  # fmt: skip
# A long array's domain is checked once, whatever the contexts that ask.
add("array", "ints bool bool", {
    f"(let {{{{ array[int] of var int: long = array1d({{0}}) ++ {PADDING} }}}} in "
    "((let {{ array[int] of var -1..2: a = long }} in sum(a) > 0) \\/ {1}) /\\ "
    "((let {{ array[int] of var -1..2: a = long }} in sum(a) < 3) \\/ not {1}))":
        lambda a, b: all(-1 <= v <= 2 for v in a.values()) and (sum(a.values()) < 3 if b else sum(a.values()) > 0),
})  # fmt: skip
add("array", "ints ints", {"array1d({0})": lambda a: as_array(a.values())}, 2)
add("array", "ints ints ints", {"(array1d({0}) ++ array1d({1}))": lambda a, b: as_array([*a.values(), *b.values()])}, 3)
add("array", "bools bools bools", {"({0} ++ {1})": lambda a, b: as_array([*a.values(), *b.values()])}, 3)
add("array", "ints ints", {"array1d({0})[1..2]": lambda a: {at: access(as_array(a.values()), at) for at in (1, 2)}})
add("array", "bools bool", {"forall({0})": lambda a: all(a.values()), "exists({0})": lambda a: any(a.values())}, 4)
add("array", "ints int", {"sum({0})": lambda a: sum(a.values())}, 4)
add("array", "int int int int bool", {
    "([{0}, {1}] = [{2}, {3}])": lambda *a: a[:2] == a[2:],
    "([{0}, {1}] != [{2}, {3}])": lambda *a: a[:2] != a[2:],
    "([{0}, {1}] < [{2}, {3}])": lambda *a: a[:2] < a[2:],
}, 2)  # fmt: skip
add("array", "int int int", {
    "[(a: {0}, b: 1), (a: 2, b: 3)][{1}].a": lambda a, i: access({1: a, 2: 2}, i),
    "[|{0}, 1|2, 3|][{1}, 1]": lambda a, i: access({1: a, 2: 2}, i),
    "array3d(0..1, 1..1, -1..0, [3, 1, 0, 2])[{0}, 1, {1}]": lambda i, k: access(CUBE, (i, k)),
}, 2)  # fmt: skip

add("opt", "opts int", {"max({0})": lambda a: extreme(max, present(a)), "min({0})": lambda a: extreme(min, present(a))})
add("opt", "opt opt", {"(-{0})": lambda a: None if a is None else -a})
add("opt", "int opt int", infix({"-": lambda a, b: a - (b or 0)}))
add("opt", "opt bool", {"({0} = <>)": lambda a: a is None})

# Whatever the compiler believes about a value has to be true of it.
add(
    "bounds",
    "int bool",
    {"(let {{ var int: v = {0} }} in lb(v) <= v /\\ v <= ub(v) /\\ v in dom(v))": lambda _: True},
    9,
)
add("bounds", "int int", {"(let {{ var int: v = {0} }} in if is_fixed(v) then fix(v) else v endif)": lambda a: a}, 4)
add("bounds", "set bool", {"(let {{ var set of int: s = {0} }} in lb(s) subset s /\\ s subset ub(s))": lambda _: True})

add("global", "ints bool", {"all_different({0})": lambda a: distinct(a.values())}, 3)
add("global", "opts bool", {"all_different({0})": lambda a: distinct(present(a))})
add("global", "ints bool", {"all_equal({0})": lambda a: len(set(a.values())) < 2})
add("global", "ints bool", {"increasing({0})": lambda a: all(x <= y for x, y in pairwise(a.values()))})
add("global", "ints int", {"nvalue({0})": lambda a: len(set(a.values()))}, 2)
add("global", "ints int int", {"count({0}, {1})": lambda a, b: list(a.values()).count(b)}, 2)
add("global", "ints int int", {
    "(let {{ any: a = {0}; any: v = {1} }} in count(a, v) - 2 * count(a, v))":
        lambda a, b: -list(a.values()).count(b),
})  # fmt: skip
add("global", "ints bool bool", {
    "(let {{ any: a = {0}; var bool: c = {1} }} in (all_different(a) \\/ c) /\\ (c -> not all_different(a)))":
        lambda a, c: distinct(a.values()) != c,
})  # fmt: skip
add("global", "ints int bool", {"member({0}, {1})": lambda a, b: b in a.values()})
add("global", "ints ints bool", {"lex_less({0}, {1})": lambda a, b: list(a.values()) < list(b.values())})
add("global", "int int int int", {"arg_max([{0}, {1}, {2}])": lambda *a: best_index(max, as_array(a))}, 2)
add("global", "int int int bool", {"maximum({0}, [{1}, {2}])": lambda m, *a: m == max(a)})
add(
    "global",
    "int int int int bool",
    {"inverse([{0}, {1}], [{2}, {3}])": lambda *a: is_inverse(as_array(a[:2]), as_array(a[2:]))},
)
add("global", "int int int bool", {"circuit([{0}, {1}, {2}])": lambda *a: a in ((2, 3, 1), (3, 1, 2))})
