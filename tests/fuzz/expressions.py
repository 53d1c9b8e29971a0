"""Small well-typed expressions.

Each model uses only a few families of operations, so that those meet each other often, and it repeats its own
subexpressions, so that the compiler's sharing and simplification have work to do.
"""

from collections import defaultdict

from tests.fuzz.choices import Choices
from tests.fuzz.float_operations import AS_VARIABLE, DECIMALS, is_variable
from tests.fuzz.operations import OPERATIONS
from tests.fuzz.tree import MEMBERS, PART, Node, Variable, constant

TRUE = constant("bool", True)
IF = "if {0} then {1} else {2} endif"
# A value, a square or a cube of these passes 32 bits; or 64.
AROUND_32_BITS = (2**31 - 4, 2**31, 2**30, 46_340, 50_000, 65_536, 100_000, 1290, 700_000_000)
AROUND_64_BITS = (2**63 - 8, 2**62, 2**61, 3_037_000_499, 2**32, 2**21)

WEIGHTED = defaultdict(list)
for operation in OPERATIONS:
    WEIGHTED[operation.family, operation.result] += [operation] * operation.weight


class Expressions(Choices):
    def __init__(self, below):
        super().__init__(below)
        self.families = {"core"}
        self.types = ["int", "bool"]
        self.wide_numbers = ()
        self.annotated_percent = 0
        self.globals = []
        self.functions = []
        self.seen = defaultdict(list)
        self.forms = {}
        self.count = 0

    def operations(self, type):
        if type not in self.forms:
            self.forms[type] = [each for family in sorted(self.families) for each in WEIGHTED[family, type]]
        return self.forms[type]

    def wide_number(self):
        return (self.pick(self.wide_numbers) + self.number()) * self.pick((1, 1, 1, -1))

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
        if not has_domain:
            return Variable(self.name(stem), type)
        if type == "enum":
            return Variable(
                self.name(stem), type, frozenset(self.pick((PART, PART, MEMBERS, MEMBERS[1:], MEMBERS[::2])))
            )
        domain = self.domain(3 if bounded and type != "int" else 5)
        if self.wide_numbers and type == "int" and bounded and self.chance(50):
            offset = self.wide_number()
            domain = frozenset(value + offset for value in domain if abs(value + offset) < 2**63 - 1) or domain
        return Variable(self.name(stem), type, domain)

    def leaf(self, type, local):
        names = [each.name for each in (*self.globals, *local, *local) if each.type == type]
        if names and self.chance(92 if type == "bool" else 70):
            return Node("name", type, data=self.pick(names))
        if type == "int":
            return constant(type, self.wide_number() if self.wide_numbers and self.chance(35) else self.number())
        if type == "par":
            return constant(type, self.below(3))
        if type == "enum":
            return constant(type, self.pick(MEMBERS))
        if type == "table":
            return Node("array1d(Part, [{0}, {1}])", type, (self.leaf("int", local), self.leaf("int", local)))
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
        if type in ("par", "table"):
            return self.leaf(type, local)
        if self.seen[type] and self.chance(20):
            return self.pick(self.seen[type])
        if type == "float":
            return self.float(depth, local)
        if depth <= 0 or self.chance(12):
            return self.leaf(type, local)
        node = self.compound(type, depth - 1, local)
        if not local:
            self.seen[type].append(node)
        if self.annotated_percent and type in ("int", "bool") and self.chance(self.annotated_percent):
            return Node("annotated", type, (node,), self.pick(("domain", "bounds")))
        return node

    def float(self, depth, local):
        if self.chance(30):
            return constant("float", self.pick(DECIMALS))
        form = self.pick([each for each in WEIGHTED["inexact", "float"] if depth > 0 or "float" not in each.operands])
        # Whether an integer is a parameter decides how it is computed with, so that has to be plain.
        operands = [
            Node(AS_VARIABLE, "int", (each,))
            if each.type == "int" and each.op != "constant" and not is_variable(each)
            else each
            for each in self.several(form.operands, depth - 1, local)
        ]
        node = Node(form.template, "float", tuple(operands))
        if not local:
            self.seen["float"].append(node)
        return node

    def several(self, types, depth, local):
        return tuple(self.expression(type, depth - self.below(2), local) for type in types)

    def compound(self, type, depth, local):
        forms = list(self.operations(type))
        share = max(2, len(forms) // 6)
        for family, form in (
            ("if", self.conditional),
            ("let", self.let),
            ("default", self.default),
            ("comprehension", self.aggregate),
            ("access", self.grid),
        ):
            forms += [form] * share * (family in self.families)
        if any(each.result.type == type for each in self.functions):
            forms += [self.call] * 3 * share
        form = self.pick(forms or [self.conditional])
        if callable(form):
            return form(type, depth, local)
        return Node(form.template, type, self.several(form.operands, depth, local), form.include)

    def array(self, type, depth, local):
        element = type[:-1]
        if depth > 0 and self.chance(25) and (forms := self.operations(type)):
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
        known = [function for function in self.functions if function.result.type == type]
        if self.chance(50) and (earlier := [node for node in self.seen[type] if node.op == "call"]):
            return self.pick(earlier)
        return self.call_of(self.pick(known), depth, local)

    def call_of(self, signature, depth, local=()):
        arguments = self.several([each.type for each in signature.parameters], depth, local)
        return Node("call", signature.result.type, arguments, signature.result.name)

    def aggregate(self, type, depth, local):
        """A comprehension whose source or `where` may be variable, consumed by what ignores absent elements."""
        if type in ("opt", "pair", "enum"):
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

    def total(self, type, depth, local):
        """An int or a Boolean that is defined wherever the parameters are within their domains."""
        if depth <= 0:
            return self.leaf(type, local)
        divisors = [each.name for each in local if each.type == "int" and each.domain and 0 not in each.domain]
        if type == "int" and divisors and self.chance(40):
            divisor = Node("name", type, data=self.pick(divisors))
            return Node("({0} div {1})", type, (self.total(type, depth - 1, local), divisor))
        forms = [*WEIGHTED["core", type], *WEIGHTED[self.pick(("product", "count", "logic")), type]]
        form = self.pick([each for each in forms if set(each.operands) <= {"int", "bool"}])
        return Node(form.template, type, tuple(self.total(each, depth - 1, local) for each in form.operands))
