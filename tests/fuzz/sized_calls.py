"""Calls of globals whose values or indices lie far from zero, and whose sizes overflow when added or multiplied.

Each variable has few values, so the Python definitions of `tests/globals` give the solutions.
"""

from itertools import pairwise, product
from operator import itemgetter

from tests.fuzz.choices import Choices
from tests.fuzz.global_calls import Cell, Variation
from tests.fuzz.samples import Expression, Listed
from tests.fuzz.tree import literal
from tests.globals.table_counting import distinct
from tests.globals.table_documented import first_best, is_circuit, is_subcircuit
from tests.globals.table_ordering import precedes
from tests.globals.table_packing import diffn, fits, fits_each, has_loads
from tests.globals.table_scheduling import cumulative, disjunctive, disjunctive_strict

OFFSETS = (0, 0, 1000, -1_000_000, 20_270_101, 20_270_101, 400_000_000, -600_000_000, 2_147_483_600, 5_000_000_000)
STEPS = (1, 1, 1, 1, 1000, 50_000, 20_000_000, 100_000_000)
UNITS = (1, 1000, 400_000, 8_000_000, 8_000_000, 100_000_000, 200_000_000, 600_000_000)
MOST_ASSIGNMENTS = 400


def fixed(value):
    return Expression(str(value), lambda _: value)


def array(items, first=1):
    items = list(items)
    text = f"array1d({first}..{first + len(items) - 1}, [{', '.join(each.text for each in items)}])"
    return Expression(text, lambda row: tuple([each.value(row) for each in items]))


