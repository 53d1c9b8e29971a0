"""Small well-typed models.

Each model uses only a few families of operations, so that those meet each other often, and it repeats its own
subexpressions, so that the compiler's sharing and simplification have work to do.
"""

from hypothesis import strategies

from tests.fuzz.meaning import TooLargeError, extend, values_of
from tests.fuzz.operations import OPERATIONS
from tests.fuzz.tree import Node, Variable, constant

FAMILIES = (
    *("linear", "count", "logic", "product", "division", "access", "set", "opt", "pair", "global"),
    *("float", "array", "bounds"),
    *("if", "let", "function", "default", "comprehension"),
)
DENSE_FAMILIES = ("linear", "count", "logic", "product", "division", "access", "if", "set", "opt", "function")
# Chuffed has no floats, and its own globals are unknown to the solvers that the tests run.
LEFT_OUT = {"chuffed": ("float", "global")}
MOST_ASSIGNMENTS = 200
TRUE = constant("bool", True)
IF = "if {0} then {1} else {2} endif"


class Generator:
    """`below(n)` makes every choice, as a number in range(n). `without` names families to leave out."""

    def __init__(self, below, without=()):
        self.below = below
        # A dense model has many shallow items, which is what the simplifier feeds on.
        self.dense = self.chance(50)
        families = DENSE_FAMILIES if self.dense else FAMILIES
        self.families = {"core", *(self.pick(families) for _ in range(1 + below(3) if self.dense else 3 + below(6)))}
        self.families -= set(without)
        self.types = ["int", "int", "int", "bool", "bool", *sorted(self.families & {"set", "opt", "pair"}) * 2]
        self.operations = [each for each in OPERATIONS if each.family in self.families]
        self.hidden_percent = self.pick((0, 40, 90))
        self.unbounded = self.chance(30)
        self.globals = []
        self.functions = []
        self.seen = []
        self.count = 0

    def pick(self, choices):
        return choices[self.below(len(choices))]

    def chance(self, percent):
        return self.below(100) >= 100 - percent

    def name(self, stem):
        self.count += 1
        return f"{stem}{self.count}"

    def number(self):
        return self.pick((0, 1, 2, -1, 0, 1, 2, 3, -2, 4, -3))

    def domain(self, most=5):
        low = self.pick((0, 1, -1, 0, 1, -2, 2, -3))
        if self.chance(25):
            return frozenset([low, *(self.number() for _ in range(1 + self.below(most - 1)))])
        return frozenset(range(low, low + (1 if self.chance(4) else 2 + self.below(most - 1))))

    def variable(self, stem, type, bounded=False):
        has_domain = type != "bool" and (bounded or self.chance(50))
        most = 3 if bounded and type != "int" else 5
        return Variable(self.name(stem), type, self.domain(most) if has_domain else None)

    def leaf(self, type, local):
        names = [each.name for each in (*self.globals, *local, *local) if each.type == type]
        if names and self.chance(92 if type == "bool" else 70):
            return Node("name", type, data=self.pick(names))
        if type == "int":
            return constant(type, self.number())
        if type == "bool":
            if self.chance(15):
                return constant(type, self.chance(50))
            relation = self.pick(("=", "<=", "!=", ">"))
            return Node(f"({{0}} {relation} {{1}})", type, (self.leaf("int", local), self.leaf("int", local)))
        if type == "set":
            return constant(type, frozenset() if self.chance(10) else self.domain())
        if type == "pair":
            return Node("({0}, {1})", type, (self.leaf("int", local), self.leaf("bool", local)))
        return Node(IF, type, (self.leaf("bool", local), self.leaf("int", local), constant(type, None)))

    def expression(self, type, depth, local=()):
        if type.endswith("s"):
            return self.array(type, depth, local)
        if self.chance(20) and (seen := [node for node in self.seen if node.type == type]):
            return self.pick(seen)
        if depth <= 0 or self.chance(12):
            return self.leaf(type, local)
        node = self.compound(type, depth - 1, local)
        if not local:
            self.seen.append(node)
        return node

    def several(self, types, depth, local):
        return tuple(self.expression(type, depth - self.below(2), local) for type in types)

    def compound(self, type, depth, local):
        forms = [each for each in self.operations if each.result == type for _ in range(each.weight)]
        share = max(2, len(forms) // 6)
        for family, form in (
            ("if", self.conditional),
            ("let", self.let),
            ("default", self.default),
            ("comprehension", self.aggregate),
            ("access", self.grid),
        ):
            forms += [form] * share * (family in self.families)
        if any(result.type == type for result, _ in self.functions):
            forms += [self.call] * 3 * share
        form = self.pick(forms or [self.conditional])
        if callable(form):
            return form(type, depth, local)
        return Node(form.template, type, self.several(form.operands, depth, local), form.include)

    def array(self, type, depth, local):
        element = type[:-1]
        if depth > 0 and self.chance(25) and (forms := [each for each in self.operations if each.result == type]):
            form = self.pick(forms)
            return Node(form.template, type, self.several(form.operands, depth - 1, local))
        if "comprehension" in self.families and self.chance(25):
            index = Variable(self.name("i"), "int")
            source = constant("set", frozenset() if self.chance(10) else self.domain(3))
            body = self.expression(element, depth, (*local, index))
            return Node("comprehension", type, (source, TRUE, body), index.name)
        items = self.several([element] * (1 + self.below(3)), depth, local)
        return Node("rebased", type, items, self.number()) if self.chance(50) else Node("list", type, items)

    def grid(self, type, depth, local):
        shape = tuple((self.pick((1, 0, -1, 0)), self.pick((2, 3, 2, 1))) for _ in range(2))
        cells = tuple(self.leaf(type, local) for _ in range(shape[0][1] * shape[1][1]))
        indices = self.several(("int", "int"), depth * self.below(2), local)
        return Node("grid", type, indices + cells, shape)

    def conditional(self, type, depth, local):
        return Node(IF, type, self.several(("bool", type, type), depth, local))

    def default(self, type, depth, local):
        if type in ("bool", "pair"):
            return self.conditional(type, depth, local)
        preferred = "opt" if type == "int" and "opt" in self.families and self.chance(50) else type
        return Node("({0} default {1})", type, self.several((preferred, type), depth + self.below(2), local))

    def let(self, type, depth, local):
        variable = self.variable("v", self.pick(self.types))
        inner = (*local, variable)
        check = self.expression("bool", depth, inner) if self.chance(40) else TRUE
        value = self.expression(variable.type, depth, local)
        return Node("let", type, (value, check, self.expression(type, depth, inner)), variable)

    def call(self, type, depth, local):
        known = [function for function in self.functions if function[0].type == type]
        if self.chance(50) and (earlier := [node for node in self.seen if node.op == "call" and node.type == type]):
            return self.pick(earlier)
        result, parameters = self.pick(known)
        return Node("call", type, self.several([each.type for each in parameters], depth, local), result.name)

    def aggregate(self, type, depth, local):
        """A comprehension whose source or `where` may be variable, consumed by what ignores absent elements."""
        if type in ("opt", "pair"):
            return self.conditional(type, depth, local)
        over_array = self.chance(25)
        source = self.array("ints", depth - 1, local) if over_array else self.expression("set", self.below(2), local)
        inner = (*local, Variable(self.name("i"), "int"))
        where = self.expression("bool", depth, inner) if self.chance(65) else TRUE
        element = "bool" if type == "bool" else "int"
        parts = (source, where, self.expression(element, depth, inner))
        if type == "set":
            return Node("set comprehension", type, parts, inner[-1].name)
        template = self.pick(("forall({0})", "exists({0})") if type == "bool" else ("sum({0})",))
        return Node(template, type, (Node("comprehension", element + "s", parts, inner[-1].name),))

    def formula(self, depth):
        """Connectives over relations whose operands are deep enough to be partial."""
        if depth <= 0:
            type = self.pick(self.types)
            if type == "bool":
                return self.expression(type, 2 + self.below(2))
            symbol = self.pick(("=", "!=", "<=", ">") if type == "int" else ("=", "!="))
            operands = (self.expression(type, 1 + self.below(3)), self.expression(type, self.below(2)))
            return Node(f"({{0}} {symbol} {{1}})", "bool", operands)
        if self.chance(20):
            return Node("(not {0})", "bool", (self.formula(depth - self.below(2)),))
        symbol = self.pick(("\\/", "/\\", "->", "<-", "<->", "xor"))
        return Node(f"({{0}} {symbol} {{1}})", "bool", (self.formula(depth - 1), self.formula(self.below(depth))))

    def positive(self, depth, local=()):
        """A Boolean in root or positive context, where a `let` may have a free variable."""
        if "let" not in self.families or depth <= 0 or self.chance(70):
            return self.expression("bool", depth, local)
        if self.chance(50):
            template = self.pick(("({0} \\/ {1})", "({0} /\\ {1})"))
            return Node(template, "bool", (self.positive(depth - 1, local), self.positive(depth, local)))
        variable = self.variable("w", self.pick(self.types), bounded=True)
        inner = (*local, variable)
        return Node("let free", "bool", (self.positive(depth - 1, inner), self.positive(depth - 1, inner)), variable)

    def function(self):
        parameters = tuple(self.variable("p", self.pick(self.types)) for _ in range(1 + self.below(2)))
        result = self.variable("f", self.pick(self.types) if self.functions else "int")
        body = self.expression(result.type, 2, parameters)
        self.functions.append((result, parameters))
        return Node("function", "item", (body,), (result, parameters, self.pick(("", " :: cache_result"))))

    def fixing(self):
        """A constraint that fixes, narrows or aliases something that the model may already have used."""
        type = self.pick(self.types)
        left = self.expression(type, 0)
        if type == "bool" and self.chance(50):
            return left if self.chance(50) else Node("(not {0})", type, (left,))
        relation = self.pick(("=", "=", "=", "!=", "<=")) if type in ("int", "bool") else "="
        return Node(f"({{0}} {relation} {{1}})", "bool", (left, self.expression(type, 0)))

    def visibility(self):
        return "hidden" if self.chance(self.hidden_percent) else "shown"

    def item(self):
        if self.chance(15 if self.dense else 55):
            # A shown Boolean takes no solution away, and tells the value of what defines it in each one.
            return Node("defined", "shown", (self.formula(self.below(3)),), self.variable("d", "bool"))
        depth = 1 + self.below(2 if self.dense else 3)
        if self.chance(50 if self.dense else 30):
            variable = self.variable("d", self.pick(self.types))
            bounded = variable.type == "bool" or variable.domain is not None
            op = (
                "equated" if (bounded or (variable.type == "int" and self.unbounded)) and self.chance(40) else "defined"
            )
            return Node(op, self.visibility(), (self.expression(variable.type, depth),), variable)
        if self.chance(10 if self.dense else 40):
            return Node("constraint", "item", (self.formula(self.below(3)),))
        return Node("constraint", "item", (self.fixing() if self.chance(40) else self.positive(depth),))

    def model(self):
        items, assignments = [], 1
        for type in ("int", *(self.pick(self.types) for _ in range(2 + self.below(4)))):
            variable = self.variable("x", type, bounded=True)
            if assignments * len(values_of(variable)) <= MOST_ASSIGNMENTS:
                assignments *= len(values_of(variable))
                self.globals.append(variable)
                items.append(Node("free", self.visibility() if items else "shown", data=variable))
        if "function" in self.families:
            items += [self.function() for _ in range(1 + self.below(3))]
        scopes = [{}]
        for item in items:
            scopes = extend(item, scopes)
        for _ in range(4 + self.below(16) if self.dense else 2 + self.below(7)):
            item = self.item()
            try:
                left = extend(item, scopes)
            except TooLargeError:
                continue
            # Without a solution a model hides most faults, so few items may take the last one.
            if left or self.chance(4):
                scopes = left
                items.append(item)
                if item.op != "constraint":
                    self.globals.append(item.data)
            if not scopes:
                break
        return Node("model", "model", tuple(items), "reversed" if self.chance(25) else None)


def models(target="std"):
    randoms = strategies.randoms(use_true_random=True)
    return randoms.map(lambda random: Generator(random.randrange, LEFT_OUT.get(target, ())).model())
