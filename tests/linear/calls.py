"""Random calls of the globals that have a linear formulation, each with its meaning in Python.

The arguments have holes, constants, other index bases, shifted and repeated variables, and may be empty.
"""

import random
from itertools import combinations, product

from tests.globals.case import CONTEXTS


class Call:
    """An argument is a MiniZinc expression over `v0`, `v1` and so on that Python reads the same way."""

    def __init__(self, name, seed):
        self.random = random.Random(f"{name} {seed}")
        self.pick, self.between = self.random.choice, self.random.randint
        self.size, self.first = self.pick([0, 1, 2, 3, 3, 3, 4, 4, 4, 5]), self.pick([1, 1, 0, -2, 3])
        self.domains, self.declarations, self.late, self.assignments = {}, [], [], 1
        self.sharing = self.pick([0, 0, 0.25])
        self.text, self.arguments, self.meaning = CALLS[name](self)

    def int(self, low, high):
        values = [value for value in range(low, high + 1) if self.random.random() < 0.9] or [low]
        if self.random.random() < 0.1 or self.assignments * len(values) > 3200:
            return str(self.pick(values))
        if self.domains and self.random.random() < self.sharing:
            return self.pick(list(self.domains))
        name, shift = f"v{len(self.domains)}", self.pick([0, 0, 0, 0, 2])
        self.domains[name] = [value - shift for value in values]
        self.assignments *= len(values)
        domain = "{" + ", ".join(map(str, self.domains[name])) + "}"
        # These get their domains only after the library has looked at them.
        declared = self.pick([domain] * 10 + ["int", "-1000000..1000000", f"{low - shift - 1}..{high + 1}"])
        self.declarations.append(f"var {declared}: {name};")
        self.late.append(f"constraint late({name}, {domain});")
        return f"{name} + {shift}" if shift else name

    def ints(self, low, high, size=None):
        return [self.int(low, high) for _ in range(self.size if size is None else size)]

    def numbers(self, low, high, size=None):
        return [self.between(low, high) for _ in range(self.size if size is None else size)]

    def array(self, items, first=None):
        first = self.first if first is None else first
        return f"array1d({first}..{first + len(items) - 1}, [{', '.join(map(str, items))}])"

    def model(self, context):
        prelude = 'include "globals.mzn";\npredicate late(var int: x, set of int: s) = x in s;\nvar bool: control;'
        return "\n".join([prelude, *self.declarations, CONTEXTS[context][0].format(self.text), *self.late])

    def expected(self, context):
        """Every solution, as the variables' values and then `control`."""
        arguments = compile(str(self.arguments).replace("'", ""), "<arguments>", "eval")
        solutions = set()
        for values in product(*self.domains.values()):
            holds = self.meaning(*eval(arguments, dict(zip(self.domains, values, strict=True))))
            solutions.update((*values, control) for control in (False, True) if CONTEXTS[context][1](holds, control))
        return solutions


def _all_different(a):
    xs = a.ints(-1, a.size - 1)
    return f"all_different({a.array(xs)})", [xs], lambda xs: len(set(xs)) == len(xs)


def _tour(name):
    def meaning(first, xs):
        successor = dict(enumerate(xs, first))
        if sorted(xs) != list(successor):
            return False
        moved = [node for node in successor if successor[node] != node]
        walk = moved[:1]
        while walk and successor[walk[-1]] != walk[0]:
            walk.append(successor[walk[-1]])
        return len(walk) == len(xs if name == "circuit" else moved)

    def call(a):
        xs = a.ints(a.first - (a.size < 4), a.first + a.size - 1)
        return f"{name}({a.array(xs)})", [a.first, xs], meaning

    return call


def _inverse(a):
    other, size = a.pick([a.first, 1, 0]), min(a.size, 3)
    f, g = a.ints(other, other + size - (size > 2), size), a.ints(a.first, a.first + size - 1, size)

    def meaning(f, g):
        return set(enumerate(f, a.first)) == {(i, j) for j, i in enumerate(g, other)}

    return f"inverse({a.array(f)}, {a.array(g, other)})", [f, g], meaning


