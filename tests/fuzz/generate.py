"""Small well-typed models, whose solutions are worked out as each item is added."""

from tests.fuzz.annotations import PROBES, Probe
from tests.fuzz.expressions import AROUND_32_BITS, AROUND_64_BITS, Expressions
from tests.fuzz.meaning import extend, printer, values_of
from tests.fuzz.operations import TooLargeError, UndefinedError
from tests.fuzz.shapes import Shapes
from tests.fuzz.tree import Node, Signature, Variable, constant

FAMILIES = (
    *("linear", "count", "logic", "product", "division", "access", "set", "opt", "pair", "global", "enum"),
    *("float", "inexact", "infinity", "real", "array", "bounds"),
    *("if", "let", "function", "function", "default", "comprehension"),
)
DENSE_FAMILIES = (
    "linear",
    "count",
    "logic",
    "product",
    "division",
    "access",
    "if",
    "set",
    "opt",
    "function",
    "inexact",
)
# Sets and floats have nothing to do with wide numbers that a solver could follow.
WIDE_FAMILIES = ("linear", "count", "logic", "product", "product", "division", "access", "if", "opt", "function", "let")
MOST_ASSIGNMENTS = (12, 12, 20, 20, 20, 36, 36, 36, 64, 150)
SHAPED_PERCENT = 15
SEARCHES = ("input_order, indomain_max", "first_fail, indomain_split", "smallest, indomain_min")
# Each pair says that {0} and {1} are equal, or unequal, with {0} once in each polarity.
BOTH_WAYS = (
    (("({0} -> {1})", False), ("({0} <- {1})", False)),
    (("({0} <- {1})", False), ("({0} -> {1})", False)),
    (("({0} \\/ {1})", False), ("({0} /\\ {1})", True)),
    (("({0} <= {1})", False), ("({0} < {1})", True)),
)


def name_of(variable):
    return Node("name", variable.type, data=variable.name)


def negation(node):
    return Node("(not {0})", "bool", (node,))


def constraint(node):
    return Node("constraint", "item", (node,))