class Sizes(Choices):
    """A place is `offset + step * n`, a length `step * n`, and an amount `unit * n`, each for a small n."""

    def __init__(self, below):
        super().__init__(below)
        self.offset, self.step, self.unit = self.pick(OFFSETS), self.pick(STEPS), self.pick(UNITS)
        self.count = self.pick((2, 3, 3, 4))
        self.repeated_percent = self.pick((0, 0, 20))
        self.domains, self.assignments = [], 1
        # The largest place, and the sum of the lengths and of the amounts.
        self.reach = self.total = 0

    def variable(self, values, fixed_percent=12):
        earlier = [at for at, each in enumerate(self.domains) if set(each) <= set(values)]
        if earlier and fixed_percent < 100 and self.chance(self.repeated_percent):
            at = self.pick(earlier)
            return Expression(f"v{at}", itemgetter(at))
        if self.chance(fixed_percent) or self.assignments * len(values) > MOST_ASSIGNMENTS:
            return fixed(self.pick(values))
        self.domains.append(values)
        self.assignments *= len(values)
        return Expression(f"v{len(self.domains) - 1}", itemgetter(len(self.domains) - 1))

    def place(self, size=4, step=None, fixed_percent=12):
        values = [self.offset + (step or self.step) * n for n in range(size)]
        self.reach = max(self.reach, abs(values[0]), abs(values[-1]))
        return self.variable(values, fixed_percent)

    def sparse_place(self, size, count):
        """It has `count` of the first `size` places, and often the last of them."""
        self.place(size, fixed_percent=100)
        steps = {*self.shuffled(range(size))[: count - 1], size - 1 if self.chance(60) else self.below(size)}
        return self.variable([self.offset + self.step * n for n in sorted(steps)], 0)

    def places(self, size=4, count=None, **options):
        return array(self.place(size, **options) for _ in range(count or self.count))

    def indices(self, size, count=None):
        """An array that is indexed from the offset too."""
        return array((self.place(size, 1) for _ in range(count or size)), self.offset)

    def amount(self, low, high, unit=None, fixed_percent=75):
        values = [(unit or self.unit) * n for n in range(low, high + 1)]
        self.total += values[-1]
        return self.variable(values, fixed_percent)

    def amounts(self, low=1, high=3, **options):
        return array(self.amount(low, high, **options) for _ in range(self.count))

    def lengths(self):
        return self.amounts(self.pick((0, 1, 1)), 2, unit=self.step)

    def small(self, times, lengths):
        """The starts and the lengths in steps, since the definitions go through every time."""
        return [(each - self.offset) // self.step for each in times], [each // self.step for each in lengths]


def call(name, holds, *arguments):
    text = f"{name}({', '.join(each.text for each in arguments)})"
    return Expression(text, lambda row: holds(*[each.value(row) for each in arguments]))


def resource(s):
    def holds(starts, lengths, needs, room):
        return cumulative(*s.small(starts, lengths), needs, room)

    return call("cumulative", holds, s.places(), s.lengths(), s.amounts(), s.amount(3, 4))


def turned_boxes(s):
    """Each is as high as another is long, and there is room for some to lie on others."""
    sizes = [s.amount(1, 3, 1, fixed_percent=0) for _ in range(2)]
    s.step = 1
    starts = array((s.sparse_place(7, 4), s.sparse_place(7, s.pick((1, 1, 2)))))
    room = s.amount(s.pick((1, 2, 2)), 5, 1, fixed_percent=0)

    def holds(starts, lengths, needs, room):
        return cumulative(*s.small(starts, lengths), needs, room)

    return call("cumulative", holds, starts, array(sizes), array(reversed(sizes)), room)


def sorting(s):
    """The two arrays share a variable."""
    xs, ys = ([s.sparse_place(4, 2) for _ in range(s.count)] for _ in range(2))
    ys[s.pick((0, 0, s.count - 1))] = s.pick(xs)
    return call("sort", lambda xs, ys: list(ys) == sorted(xs), array(xs), array(ys))


def machine(s):
    name, holds = s.pick((("disjunctive", disjunctive), ("disjunctive_strict", disjunctive_strict)))
    return call(name, lambda starts, lengths: holds(*s.small(starts, lengths)), s.places(5), s.lengths())


def boxes(s):
    def holds(xs, ys, widths, heights):
        return diffn(zip(xs, ys, strict=True), zip(widths, heights, strict=True), strict=True)

    return call("diffn", holds, s.places(3), s.places(2), s.lengths(), s.lengths())


def bins(s):
    """Only three of the bins can be chosen, but a solver may add up the room in all."""
    first, count, kind = s.offset, s.pick((3, 3, 40, 300)), s.below(4)
    chosen, weights = s.places(3, step=1), s.amounts(1, 2, fixed_percent=100)
    if kind == 0:
        return call("bin_packing", fits, s.amount(2, 3, fixed_percent=100), chosen, weights)
    if kind == 1:
        load = array((s.amount(0, 3, fixed_percent=0) for _ in range(3)), first)
        return call(
            "bin_packing_load",
            lambda load, *rest: has_loads(load, range(first, first + 3), *rest),
            load,
            chosen,
            weights,
        )
    room = array([s.amount(2, 3, fixed_percent=100)] * count, first)
    return call(
        "bin_packing_capa", lambda room, *rest: fits_each(dict(enumerate(room, first)), *rest), room, chosen, weights
    )


def tour(s):
    name, holds = s.pick((("circuit", is_circuit), ("subcircuit", is_subcircuit)))
    return call(name, lambda successors: holds(successors, s.offset), s.indices(s.pick((3, 4, 4))))


def inverse(s):
    def holds(f, g):
        return all(g[j - s.offset] == i for i, j in enumerate(f, s.offset))

    return call("inverse", holds, s.indices(3), s.indices(3))


def cardinality(s):
    xs, cover = s.places(3), array(fixed(s.offset + s.step * n) for n in (0, 2))
    counts = array(s.variable([0, 1, 2]) for _ in range(2))
    return call(
        "global_cardinality", lambda xs, cover, counts: counts == tuple(map(xs.count, cover)), xs, cover, counts
    )


def table(s):
    xs = s.places(3)
    rows = [tuple(s.offset + s.step * s.below(4) for _ in range(s.count)) for _ in range(8)]
    s.place(4, fixed_percent=100)
    text = "[| " + " | ".join(", ".join(map(str, row)) for row in rows) + " |]"
    return call("table", lambda xs, rows: xs in rows, xs, Expression(text, lambda _: rows))


def knapsack(s):
    def holds(weights, worths, xs, weight, worth):
        return [sum(a * x for a, x in zip(each, xs, strict=True)) for each in (weights, worths)] == [weight, worth]

    weights, worths = (s.amounts(1, 2, fixed_percent=100) for _ in range(2))
    xs = array(s.variable([0, 1]) for _ in range(s.count))
    return call(
        "knapsack", holds, weights, worths, xs, s.amount(1, 3, fixed_percent=0), s.amount(1, 4, fixed_percent=0)
    )


def best_index(s):
    name, best = s.pick((("maximum_arg", max), ("minimum_arg", min)))
    xs, index = s.places(3), s.variable(list(range(1, s.count + 1)))
    # The documented decomposition ranks `count * x[i] + i`.
    s.reach *= s.count + 1
    return call(name, lambda xs, index: first_best(best, xs, 1) == index, xs, index)


def precedence(s):
    first, second = (s.place(3, fixed_percent=100) for _ in range(2))
    return call("value_precede", lambda a, b, xs: precedes([a, b], xs), first, second, s.places(3))


SIZED_CALLS = (
    *(resource, resource, resource, machine, boxes, bins, bins, bins, tour, tour),
    *(inverse, cardinality, table, knapsack, best_index, precedence, turned_boxes, sorting),
    lambda s: call("all_different", distinct, s.places()),
    lambda s: call("all_equal", lambda xs: len(set(xs)) == 1, s.places()),
    lambda s: call("increasing", lambda xs: all(a <= b for a, b in pairwise(xs)), s.places()),
    lambda s: call("lex_less", tuple.__lt__, s.places(3, 2), s.places(3, 2)),
    lambda s: call("sort", lambda xs, ys: list(ys) == sorted(xs), s.places(3, 2), s.places(3, 2)),
    lambda s: call("maximum", lambda top, xs: top == max(xs), s.place(), s.places()),
    lambda s: call("minimum", lambda least, xs: least == min(xs), s.place(), s.places()),
    lambda s: call("member", tuple.__contains__, s.places(), s.place()),
    lambda s: call("nvalue", lambda n, xs: n == len(set(xs)), s.variable([1, 2, 3]), s.places()),
    lambda s: call("count_eq", lambda xs, x, n: n == xs.count(x), s.places(3), s.place(3), s.variable([0, 1, 2])),
)


def with_large_sizes(below, shared, setting):
    sizes = Sizes(below)
    text, holds = sizes.pick(SIZED_CALLS)(sizes)
    sizes.domains.append([0])
    names = [f"v{at}" for at in range(len(sizes.domains))]
    lines = ['include "globals.mzn";']
    cells = [Cell(name, itemgetter(at), sizes.domains[at], "int") for at, name in enumerate(names)]
    lines += [f"var {literal(frozenset(each.values)).strip('()')}: {each.text} :: add_to_output;" for each in cells]
    rows = list(filter(holds, product(*sizes.domains)))
    # Two places are compared by their difference, with lengths added; amounts are added up.
    sample = Listed("\n".join([*lines, f"constraint {text}@;"]), names, rows, largest=2 * sizes.reach + sizes.total + 4)
    return Variation(below, sample, cells).varied(setting)
