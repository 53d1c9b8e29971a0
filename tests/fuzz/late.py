"""Models whose variables get fixed late, through chains of later constraints, after results have been equated.

What is posted early is then settled while simplifying, and not while flattening.
"""

from tests.fuzz.generate import Generator, constraint, name_of, negation
from tests.fuzz.shapes import binary, listed
from tests.fuzz.tree import Node, Variable, constant


def number(value):
    return constant("int", value)


class LateGenerator(Generator):
    def __init__(self, below, without=(), is_wide=False):
        super().__init__(below, (*without, "probe"), is_wide)
        self.is_shaped = False
        # More items would fix most variables early.
        self.items_left = self.pick((1, 1, 2, 2, 3, 5, 9))
        self.switch = Variable(self.name("k"), "int", frozenset((0, 1)))

    def decisions(self):
        """The first variable lies across a multiple of ten, so that its quotients are settled before it is."""
        low = self.pick((18, 27, 28, 28, 38, 8, -12))
        domains = [range(low, low + self.pick((4, 5))), range(self.pick((4, 5))), range(self.pick((-1, 0, 1)), 4)]
        for at, domain in enumerate(domains):
            self.add(
                Node(
                    "free", self.visibility(None if at else 0), data=Variable(self.name("x"), "int", frozenset(domain))
                )
            )
        if (type := self.pick(self.types)) != "int":
            self.add(Node("free", self.visibility(), data=self.variable("x", type, bounded=True)))

    def item_count(self):
        return self.items_left

    def integer(self):
        return name_of(self.pick([each for each in self.globals if each.type == "int"]))

    def result(self, first, second):
        """A function that the flat model keeps as a definition."""
        kind = self.below(10)
        if kind <= 1:
            return self.quotient(first)
        if kind <= 5:
            return Node(self.pick(("max({0}, {1})", "min({0}, {1})")), "int", (first, second))
        if kind == 6:
            return binary(self.pick(("*", "*", "div", "mod")), "int", first, second)
        if kind == 7:
            return Node("abs({0})", "int", (binary("-", "int", first, second),))
        if kind == 8:
            return Node("{0}[{1}]", "int", (listed("int", (first, number(self.number()), self.integer())), second))
        flag = Node("bool2int({0})", "int", (self.expression("bool", 1),))
        return binary("*", "int", first, flag) if self.chance(50) else flag

    def quotient(self, dividend):
        return binary(self.pick(("div", "div", "div", "mod")), "int", dividend, number(self.pick((10, 10, 10, 5, -4))))

    def any_result(self):
        inner = self.result(self.integer(), self.integer()) if self.chance(25) else self.integer()
        return self.result(inner, self.integer())

    def item(self):
        self.items_left -= 1
        if self.items_left and self.chance(60):
            return super().item()
        if self.chance(10):
            return Node("defined", self.visibility(50), (self.any_result(),), self.variable("d", "int"))
        sides = [self.any_result(), self.any_result()]
        if self.chance(50):
            large, *small = map(name_of, self.globals[:3])
            sides = self.shuffled([self.quotient(large), self.result(*self.shuffled(small))])
        return constraint(binary("=" if self.chance(90) else "<=", "bool", *sides))

    def link(self, variable, earlier, scope):
        """A constraint that gives `variable` its value in `scope`, once the integer `earlier` has its own."""
        this, that, value, known = name_of(variable), name_of(earlier), scope[variable.name], scope[earlier.name]
        if variable.type == "int" and self.chance(80):
            if self.chance(50):
                return binary("=", "bool", this, binary("+", "int", that, number(value - known)))
            return binary("=", "bool", binary("+", "int", this, that), number(value + known))
        if variable.type == "bool":
            fixing = this if value else negation(this)
        else:
            fixing = binary("=", "bool", this, constant(variable.type, value))
        return binary("->", "bool", binary("=", "bool", that, number(known)), fixing)

    def last_items(self):
        """Tie some variables to a switch or to each other, and then set the switch."""
        if not self.scopes:
            return
        scope = {**self.pick(self.scopes), self.switch.name: self.below(2)}
        chosen = [each for each in self.globals if each.type in ("int", "bool", "set", "opt") and self.chance(55)]
        tied, links = [self.switch], []
        for variable in dict.fromkeys(self.globals[:1] * self.chance(50) + chosen[:4]):
            others = [each for each in self.globals if each.type == "int" and each != variable]
            if variable.type == "int" and self.chance(20) and (other := self.pick(others)):
                # This makes two variables one, or one the other plus a constant.
                gap = scope[variable.name] - scope[other.name] + scope[self.switch.name]
                sides = binary("+", "int", name_of(variable), name_of(self.switch))
                links.append(binary("=", "bool", sides, binary("+", "int", name_of(other), number(gap))))
                continue
            links.append(self.link(variable, self.pick((tied[0], tied[-1])), scope))
            tied += [variable] * (variable.type == "int")
        setting = binary("=", "bool", name_of(self.switch), number(scope[self.switch.name]))
        items = [*(links if self.chance(50) else reversed(links)), setting]
        self.add(Node("free", self.visibility(), data=self.switch), *map(constraint, items))