class Generator(Expressions):
    """`without` names families to leave out. After `model()`, `scopes` holds the solutions."""

    def __init__(self, below, without=(), is_wide=False):
        super().__init__(below)
        # A dense model has many shallow items, which is what the simplifier feeds on.
        self.dense = self.chance(50)
        families = DENSE_FAMILIES if self.dense else FAMILIES
        if is_wide:
            self.wide_numbers = self.pick((AROUND_32_BITS, AROUND_32_BITS, AROUND_64_BITS))
            families = WIDE_FAMILIES
        self.is_shaped = self.chance(SHAPED_PERCENT) and not self.wide_numbers
        self.families |= {self.pick(families) for _ in range(1 + below(3) if self.dense else 3 + below(5))}
        self.families -= set(without)
        self.types = ["int", "int", "int", "bool", "bool", *sorted(self.families & {"set", "opt", "pair", "enum"}) * 2]
        self.annotated_percent = 25 if self.chance(10) else 0
        self.has_probes = self.chance(6) and not self.annotated_percent and "probe" not in without
        # Beside an output item the solver prints every variable, and a probe's have many values.
        self.has_output = self.chance(25) and not self.has_probes
        self.hidden_percent = self.pick((0, 40, 90))
        self.unbounded = self.chance(25)
        # These are refused under negation, so `expression` does not know of them.
        self.existentials = []
        self.items = []
        self.scopes = [{}]

    def add(self, *items):
        """Without a solution a model hides most faults, so few items may take the last one."""
        scopes = self.scopes
        try:
            for item in items:
                scopes = extend(item, scopes)
        except (TooLargeError, OverflowError):
            return
        if scopes or self.chance(3):
            self.scopes = scopes
            self.items += items
            self.globals += [item.data for item in items if isinstance(item.data, Variable)]

    def function(self):
        parameters = tuple(self.variable("p", self.pick(self.types)) for _ in range(1 + self.below(2)))
        kind = self.pick(("plain", "plain", "predicate", "predicate", "total"))
        result = self.variable(
            "f", {"plain": self.pick(self.types), "total": self.pick(("int", "int", "bool"))}.get(kind, "bool")
        )
        known = self.functions
        if kind == "total":
            signature, body = Signature(result, parameters, " :: promise_total"), self.total(result.type, 2, parameters)
            if (result.type == "bool" or self.unbounded) and self.chance(60):
                body = Node("let equated", result.type, (body,), Variable(self.name("r"), result.type))
        elif kind == "predicate" and self.chance(8):
            witness = self.variable("w", "int", bounded=True)
            check = Node("({0} = {1})", "bool", (name_of(witness), self.leaf("int", parameters)))
            body = Node("let free", "bool", (check, self.expression("bool", 1, (*parameters, witness))), witness)
            signature, known = Signature(result, parameters), self.existentials
        else:
            forms = self.pick((("reif",), ("reif", "imp"), ("reif", "imp"), ("imp",))) if kind == "predicate" else ()
            signature = Signature(result, parameters, self.pick(("", "", " :: cache_result")), forms)
            body = self.expression(result.type, 1 + self.below(2), parameters)
        if kind != "total" and self.chance(40):
            signature, body = self.recursive(signature, body)
        self.add(Node("function", "item", (body,), signature))
        known.append(signature)

    def recursive(self, signature, base):
        type, local, depth = signature.result.type, signature.parameters, Variable(self.name("n"), "par")
        arguments = [name_of(each) if self.chance(70) else self.expression(each.type, 1, local) for each in local]
        step = Node("call", type, (*arguments, Node("one fewer", "par", data=depth.name)), signature.result.name)
        if type == "bool" and self.chance(60) and (earlier := [each for each in self.functions if each.forms]):
            base = self.call_of(self.pick(earlier), 0, local)
        if type == "bool" and self.chance(60):
            base = negation(base)
        if type in ("int", "bool") and self.chance(60):
            symbol = self.pick(("+", "-") if type == "int" else ("->", "\\/", "/\\", "xor"))
            step = Node(f"({{0}} {symbol} {{1}})", type, (step, self.leaf(type, local)))
        return signature._replace(parameters=(*local, depth)), Node("recursion", type, (base, step), depth.name)

    def fixing(self):
        """A constraint that fixes, narrows or aliases something that the model may already have used."""
        type = self.pick(self.types)
        left = self.expression(type, 0)
        if type == "bool" and self.chance(50):
            return left if self.chance(50) else negation(left)
        relation = self.pick(("=", "=", "=", "!=", "<=")) if type in ("int", "bool") else "="
        return Node(f"({{0}} {relation} {{1}})", "bool", (left, self.expression(type, 0)))

    def visibility(self, hidden_percent=None):
        hidden = self.has_output or self.chance(self.hidden_percent if hidden_percent is None else hidden_percent)
        return "hidden" if hidden else "shown"

    def both_ways(self):
        """Items that use one Boolean, at best a call, in opposite contexts."""
        predicates = [each for each in self.functions if each.result.type == "bool"] + self.existentials
        # The last one may call the others.
        predicates += predicates[-1:]
        used = self.call_of(self.pick(predicates), self.below(2)) if predicates else self.expression("bool", 2)
        control = self.variable("c", "bool")
        items = [Node("free", self.visibility(0), data=control)]
        for template, negated in self.pick(BOTH_WAYS)[: 1 if self.chance(15) else 2]:
            formula = Node(template, "bool", (used, name_of(control)))
            items.append(constraint(negation(formula) if negated else formula))
        return items

    def definition(self, depth):
        variable = self.variable("d", self.pick([*self.types, "table"] if "enum" in self.families else self.types))
        may_be_equated = variable.type == "bool" or variable.domain is not None
        may_be_equated |= variable.type in ("int", "set") and self.unbounded
        op = "equated" if may_be_equated and self.chance(40) else "defined"
        return Node(op, self.visibility(), (self.expression(variable.type, depth),), variable)

    def item(self):
        if self.chance(15 if self.dense else 50):
            # A shown Boolean takes no solution away, and tells the value of what defines it in each one.
            return Node("defined", self.visibility(0), (self.formula(self.below(3)),), self.variable("d", "bool"))
        depth = 1 + self.below(2 if self.dense else 3)
        if self.chance(50 if self.dense else 30):
            return self.definition(depth)
        if self.chance(10 if self.dense else 40):
            return constraint(self.formula(self.below(3)))
        return constraint(self.fixing() if self.chance(40) else self.positive(depth))

    def decisions(self):
        most = self.pick(MOST_ASSIGNMENTS)
        types = [*self.types, "table"] if "enum" in self.families else self.types
        for type in ("int", *(self.pick(types) for _ in range(2 + self.below(4)))):
            variable = self.variable("x", type, bounded=True)
            if len(self.scopes) * len(values_of(variable)) <= most:
                visibility = self.visibility(None if self.items else 0)
                if self.unbounded and type in ("int", "set") and self.chance(40):
                    self.add(Node("confined", visibility, (constant("bool", self.chance(50)),), variable))
                else:
                    self.add(Node("free", visibility, data=variable))

    def solve(self, shapes):
        goal = self.pick(("minimize", "maximize", "minimize", "maximize", "satisfy"))
        search = self.pick(SEARCHES) if goal == "satisfy" or self.chance(30) else ""
        if goal == "satisfy":
            objective = constant("int", 0)
        else:
            objective = shapes.objective() if shapes else self.expression("int", 1 + self.below(3))
        self.add(Node("solve", "item", (name_of(self.globals[0]), objective), (goal, search)))

    def output(self):
        """Some of the variables, and expressions that give one text for several of their values."""
        parts = [name_of(each) for each in self.globals if not self.chance(self.hidden_percent or 15)]
        if not parts or self.chance(40):
            parts.append(self.total(self.pick(("int", "bool")), 1, ()))
        if "enum" in self.families:
            lookup = Node("pay[{0}]", "int", (self.leaf("enum", ()),))
            try:
                list(map(printer(Node("output", "item", (lookup,))), self.scopes))
                parts.append(lookup)
            except UndefinedError:
                pass
        self.items.append(Node("output", "item", tuple(parts)))

    def item_count(self):
        return 1 + self.below(4) if self.wide_numbers else 3 + self.below(12) if self.dense else 1 + self.below(5)

    def last_items(self):
        """What a subclass adds after the other constraints."""

    def model(self):
        shapes = Shapes(self) if self.is_shaped else None
        (shapes or self).decisions()
        if "function" in self.families:
            for _ in range(1 + self.below(4)):
                self.function()
        for _ in range(1 + self.below(4) if shapes else 0):
            self.add(shapes.item())
        for _ in range(self.below(3) if shapes else self.item_count()):
            if self.chance(25 if self.functions or self.existentials else 4):
                self.add(*self.both_ways())
            elif self.scopes:
                self.add(self.item())
        self.last_items()
        if self.has_probes:
            for strength in (self.pick(("domain", "bounds")), self.pick(("", "", "domain", "bounds"))):
                self.items.append(Node("probe", "item", data=Probe(self.name("q"), self.pick(PROBES), strength)))
        if self.chance(50 if shapes else 18):
            self.solve(shapes)
        if self.has_output:
            self.output()
        return Node("model", "model", tuple(self.items), "reversed" if self.chance(25) else None)