def _extremum(name, function):
    def call(a):
        result, xs = a.int(-2, 2), a.ints(-1, 2, max(a.size, 1))
        return f"{name}({result}, {a.array(xs)})", [result, xs], lambda result, xs: result == function(xs)

    return call


def _automaton(name, least_symbol):
    def call(a):
        states, symbols = a.between(1, 4), range(least_symbol, least_symbol + a.between(1, 3))
        cells = list(product(range(1, states + 1), symbols))
        target = {cell: a.between(a.pick([0, 1, 1]), states) for cell in cells}
        cost = {cell: a.between(-1, 2) for cell in cells}
        start, accepting = a.between(1, states), [q for q in range(1, states + 1) if a.random.random() < 0.7]
        total = a.int(-1, 4) if name == "cost_regular" else None
        xs = a.ints(symbols[0] - a.pick([0, 1]), symbols[-1])

        def meaning(xs, total):
            state, spent = start, 0
            for symbol in xs:
                state, spent = target.get((state, symbol), 0), spent + cost.get((state, symbol), 0)
            return state in accepting and total in (None, spent)

        alphabet = f"{symbols[0]}..{symbols[-1]}"
        d, costs = (f"array2d(1..{states}, {alphabet}, {list(table.values())})" for table in (target, cost))
        text = f"{a.array(xs)}, {states}, {len(symbols) if least_symbol == 1 else alphabet}, {d}, {start}, "
        text += "{" + ", ".join(map(str, accepting)) + "}" + ("" if total is None else f", {costs}, {total}")
        return f"{name}({text})", [xs, total], meaning

    return call


def _amounts(a):
    # No sharing, since an amount that is certainly negative is an error.
    sharing, a.sharing = a.sharing, 0
    amounts = a.numbers(a.pick([0, 1]), 3) if a.random.random() < 0.7 else a.ints(0, 2)
    a.sharing = sharing
    return amounts


def _cumulative(a):
    s, d, r, capacity = a.ints(-1, 2), _amounts(a), _amounts(a), a.pick([3, 4, a.int(-1, 4)])

    def meaning(s, d, r, capacity):
        tasks = list(zip(s, d, r, strict=True))
        return all(sum(need for at, length, need in tasks if at <= time < at + length) <= capacity for time in s)

    return f"cumulative({a.array(s)}, {a.array(d)}, {a.array(r)}, {capacity})", [s, d, r, capacity], meaning


def _table(a):
    xs = a.ints(-1, 2, max(a.size, 1))
    rows = [a.numbers(-1, 2, len(xs)) for _ in range(a.between(1, 12))]
    table = f"array2d(1..{len(rows)}, 1..{len(xs)}, {[entry for row in rows for entry in row]})"
    return f"table({a.array(xs, 1)}, {table})", [xs], lambda xs: xs in rows


def _disjunctive(name):
    def meaning(s, d):
        tasks = [(at, length) for at, length in zip(s, d, strict=True) if length or name == "disjunctive_strict"]
        return all(a + p <= b or b + q <= a for (a, p), (b, q) in combinations(tasks, 2))

    def call(a):
        s, d = a.ints(-1, 3), _amounts(a)
        return f"{name}({a.array(s)}, {a.array(d)})", [s, d], meaning

    return call


def _seq_precede_chain(a):
    def meaning(xs):
        return all(x <= 1 or x - 1 in xs[:at] for at, x in enumerate(xs))

    xs = a.ints(a.pick([-1, 1]), 4)
    return f"seq_precede_chain({a.array(xs)})", [xs], meaning


CALLS = {
    "all_different": _all_different,
    "circuit": _tour("circuit"),
    "subcircuit": _tour("subcircuit"),
    "inverse": _inverse,
    "maximum": _extremum("maximum", max),
    "minimum": _extremum("minimum", min),
    "regular": _automaton("regular", 1),
    "regular_set": _automaton("regular", -1),
    "cost_regular": _automaton("cost_regular", 1),
    "cumulative": _cumulative,
    "disjunctive": _disjunctive("disjunctive"),
    "disjunctive_strict": _disjunctive("disjunctive_strict"),
    "seq_precede_chain": _seq_precede_chain,
    "table": _table,
}
