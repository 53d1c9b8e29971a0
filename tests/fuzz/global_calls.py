"""One call of a global, in a model that goes on to fix and join its variables, annotates it, and may optimise.

The calls are those of `tests/globals`, with their Python definitions; those of `tests/targets/random_calls.py`, which
mean what their decomposition does on Gecode; and those of `sized_calls`.
"""

import re
from dataclasses import replace
from functools import cache, lru_cache
from operator import itemgetter
from typing import NamedTuple

import mznflat
from tests.fuzz.choices import Choices
from tests.fuzz.samples import Expression, Listed
from tests.fuzz.solvers import executable
from tests.fuzz.tree import literal
from tests.globals.case import CONTEXTS
from tests.globals.test_meaning import CASES as PARAMETERS
from tests.support.solving import frozen
from tests.targets.random_calls import CALLS, random_model

CASES = [each.values[0] for each in PARAMETERS]
STRENGTHS = ("", "", "", " :: domain", " :: domain", " :: bounds", " :: value_propagation")
VARIABLE_CHOICES = ("input_order", "input_order", "first_fail", "smallest", "largest")
VALUE_CHOICES = ("indomain_min", "indomain_max", "indomain_split")
STEPS = (
    *((), ("narrow",), ("narrow", "narrow"), ("mislead",), ("mislead",)),
    *(("join",), ("join", "join"), ("join", "join", "join"), ("join", "narrow"), ("join", "mislead")),
)
CALL = re.compile(r"^constraint (.*?)( :: \w+)?;$", re.MULTILINE)
# `late` is 0, which only simplifying finds out.
LATE = "var 0..1: late; var 0..1: later; constraint late <= later; constraint later < 1;"
# HiGHS takes a run for each solution, and printing takes the others' time.
MOST_SOLUTIONS, MOST_FOR_HIGHS = 120, 10


class Cell(NamedTuple):
    """One variable of the call. `values` are some that it has in its domain."""

    text: str
    value: object
    values: list
    type: str


def cells_of(text, value, type, values):
    """The variables in a declaration that has all these `values`, which are nested tuples for an array."""
    if not isinstance(values[0], tuple):
        return [Cell(text, value, list(values), type)]
    found = []
    for at in range(len(flattened(values[0]))):
        within = list(dict.fromkeys(flattened(each)[at] for each in values))
        found.append(Cell(f"array1d({text})[{at + 1}]", lambda row, at=at: flattened(value(row))[at], within, type))
    return found


def flattened(array):
    return sum(array, ()) if array and isinstance(array[0], tuple) else array


def type_of(type_inst):
    """Ranges and sets of integers are all "int"; an enum keeps its name."""
    return re.sub(r"-?\d+\.\.-?\d+|\{.*\}", "int", type_inst.rpartition("var ")[2])


@cache
def defined_call(number, context):
    case = CASES[number]
    declarations = [f"{domain.type_inst}: {name} :: add_to_output;" for name, domain in case.variables.items()]
    lines = ['include "globals.mzn";', case.prelude, *declarations, "var bool: control :: add_to_output;"]
    head = "\n".join([*filter(None, lines), CONTEXTS[context][0].format(f"({case.call})@")])
    lacks_bounds = bool(re.search(r"var (opt )?(int|float)\b", head))
    sample = Listed(head, [*case.variables, "control"], sorted(case.expected(context), key=repr))
    cells = [
        cell
        for at, (name, domain) in enumerate(case.variables.items())
        for cell in cells_of(name, itemgetter(at), type_of(domain.type_inst), domain.values)
    ]
    return replace(sample, lacks_bounds=lacks_bounds, range_may_matter=lacks_bounds), cells


@cache
def cases_over_integers():
    """The numbers of the cases. tests/globals has those with floats, on the one solver that takes them all."""
    return [at for at, case in enumerate(CASES) if not re.search(r"\d\.\d|float", case.call + case.prelude)]


def declared_values(text, name, rows, at):
    found = re.search(rf"var \{{([-\d, ]+)\}}: {name}\b", text)
    return list(map(int, found[1].split(","))) if found else list(dict.fromkeys(row[at] for row in rows))


def listed_call(name, seed):
    text, names = random_model(name, seed)
    flat = mznflat.compile_string(text, optimize=0)
    solutions = flat.solutions(executable("gecode", flat.text, 60))
    rows = sorted({tuple([frozen(each[name]) for name in names]) for each in solutions}, key=repr)
    cells = [
        Cell(name, itemgetter(at), declared_values(text, name, rows, at), name.rstrip("0123456789"))
        for at, name in enumerate(names)
    ]
    for name in names:
        text = text.replace(f": {name};", f": {name} :: add_to_output;")
    head = CALL.sub(lambda call: f"constraint ({call[1]}){call[2] or '@'};", text, count=1)
    return Listed(head, names, rows), cells


