"""One row of the table that holds each global constraint to a Python definition of its meaning."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, product

CONTEXTS = {
    "root": ("constraint {};", lambda holds, control: holds),
    "implied": ("constraint control -> ({});", lambda holds, control: holds or not control),
    "negated": ("constraint not ({});", lambda holds, control: not holds),
    "equivalent": ("constraint control <-> ({});", lambda holds, control: holds == control),
}


@dataclass(frozen=True)
class Domain:
    """A MiniZinc type-inst, and every value of it as Python spells that value."""

    type_inst: str
    values: tuple


def ints(low, high):
    return Domain(f"var {low}..{high}", tuple(range(low, high + 1)))


def bools():
    return Domain("var bool", (False, True))


def members(enum, names):
    """Members of an enum that the case's prelude declares; their values are their names."""
    return Domain(f"var {enum}", tuple(names))


def sets(low, high):
    universe = range(low, high + 1)
    subsets = (frozenset(chosen) for size in range(len(universe) + 1) for chosen in combinations(universe, size))
    return Domain(f"var set of {low}..{high}", tuple(subsets))


def optional(domain):
    return Domain(domain.type_inst.replace("var ", "var opt ", 1), (None, *domain.values))


def array(element, *index_sets):
    """An array; an index set is a `range` or `(enum name, size)`. Values are nested tuples."""
    names, values = [], element.values
    for index_set in reversed(index_sets):
        is_range = isinstance(index_set, range)
        name, size = (f"{index_set.start}..{index_set.stop - 1}", len(index_set)) if is_range else index_set
        names.insert(0, name)
        values = tuple(product(values, repeat=size))
    return Domain(f"array[{', '.join(names)}] of {element.type_inst}", values)


@dataclass(frozen=True)
class Case:
    """`holds` takes the variables by name, and says whether the Boolean expression `call` is true.

    Float arguments are written over integer variables, such as `[0.5 * v | v in x]`, so that
    the solutions can be counted.
    """

    name: str
    call: str
    variables: dict[str, Domain]
    holds: Callable[..., bool]
    prelude: str = ""

    def model(self, context):
        declarations = "".join(f"{domain.type_inst}: {name};\n" for name, domain in self.variables.items())
        constraint = CONTEXTS[context][0].format(self.call)
        return f'include "globals.mzn";\n{self.prelude}\n{declarations}var bool: control;\n{constraint}\n'

    def expected(self, context):
        """Every solution, as a tuple of the variables' values and then `control`."""
        allowed = CONTEXTS[context][1]
        solutions = set()
        for values in product(*(domain.values for domain in self.variables.values())):
            holds = bool(self.holds(**dict(zip(self.variables, values, strict=True))))
            solutions.update((*values, control) for control in (False, True) if allowed(holds, control))
        return solutions
