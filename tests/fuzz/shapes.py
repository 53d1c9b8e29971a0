"""Models with the shapes that the presolve passes look for, which other generated models are too small to have."""

from functools import reduce
from itertools import combinations

from tests.fuzz.tree import Node, Variable, constant

RELATIONS = ("=", "!=", "<=", ">", "<=", ">=")


def binary(symbol, type, left, right):
    return Node(f"({{0}} {symbol} {{1}})", type, (left, right))


def added(terms):
    return reduce(lambda left, right: binary("+", "int", left, right), terms)


def listed(type, items):
    return Node("list", type + "s", tuple(items))


class Shapes:
    """It draws from a `Generator`, and adds items to it."""

    def __init__(self, generator):
        self.generator = generator
        self.pick, self.below, self.chance = generator.pick, generator.below, generator.chance
        self.ints, self.flags = [], []

    def declare(self, type, domain=None):
        variable = Variable(self.generator.name("x"), type, domain)
        self.generator.add(Node("free", self.generator.visibility(None if self.generator.items else 0), data=variable))
        return Node("name", type, data=variable.name)

    def decisions(self):
        low = self.pick((1, 1, 0, -1, 2))
        sizes = self.pick(((4, 3, 3, 4), (4, 4, 4, 4), (2, 3, 4, 5), (3, 3, 3), (4, 4), (6, 5), (3, 4), (7,)))
        if self.chance(30):
            sizes = self.pick(((12, 11), (14, 3, 3), (10, 4, 3)))
        self.ints = [self.declare("int", frozenset(range(low, low + size))) for size in sizes]
        while len(self.generator.scopes) <= 64:
            self.flags.append(self.declare("bool") if self.chance(50) else self.declare("int", frozenset((0, 1))))

    def number(self, count=5):
        return constant("int", self.below(count) - 1)

    def test(self, variables):
        other = self.pick(variables) if len(variables) > 1 and self.chance(25) else self.number()
        return binary(self.pick(RELATIONS), "bool", self.pick(variables), other)

    def flag(self, variables):
        flag = self.pick(self.flags) if self.flags and self.chance(50) else self.test(variables)
        if flag.type == "bool":
            flag = Node("bool2int({0})", "int", (Node("(not {0})", "bool", (flag,)) if self.chance(20) else flag,))
        return binary("*", "int", flag, self.flag(variables)) if self.chance(10) else flag

    def weighted_flags(self):
        weights = self.pick(((1,), (1,), (-1,), (1, -1), (1, 1, 2), (2,), (3, -3, 1), (1, 2, 3, 5)))
        variables = self.ints[:1] if self.chance(20) else self.ints
        terms = [
            binary("*", "int", constant("int", self.pick(weights)), self.flag(variables))
            for _ in range(2 + self.below(11))
        ]
        return added(terms + [self.pick(self.ints)] * self.chance(15))

    def function(self, variables, depth):
        if depth == 0:
            return self.pick(variables)
        inner, kind = self.function(variables, depth - 1), self.below(8)
        if kind == 0:
            sides = (inner, self.pick([*variables, self.number()]))
            there, back = (Node("abs({0})", "int", (binary("-", "int", *each),)) for each in (sides, sides[::-1]))
            return binary(self.pick("+*"), "int", there, back) if self.chance(30) else there
        if kind == 1:
            shape = tuple((self.pick((1, 0, 1)), self.pick((3, 4))) for _ in range(2))
            cells = [self.number(9) for _ in range(shape[0][1] * shape[1][1])]
            return Node(
                "grid", "int", (self.pick(variables), inner if self.chance(30) else variables[-1], *cells), shape
            )
        if kind >= 6:
            entries = Node("rebased", "ints", tuple(self.number(7) for _ in range(6)), self.pick((0, 0, 1, -1)))
            return Node("{0}[{1}]", "int", (entries, inner))
        if kind == 2:
            return binary(self.pick(("div", "mod")), "int", inner, self.pick([variables[-1], constant("int", 3)]))
        other = self.pick([*variables, self.number()])
        return (
            Node("max({0}, {1})", "int", (inner, other)) if kind == 3 else binary("+*"[kind - 4], "int", inner, other)
        )

    def few(self):
        return [self.pick(self.ints) for _ in range(1 + self.below(3))]

    def spread(self):
        """Its values lie apart."""
        terms = [binary("*", "int", constant("int", self.pick((3, 4, -5, 7, 1))), self.small()) for _ in range(3)]
        if self.chance(60):
            return added(terms[self.below(3) :])
        return Node(self.pick(("max({0})", "min({0})")), "int", (listed("int", terms),))

    def small(self):
        return self.pick(self.ints) if self.chance(50) else self.flag(self.ints)

    def many_tests(self):
        """Each is of two variables, so that none is folded into another."""
        pairs = list(combinations(self.ints, 2)) or [self.ints * 2]
        for at in range(14):
            left, right = pairs[at % len(pairs)]
            yield binary(self.pick(RELATIONS), "bool", left, binary("+", "int", right, self.number(4)))

    def choice(self):
        """Each branch leaves the first variable few values."""
        branches = []
        for _ in range(2 + self.below(2)):
            other = self.pick(self.ints[1:] or self.ints) if self.chance(25) else self.number(14)
            test = binary(self.pick(("=", "=", "=", "=", "<=", ">=", "!=")), "bool", self.ints[0], other)
            branches.append(binary("/\\", "bool", test, self.test(self.ints)) if self.chance(70) else test)
        if self.chance(30):
            condition = self.test(self.ints)
            cases = [binary(symbol, "bool", condition, branches[at]) for at, symbol in enumerate(("->", "\\/"))]
            return binary("/\\", "bool", *cases)
        return Node("exists({0})", "bool", (listed("bool", branches),))

    def objective(self):
        """Its terms are tied by the constraints, so that the relaxation bounds it better than they do."""
        terms = [self.function([each], self.below(2)) for each in self.ints] + self.flags[:1]
        terms = [each for each in terms if each.type == "int"] + [self.weighted_flags()] * self.chance(40)
        return added([binary("*", "int", constant("int", self.pick((1, 1, 2, 3, -1, 5))), each) for each in terms])

    def value(self):
        if self.chance(25):
            return self.spread()
        return self.weighted_flags() if self.chance(60) else self.function(self.few(), 1 + self.below(3))

    def formula(self):
        kind = self.below(16)
        if kind == 15:
            count = added([Node("bool2int({0})", "int", (test,)) for test in self.many_tests()])
            return binary(self.pick(("<=", ">")), "bool", count, constant("int", 3 + self.below(6)))
        if kind >= 13:
            return self.choice()
        if kind == 12:
            return binary(self.pick(("=", "<=", ">=")), "bool", added([self.small() for _ in range(3)]), self.number(7))
        if kind == 0:
            pairs = [binary("!=", "bool", left, right) for left, right in combinations(self.ints, 2)]
            return Node("forall({0})", "bool", (listed("bool", pairs or [self.test(self.ints)]),))
        if kind == 1:
            calls = [Node("all_different({0})", "bool", (listed("int", self.ints),), "all_different")] * 2
            return binary("/\\", "bool", *calls)
        if kind == 2:
            return Node("xorall({0})", "bool", (listed("bool", [self.test(self.ints) for _ in range(5)]),))
        if kind <= 4:
            variables = self.few()
            clauses = [binary("\\/", "bool", self.test(variables), self.test(variables)) for _ in range(3)]
            return Node("forall({0})", "bool", (listed("bool", clauses),))
        limit = self.number() if self.chance(70) else self.pick(self.ints)
        return binary(self.pick(RELATIONS), "bool", self.value(), limit)

    def item(self):
        generator, kind = self.generator, self.below(12)
        if kind < 2:
            variable = generator.variable("d", "int")
            op = "equated" if variable.domain and self.chance(50) else "defined"
            return Node(op, generator.visibility(), (self.value(),), variable)
        if kind >= 9:
            # An equation makes the function's result a variable that is older than its definition.
            value = self.function(self.few(), 1 + self.below(2))
            return Node("constraint", "item", (binary("=", "bool", self.pick([*self.ints, self.number()]), value),))
        if kind == 2:
            return Node("defined", generator.visibility(0), (self.formula(),), generator.variable("d", "bool"))
        formula = self.choice() if kind == 8 and self.chance(50) else self.formula()
        if kind < 6:
            formula = binary(self.pick(("\\/", "->", "<-", "xor")), "bool", formula, self.formula())
        return Node("constraint", "item", (formula,))