@lru_cache(maxsize=1)
def random_call(name, seed):
    """The first of a few calls that has several variables and solutions, since a smaller one hides most faults."""
    seeds = [each for each in range(seed, seed + 30) if len(random_model(name, each)[1]) >= 4]
    for each in seeds[:4] or [seed]:
        sample, cells = listed_call(name, each)
        if len(sample.rows) > 1:
            break
    return sample, cells


def equal(cell, other, is_sum=False):
    return Expression(
        f"{cell.text}{' + late' * is_sum} = {other.text}", lambda row: cell.value(row) == other.value(row)
    )


def fixing(cell, value):
    return Expression(f"{cell.text} = {literal(value)}", lambda row: cell.value(row) == value)


class Variation(Choices):
    """The rest of the model around a call. In `head`, @ stands where an annotation may."""

    def __init__(self, below, sample, cells):
        super().__init__(below)
        self.sample, self.cells = sample, [each for each in cells if len(each.values) > 1]
        self.rows, self.constraints = sample.rows, []

    def post(self, constraint, is_late=False):
        text, holds = constraint
        self.constraints.append(Expression(f"late = 0 -> ({text})" if is_late else text, holds))
        self.rows = list(filter(holds, self.rows))

    def join(self):
        """Make two variables one, at best so that a solution is left."""
        cell, row = self.pick(self.cells), self.pick(self.rows)
        alike = [each for each in self.cells if each is not cell and each.type == cell.type]
        if others := [each for each in alike if each.value(row) == cell.value(row)] or alike * self.chance(30):
            self.post(equal(cell, self.pick(others), cell.type == "int" and self.chance(25)), self.chance(15))

    def narrow(self):
        """Take values from a variable, and leave a solution."""
        cell, kind = self.pick(self.cells), self.below(6)
        value = cell.value(self.pick(self.rows))
        lost = self.pick([each for each in cell.values if each != value])
        narrowing = Expression(f"{cell.text} != {literal(lost)}", lambda row: cell.value(row) != lost)
        if kind == 0 and cell.type == "int":
            narrowing = Expression(f"{cell.text} <= {value}", lambda row: cell.value(row) <= value)
        self.post(fixing(cell, value) if kind in (1, 2) else narrowing, self.chance(20))

    def mislead(self):
        """Fix most variables to a solution with two values swapped or one changed: a solver may accept that."""
        row, cells = self.pick(self.rows), self.shuffled(self.cells)
        values = [each.value(row) for each in cells]
        if len(cells) > 1 and cells[0].type == cells[1].type and self.chance(65):
            values[:2] = values[1], values[0]
        else:
            values[0] = self.pick(cells[0].values)
        is_late = self.chance(25)
        for cell, value in list(zip(cells, values, strict=True))[: max(1, len(cells) - self.between(0, 3))]:
            self.post(fixing(cell, value), is_late)

    def objective(self, cells):
        """It counts from the least values, and so is small wherever those lie."""
        terms = [(self.pick((1, 2, 4, -1, -2, -3)), each, min(each.values)) for each in cells]
        return Expression(
            " + ".join(f"{weight} * ({each.text} - {int(least)})" for weight, each, least in terms),
            lambda row: sum(weight * (each.value(row) - least) for weight, each, least in terms),
        )

    def varied(self, setting):
        changes = {"head": self.sample.head.replace("@", self.pick(STRENGTHS))}
        searched = self.shuffled(each for each in self.cells if each.type == "int")
        if searched and self.chance(50):
            order = ", ".join(each.text for each in searched)
            changes["search"] = f":: int_search([{order}], {self.pick(VARIABLE_CHOICES)}, {self.pick(VALUE_CHOICES)})"
        added = [
            each for each in self.cells if each.type in ("int", "bool") and max(each.values) - min(each.values) < 99
        ]
        most = MOST_FOR_HIGHS if setting.target == "highs" else MOST_SOLUTIONS
        if added and self.chance(60 if setting.target == "highs" else 35):
            changes |= {"goal": self.pick(("minimize", "maximize")), "objective": self.objective(added)}
            # Multiplied out, each term has a product and a constant, with a weight of at most 4.
            changes["largest"] = max(self.sample.largest, sum(8 * max(map(abs, each.values)) for each in added))
            most = len(self.rows)
        for step in self.pick(STEPS) if self.cells else ():
            if self.rows:
                getattr(self, step)()
        while self.cells and len(self.rows) > most and len(self.constraints) < 40:
            self.narrow()
        is_late = any("late" in each.text for each in self.constraints)
        return replace(self.sample, constraints=tuple(self.constraints), tail=LATE * is_late, **changes)


def with_definition(below, shared, setting):
    choices = Choices(below)
    context = "root" if choices.chance(80) else choices.pick(list(CONTEXTS))
    return Variation(below, *defined_call(choices.pick(cases_over_integers()), context)).varied(setting)


def with_random_arguments(below, shared, setting):
    """The samples of a block share a call, whose solutions take a run of Gecode to list."""
    call = random_call(Choices(shared).pick(list(CALLS)), shared(1 << 30))
    return Variation(below, *call).varied(setting)
